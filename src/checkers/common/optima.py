"""Optima that lemmas speak of, known only as far as exact evidence goes.

A lower bound is always the revenue of prices that were evaluated here, and only a lower bound can
refute a claim. An upper bound is the checkers' own or an exact optimiser's, and only an upper bound
can prove one.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from ...model.instance import Prices
from ...model.numbers import format_number
from ...model.problem import Optimiser, Problem
from ...model.terms import Terms
from .findings import AbsentError, Finding, Undecided, share, violation
from .graphs import Graph, pieces
from .market import Market


class Best:
    """The optimum of one problem, between `lower` and `upper`.

    The problem is built, and the `guesses` at good prices are made, only if they are needed.
    """

    def __init__(
        self,
        name: str,
        size: int,
        upper: Fraction,
        problem: Callable[[], Problem],
        guesses: Callable[[], Iterable[Prices]] = tuple,
    ) -> None:
        self.name = name
        self.size = size
        """Edges times buyer rows: a rough measure of an optimiser's work."""
        self.lower = Fraction(0)
        self.upper = upper
        self.prices: Prices | None = None
        """Prices that earn `lower`."""
        self.asked = False
        self.out_of_time = False
        self.obstacle = "an exact check may decide it"
        self._build = problem
        self._guesses = guesses

    def guess(self) -> None:
        """Raise `lower` without an optimiser."""
        guesses, self._guesses = self._guesses, tuple
        for prices in guesses():
            self._offer(prices)

    def ask(self, optimiser: Optimiser) -> None:
        """Narrow the bounds by as much of an optimiser's answer as counts as evidence."""
        answer = optimiser(self._problem)
        self.asked = True
        if answer.prices is not None:
            self._offer(answer.prices)
        if answer.status == "limit":
            self.give_up("; ".join(answer.notices) or "the optimiser met the time limit")
        elif answer.arithmetic != "exact":
            self.obstacle = "the optimiser's bound rests on floating point"
        else:
            self.obstacle = "the optimiser's answer did not bear checking"
        if answer.arithmetic == "exact" and answer.status != "infeasible":
            self.guess()
            if answer.upper_bound >= self.lower:
                self.upper = min(self.upper, answer.upper_bound)

    def give_up(self, obstacle: str) -> None:
        self.out_of_time, self.obstacle = True, obstacle

    def undecided(self, upper: Fraction) -> Undecided:
        bounds = f"between {format_number(self.lower)} and {format_number(upper)}"
        return Undecided(f"{self.name} is only known to lie {bounds}; {self.obstacle}", True)

    @cached_property
    def _problem(self) -> Problem:
        return self._build()

    @cached_property
    def _market(self) -> Market:
        return Market.of(self._problem.instance)

    def _offer(self, prices: Prices) -> None:
        if _meets(self._problem, prices):
            revenue = self._market.revenue(prices)
            if revenue >= self.lower:
                self.lower, self.prices = revenue, prices


@dataclass(frozen=True)
class Question:
    """Findings that depend on optima. The verdict is asked again once they are better known."""

    optima: tuple[Best, ...]
    verdict: Callable[[], Iterable[Finding]]


Findings: TypeAlias = Iterator[Finding | Question]


def best_revenue(
    name: str, market: Market, free: Iterable[int] = (), known: Iterable[Prices] = ()
) -> Best:
    """The most that `market` pays when the `free` edges cost nothing. `known` prices are tried."""
    instance = market.instance
    fixed = dict.fromkeys(free, Fraction(0))
    return Best(
        name,
        len(instance.edges) * len(instance.buyers),
        market.pair_bound(pieces(instance.edges[edge] for edge in fixed)),
        lambda: Problem(instance, fixed),
        lambda: (
            market.best_single_price([edge not in fixed for edge in range(len(instance.edges))]),
            *known,
        ),
    )


def promise(
    subject: str,
    earned: Fraction,
    divisor: int,
    best: Best,
    ceiling: Callable[[], Fraction] | None = None,
    absent: str | None = None,
    **details: object,
) -> Question:
    """The claim that `earned` ≥ `best` / `divisor`. `ceiling` also bounds `best` from above.

    Final prices that stand in for an `absent` solution may prove the claim, but never refute it.
    """

    def verdict() -> Iterator[Finding]:
        upper = min(best.upper, ceiling()) if ceiling else best.upper
        if earned * divisor < upper:
            if absent:
                yield Undecided(str(AbsentError(absent)))
                return
            best.guess()
        if earned * divisor < best.lower:
            yield violation(
                f"{subject} is less than 1/{divisor} of {best.name}",
                **details,
                earned=earned,
                attainable=best.lower,
                prices=best.prices,
            )
        elif earned * divisor < upper:
            yield best.undecided(upper)
        else:
            yield from share(earned, upper)

    return Question((best,), verdict)


def _meets(problem: Problem, prices: Prices) -> bool:
    edges = problem.instance.edges
    if len(prices) != len(edges) or any(price < 0 for price in prices):
        return False
    if not all(map(Terms.allows, problem.instance.terms, prices)):
        return False
    for fixed in problem.fixed_distances:
        within = range(len(edges)) if fixed.edges is None else fixed.edges
        depths = Graph(edges[e] for e in within).depths([prices[e] for e in within], fixed.source)
        if depths.get(fixed.target) != fixed.length:
            return False
    return all(prices[edge] == price for edge, price in problem.fixed_prices.items())
