"""The sum-product step: the marginals of each constraint's three lengths, given its multipliers.

Each innermost loop runs over constraints, so it is vectorised without reordering any sum.
"""

from typing import Any

import numpy as np

from ...kernels import Kernel, inlined
from .breakpoints import Batch, Corners
from .powers import FLOOR, Singles, log2, raw_exp2

_AT_ONCE = 256


@Kernel
def log_marginals(multipliers: Singles, temperatures: Singles, batch: Batch, out: Singles) -> None:
    """Write temperature times log marginal. The tables are by row of `Corners`, and constraint."""
    first, end, corners, is_inequality = batch
    shape, best = (len(multipliers), _AT_ONCE), np.zeros(_AT_ONCE, np.float32)
    scores, marginals = np.zeros(shape, np.float32), np.zeros(shape, np.float32)
    sides = np.zeros(shape, np.float32)
    for start in range(first, end, len(best)):
        own = temperatures[start : min(start + len(best), end)]
        for row in range(len(scores)):
            given = multipliers[row, start:]
            for e in range(len(own)):
                scores[row, e] = given[e] / own[e]
        if is_inequality:
            _accumulate(scores, sides, best)
        _of_equality(scores, corners, marginals, best)
        if is_inequality:
            _distribute(marginals, sides)
        for row in range(len(scores)):
            wanted = out[row, start:]
            for e in range(len(own)):
                wanted[e] = log2(marginals[row, e]) * own[e]


@inlined
def _of_equality(scores: Singles, corners: Corners, marginals: Singles, best: Singles) -> None:
    whole, split, _, past = corners
    constraints = range(len(best))
    for e in constraints:
        best[e] = -np.inf
    for row in range(len(scores)):
        for e in constraints:
            marginals[row, e] = 0
    for n in range(len(whole)):
        a, b, c = whole[n, 0], whole[n, 1], whole[n, 2]
        for e in constraints:
            best[e] = _larger(best[e], scores[a, e] + scores[b, e] + scores[c, e])
    for n in range(len(split)):
        a, b, c, far = split[n, 0], split[n, 1], split[n, 2], past[n]
        for e in constraints:
            between = scores[c, e] + far * (scores[c + 3, e] - scores[c, e])
            best[e] = _larger(best[e], scores[a, e] + scores[b, e] + between)
    for n in range(len(whole)):
        a, b, c = whole[n, 0], whole[n, 1], whole[n, 2]
        for e in constraints:
            likelihood = _exp2(scores[a, e] + scores[b, e] + scores[c, e] - best[e])
            marginals[a, e] += likelihood
            marginals[b, e] += likelihood
            marginals[c, e] += likelihood
    for n in range(len(split)):
        a, b, c, far = split[n, 0], split[n, 1], split[n, 2], past[n]
        near = np.float32(1) - far
        for e in constraints:
            between = scores[c, e] + far * (scores[c + 3, e] - scores[c, e])
            likelihood = _exp2(scores[a, e] + scores[b, e] + between - best[e])
            marginals[a, e] += likelihood
            marginals[b, e] += likelihood
            marginals[c, e] += near * likelihood
            marginals[c + 3, e] += far * likelihood


@inlined
def _accumulate(scores: Singles, sides: Singles, best: Singles) -> None:
    """For z ≤ x + y, a running log-sum-exp of z's scores. `sides` keeps what undoes it."""
    constraints = range(len(best))
    for e in constraints:
        best[e], sides[1, e], sides[2, e] = scores[2, e], 1, 1
    for z in range(5, len(scores), 3):
        for e in constraints:
            sides[z - 2, e] = _exp2(best[e] - _larger(best[e], scores[z, e]))
            best[e] = _larger(best[e], scores[z, e])
        for e in constraints:
            sides[z - 1, e] = _exp2(scores[z, e] - best[e])
        for e in constraints:
            sides[z, e] = sides[z - 1, e] + sides[z - 3, e] * sides[z - 2, e]
        for e in constraints:
            scores[z, e] = best[e] + log2(sides[z, e])


@inlined
def _distribute(marginals: Singles, sides: Singles) -> None:
    constraints = range(marginals.shape[1])
    for z in range(2, len(marginals), 3):
        for e in constraints:
            marginals[z, e] /= sides[z, e]
    for z in range(len(marginals) - 4, 0, -3):
        for e in constraints:
            marginals[z, e] += marginals[z + 3, e] * sides[z + 1, e]
    for z in range(2, len(marginals), 3):
        for e in constraints:
            marginals[z, e] *= sides[z - 1, e]


@inlined
def _larger(a: Any, b: Any) -> Any:
    return a if a > b else b


@inlined
def _exp2(exponent: Any) -> Any:
    return raw_exp2(_larger(exponent, np.float32(FLOOR)))
