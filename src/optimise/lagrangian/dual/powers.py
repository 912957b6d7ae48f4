"""Fast powers of two and logarithms (after Schraudolph, 1999), with the same bits on every machine.

Library exponentials differ between processors in their last digit, and iterating magnifies that.
These are right to 0.3% and use only what IEEE 754 fixes: the whole part of an exponent goes into a
float's bits, and a parabola stands in for the rest.
"""

from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined

Singles: TypeAlias = NDArray[np.float32]

FLOOR = -60.0
"""Exponents are kept above this, so that the product of two powers is clear of underflow."""
_ONE = 0x3F800000
"""The bits of 1.0."""
_MANTISSA = 0x007FFFFF


def exp2(exponents: Singles) -> Singles:
    """For exponents under 128."""
    return cast(Singles, raw_exp2(np.maximum(exponents, np.float32(FLOOR))))


@inlined
def raw_exp2(exponent: Any) -> Any:
    """For exponents from `FLOOR` up. Like `log2`, it takes an array, or in a kernel a number."""
    bits = np.int32(exponent * np.float32(2**23))
    rest = np.int32(bits & _MANTISSA | _ONE).view(np.float32)
    parabola = np.float32((rest * rest + np.float32(2)) * np.float32(1 / 3))
    return np.int32(parabola.view(np.int32) + (bits & ~_MANTISSA)).view(np.float32)


@inlined
def log2(power: Any) -> Any:
    bits = np.float32(power).view(np.int32)
    rest = np.int32(bits & _MANTISSA | _ONE).view(np.float32)
    whole = np.float32(np.int32((bits >> 23) - 128))
    return whole + np.sqrt(np.float32(3) * rest - np.float32(2))
