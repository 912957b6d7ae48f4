"""What all TNTP files share: metadata in angle brackets, comments after ~, and then the data."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...model.errors import InputError, quote
from ...model.numbers import parse_amount
from ..naming.spelling import whole_text

_METADATA = re.compile(r"<([^>]*)>(.*)")
_END = "END OF METADATA"


class Line(NamedTuple):
    place: str
    text: str


@dataclass(frozen=True)
class TntpFile:
    name: str
    metadata: dict[str, Line]
    """Each value, under its tag in capitals."""
    header: Line | None
    """The last comment before the data, which by custom names the columns."""
    lines: list[Line]
    """The data, without comments or empty lines."""

    @property
    def holds_trips(self) -> bool:
        if self.lines:
            return self.lines[0].text.casefold().startswith("origin")
        return "TOTAL OD FLOW" in self.metadata

    def whole(self, tag: str) -> int | None:
        line = self.metadata.get(tag)
        return None if line is None else whole_number(line.text, f"{line.place}, <{tag}>")

    def amount(self, tag: str) -> Fraction | None:
        line = self.metadata.get(tag)
        return None if line is None else parse_amount(line.text, f"{line.place}, <{tag}>")

    def ignored(self, known: Iterable[str]) -> list[str]:
        """The notice, if there are any, that the other tags have no effect."""
        tags = sorted(self.metadata.keys() - {*known, "ORIGINAL HEADER"})
        listed = ", ".join(quote(f"<{tag}>") for tag in tags[:5])
        return [f"{self.name}: ignored {listed}"] if tags else []


def read_tntp(text: str, name: str) -> TntpFile:
    metadata: dict[str, Line] = {}
    header, lines, ended = None, list[Line](), False
    for number, whole_line in enumerate(re.split(r"\r\n?|\n", text), 1):
        data, _, comment = (part.strip() for part in whole_line.partition("~"))
        place = f"{name}, line {number}"
        if not data.strip("; \t"):
            if comment and not lines:
                header = Line(place, comment)
        elif match := _METADATA.match(data):
            tag, value = " ".join(match[1].upper().split()), match[2].strip("; \t")
            if ended or lines:
                raise InputError(f"{place}: {quote(data)} is metadata, which belongs at the top")
            if tag == _END:
                ended = True
            elif metadata.setdefault(tag, Line(place, value)).text != value:
                raise InputError(f"{place}: {quote(f'<{tag}>')} is given twice, with two values")
        elif metadata and not ended and not re.match(r"\d|origin", data, re.IGNORECASE):
            raise InputError(
                f"{place}: expected <{_END}>, found {quote(data)}. Start a comment with ~."
            )
        else:
            lines.append(Line(place, data))
    return TntpFile(name, metadata, header, lines)


def whole_number(text: str, place: str) -> int:
    digits = whole_text(text)
    if not (digits.isascii() and digits.isdigit() and len(digits) < 19):
        raise InputError(f"{place}: expected a whole number, found {quote(text)}")
    return int(digits)
