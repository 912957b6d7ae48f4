"""The prices that a seller may choose."""

import math
from dataclasses import dataclass
from fractions import Fraction

from .errors import InputError, quote
from .instance import Instance, Prices
from .numbers import Number, format_number, parse_amount


@dataclass(frozen=True)
class Limits:
    """Each edge's least and greatest price. With a step, both are multiples of it."""

    lowest: Prices
    highest: tuple[Fraction | None, ...]
    step: Fraction | None

    @staticmethod
    def of(instance: Instance, step: Fraction | None = None) -> "Limits":
        lowest: list[Fraction] = [Fraction(0)] * len(instance.edges)
        highest: list[Fraction | None] = [None] * len(instance.edges)
        for edge, terms in enumerate(instance.terms):
            low, high = terms.min_price, terms.max_price
            lowest[edge] = math.ceil(low / step) * step if step else low
            highest[edge] = high // step * step if step and high else high
            if step and high and not terms.allows(lowest[edge]):
                u, v = (quote(instance.labels[end]) for end in instance.edges[edge])
                raise InputError(
                    f"step: no multiple of {format_number(step)} lies between "
                    f"{format_number(low)} and {format_number(high)}, the limits of edge {u} - {v}"
                )
        return Limits(tuple(lowest), tuple(highest), step)

    def nearest(self, edge: int, price: Fraction) -> Fraction:
        low, high = self.lowest[edge], self.highest[edge]
        return low if low and price < low else high if high is not None and price > high else price

    def single(self, price: Fraction) -> Prices:
        """`price` on every edge, or the nearest that the edge allows."""
        return tuple(self.nearest(edge, price) for edge in range(len(self.lowest)))

    def amounts(self) -> set[Fraction]:
        """The limits other than 0."""
        return {limit for limit in (*self.lowest, *self.highest) if limit}


def parse_step(step: Number | None) -> Fraction | None:
    if step is None:
        return None
    if not (grid := parse_amount(step, "step")):
        raise InputError("step: must be more than 0")
    return grid
