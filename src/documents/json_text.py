"""JSON text, read with exact numbers and written one record a line."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from itertools import accumulate

from ..model.errors import InputError, printable, quote
from ..model.numbers import MAX_EXPONENT
from .limits import MAX_NESTING
from .source import Decoding, Source, decode

_ALL_BUT_BRACKETS = re.compile(r'(?:[^\[\]{}"]++|"(?:[^"\\]++|\\.?)*+"?)++', re.DOTALL)
_DEPTH_CHANGE = {"[": 1, "{": 1, "]": -1, "}": -1}
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_compact = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=str).encode
_spaced = json.JSONEncoder(ensure_ascii=False).encode


def parse_json(data: bytes, place: str) -> object:
    """The document in `data`, with each number an `int` or the `Decimal` that was written.

    NaN and Infinity are `Decimal`s too, which `parse_number` refuses wherever a number is used.
    """
    return parse_json_text(decode(Source(place, data), Decoding()), place)


def parse_json_text(text: str, place: str) -> object:
    """As `parse_json`, for text that is decoded already."""
    if not text.strip():
        raise InputError(f"{place}: empty, where JSON was expected")
    brackets = _ALL_BUT_BRACKETS.sub("", text)
    if any(map(MAX_NESTING.__lt__, accumulate(map(_DEPTH_CHANGE.__getitem__, brackets)))):
        raise InputError(f"{place}: JSON may be nested at most {MAX_NESTING} deep")

    def without_conflicts(pairs: list[tuple[str, object]]) -> dict[str, object]:
        record = dict(pairs)
        if len(record) < len(pairs):
            for key, value in pairs:
                if value is not record[key] and value != record[key]:
                    raise InputError(f"{place}: one object gives {quote(key)} two different values")
        return record

    try:
        document = json.loads(
            text,
            object_pairs_hook=without_conflicts,
            parse_int=_whole,
            parse_float=Decimal,
            parse_constant=Decimal,
        )
        if _SURROGATE.search(text):
            _compact(document).encode("utf-8")
    except json.JSONDecodeError as error:
        raise InputError(
            f"{place}, line {error.lineno}, column {error.colno}: not valid JSON: {_cause(error)}"
        ) from None
    except InvalidOperation:
        raise InputError(f"{place}: a number's exponent is past ±{MAX_EXPONENT:,}") from None
    except UnicodeEncodeError as error:
        half = quote(error.object[error.start])
        raise InputError(f"{place}: {half} is half a surrogate pair, not a character") from None
    return document


def _whole(digits: str) -> int | Decimal:
    """Python may be set to refuse an `int` of more than 640 digits."""
    return int(digits) if len(digits) <= 640 else Decimal(digits)


def _cause(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not rest:
        return "it ends too soon"
    if rest.startswith(("//", "/*", "#")):
        return "JSON has no comments"
    if rest[0] in "]}" and before.endswith(","):
        return f"remove the comma before {rest[0]}"
    if rest[0] in "'‘’“”":
        return 'text goes in straight double quotes, "like this"'
    if error.msg == "Extra data":
        return "more follows the end of the document"
    return f"{error.msg.removesuffix(' at').lower()} at {quote(rest.splitlines()[0], 20)}"


def json_text(document: Mapping[str, object]) -> str:
    """`document` with a line for each key, and for each record of a list of records."""
    entries = []
    for key, value in document.items():
        if isinstance(value, list) and value and isinstance(value[0], list | dict):
            text = "[\n  " + ",\n  ".join(map(_line, value)) + "\n ]"
        else:
            text = _line(value)
        entries.append(f" {_line(key)}: {text}")
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _line(value: object) -> str:
    """Spaces are for people, who do not read long lines."""
    text = _spaced(value)
    return printable(text if len(text) <= 200 else _compact(value))


def describe(value: object) -> str:
    """A JSON value as an error message shows it."""
    if isinstance(value, dict):
        return "an object"
    if isinstance(value, list):
        return f"a list of {len(value):,}"
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    return quote(value) if isinstance(value, str) else quote(value)[1:-1]
