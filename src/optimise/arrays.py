"""Array types, and sums over arrays."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Records: TypeAlias = NDArray[Any]


def totals(bins: Indices, weights: Floats, size: int) -> Floats:
    """The sum of the weights that fall into each of `size` bins."""
    return np.asarray(np.bincount(bins, weights, size), np.float64)


def running_sums(values: Floats) -> NDArray[np.complex128]:
    """The sums of all prefixes, from the empty one, with their rounding errors as imaginary parts.

    With this compensated summation, the difference of two keeps a small price after a huge one.
    """
    sums = np.zeros(len(values) + 1, np.complex128)
    np.cumsum(values, out=sums.real[1:])
    before, after = sums.real[:-1], sums.real[1:]
    added = after - before
    np.cumsum((before - (after - added)) + (values - added), out=sums.imag[1:])
    return sums


def rounded(sums: NDArray[np.complex128]) -> Floats:
    """Differences of `running_sums` as plain floats."""
    return sums.real + sums.imag
