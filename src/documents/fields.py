"""The pieces that all our JSON documents share."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..model.errors import InputError
from ..model.numbers import format_number
from .json_text import describe

_NEWEST = {"instance": 2, "result": 2, "certificate": 3}


def format_tag(kind: str, version: int = 1) -> str:
    """A document is written in the oldest version that holds all of it."""
    return f"cactoll-{kind}/{version}"


def format_tags(kind: str) -> list[str]:
    """The tag of each version that this release reads."""
    return [format_tag(kind, version + 1) for version in range(_NEWEST.get(kind, 1))]


def check_format(document: dict[str, Any], kinds: tuple[str, ...], place: str) -> None:
    """Refuse a document whose "format" is ours, but of another kind or a later version."""
    tag = document.get("format")
    if not isinstance(tag, str) or not tag.startswith("cactoll-"):
        return
    if any(tag in format_tags(kind) for kind in kinds):
        return
    match = re.fullmatch(r"cactoll-(\w+)/[1-9][0-9]{0,8}", tag)
    if match and match[1] in kinds:
        raise InputError(
            f"{place}: the format {describe(tag)} is newer than this release reads. "
            "Upgrade cactoll."
        )
    wanted = " or ".join(f'"{format_tag(kind)}"' for kind in kinds)
    raise InputError(f"{place}: the format is {describe(tag)}, where {wanted} is needed")


def as_object(value: object, place: str, expected: str = "an object") -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{place}: expected {expected}, found {describe(value)}")
    return value


def as_list(value: object, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{place}: expected a list, found {describe(value)}")
    return value


def as_objects(value: object, place: str) -> Iterator[tuple[dict[str, Any], str]]:
    """Each object of a list, and its place."""
    for number, row in enumerate(as_list(value, place)):
        yield as_object(row, where := f"{place}[{number}]"), where


def required(record: dict[str, Any], key: str, place: str) -> Any:
    if key not in record:
        raise InputError(f'{place}: "{key}" is missing')
    return record[key]


def as_name(value: object, place: str) -> str:
    """A vertex's name. A number stands for its text, so 1 and "1" are one vertex."""
    if isinstance(value, str):
        return value
    if type(value) is int or (isinstance(value, Decimal) and value.is_finite()):
        return str(value)
    raise InputError(f"{place}: expected text or a number, found {describe(value)}")


def as_scalar(value: object, place: str) -> object:
    """`value`, unless its JSON type rules out a number."""
    if value is None or isinstance(value, bool | list | dict):
        raise InputError(f"{place}: expected a number, found {describe(value)}")
    return value


def price_records(
    edges: Iterable[tuple[str, str]], prices: Iterable[Fraction]
) -> list[dict[str, object]]:
    """One for each edge. If any two join the same vertices, each has its "edge" number too."""
    pairs = list(edges)
    is_numbered = len(set(map(frozenset, pairs))) < len(pairs)
    return [
        {"u": u, "v": v, "price": format_number(price), **({"edge": edge} if is_numbered else {})}
        for edge, ((u, v), price) in enumerate(zip(pairs, prices, strict=True))
    ]


def price_record(value: object, place: str) -> tuple[str, str, object]:
    """The two names and the unread price in one of `price_records`."""
    record = as_object(value, place, 'an object with "u", "v" and "price"')
    return (
        as_name(required(record, "u", place), f"{place}.u"),
        as_name(required(record, "v", place), f"{place}.v"),
        as_scalar(required(record, "price", place), f"{place}.price"),
    )
