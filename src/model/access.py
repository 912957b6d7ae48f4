"""Access charges: the part of a fare that does not depend on distance."""

from dataclasses import replace
from fractions import Fraction

from .instance import Instance
from .numbers import Number, parse_amount
from .terms import PLAIN, Terms
from .unlimited import with_sufficient_budgets


def with_access_charges(
    instance: Instance, min_price: Number | None = None, max_price: Number | None = None
) -> Instance:
    """Give each place where trips start or end a gate, and move those ends of trips to it.

    The edge to a gate is paid on entering and on leaving. It is a bridge, so a cactus stays a
    cactus. New gates and their edges come last, and the edges get these limits. A place that has
    a gate keeps it.
    """
    gates = dict(instance.edges[edge] for edge in instance.access_edges)
    ends = {end for b in instance.buyers if b.source != b.target for end in (b.source, b.target)}
    places = sorted(ends.difference(gates, gates.values()))
    added = tuple((place, len(instance.labels) + i) for i, place in enumerate(places))
    gates.update(added)
    terms = Terms(
        min_price=Fraction(0) if min_price is None else parse_amount(min_price, "min_price"),
        max_price=None if max_price is None else parse_amount(max_price, "max_price"),
    )
    all_terms = (*map(instance.terms_of, range(len(instance.edges))), *[terms] * len(added))
    first = len(instance.edges)
    gated = replace(
        instance,
        labels=(*instance.labels, *_gate_labels(instance, places)),
        edges=instance.edges + added,
        buyers=tuple(
            replace(b, source=gates.get(b.source, b.source), target=gates.get(b.target, b.target))
            for b in instance.buyers
        ),
        terms=all_terms if any(each != PLAIN for each in all_terms) else (),
        coordinates=instance.coordinates and instance.coordinates + (None,) * len(added),
        access_edges=(*instance.access_edges, *range(first, first + len(added))),
        multigraph_keys=instance.multigraph_keys and instance.multigraph_keys + (0,) * len(added),
    )
    unlimited = {row: "access charges" for row, b in enumerate(gated.buyers) if b.unlimited}
    return with_sufficient_budgets(gated, unlimited) if unlimited else gated


def _gate_labels(instance: Instance, places: list[int]) -> list[str]:
    taken, labels = set(instance.names), []
    for place in places:
        label = f"{instance.names[place]} (gate)"
        while label in taken:
            label += "'"
        taken.add(label)
        labels.append(label)
    return labels
