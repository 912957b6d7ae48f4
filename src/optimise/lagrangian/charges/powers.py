"""Powers of two and their inverse, to 0.3%, with the same bits on every machine.

Library exponentials differ between processors in their last digit, and a descent magnifies that.
These use only what IEEE 754 fixes: the whole part of an exponent goes straight into a float's bits,
and a parabola stands in for the rest.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

FAINTEST = -60.0
"""Exponents are kept above this, so that the product of two powers is clear of underflow."""
ONE = 0x3F800000
"""The bits of 1.0."""
MANTISSA = 0x007FFFFF
OCTAVE = float(2**23)
"""What doubling a float adds to its bits."""
THIRD = 1 / 3


def exp2(exponents: Floats) -> Floats:
    """For exponents under 128."""
    scaled = np.maximum(exponents, np.float32(FAINTEST))
    scaled *= np.float32(OCTAVE)
    bits = scaled.astype(np.int32)
    rest = np.bitwise_and(bits, MANTISSA, out=scaled.view(np.int32))
    bits -= rest
    rest |= ONE
    scaled *= scaled
    scaled += np.float32(2)
    scaled *= np.float32(THIRD)
    rest += bits
    return scaled


def log2(powers: Floats) -> Floats:
    bits = powers.view(np.int32)
    rest = ((bits & MANTISSA) | ONE).view(np.float32)
    whole = ((bits >> 23) - 128).astype(np.float32)
    return whole + np.sqrt(np.float32(3) * rest - np.float32(2))
