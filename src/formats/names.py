"""Vertex names: recognising one that is spelled another way, and keeping one from being run."""

import re
import unicodedata
from collections.abc import Hashable, Iterable
from decimal import Decimal

from ..model.builder import InstanceBuilder
from ..model.errors import InputError, printable, quote
from ..model.instance import Instance

_ACTIVE_STARTS = tuple("=+-@＝＋－＠'#")
_HIDDEN_FORMULA = re.compile(r";(?=[\s\"]*[=+\-@])")


def composed(name: str) -> str:
    """One spelling for the ways in which Unicode can store the same accented letter."""
    return unicodedata.normalize("NFC", name)


def inert(name: str) -> str:
    """`name` as a cell that no spreadsheet runs and no reader trims. No two names share one."""
    if (
        name
        and name.isprintable()
        and name == name.strip()
        and not name.startswith(_ACTIVE_STARTS)
        and not _HIDDEN_FORMULA.search(name)
    ):
        return name
    # A spreadsheet that splits at semicolons would start a new cell after one.
    text = _HIDDEN_FORMULA.sub(r"\\u003b", printable(name.replace("\\", "\\\\")))
    return "'" + (text[:-1] + r"\u0020" if text.endswith(" ") else text)


def by_spelling(names: Iterable[str]) -> dict[str, str]:
    """Each name under itself, and under each trimmed or re-accented form that only it has."""
    exact = {name: name for name in names}
    forms: dict[str, set[str]] = {}
    for name in exact:
        if not name.isascii() or name != name.strip():
            for form in ("NFC", "NFD"):
                forms.setdefault(unicodedata.normalize(form, name.strip()), set()).add(name)
    return {form: owners.pop() for form, owners in forms.items() if len(owners) == 1} | exact


class FileBuilder(InstanceBuilder):
    """A builder for names that come from files, where a vertex may go by several spellings."""

    def __init__(self, network_name: str) -> None:
        super().__init__(network_name)
        self.aliases: dict[str, list[str]] = {}
        """Other things that buyers may call a vertex, such as its id, and who goes by each."""
        self._first_spelling: dict[str, str] = {}
        self._spellings: dict[str, str] | None = None

    def declare(self, name: str, place: str) -> None:
        """Add a vertex that the file lists by itself, and so is distinct however it looks."""
        self._first_spelling.setdefault(composed(name), name)
        super().add_vertex(name, place)

    def add_vertex(self, label: object, place: str) -> int:
        if label not in self._vertices:
            label = self._first_spelling.setdefault(composed(str(label)), str(label))
        return super().add_vertex(label, place)

    def find(self, name: str) -> str | None:
        """The one vertex that a buyer means by `name`. Call it once all the edges are in."""
        if self._spellings is None:
            self._spellings = by_spelling(map(str, self._vertices))
        if name in self._spellings:
            return self._spellings[name]
        owners = self.aliases.get(name, ())
        return owners[0] if len(owners) == 1 else None

    def build(self) -> Instance:
        seen: dict[str, Hashable] = {}
        for label in self._vertices:
            if (twin := seen.setdefault(_outline(str(label)), label)) != label:
                self.notices.append(
                    f"{self.network_name}: {quote(twin)} and {quote(label)} look alike, "
                    "but are read as two vertices"
                )
                break
        return super().build()

    def vertex(self, label: object, place: str) -> int:
        if label in self._vertices:
            return self._vertices[label]
        # A column of whole numbers often comes back from a data frame as 1.0, or 1.000e+00.
        name = self.find(str(label)) or self.find(whole_text(str(label)))
        if name is None and (owners := self.aliases.get(str(label))):
            raise InputError(
                f"{place}: {len(owners):,} vertices in {self.network_name} are called "
                f"{quote(label)}. Say which, as in {quote(owners[0])} or {quote(owners[1])}."
            )
        return super().vertex(label if name is None else name, place)


def whole_text(text: str) -> str:
    """The digits of a whole number that was written as a float. Other text stays as it is."""
    if re.fullmatch(r"\d+\.0|\d\.\d{6,}e\+[01]\d", text, re.ASCII):
        digits, _, part = f"{Decimal(text):f}".partition(".")
        if not part.strip("0"):
            return digits
    return text


def _outline(name: str) -> str:
    """What is left of a name without the differences that a slip of the hand makes."""
    words = unicodedata.normalize("NFKC", name).casefold().split()
    return " ".join(words).removesuffix(".0").removesuffix(".")
