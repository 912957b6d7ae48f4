"""`cactoll.evaluate`."""

from collections.abc import Iterable
from dataclasses import replace

from ..model.evaluation import Evaluation
from ..model.instance import Instance, reading_notices
from ..model.prices import PricesLike, as_prices, require_allowed
from ..optimise.router import Router


def evaluate(
    network: object, buyers: Iterable[object] | None = None, *, prices: PricesLike
) -> Evaluation:
    """What each buyer does under `prices`, and the exact revenue, on any graph.

    `network` and `buyers` are as for `Instance.of`. `prices` lists numbers in the order of the
    edges, maps pairs of labels to them, or is a data frame of `u`, `v` and `price`. Among her
    cheapest paths a buyer takes one that pays the seller most, and then one with the fewest edges.
    The time is near-linear on a cactus, and one Dijkstra per source elsewhere.
    """
    instance = Instance.of(network, buyers)
    exact = as_prices(instance, prices)
    require_allowed(instance, exact)
    outcome = Router(instance).evaluation(exact)
    return replace(outcome, notices=(*reading_notices(network, instance), *outcome.notices))
