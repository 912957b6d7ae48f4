"""Vertices that stand for part of a place: a station's gate, and the arrival at a zone."""

from .instance import Instance


def arrival_name(zone: str) -> str:
    """The vertex at which links and trips end, where no path may pass through `zone`."""
    return f"{zone} (arrival)"


def place_names(instance: Instance) -> list[str]:
    """Each vertex under the name of its station or zone."""
    zones = {arrival_name(name): name for name in instance.names}
    names = [zones.get(name, name) for name in instance.names]
    for edge in instance.access_edges:
        station, gate = instance.edges[edge]
        names[gate] = names[station]
    return names
