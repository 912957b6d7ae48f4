"""The links of a TNTP network file, and those of them that the user wants to toll."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...model.builder import plural
from ...model.errors import InputError, quote
from ...model.numbers import parse_amount
from .text import TntpFile, whole_number

FIELDS = (
    *("init node", "term node", "capacity", "length", "free flow time"),
    *("B", "power", "speed limit", "toll", "link type"),
)
_TIME = FIELDS.index("free flow time")
_HEADINGS = {
    "init node": r"^(?:init|tail|from)",
    "term node": r"^(?:term|head|to(?![a-z])|tonode)",
    "free flow time": "time|fft",
}


class Link(NamedTuple):
    tail: int
    head: int
    fields: list[str]
    place: str

    def amount(self, field: str) -> Fraction:
        if (column := FIELDS.index(field)) >= len(self.fields):
            raise InputError(f"{self.place}: no {field}, which is a link's field {column + 1}")
        return parse_amount(self.fields[column], f"{self.place}, {field}")

    @property
    def has_toll(self) -> bool:
        return len(self.fields) > FIELDS.index("toll") and self.amount("toll") > 0


def read_links(file: TntpFile) -> list[Link]:
    """Fields go by position, so a row that is shorter or longer than the first is refused."""
    links: list[Link] = []
    for place, text in file.lines:
        for fields in filter(None, map(str.split, text.split(";"))):
            if len(fields) <= _TIME or ":" in text:
                raise InputError(
                    f"{place}: {quote(' '.join(fields))} is no link. A TNTP network's rows start "
                    f"with {', '.join(FIELDS[: _TIME + 1])}, with tabs or spaces between them."
                )
            if links and len(fields) != len(links[0].fields):
                raise InputError(
                    f"{place}: {len(fields)} fields, where the first link has "
                    f"{len(links[0].fields)}. Give each link all its fields, and end it with ;."
                )
            tail, head = (whole_number(fields[end], f"{place}, {FIELDS[end]}") for end in (0, 1))
            links.append(Link(tail, head, fields, place))
    if not links:
        raise InputError(f"{file.name}: no links, where a TNTP network was expected")
    if (stated := file.whole("NUMBER OF LINKS")) not in (None, len(links)):
        raise InputError(
            f"{file.name}: {plural(len(links), 'link')}, but <NUMBER OF LINKS> is {stated}. "
            "If the file is whole, correct that number."
        )
    return links


def require_in_its_place(field: str, file: TntpFile, links: Sequence[Link]) -> None:
    """Refuse a file whose own names for its columns contradict the standard order."""
    if file.header is None:
        return
    text = file.header.text.strip("; \t")
    names = [name.strip() for name in text.split("\t" if "\t" in text else None) if name.strip()]
    found = [c for c, name in enumerate(names) if re.search(_HEADINGS[field], name.lower())]
    if len(names) == len(links[0].fields) and found and (usual := FIELDS.index(field)) not in found:
        raise InputError(
            f"{file.header.place}: {quote(names[found[0]])} is field {found[0] + 1}, but TNTP has "
            f"the {field} in field {usual + 1}. Put the columns in the standard order."
        )


def chosen_links(links: Sequence[Link], choices: Sequence[str], network_name: str) -> set[int]:
    """The positions of the links that the words of `--tolls` name."""
    between: dict[tuple[int, int], list[int]] = {}
    for position, link in enumerate(links):
        between.setdefault((link.tail, link.head), []).append(position)
    chosen: set[int] = set()
    for choice in choices:
        hint = ""
        if match := re.fullmatch(r"([0-9]{1,18})->?([0-9]{1,18})", choice):
            tail, head = int(match[1]), int(match[2])
            found = between.get((tail, head), [])
            if not found and (leaving := [f"{u}-{v}" for u, v in between if u == tail]):
                hint = f" The links from {tail} are {', '.join(leaving[:10])}."
        elif match := re.fullmatch(r"type=([0-9]{1,18})", choice):
            found = [p for p, link in enumerate(links) if link.amount("link type") == int(match[1])]
        elif choice in ("all", "existing"):
            found = [p for p, link in enumerate(links) if choice == "all" or link.has_toll]
            hint = " That word takes the links whose toll field is above 0."
        else:
            raise InputError(
                f"--tolls: expected a link such as 10-16, or type=N, existing or all, "
                f"found {quote(choice)}"
            )
        if not found:
            raise InputError(f"--tolls: {quote(choice)} names no link in {network_name}.{hint}")
        chosen.update(found)
    return chosen
