"""An edge's terms, from the named attributes or cells that a file gives it."""

import re
from collections.abc import Container, Iterable, Mapping

from ..documents.fields import as_scalar
from ..model.builder import plural, suggestion
from ..model.errors import InputError, quote
from ..model.terms import TERM_NAMES
from .options import Reading

_NO_LIMIT = ("unlimited", "inf", "+inf", "infinity")
_MONEY = "(?:price|toll|fare|charge|tariff|fee)s?"
_LEAST = "min|minimum|minimal|lowest|floor"
_MOST = "max|maximum|maximal|highest|cap|ceiling"
_LOOK_ALIKES = {
    "one_way": "one ?way|unidirectional|directed",
    "fixed_cost": "(?:fix|fixed|base) ?(?:cost|charge|fee)s?|costs? ?fixed",
    "min_price": f"(?:{_LEAST}) ?{_MONEY}|{_MONEY} ?(?:{_LEAST})|lower ?(?:limit|bound)",
    "max_price": f"(?:{_MOST}) ?{_MONEY}|{_MONEY} ?(?:{_MOST}|limit)|upper ?(?:limit|bound)",
}
"""Words that may mean a term."""


class TermReader:
    """Reads each term under its own name, or under the one that `--columns` gives it."""

    def __init__(self, reading: Reading, marks: Container[str] = ()) -> None:
        """`marks` stand for a missing value in this kind of file."""
        self._marks = marks
        self._marked: list[str] = []
        self._notices = reading.notices
        self._chosen = reading.columns
        self._names = {term: self._chosen.get(term, term).casefold() for term in TERM_NAMES}
        self._required = [term for term in TERM_NAMES if self._chosen.get(term)]
        self._lacking: dict[str, list[str]] = {}
        self._seen: dict[str, str] = {}
        self._edges = 0

    def read(self, attributes: Mapping[str, object], place: str) -> dict[str, object]:
        """The fields for `InstanceBuilder.add_edge`. A value of None is as good as absent."""
        self._edges += 1
        terms: dict[str, object] = {}
        for name, value in attributes.items():
            self._seen.setdefault(name, place)
            for term, wanted in self._names.items():
                if not wanted or wanted != name.casefold() or value is None or value == "":
                    continue
                if str(value) in self._marks:
                    self._marked.append(f"{place}: read {quote(value)} as no {term}")
                    continue
                found = value if term == "one_way" else as_scalar(value, f"{place}, {name}")
                if terms.setdefault(term, found) is not found and terms[term] != found:
                    raise InputError(f"{place}: this edge has two values for {term}. Remove one.")
        for term in self._required:
            if term not in terms:
                self._lacking.setdefault(term, []).append(place)
        if str(terms.get("max_price")).strip().lower() in _NO_LIMIT:
            del terms["max_price"]
        return terms

    def mention(self, names: Iterable[str], place: str) -> None:
        """Take note of names whose values are not read."""
        for name in names:
            self._seen.setdefault(name, place)

    def finish(self, network_name: str) -> None:
        """Refuse a chosen name that no edge has, and mention a term that seems misspelled."""
        for term, places in self._lacking.items():
            name = self._chosen[term]
            if len(places) == self._edges:
                raise InputError(
                    f"{network_name}: no edge has a {quote(name)} to read as its {term}."
                    + suggestion(name, self._seen)
                )
            self._notices.append(
                f"{places[0]}: no {quote(name)}, and so no {term}, on {plural(len(places), 'edge')}"
            )
        if self._marked:
            self._notices.append(
                f"{self._marked[0]}, and so {plural(len(self._marked), 'value')} in all"
            )
        for name, place in self._seen.items():
            meant = _term_like(name)
            if meant and meant not in self._chosen and name.casefold() not in self._names.values():
                self._notices.append(
                    f"{place}: ignored {quote(name)}. "
                    f"To read it, give --columns {meant}={quote(name)}."
                )


def _term_like(name: str) -> str | None:
    words = re.sub(r"[\W_]+|(?<=[a-z])(?=[A-Z])", " ", name[:100]).casefold()
    return next(
        (t for t, like in _LOOK_ALIKES.items() if re.search(rf"\b(?:{like})\b", words)), None
    )
