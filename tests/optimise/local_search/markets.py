"""Shorthands for the tests of the search."""

import threading

import numpy as np

from cactoll.model.limits import Limits
from cactoll.optimise.local_search import market
from cactoll.optimise.local_search.effort import Effort
from cactoll.optimise.router import Router


def market_of(instance, step=None):
    return market.market_of(Router(instance), Limits.of(instance, step))


def counted(seconds):
    return Effort(seconds, threading.Event())


def whole_prices(market, seed, most=12):
    return market.allowed(np.random.default_rng(seed).integers(0, most, market.edges).astype(float))


def exactly(market, prices):
    """Whole `prices` as the instance's prices."""
    return market.in_edge_order([int(price) * market.unit for price in prices])
