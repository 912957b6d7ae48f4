"""The strict reader of instances: it takes what `write_instance` writes, and nothing else.

It makes no choices. A document is accepted only if the instance that was read from it would be
written as that very document. Any other file is left to `importers`, which also word the errors.
"""

import os
import re
from dataclasses import replace
from decimal import Decimal
from typing import Any

from ..model.builder import InstanceBuilder
from ..model.instance import Instance, with_access_charges
from .instance import instance_document
from .json_text import parse_json_text
from .source import FilePath, Source, collector_paused, load

_OPENING = re.compile(rb'\s*\{\s*"(format|vertices|edges)"')


def open_if_written(path: FilePath) -> Instance | Source | FilePath:
    """The instance if we wrote it, or else what to give the importers. A pipe is read once."""
    if isinstance(path, str | os.PathLike) and os.path.isdir(path):  # noqa: PTH112 (never raises)
        return path
    source = load(path)
    return written_instance(source) or source


@collector_paused()
def written_instance(source: Source) -> Instance | None:
    """The instance in `source`, or None if it is not as we write it."""
    if not _OPENING.match(source.data):
        return None
    try:
        document: Any = parse_json_text(source.data.decode("utf-8"), source.name)
        instance = _instance(document, source.name)
    except (ValueError, LookupError, TypeError, AttributeError):  # Not of the writer's shape.
        return None
    document.pop("optimum", None)  # `generate` adds this remark.
    return instance if instance_document(instance) == document else None


def _instance(document: dict[str, Any], place: str) -> Instance:
    builder = InstanceBuilder(place)
    for name in document.get("vertices", ()):
        builder.add_vertex(_exactly(str, name), place)
    for edge in document["edges"]:
        u, v, terms = (edge["u"], edge["v"], edge) if isinstance(edge, dict) else (*edge, {})
        builder.add_edge(_exactly(str, u), _exactly(str, v), place, terms)
    for row in document["buyers"]:
        builder.add_buyer(row["source"], row["target"], row["budget"], row["count"], place)
    for row in document.get("coordinates", ()):
        builder.geographic = "lon" in row
        east, north = ("lon", "lat") if builder.geographic else ("x", "y")
        for axis in (east, north):  # The comparison with the writer's document is then exact.
            row[axis] = float(_exactly(Decimal, row[axis]))
        builder.vertex(row["id"], place)
        builder.locate(row["id"], row[east], row[north], place)
    builder.notice_look_alikes()
    instance = Instance(**builder.fields())
    gates = [
        (builder.vertex(row["station"], place), builder.vertex(row["gate"], place))
        for row in document.get("access_edges", ())
    ]
    return _with_gates(instance, gates) if gates else instance


def _with_gates(instance: Instance, gates: list[tuple[int, int]]) -> Instance:
    """Each station has one gate, a gate has no other edge, and all trips are between gates."""
    stations, ends = map(set, zip(*gates, strict=True))
    at_gates = [edge for edge, pair in enumerate(instance.edges) if ends.intersection(pair)]
    gated = replace(instance, access_edges=tuple(at_gates))
    if not len(gates) == len(stations) == len(ends) or with_access_charges(gated) != instance:
        raise ValueError
    return gated


def _exactly(kind: type, value: Any) -> Any:
    if type(value) is not kind:
        raise TypeError
    return value
