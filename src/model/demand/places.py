"""Vertices that stand for part of a place: a station's gate, and the arrival at a zone."""

from ..instance import Instance


def arrival_name(zone: str) -> str:
    """The vertex at which links and trips end, where no path may pass through `zone`."""
    return f"{zone} (arrival)"


def places(instance: Instance) -> list[int]:
    """For each vertex, that of its station or zone. Most vertices are their own."""
    zones = {arrival_name(name): vertex for vertex, name in enumerate(instance.names)}
    found = [zones.get(name, vertex) for vertex, name in enumerate(instance.names)]
    for edge in instance.access_edges:
        station, gate = instance.edges[edge]
        found[gate] = found[station]
    return found


def place_names(instance: Instance) -> list[str]:
    """Each vertex under the name of its station or zone."""
    return [instance.names[place] for place in places(instance)]
