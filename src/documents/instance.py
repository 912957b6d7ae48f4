"""Instances as JSON documents."""

import unicodedata
from fractions import Fraction

from ..model.instance import Instance
from ..model.numbers import format_number
from .fields import format_tag


def named_edges(instance: Instance) -> list[tuple[str, str]]:
    names = instance.names
    return [(names[u], names[v]) for u, v in instance.edges]


def instance_document(instance: Instance) -> dict[str, object]:
    """Plain JSON values. "vertices" appears only if the edges alone would give other ones."""
    names = instance.names
    document: dict[str, object] = {} if instance.is_plain else {"format": format_tag("instance", 2)}
    met = dict.fromkeys(vertex for edge in instance.edges for vertex in edge)
    composed = {unicodedata.normalize("NFC", name) for name in names}
    if list(met) != list(range(len(names))) or len(composed) < len(names):
        document["vertices"] = list(names)
    document["edges"] = edges = [list(edge) for edge in named_edges(instance)]
    if instance.terms:
        document["edges"] = [
            {"u": u, "v": v, **terms} if (terms := written_terms(instance, edge)) else [u, v]
            for edge, (u, v) in enumerate(edges)
        ]
    document["buyers"] = [
        {
            "source": names[buyer.source],
            "target": names[buyer.target],
            "budget": "unlimited" if buyer.unlimited else format_number(buyer.budget),
            "count": format_number(buyer.count),
        }
        for buyer in instance.buyers
    ]
    if instance.access_edges:
        gates = (instance.edges[edge] for edge in instance.access_edges)
        document["access_edges"] = [{"station": names[u], "gate": names[v]} for u, v in gates]
    if instance.coordinates:
        document["coordinates"] = [
            {"id": name, **position}
            for vertex, name in enumerate(names)
            if (position := written_position(instance, vertex))
        ]
    return document


def written_terms(instance: Instance, edge: int) -> dict[str, object]:
    """The terms that set an edge apart, as plain JSON values."""
    return {
        name: format_number(value) if isinstance(value, Fraction) else value
        for name, value in instance.terms_of(edge).given().items()
    }


def written_position(instance: Instance, vertex: int) -> dict[str, float]:
    position = instance.coordinates[vertex] if instance.coordinates else None
    axes = ("lon", "lat") if instance.geographic else ("x", "y")
    return dict(zip(axes, position, strict=True)) if position else {}
