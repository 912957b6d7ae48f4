"""From an instance to the best prices, a bound and its proof."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from ...model.cases import MAX_EDGES, MAX_PAIRS, MAX_PATHS, CaseProof, Leg
from ...model.instance import Instance, Prices
from ...model.numbers import to_integers
from ..budget import Budget, OutOfTime
from ..demand import Demand
from ..digits import round_up
from .envelope import FINE
from .params import BranchAndBoundParams
from .problem import PathModel
from .relaxation import Relaxation
from .routes import OpenPaths
from .search import TreeSearch
from .subpaths import subpath_table
from .tolls import toll_table, tolls_of

_PARAMS = BranchAndBoundParams()

_LARGEST = 10**100
"""Of an amount or a count as a whole number. The floats that rank branchings must hold products."""


@dataclass(frozen=True)
class Proved:
    """Prices, exactly what they earn, and the proof of a bound on all that keep to its step."""

    prices: Prices
    revenue: Fraction
    proof: CaseProof

    @property
    def bound(self) -> Fraction:
        return self.proof.bound

    @property
    def optimal(self) -> bool:
        return self.revenue == self.bound


def has_few_tolls(instance: Instance, params: BranchAndBoundParams = _PARAMS) -> bool:
    """Whether all but a handful of the edges are free, and some are."""
    tolls, edges = len(tolls_of(instance)), len(instance.edges)
    return tolls < edges and tolls <= params.few_tolls // (1 if 2 * tolls <= edges else 2)


def is_small(instance: Instance, params: BranchAndBoundParams = _PARAMS) -> bool:
    """Whether seconds of `prove` have a fair chance to end at the optimum."""
    return has_few_tolls(instance, params) or (
        len(instance.edges) <= params.small_edges
        and len((demand := Demand.of(instance)).curves) <= params.small_pairs
        and subpath_table(instance, demand, params.small_paths, Budget()) is not None
    )


def prove(
    instance: Instance,
    prices: Prices | None = None,
    *,
    step: Fraction | None = None,
    budget: Budget | None = None,
    params: BranchAndBoundParams = _PARAMS,
) -> Proved | None:
    """Find the optimum and prove it, on any network.

    `prices` are the best known, and must be allowed and multiples of `step`. They are kept unless
    others earn more. When the budget is spent, the search proves the bound that it has reached.
    None if the instance is too large, or the budget expires while the paths are being listed.
    """
    budget, demand, table = budget or Budget(), Demand.of(instance), None
    with suppress(OutOfTime):
        if has_few_tolls(instance, params):
            table = toll_table(instance, demand, budget)
        elif len(instance.edges) <= MAX_EDGES and len(demand.curves) <= MAX_PAIRS:
            table = subpath_table(instance, demand, MAX_PATHS, budget)
    if table is None:
        return None
    model = PathModel(instance, demand, table, step)
    rivalries = sum(len(paths) ** 2 for paths in model.paths) if table.tolls_only else 0
    if model.largest() > _LARGEST or rivalries * len(model.low) > params.tableau_entries:
        return None
    relaxation = Relaxation(model, OpenPaths(instance, table, model), params)
    if relaxation.variables * relaxation.forms > params.tableau_entries:
        return None

    start = model.low if prices is None else [prices[edge] / model.unit for edge in table.edges]
    search = TreeSearch(relaxation, *to_integers(start), budget)
    reached, leaves = search.run()
    worth, names = model.unit / (model.count_scale * FINE), instance.names
    revenue, bound = search.revenue * worth, reached * worth
    legs = zip(table.ends, table.paths, strict=True)
    proof = CaseProof(
        bound if bound == revenue else round_up(bound),
        tuple(Leg(names[u], names[v], tuple(paths)) for (u, v), paths in legs),
        tuple(tuple(names[stop] for stop in stops) for stops in table.stops),
        leaves,
        step,
        table.tolls_only,
    )
    whole, scale = search.prices
    best = dict(zip(table.edges, whole, strict=True))
    found = tuple(best.get(edge, 0) * model.unit / scale for edge in range(len(instance.edges)))
    return Proved(found, revenue, proof)
