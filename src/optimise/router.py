"""The followers' problem: what the buyers of one instance do under given prices, exactly."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..model.bound import BoundProof
from ..model.builder import plural
from ..model.cases import CaseProof
from ..model.errors import NotACactusError
from ..model.evaluation import MAX_LISTED_EDGES, Evaluation, Purchase
from ..model.instance import Instance, Prices
from ..model.numbers import to_integers
from ..reference.blocks import block_tree
from ..reference.distances import Routes
from .budget import Budget
from .demand import Demand, Pair
from .shortest_paths import Arcs, CactusRouting, GeneralRouting, Routing


@dataclass(frozen=True)
class Bills:
    """Each row's path under `prices`. Costs and payments are whole numbers of 1 / `scale`."""

    prices: Prices
    revenue: Fraction
    scale: int
    routing: Routing
    costs: list[int | None]
    """Fixed costs included. None where there is no path."""
    paid: list[int | None]
    """What the seller gets from each buyer. None for one who does not buy."""

    def hops(self, row: int) -> int:
        """How many edges she buys."""
        weight = self.routing.costs[row]
        return weight % (len(self.prices) + 1) if weight and self.paid[row] is not None else 0

    def path(self, row: int) -> tuple[int, ...] | None:
        return None if self.paid[row] is None else tuple(self.routing.path(row))

    @property
    def allocation(self) -> tuple[tuple[int, ...] | None, ...] | None:
        """As `Evaluation.allocation`."""
        rows = range(len(self.paid))
        is_short = sum(map(self.hops, rows)) <= MAX_LISTED_EDGES
        return tuple(map(self.path, rows)) if is_short else None

    @property
    def notices(self) -> tuple[str, ...]:
        separated = self.costs.count(None)
        rows, buy = plural(separated, "buyer row"), "it buys" if separated == 1 else "they buy"
        return (f"no path joins the two ends of {rows}, so {buy} nothing",) if separated else ()


class Found(NamedTuple):
    """What a method returns. By `proof`, no prices earn over `upper_bound`."""

    bills: Bills
    upper_bound: Fraction
    proof: BoundProof | CaseProof
    notices: tuple[str, ...]


class Router:
    """Holds what does not depend on the prices.

    Given a `budget`, a method raises `OutOfTime` if that expires during a long run of searches.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.cactus: Routes | None = None
        """If the network is a cactus whose edges all go both ways."""
        if not instance.has_parallel_edges and not any(terms.one_way for terms in instance.terms):
            with suppress(NotACactusError):
                self.cactus = Routes(block_tree(instance))
        self.fixed_costs = [instance.terms_of(e).fixed_cost for e in range(len(instance.edges))]
        self.has_fixed_costs = any(self.fixed_costs)
        self._last: Bills | None = None

    @cached_property
    def arcs(self) -> Arcs:
        return Arcs(self.instance)

    @cached_property
    def demand(self) -> Demand:
        return Demand.of(self.instance)

    @cached_property
    def budgets(self) -> tuple[list[int], int]:
        """Of the rows, as `to_integers` gives them."""
        return to_integers(buyer.budget for buyer in self.instance.buyers)

    @cached_property
    def counts(self) -> tuple[list[int], int]:
        return to_integers(buyer.count for buyer in self.instance.buyers)

    def distances(
        self, weights: Sequence[int], pairs: Sequence[Pair], budget: Budget
    ) -> list[int | None]:
        """For some pairs of the demand table. None where there is no path."""
        if self.cactus:
            return self.cactus.costs(weights, (self.demand.curves[pair][0].row for pair in pairs))
        found = self.arcs.distances(weights, pairs, budget)
        return [found.get(pair) for pair in pairs]

    def work(self, pairs: Sequence[Pair]) -> float:
        """Of `distances`."""
        searches = 0 if self.cactus else self.arcs.work(len({origin for origin, _ in pairs}))
        return searches + 1e-6 * len(pairs)

    def bills(self, prices: Prices, budget: Budget | None = None) -> Bills:
        """Of her cheapest paths a buyer takes one that pays most, and then has the fewest edges."""
        if (last := self._last) and last.prices == prices:
            return last
        (budgets, budget_scale), (counts, count_scale) = self.budgets, self.counts
        size, fixed_costs = len(prices), self.fixed_costs if self.has_fixed_costs else []
        amounts, scale = to_integers((*prices, *fixed_costs), budget_scale)
        fixed, factor = amounts[size:] or [0] * size, scale // budget_scale
        # A path's weight has three digits: its cost, its fixed cost, and its number of edges.
        hop_base, fixed_base = size + 1, sum(fixed) + 1
        edges = zip(amounts[:size], fixed, strict=True)
        weights = [((p + f) * fixed_base + f) * hop_base + 1 for p, f in edges]
        if self.cactus:
            routing: Routing = CactusRouting(self.cactus, weights)
        else:
            routing = GeneralRouting(self.instance, self.arcs, weights, budget or Budget())
        costs: list[int | None] = []
        paid: list[int | None] = []
        for buyer, most, weight in zip(self.instance.buyers, budgets, routing.costs, strict=True):
            cost, fixed_cost = divmod((weight or 0) // hop_base, fixed_base)
            buys = weight is not None and (cost <= most * factor or buyer.unlimited)
            costs.append(None if weight is None else cost)
            paid.append(cost - fixed_cost if buys else None)
        total = sum(each * count for each, count in zip(paid, counts, strict=True) if each)
        revenue = Fraction(total, scale * count_scale)
        self._last = bills = Bills(prices, revenue, scale, routing, costs, paid)
        return bills

    def revenue(self, prices: Prices) -> Fraction:
        return self.bills(prices).revenue

    def evaluation(self, prices: Prices) -> Evaluation:
        bills, (counts, count_scale) = self.bills(prices), self.counts
        purchases, flows, nothing = [], [], Fraction(0)
        for row, (whole, paid) in enumerate(zip(bills.costs, bills.paid, strict=True)):
            cost = None if whole is None else Fraction(whole, bills.scale)
            revenue = Fraction(paid * counts[row], bills.scale * count_scale) if paid else nothing
            purchases.append(Purchase(cost, paid is not None, revenue, bills.hops(row)))
            flows.append(0 if paid is None else counts[row])
        sales = tuple(Fraction(load, count_scale) for load in bills.routing.loads(flows))
        details = tuple(purchases), sales, bills.path, bills.notices
        return Evaluation(self.instance, prices, bills.revenue, *details)
