"""Shorthands for the tests of the search."""

import threading

import numpy as np

from cactoll.reference.blocks import block_tree
from cactoll.reference.distances import Routes
from cactoll.search.effort import Effort
from cactoll.search.market import Market


def routes_of(instance):
    return Routes(block_tree(instance))


def market_of(instance, step=None):
    return Market.of(routes_of(instance), step)


def counted(seconds):
    return Effort(seconds, threading.Event())


def whole_prices(market, seed, most=12):
    return np.random.default_rng(seed).integers(0, most, market.edges).astype(float)


def exactly(market, prices):
    """Whole `prices` as the instance's prices."""
    return market.in_edge_order([int(price) * market.unit for price in prices])
