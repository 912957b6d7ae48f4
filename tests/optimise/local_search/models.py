"""Shorthands for the tests of the local search."""

import numpy as np

from cactoll.model.limits import Limits
from cactoll.optimise.budget import Budget
from cactoll.optimise.local_search import search
from cactoll.optimise.router import Router


def model_of(instance, step=None):
    return search.model_of(Router(instance), Limits.of(instance, step), Budget())


def whole_prices(model, seed, most=12):
    return model.allowed(np.random.default_rng(seed).integers(0, most, model.edges).astype(float))


def exactly(model, prices):
    """Whole `prices` as the instance's prices."""
    return model.in_edge_order([int(price) * model.unit for price in prices])
