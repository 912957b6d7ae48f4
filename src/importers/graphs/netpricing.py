"""Reading the instances of Bui, Gendron and Carvalho's network pricing benchmark."""

from typing import Any

from ...documents.fields import as_name, as_objects, as_scalar, required
from ...model.terms import parse_flag


def is_netpricing(document: dict[str, Any]) -> bool:
    problem = document.get("problem")
    return "edges" not in document and isinstance(problem, dict) and "A" in problem


def netpricing_as_instance(document: dict[str, Any], name: str) -> dict[str, Any]:
    """As an instance document. Arcs are one-way and free unless tolled; buyers always travel."""
    problem, edges, buyers = document["problem"], [], []
    for arc, place in as_objects(problem["A"], f"{name}, A"):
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
    for commodity, place in as_objects(required(problem, "K", name), f"{name}, K"):
        source, target, count = (required(commodity, k, place) for k in ("orig", "dest", "demand"))
        buyers.append([source, target, "unlimited", count])
    return {"edges": edges, "buyers": buyers}
