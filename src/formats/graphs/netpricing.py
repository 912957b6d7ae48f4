"""Reading the instances of Bui, Gendron and Carvalho's network pricing benchmark."""

from typing import Any

from ...model.terms import parse_flag
from ..fields import as_list, as_name, as_object, as_scalar, required


def is_netpricing(document: dict[str, Any]) -> bool:
    problem = document.get("problem")
    return "edges" not in document and isinstance(problem, dict) and "A" in problem


def netpricing_as_instance(document: dict[str, Any], name: str) -> dict[str, Any]:
    """As an instance document. Arcs are one-way and free unless tolled; buyers always travel."""
    edges, buyers = [], []
    for arc, place in _records(document["problem"], "A", name):
        is_tolled = parse_flag(required(arc, "toll", place), f"{place}, toll")
        edges.append(
            {
                "u": as_name(required(arc, "src", place), place),
                "v": as_name(required(arc, "dst", place), place),
                "one_way": True,
                "fixed_cost": as_scalar(required(arc, "cost", place), f"{place}, cost"),
                "max_price": None if is_tolled else 0,
            }
        )
    for commodity, place in _records(document["problem"], "K", name):
        source, target, count = (required(commodity, k, place) for k in ("orig", "dest", "demand"))
        buyers.append([source, target, "unlimited", count])
    return {"edges": edges, "buyers": buyers}


def _records(problem: dict[str, Any], key: str, name: str) -> list[tuple[dict[str, Any], str]]:
    listed = as_list(required(problem, key, name), f"{name}, {key}")
    places = (f"{name}, {key}[{number}]" for number in range(len(listed)))
    return [(as_object(row, place), place) for row, place in zip(listed, places, strict=True)]
