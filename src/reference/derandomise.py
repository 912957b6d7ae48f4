"""Choices that earn at least what independent, uniformly random ones earn on average.

Both randomised steps have this shape, because a buyer depends on at most two choices: the colours
of two fragments, or the options of two segments. See proofs_notes/colouring.md.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from random import Random

FEW_OUTCOMES = 256


@dataclass(frozen=True)
class Term:
    """Revenue `table[x][y]` if `first` takes the value x and `second` the value y.

    The two variables differ. In place of either, None stands for one whose only value is 0.
    """

    first: int | None
    second: int | None
    table: Sequence[Sequence[int]]


def total(terms: Sequence[Term], outcome: Mapping[int, int]) -> int:
    """The revenue of one outcome."""
    return sum(
        term.table[0 if term.first is None else outcome[term.first]][
            0 if term.second is None else outcome[term.second]
        ]
        for term in terms
    )


def expectation(terms: Sequence[Term]) -> Fraction:
    """The mean of `total` over all outcomes."""
    means = (Fraction(sum(map(sum, t.table)), len(t.table) * len(t.table[0])) for t in terms)
    return sum(means, Fraction(0))


def choose(terms: Sequence[Term], values: int, rng: Random | None = None) -> dict[int, int]:
    """A value under `values` for each variable: at random if `rng` is given, else derandomised.

    Few outcomes are all tried, as in the paper. Many are settled by conditional expectations.
    """
    variables = sorted({v for term in terms for v in (term.first, term.second) if v is not None})
    if rng is not None:
        return {variable: rng.randrange(values) for variable in variables}
    if values ** len(variables) > FEW_OUTCOMES:
        return by_conditional_expectations(terms, values)
    outcomes = product(range(values), repeat=len(variables))
    return max(
        (dict(zip(variables, outcome, strict=True)) for outcome in outcomes),
        key=lambda outcome: total(terms, outcome),
    )


def by_conditional_expectations(terms: Sequence[Term], values: int) -> dict[int, int]:
    """Fix the variables one by one, never lowering the expectation over those still random."""
    touching: dict[int, list[tuple[int | None, Sequence[Sequence[int]]]]] = {}
    for term in terms:
        if term.first is not None:
            touching.setdefault(term.first, []).append((term.second, term.table))
        if term.second is not None:
            transposed = list(zip(*term.table, strict=True))
            touching.setdefault(term.second, []).append((term.first, transposed))

    outcome: dict[int, int] = {}
    for variable in sorted(touching):
        gains = [0] * values  # Each is `values` times a conditional expectation.
        for other, table in touching[variable]:
            settled = 0 if other is None else outcome.get(other)
            for value, row in enumerate(table):
                gains[value] += sum(row) if settled is None else values * row[settled]
        outcome[variable] = gains.index(max(gains))
    return outcome
