"""Seeded random buyers, on any network."""

import random
from dataclasses import dataclass, replace
from fractions import Fraction

from ..model.errors import InputError, quote
from ..model.instance import Buyer, Instance, Prices
from .choices import BUDGET_MODELS
from .trips import RandomTrip, draw_trips


@dataclass(frozen=True)
class Generated:
    """An instance, with optimal prices and their revenue where the construction gives them."""

    instance: Instance
    prices: Prices | None = None
    optimum: Fraction | None = None


def add_buyers(network: Instance, rows: int, budget_model: str, rng: random.Random) -> Generated:
    """`network` with `rows` random buyers in place of its own.

    A budget is the trip's least fixed cost plus the amount that `BUDGET_MODELS` describes.
    """
    if budget_model not in BUDGET_MODELS:
        raise InputError(
            f"no budget model {quote(budget_model)}. Choose from {', '.join(BUDGET_MODELS)}."
        )
    if rows < 0:
        raise InputError(f"buyers: {rows} is negative")
    if rows and not network.edges:
        raise InputError("the network has no edge for a buyer to want")
    tolls, trips = draw_trips(network, rows, budget_model == "planted", rng)
    if budget_model == "planted":
        buyers, optimum = _plant(trips, rng)
        return Generated(replace(network, buyers=tuple(buyers)), tolls, optimum)
    buyers = [_buyer(trip, *_amount_and_count(budget_model, trip.margin, rng)) for trip in trips]
    return Generated(replace(network, buyers=tuple(buyers)))


def _buyer(trip: RandomTrip, amount: Fraction, count: int) -> Buyer:
    return Buyer(trip.source, trip.target, trip.fixed_cost + amount, Fraction(count))


def _amount_and_count(model: str, margin: Fraction, rng: random.Random) -> tuple[Fraction, int]:
    if model == "uniform":
        return Fraction(rng.randint(1, 100)), 1
    if model == "distance":
        return margin * rng.randint(50, 150) / 100, rng.randint(1, 20)
    scale = rng.randint(0, 12)
    crowd = min(12, max(0, 12 - scale + rng.randint(-1, 1)))
    return Fraction(rng.randint(10, 99) * 10**scale, 1000), rng.randint(1, 9) * 10**crowd


def _plant(trips: list[RandomTrip], rng: random.Random) -> tuple[list[Buyer], Fraction]:
    """As many rows as trips, for whom the hidden tolls are optimal, and what those earn.

    Rows come in groups that share a trip, hence a payment. No buyer pays more than her budget
    less her least fixed cost. Within that limit the trip's margin, which the hidden tolls charge,
    is the best single payment, so no prices earn more from any group. A group is one row that can
    just afford the margin, and sometimes a decoy that is richer or poorer.
    """
    buyers: list[Buyer] = []
    optimum = Fraction(0)
    for trip in trips:
        if len(buyers) == len(trips):
            break
        served = count = rng.randint(4, 12)
        buyers.append(_buyer(trip, trip.margin, count))
        if len(buyers) < len(trips) and rng.random() < 0.5:
            # A decoy has at most count/2 members and 50 to 66 or 110 to 200 percent of the margin.
            # Charging that instead would earn the group no more.
            decoys = rng.randint(1, count // 2)
            percent = rng.choice((rng.randint(50, 66), rng.randint(110, 200)))
            buyers.append(_buyer(trip, trip.margin * percent / 100, decoys))
            served += decoys if percent > 100 else 0
        optimum += trip.margin * served
    rng.shuffle(buyers)
    return buyers, optimum
