"""Random instances, on a random network or on the user's own network."""

import random
from dataclasses import replace

from ..generators.buyers import Generated, add_buyers
from ..generators.networks import family_instance
from ..model.errors import InputError, quote
from ..model.instance import Instance

DEFAULT_EDGES = 20


def generate(
    edges: int | None = None,
    buyers: int | None = None,
    *,
    network: object = None,
    family: str | None = None,
    budget_model: str | None = None,
    seed: int = 0,
) -> Instance:
    """A random instance. The same arguments give the same one.

    Its network has `edges` edges (20 by default) and comes from `family`: the cacti "path", "tree",
    "ring", "chain" and "mixed" (the default), a street "grid", or "roads", where toll roads compete
    with free ones. Or it is `network`, of any shape, as `Instance.of` takes it.
    It has `buyers` rows, by default two for each edge, from `budget_model`: "uniform" (the
    default), "distance", "wide" or "planted". The family "planted" is "mixed" with that model.
    """
    return generate_with_optimum(edges, buyers, network, family, budget_model, seed).instance


def generate_with_optimum(
    edges: int | None,
    buyers: int | None,
    network: object,
    family: str | None,
    budget_model: str | None,
    seed: int,
) -> Generated:
    """As `generate`, with the optimum too where it is planted."""
    for name, number in (("edges", edges), ("buyers", buyers)):
        if number is not None and (isinstance(number, bool) or not hasattr(number, "__index__")):
            raise InputError(f"{name}: expected a whole number, found {quote(number)}")
    if family == "planted":
        if budget_model not in (None, "planted"):
            raise InputError(f"the planted family cannot have {quote(budget_model)} budgets")
        family, budget_model = None, "planted"
    budget_model = budget_model or "uniform"
    if network is None:
        edges = DEFAULT_EDGES if edges is None else edges
        rows = 2 * edges if buyers is None else buyers
        return family_instance(edges, rows, family or "mixed", budget_model, seed)
    if edges is not None or family is not None:
        raise InputError("a given network has its own edges and family, so leave those out")
    # Trips may end anywhere, so the edge to a gate becomes an edge like the others.
    given = replace(Instance.of(network), buyers=(), access_edges=())
    rows = 2 * len(given.edges) if buyers is None else buyers
    return add_buyers(given, rows, budget_model, random.Random(seed))
