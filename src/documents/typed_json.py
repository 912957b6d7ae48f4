"""Frozen dataclasses as JSON: field names are the keys, and type hints say how values are read."""

import dataclasses
import difflib
import re
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache, lru_cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeAlias, TypeVar, Union, get_args, get_origin, get_type_hints

from ..model.errors import InputError, quote
from ..model.numbers import format_number, parse_number
from .fields import as_list, as_name, as_object, as_scalar
from .json_text import describe

Record = TypeVar("Record")

_Reader: TypeAlias = Callable[[Any], Any]
"""Reads a value at the empty place. Each enclosing reader puts its own step before the message."""


def from_json(record_type: type[Record], record: dict[str, Any], place: str) -> Record:
    """Unknown keys are ignored. An error gives the JSON path to its cause."""
    hint: Any = record_type
    try:
        found: Record = _reader(hint)(record)
    except InputError as error:
        raise InputError(_within(place, str(error))) from None
    return found


def near_misses(record_type: type, record: dict[str, Any], place: str) -> Iterator[str]:
    """A notice for each unknown key that is nearly a known one, where it first occurs.

    `record` is one that `from_json` has read.
    """
    seen = set()
    queue: list[tuple[Any, Any, str]] = [(record_type, record, "")]
    for hint, value, path in queue:
        if isinstance(value, list):
            queue += ((hint, item, f"{path}[{number}]") for number, item in enumerate(value))
        elif value is not None:
            known = _defaults(hint)
            for key in value:
                if key not in known and (hint, key) not in seen:
                    seen.add((hint, key))
                    if meant := _nearest(key, known):
                        remark = f": the key {quote(key)} is ignored. Did you mean {quote(meant)}?"
                        yield _within(place, path + remark)
            queue += ((inner, value.get(key), f"{path}.{key}") for key, inner in _nested(hint))


def _within(place: str, path: str) -> str:
    return f"{place}, {path[1:]}" if path[0] == "." else place + path


def _nearest(key: str, others: Iterable[str]) -> str | None:
    def letters(text: str) -> str:
        return re.sub(r"[\s_-]", "", text[:100].casefold())

    by_letters = {letters(other): other for other in others}
    close = difflib.get_close_matches(letters(key), by_letters, n=1, cutoff=0.7)
    return by_letters[close[0]] if close else None


@cache
def _nested(record_type: Any) -> list[tuple[str, Any]]:
    """Each field that holds records, perhaps in lists, and their type."""
    queue = list(get_type_hints(record_type).items())
    for name, hint in queue:
        queue += ((name, argument) for argument in get_args(hint))
    return [(name, hint) for name, hint in queue if dataclasses.is_dataclass(hint)]


def to_json(value: Any) -> Any:
    """Plain JSON values, without the fields that have their default."""
    if isinstance(value, Fraction):
        return _spelled(*value.as_integer_ratio())
    if isinstance(value, tuple | list):
        return [item if type(item) is int else to_json(item) for item in value]
    if value is None or isinstance(value, str | int):
        return value
    record_type: Any = type(value)
    return {
        name: to_json(item)
        for name, default in _defaults(record_type).items()
        if (item := getattr(value, name)) != default
    }


@lru_cache(maxsize=4096)
def _spelled(numerator: int, denominator: int) -> str:
    return format_number(Fraction(numerator, denominator))


@cache
def _defaults(record_type: Any) -> dict[str, object]:
    """What each field is when its key is absent: its default, None if it may be, or `MISSING`.

    A field that comparisons leave out is no part of the value, and so no key.
    """
    hints = get_type_hints(record_type)
    return {
        field.name: None
        if field.default is dataclasses.MISSING and NoneType in get_args(hints[field.name])
        else field.default
        for field in dataclasses.fields(record_type)
        if field.compare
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
            if name not in record:
                typed = _nearest(name, record.keys() - _defaults(record_type))
                hint = f". Is {quote(typed)} meant to be it?" if typed else ""
                raise InputError(f': "{name}" is missing{hint}')
            try:
                found[name] = read_field(record[name])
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
