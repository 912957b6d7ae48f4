"""`cactoll.evaluate`."""

from collections.abc import Iterable
from fractions import Fraction

from ..model.builder import plural
from ..model.evaluation import Evaluation, Purchase
from ..model.instance import Instance
from ..model.numbers import to_integers
from ..model.prices import PricesLike, as_prices, require_allowed
from .routing import routing_of


def evaluate(
    network: object, buyers: Iterable[object] | None = None, *, prices: PricesLike
) -> Evaluation:
    """What each buyer does under `prices`, and the exact revenue, on any graph.

    `network` and `buyers` are as for `Instance.of`. `prices` lists numbers in the order of the
    edges, or maps pairs of labels to them. Among her cheapest paths a buyer takes one that pays
    the seller most, and then one with the fewest edges. The time is near-linear on a cactus, and
    one Dijkstra per source elsewhere.
    """
    instance = Instance.of(network, buyers)
    exact = as_prices(instance, prices)
    require_allowed(instance, exact)
    amounts, scale = to_integers((*exact, *(terms.fixed_cost for terms in instance.terms)))
    whole, fixed = amounts[: len(exact)], amounts[len(exact) :] or [0] * len(exact)
    # A path's weight has three digits: its cost, its fixed cost, and its number of edges.
    hop_base, fixed_base = len(whole) + 1, sum(fixed) + 1
    weights = [
        ((price + cost) * fixed_base + cost) * hop_base + 1
        for price, cost in zip(whole, fixed, strict=True)
    ]
    routing = routing_of(instance, weights)

    counts, count_scale = to_integers(buyer.count for buyer in instance.buyers)
    purchases, crowds, nothing = [], [], Fraction(0)
    for buyer, count, weight in zip(instance.buyers, counts, routing.costs, strict=True):
        costs, hops = divmod(weight or 0, hop_base)
        cost, borne = divmod(costs, fixed_base)
        budget, budget_scale = buyer.budget.as_integer_ratio()
        buys = weight is not None and (buyer.unlimited or cost * budget_scale <= budget * scale)
        crowds.append(count if buys else 0)
        paid = Fraction((cost - borne) * count, scale * count_scale) if buys else nothing
        total = None if weight is None else Fraction(cost, scale)
        purchases.append(Purchase(total, buys, paid, hops if buys else 0))

    loads = routing.loads(crowds)
    notices = []
    if separated := routing.costs.count(None):
        notices.append(
            f"no path joins the two ends of {plural(separated, 'buyer row')}, "
            f"so {'it buys' if separated == 1 else 'they buy'} nothing"
        )
    return Evaluation(
        instance,
        exact,
        Fraction(sum(p * load for p, load in zip(whole, loads, strict=True)), scale * count_scale),
        tuple(purchases),
        tuple(Fraction(load, count_scale) for load in loads),
        lambda row: tuple(routing.path(row)) if purchases[row].buys else None,
        tuple(notices),
    )
