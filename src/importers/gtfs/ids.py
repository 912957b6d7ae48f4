"""Foreign ids: the fields of a feed that name a row of another file."""

from collections.abc import Iterable

from ...model.builder import suggestion
from ...model.errors import InputError, quote
from ..missing import MISSING_MARKS
from ..naming.spelling import whole_text
from .feed import Feed


class ForeignIds:
    """The ids that one field of one file may hold.

    A data frame saves whole numbers as 1.0 in any column that has a gap, so 1.0 and 1 are taken
    for one id, with a notice, where that leaves no doubt.
    """

    def __init__(self, feed: Feed, file: str, field: str, ids: Iterable[str], what: str) -> None:
        """`what` is the thing that an id names, with its file, as in "route in routes.txt"."""
        self._feed, self._file, self._field, self._what = feed, file, field, what
        self._ids = [key for key in ids if key]
        self._found: dict[str, str | None] = {key: key for key in self._ids}
        self._by_number = {whole_text(key): key for key in self._ids if "." in key} | self._found
        self._unknown: set[str] = set()

    def find(self, text: str, line: int) -> str | None:
        if text not in self._found:
            key = self._found[text] = self._by_number.get(whole_text(text))
            if key is not None:
                notice = f"took the {self._field} {quote(text)} for {quote(key)}"
                self._feed.report(self._file, line, f"{self._field} as a float", notice)
        return self._found[text]

    def resolve(self, text: str, line: int, outcome: str) -> str:
        """The id. One that names nothing stays as it is, and a notice gives the `outcome`.

        R writes NA in each empty field, so such a mark is no id unless some row has it.
        """
        if not text:
            return ""
        if key := self._found.get(text) or self.find(text, line):
            return key
        if is_mark := text in MISSING_MARKS:
            outcome = "it is read as empty"
        if text not in self._unknown:
            self._unknown.add(text)
            self._feed.report(self._file, line, self._field, f"{self._cause(text)}, so {outcome}")
        return "" if is_mark else text

    def require(self, text: str, line: int) -> str:
        if (key := self.find(text, line)) is None:
            place = self._feed.place(self._file, line)
            raise InputError(f"{place}: {self._cause(text)}.{suggestion(text, self._ids)}")
        return key

    def _cause(self, text: str) -> str:
        if not text:
            return f"the {self._field} is empty"
        return f"the {self._field} {quote(text)} names no {self._what}"


def listed_ids(feed: Feed, field: str, *files: str) -> list[str] | None:
    """The ids in files that serve only to check others, or None if those cannot be read."""
    if feed.files.isdisjoint(files):
        return None
    try:
        return list({key: None for f in files for _, (key,) in feed.optional_rows(f, (), [field])})
    except InputError as error:
        feed.reading.notices.append(f"no {field} was checked: {error}")
        return None
