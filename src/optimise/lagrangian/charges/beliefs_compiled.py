"""`beliefs.py` as loops. Each innermost one runs over equations, so no sum is ever reordered."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..compiled import inner, kernel
from .grid import SHARE_BITS, Corners
from .powers import FAINTEST, MANTISSA, OCTAVE, ONE, THIRD, Floats

_LANES = 256
"""Equations handled at once."""


class CompiledBeliefs:
    """See `Beliefs`."""

    def __init__(self, corners: Corners, slack: bool) -> None:
        past = (corners.shares[:, 0] / 2**SHARE_BITS).astype(np.float32)
        self._law = corners.whole, corners.split, past, slack

    def __call__(self, charges: Floats, softness: Floats, out: Floats, run: slice) -> None:
        rows = 3 * len(charges)
        tables = charges.reshape(rows, -1), softness, out.reshape(rows, -1)
        scores, marginals, sides = np.zeros((3, rows, _LANES), np.float32)
        best = np.zeros(_LANES, np.float32)
        arguments = *tables, run.start, run.stop, *self._law, scores, marginals, sides, best
        _believe(*arguments)


@kernel
def _believe(
    charges: Floats,
    softness: Floats,
    out: Floats,
    first: int,
    end: int,
    whole: NDArray[np.intp],
    split: NDArray[np.intp],
    past: Floats,
    slack: bool,
    scores: Floats,
    marginals: Floats,
    sides: Floats,
    best: Floats,
) -> None:
    for start in range(first, end, len(best)):
        soft = softness[start : min(start + len(best), end)]
        for row in range(len(scores)):
            given = charges[row, start:]
            for e in range(len(soft)):
                scores[row, e] = given[e] / soft[e]
        if slack:
            _pool(scores, sides, best)
        _of_equality(scores, whole, split, past, marginals, best)
        if slack:
            _unpool(marginals, sides)
        for row in range(len(scores)):
            wanted = out[row, start:]
            for e in range(len(soft)):
                wanted[e] = _log2(marginals[row, e]) * soft[e]


@inner
def _of_equality(
    scores: Floats,
    whole: NDArray[np.intp],
    split: NDArray[np.intp],
    past: Floats,
    marginals: Floats,
    best: Floats,
) -> None:
    lanes = range(len(best))
    for e in lanes:
        best[e] = -np.inf
    for row in range(len(scores)):
        for e in lanes:
            marginals[row, e] = 0
    for n in range(len(whole)):
        a, b, c = whole[n, 0], whole[n, 1], whole[n, 2]
        for e in lanes:
            best[e] = _larger(best[e], scores[a, e] + scores[b, e] + scores[c, e])
    for n in range(len(split)):
        a, b, c, far = split[n, 0], split[n, 1], split[n, 2], past[n]
        for e in lanes:
            between = scores[c, e] + far * (scores[c + 3, e] - scores[c, e])
            best[e] = _larger(best[e], scores[a, e] + scores[b, e] + between)
    for n in range(len(whole)):
        a, b, c = whole[n, 0], whole[n, 1], whole[n, 2]
        for e in lanes:
            likelihood = _exp2(scores[a, e] + scores[b, e] + scores[c, e] - best[e])
            marginals[a, e] += likelihood
            marginals[b, e] += likelihood
            marginals[c, e] += likelihood
    for n in range(len(split)):
        a, b, c, far = split[n, 0], split[n, 1], split[n, 2], past[n]
        near = np.float32(1) - far
        for e in lanes:
            between = scores[c, e] + far * (scores[c + 3, e] - scores[c, e])
            likelihood = _exp2(scores[a, e] + scores[b, e] + between - best[e])
            marginals[a, e] += likelihood
            marginals[b, e] += likelihood
            marginals[c, e] += near * likelihood
            marginals[c + 3, e] += far * likelihood


@inner
def _pool(scores: Floats, sides: Floats, best: Floats) -> None:
    """Make z score what its knots so far do together. `sides` gets their fade, own and sum."""
    lanes = range(len(best))
    for e in lanes:
        best[e], sides[1, e], sides[2, e] = scores[2, e], 1, 1
    for z in range(5, len(scores), 3):
        for e in lanes:
            sides[z - 2, e] = _exp2(best[e] - _larger(best[e], scores[z, e]))
            best[e] = _larger(best[e], scores[z, e])
        for e in lanes:
            sides[z - 1, e] = _exp2(scores[z, e] - best[e])
        for e in lanes:
            sides[z, e] = sides[z - 1, e] + sides[z - 3, e] * sides[z - 2, e]
        for e in lanes:
            scores[z, e] = best[e] + _log2(sides[z, e])


@inner
def _unpool(marginals: Floats, sides: Floats) -> None:
    lanes = range(marginals.shape[1])
    for z in range(2, len(marginals), 3):
        for e in lanes:
            marginals[z, e] /= sides[z, e]
    for z in range(len(marginals) - 4, 0, -3):
        for e in lanes:
            marginals[z, e] += marginals[z + 3, e] * sides[z + 1, e]
    for z in range(2, len(marginals), 3):
        for e in lanes:
            marginals[z, e] *= sides[z - 1, e]


@inner
def _larger(a: Any, b: Any) -> Any:
    return a if a > b else b


@inner
def _exp2(exponent: Any) -> Any:
    bits = np.int32(_larger(exponent, np.float32(FAINTEST)) * np.float32(OCTAVE))
    rest = np.int32(bits & MANTISSA | ONE).view(np.float32)
    parabola = np.float32((rest * rest + np.float32(2)) * np.float32(THIRD))
    return np.int32(parabola.view(np.int32) + (bits & ~MANTISSA)).view(np.float32)


@inner
def _log2(power: Any) -> Any:
    bits = np.float32(power).view(np.int32)
    rest = np.int32(bits & MANTISSA | ONE).view(np.float32)
    whole = np.float32(np.int32((bits >> 23) - 128))
    return whole + np.sqrt(np.float32(3) * rest - np.float32(2))
