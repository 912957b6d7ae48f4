"""What the buyers of one instance do under any prices."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..model.builder import plural
from ..model.errors import NotACactusError
from ..model.evaluation import Evaluation, Purchase
from ..model.instance import Instance, Prices
from ..model.numbers import to_integers
from ..reference.blocks import block_tree
from ..reference.distances import Routes
from .demand import Demand
from .shortest_paths import Arcs, CactusRouting, GeneralRouting, Routing


@dataclass(frozen=True)
class Bills:
    """Each row's path under `prices`. Amounts are whole numbers of 1 / `scale`."""

    prices: Prices
    scale: int
    routing: Routing
    costs: list[int | None]
    """Fixed costs included. None where there is no path."""
    paid: list[int | None]
    """What the seller gets from each buyer. None for one who does not buy."""
    hop_base: int
    """What is left of `routing.costs` modulo this is the number of edges."""


class Router:
    """Holds what does not depend on the prices."""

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
        """As `to_integers` gives them."""
        return to_integers(buyer.budget for buyer in self.instance.buyers)

    @cached_property
    def counts(self) -> tuple[list[int], int]:
        return to_integers(buyer.count for buyer in self.instance.buyers)

    def routing(self, weights: Sequence[int]) -> Routing:
        if self.cactus:
            return CactusRouting(self.cactus, weights)
        return GeneralRouting(self.instance, self.arcs, weights)

    def bills(self, prices: Prices) -> Bills:
        """Of her cheapest paths a buyer takes one that pays most, and then has the fewest edges."""
        if (last := self._last) and last.prices == prices:
            return last
        budgets, budget_scale = self.budgets
        size, fixed_costs = len(prices), self.fixed_costs if self.has_fixed_costs else []
        amounts, scale = to_integers((*prices, *fixed_costs), budget_scale)
        fixed, factor = amounts[size:] or [0] * size, scale // budget_scale
        # A path's weight has three digits: its cost, its fixed cost, and its number of edges.
        hop_base, fixed_base = size + 1, sum(fixed) + 1
        pairs = zip(amounts[:size], fixed, strict=True)
        routing = self.routing([((p + f) * fixed_base + f) * hop_base + 1 for p, f in pairs])
        costs: list[int | None] = []
        paid: list[int | None] = []
        for buyer, budget, weight in zip(self.instance.buyers, budgets, routing.costs, strict=True):
            cost, borne = divmod((weight or 0) // hop_base, fixed_base)
            buys = weight is not None and (cost <= budget * factor or buyer.unlimited)
            costs.append(None if weight is None else cost)
            paid.append(cost - borne if buys else None)
        self._last = bills = Bills(prices, scale, routing, costs, paid, hop_base)
        return bills

    def revenue(self, prices: Prices) -> Fraction:
        bills, (counts, count_scale) = self.bills(prices), self.counts
        total = sum(paid * count for paid, count in zip(bills.paid, counts, strict=True) if paid)
        return Fraction(total, bills.scale * count_scale)

    def evaluation(self, prices: Prices) -> Evaluation:
        bills, (counts, count_scale) = self.bills(prices), self.counts
        routing, scale, nothing = bills.routing, bills.scale, Fraction(0)
        purchases, crowds = [], []
        for cost, paid, count, weight in zip(
            bills.costs, bills.paid, counts, routing.costs, strict=True
        ):
            buys = paid is not None
            crowds.append(count if buys else 0)
            purchases.append(
                Purchase(
                    None if cost is None else Fraction(cost, scale),
                    buys,
                    Fraction(paid * count, scale * count_scale) if paid else nothing,
                    (weight or 0) % bills.hop_base if buys else 0,
                )
            )
        notices = []
        if separated := bills.costs.count(None):
            notices.append(
                f"no path joins the two ends of {plural(separated, 'buyer row')}, "
                f"so {'it buys' if separated == 1 else 'they buy'} nothing"
            )
        return Evaluation(
            self.instance,
            prices,
            self.revenue(prices),
            tuple(purchases),
            tuple(Fraction(load, count_scale) for load in routing.loads(crowds)),
            lambda row: tuple(routing.path(row)) if purchases[row].buys else None,
            tuple(notices),
        )
