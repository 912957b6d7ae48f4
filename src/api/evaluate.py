"""`cactoll.evaluate`."""

from collections.abc import Iterable
from fractions import Fraction

from ..model.builder import plural
from ..model.errors import NotACactusError
from ..model.evaluation import Evaluation, Purchase
from ..model.instance import Instance
from ..model.numbers import to_integers
from ..model.prices import PricesLike, as_prices
from ..reference.blocks import block_tree
from ..reference.distances import Routes
from .routing import CactusRouting, GeneralRouting, Routing


def evaluate(
    network: object, buyers: Iterable[object] | None = None, *, prices: PricesLike
) -> Evaluation:
    """What each buyer does under `prices`, and the exact revenue, on any graph.

    `network` and `buyers` are as for `Instance.of`. `prices` lists numbers in the order of the
    edges, or maps pairs of labels to them. Among her cheapest paths a buyer takes one with the
    fewest edges. The time is near-linear on a cactus, and one Dijkstra per source elsewhere.
    """
    instance = Instance.of(network, buyers)
    exact = as_prices(instance, prices)
    whole, scale = to_integers(exact)
    # A path's weight is its cost and its number of edges, as two digits in this base.
    base = len(whole) + 1
    weights = [price * base + 1 for price in whole]
    routing: Routing
    try:
        routing = CactusRouting(Routes(block_tree(instance)), weights)
    except NotACactusError:
        routing = GeneralRouting(instance, weights)

    counts, count_scale = to_integers(buyer.count for buyer in instance.buyers)
    purchases, crowds, nothing = [], [], Fraction(0)
    for buyer, count, weight in zip(instance.buyers, counts, routing.costs, strict=True):
        cost, hops = divmod(weight or 0, base)
        budget, budget_scale = buyer.budget.as_integer_ratio()
        buys = weight is not None and cost * budget_scale <= budget * scale
        crowds.append(count if buys else 0)
        paid = Fraction(cost * count, scale * count_scale) if buys else nothing
        price = None if weight is None else Fraction(cost, scale)
        purchases.append(Purchase(price, buys, paid, hops if buys else 0))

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
