"""Certificates as JSON documents.

The dataclasses in `model.certificate` and `model.bound` are the schema: their field names are the
keys, and their type hints say how each value is read. Only the shape is checked here. A negative
price or an edge number out of range is well formed, and is for the checkers to refute.
"""

import dataclasses
from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeAlias, Union, get_args, get_origin, get_type_hints

from ..model.certificate import Certificate
from ..model.errors import InputError
from ..model.numbers import format_number, parse_number
from .fields import (
    as_list,
    as_name,
    as_object,
    as_scalar,
    check_format,
    format_tag,
    price_record,
    price_records,
    required,
)
from .json_text import describe

_Reader: TypeAlias = Callable[[Any], Any]
"""Reads a value at the empty place. Each enclosing reader puts its own step before the message."""


def certificate_document(certificate: Certificate) -> dict[str, object]:
    """Plain JSON values, without the fields that have their default."""
    record = _plain(dataclasses.replace(certificate, edges=None))
    if certificate.edges is not None:
        record["prices"] = price_records(certificate.edges, certificate.prices)
    short_first = sorted(record.items(), key=lambda item: isinstance(item[1], list | dict))
    return {"format": format_tag("certificate"), **dict(short_first)}


def certificate_from_document(document: object, place: str) -> Certificate:
    """The certificate in a parsed document. An error gives the JSON path to its cause."""
    record = as_object(document, place, "a certificate, which is a JSON object")
    check_format(record, ("certificate",), place)
    if record.get("format") != format_tag("certificate"):
        raise InputError(f'{place}: a certificate needs "format": "{format_tag("certificate")}"')
    prices = as_list(required(record, "prices", place), f"{place}, prices")
    edges = None
    if not prices or isinstance(prices[0], dict):
        rows = [price_record(row, f"{place}, prices[{e}]") for e, row in enumerate(prices)]
        edges, prices = [[u, v] for u, v, _ in rows], [price for _, _, price in rows]
    try:
        certificate: Certificate = _reader(Certificate)(record | {"prices": prices, "edges": edges})
    except InputError as error:
        path = str(error)
        raise InputError(f"{place}, {path[1:]}" if path[0] == "." else place + path) from None
    return certificate


def _plain(value: Any) -> Any:
    if isinstance(value, Fraction):
        return _spelled(*value.as_integer_ratio())
    if isinstance(value, tuple | list):
        return [item if type(item) is int else _plain(item) for item in value]
    if value is None or isinstance(value, str | int):
        return value
    record_type: Any = type(value)
    return {
        name: _plain(item)
        for name, default in _defaults(record_type).items()
        if (item := getattr(value, name)) != default
    }


@lru_cache(maxsize=4096)
def _spelled(numerator: int, denominator: int) -> str:
    return format_number(Fraction(numerator, denominator))


@cache
def _defaults(record_type: Any) -> dict[str, object]:
    """What each field is when its key is absent: its default, None if it may be, or `MISSING`."""
    hints = get_type_hints(record_type)
    return {
        field.name: None
        if field.default is dataclasses.MISSING and NoneType in get_args(hints[field.name])
        else field.default
        for field in dataclasses.fields(record_type)
    }


@cache
def _reader(hint: Any) -> _Reader:
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        (present,) = (_reader(argument) for argument in arguments if argument is not NoneType)
        return lambda value: None if value is None else present(value)
    if origin is Literal:
        return lambda value: _one_of(arguments, value)
    if origin is tuple and arguments[-1] is Ellipsis:
        return _list_reader(_reader(arguments[0]))
    if origin is tuple:
        return _tuple_reader([_reader(argument) for argument in arguments])
    if dataclasses.is_dataclass(hint):
        return _record_reader(hint)
    scalars: dict[type, _Reader] = {
        int: _integer,
        Fraction: _number,
        str: lambda value: as_name(value, ""),
        bool: lambda value: _one_of((True, False), value),
    }
    return scalars[hint]


def _list_reader(read_item: _Reader) -> _Reader:
    def read(value: object) -> tuple[object, ...]:
        items: list[object] = []
        listed = as_list(value, "")
        try:
            for item in listed:
                items.append(read_item(item))
        except InputError as error:
            raise InputError(f"[{len(items)}]{error}") from None
        return tuple(items)

    return read


def _tuple_reader(readers: list[_Reader]) -> _Reader:
    read_pairs = _list_reader(lambda pair: pair[0](pair[1]))

    def read(value: object) -> object:
        if not isinstance(value, list) or len(value) != len(readers):
            raise InputError(f": expected a list of {len(readers)}, found {describe(value)}")
        return read_pairs(list(zip(readers, value, strict=True)))

    return read


def _record_reader(record_type: Any) -> _Reader:
    hints = get_type_hints(record_type)
    fields = [(name, _reader(hints[name]), value) for name, value in _defaults(record_type).items()]

    def read(value: object) -> object:
        record, found = as_object(value, ""), {}
        for name, read_field, default in fields:
            if default is not dataclasses.MISSING and record.get(name) is None:
                found[name] = default
                continue
            item = required(record, name, "")
            try:
                found[name] = read_field(item)
            except InputError as error:
                raise InputError(f".{name}{error}") from None
        return record_type(**found)

    return read


def _one_of(choices: tuple[object, ...], value: object) -> object:
    if not any(type(value) is type(choice) and value == choice for choice in choices):
        raise InputError(
            f": expected {' or '.join(map(describe, choices))}, found {describe(value)}"
        )
    return value


def _integer(value: object) -> int:
    if type(value) is int:
        return value
    number = _number(value)
    if number.denominator != 1 or abs(number) >= 10**640:
        raise InputError(f": expected a whole number of up to 640 digits, found {describe(value)}")
    return number.numerator


def _number(value: object) -> Fraction:
    return _parsed(value) if type(value) is str else parse_number(as_scalar(value, ""), "")


@lru_cache(maxsize=4096)
def _parsed(text: str) -> Fraction:
    return parse_number(text, "")
