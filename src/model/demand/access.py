"""Access charges: the part of a fare that does not depend on distance."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..buyer import Buyer


def place_gates(
    names: Sequence[str], known: Mapping[int, int], buyers: Sequence[Buyer]
) -> tuple[tuple[str, ...], tuple[tuple[int, int], ...], tuple[Buyer, ...]]:
    """Give each station where trips start or end a gate, and move those ends of trips to it.

    The edge to a gate is paid on entering and on leaving. It is a bridge, so a cactus stays a
    cactus. A station keeps its `known` gate. Return the new vertices, the new edges and the buyers.
    """
    ends = {end for b in buyers if b.source != b.target for end in (b.source, b.target)}
    stations = sorted(ends.difference(known, known.values()))
    added = tuple((station, len(names) + i) for i, station in enumerate(stations))
    gates = {**known, **dict(added)}
    moved = tuple(
        replace(b, source=gates.get(b.source, b.source), target=gates.get(b.target, b.target))
        for b in buyers
    )
    return _gate_labels(names, stations), added, moved


def _gate_labels(names: Sequence[str], stations: list[int]) -> tuple[str, ...]:
    taken, labels = set(names), []
    for station in stations:
        label = f"{names[station]} (gate)"
        while label in taken:
            label += "'"
        taken.add(label)
        labels.append(label)
    return tuple(labels)
