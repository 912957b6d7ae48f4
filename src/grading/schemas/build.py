"""Writes the schemas from the dataclasses that are read: `python -m cactoll.grading.schemas.build`.

A schema gives the shape of a document. Whether its claims are true is for the checkers to say.
Like the readers, the schemas let unknown keys pass.
"""

import dataclasses
import json
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, TypeAlias, Union, get_args, get_origin, get_type_hints

from ...documents.fields import format_tags
from ...documents.output import write_whole
from ...model.certificate import MAX_K, Certificate
from ...model.provenance import Provenance
from ..tasks.loading import TASKS

Schema: TypeAlias = dict[str, Any]

_AMOUNT, _NAME = {"$ref": "#/$defs/amount"}, {"$ref": "#/$defs/name"}
_SCALARS: dict[object, Schema] = {
    Fraction: _AMOUNT,
    str: _NAME,
    int: {"type": "integer"},
    bool: {"type": "boolean"},
}
_DEFINITIONS = {
    "amount": {
        "description": 'An exact number that is not negative, such as "3.6", "7/3" or 12.',
        "type": ["string", "number"],
        "pattern": r"^([0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?|[0-9]+/[0-9]*[1-9][0-9]*)$",
        "minimum": 0,
    },
    "name": {"description": "Text. A number stands for its text.", "type": ["string", "number"]},
}


def _object(required: dict[str, Schema], **optional: Schema) -> Schema:
    return {"type": "object", "properties": required | optional, "required": list(required)}


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def _of(hint: Any) -> Schema:
    """The schema of what `documents.typed_json` reads for a type hint."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        return {"anyOf": [{"type": "null"} if one is NoneType else _of(one) for one in arguments]}
    if origin is Literal:
        return {"enum": list(arguments)}
    if origin is dict:
        return {"type": "object", "additionalProperties": _of(arguments[1])}
    if origin is tuple and arguments[-1] is Ellipsis:
        return _list(_of(arguments[0]))
    if origin is tuple:
        items = list(map(_of, arguments))
        return {"type": "array", "prefixItems": items, "items": False, "minItems": len(items)}
    if not dataclasses.is_dataclass(hint):
        return _SCALARS[hint]
    hints, required, optional = get_type_hints(hint), dict[str, Schema](), dict[str, Schema]()
    for field in (field for field in dataclasses.fields(hint) if field.compare):
        is_due = field.default is dataclasses.MISSING and NoneType not in get_args(
            hints[field.name]
        )
        (required if is_due else optional)[field.name] = _of(hints[field.name])
    return _object(required, **optional)


def _instance() -> Schema:
    terms = dict.fromkeys(("fixed_cost", "min_price", "max_price"), _AMOUNT)
    road = _object({"u": _NAME, "v": _NAME}, one_way=_of(bool), **terms)
    budget = {"anyOf": [_AMOUNT, {"const": "unlimited"}]}
    axes = {axis: {"type": "number"} for axis in ("x", "y", "lon", "lat")}
    return _object(
        {
            "edges": _list({"anyOf": [_of(tuple[str, str]), road]}),
            "buyers": _list(
                _object({"source": _NAME, "target": _NAME, "budget": budget}, count=_AMOUNT)
            ),
        },
        format={"enum": format_tags("instance")},
        vertices=_list(_NAME),
        coordinates=_list(_object({"id": _NAME}, **axes)),
        access_edges=_list(_object({"station": _NAME, "gate": _NAME})),
        optimum=_AMOUNT,
        k={"type": "integer", "minimum": 2, "maximum": MAX_K},
    )


def _prices() -> Schema:
    record = _object({"u": _NAME, "v": _NAME, "price": _AMOUNT}, edge=_of(int))
    return {"anyOf": [_list(_AMOUNT), _list(record)]}


def _certificate() -> Schema:
    keys = _of(Certificate)["properties"]
    due = {"format": {"enum": format_tags("certificate")}, "prices": _prices(), "revenue": _AMOUNT}
    others = {key: schema for key, schema in keys.items() if key not in (*due, "edges")}
    return _object(due, **others, provenance=_of(Provenance))


def _documents() -> Iterator[tuple[str, str, Schema]]:
    yield "instance", "A network and its buyers", _instance()
    yield "certificate", "What a run claims", _certificate()
    answer = _object({"prices": _prices()}, revenue=_AMOUNT, certificate=_certificate())
    yield "answer", "What a graded solver prints for a whole instance", answer
    buyer = _object({"source": _NAME, "target": _NAME, "budget": _AMOUNT, "count": _AMOUNT})
    network = {"edges": _list(_of(tuple[str, str])), "buyers": _list(buyer)}
    for name, task in TASKS.items():
        question = _object(network | {"task": {"const": name}, "given": _of(task.given_type)})
        yield f"{name}-question", f"What a program reads for the task {name}", question
        yield f"{name}-answer", f"What a program prints for the task {name}", _of(task.answer_type)


def schema_texts() -> dict[str, str]:
    """Each schema as it is shipped. Each stands alone, with no reference to another file."""
    draft = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {
        name: _text(draft | {"title": title, **schema, "$defs": _DEFINITIONS}) + "\n"
        for name, title, schema in _documents()
    }


def _text(value: object, indent: str = "") -> str:
    """JSON in which whatever is short enough stays on one line."""
    inner = indent + " "
    if len(line := json.dumps(value)) + len(indent) <= 80 or not isinstance(value, dict | list):
        return line
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _text(item, inner) for item in value) + f"\n{indent}]"
    entries = (f"{inner}{json.dumps(key)}: {_text(item, inner)}" for key, item in value.items())
    return "{\n" + ",\n".join(entries) + f"\n{indent}}}"


if __name__ == "__main__":
    for name, text in schema_texts().items():
        write_whole(Path(__file__).with_name(f"{name}.json"), text)
