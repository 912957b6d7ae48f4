"""Asks an engine for the optimum, and takes its word for as little as possible."""

import time
from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, TypeAlias

from ..model.errors import InputError, quote
from ..model.instance import Prices
from ..model.numbers import parse_time_limit
from ..model.problem import Optimum, Problem
from .claims import Bounded, Claim, Failed, Finished, Found
from .market import Market
from .worker import claims_of

EngineName: TypeAlias = Literal["ortools", "z3", "enumeration"]


@dataclass(frozen=True)
class Engine:
    title: str
    module: str
    """Holds the engine's `search`. Only the worker process imports it."""
    tolerance: Fraction = Fraction(0)
    """The relative error to allow in the revenues that it claims."""
    successor: str | None = None
    """The engine that takes over if this one fails."""


ENGINES = {
    "ortools": Engine("OR-Tools", ".ortools_engine", Fraction(1, 10**7), successor="z3"),
    "z3": Engine("Z3", ".z3_engine"),
    "enumeration": Engine("Enumeration", ".enumeration"),
}


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the answer so far for a caller that wants it."""

    def __init__(self, best: Optimum) -> None:
        super().__init__(best)
        self.best = best


def optimise(
    problem: Problem,
    engine: EngineName = "ortools",
    time_limit: float | None = None,
    start: Prices | None = None,
) -> Optimum:
    """The most that any prices earn under the problem's conditions. Exponential time.

    The prices are checked and their revenue is computed here, exactly. After `time_limit` seconds
    the solver is killed and the status is "limit"; without conditions the prices then earn at
    least what `start` and `Market.flat_prices` do. That fallback is always computed.
    Ctrl-C kills the solver too, and raises `Interrupted`.

    An engine that crashes, declines or is caught in a false claim is replaced by its successor,
    with a notice. If it has none, the status is "limit".
    """
    if engine not in ENGINES:
        raise InputError(f"no engine {quote(engine)}. Choose from {', '.join(ENGINES)}.")
    deadline = time.monotonic() + parse_time_limit(time_limit)
    market = Market(problem)
    if market.is_absurd():
        return Optimum("infeasible", None, Fraction(0), Fraction(0), "exact", engine=engine)

    ceiling = market.pair_bound()
    best = Optimum("limit", None, Fraction(0), ceiling, "exact", engine=engine)
    for prices in (market.flat_prices(), start):
        if prices is not None and market.allows(prices):
            best = _with_prices(best, prices, market)
    name: str | None = engine
    try:
        while name is not None:
            current = ENGINES[name]
            best = replace(best, arithmetic="floating-point" if current.tolerance else "exact")
            best, name = replace(best, engine=name), None
            with closing(claims_of(current.module, problem, best.prices, deadline)) as claims:
                for claim in claims:
                    outcome = _judge(claim, best, market, current.tolerance)
                    if isinstance(outcome, Failed):
                        notices = (*best.notices, _failure_notice(current, outcome))
                        best = replace(best, upper_bound=ceiling, notices=notices)
                        name = current.successor
                        break
                    best = outcome
    except KeyboardInterrupt:
        raise Interrupted(best) from None
    if best.prices is not None and best.revenue == ceiling:  # Proved, even if time ran out.
        return replace(best, status="optimal")
    return best


def _judge(claim: Claim, best: Optimum, market: Market, tolerance: Fraction) -> Optimum | Failed:
    """`best` in the light of `claim`, unless exact arithmetic contradicts the engine."""
    match claim:
        case Failed():
            return claim
        case Found(prices):
            if not market.allows(prices):
                return Failed("its prices break the conditions")
            best = _with_prices(best, prices, market)
        case Bounded(revenue):
            best = replace(best, upper_bound=min(best.upper_bound, revenue * (1 + tolerance)))
        case Finished(None):
            if best.prices is not None:
                return Failed("it called the conditions infeasible, yet prices meet them")
            return replace(best, status="infeasible", upper_bound=Fraction(0))
        case Finished(Fraction() as revenue):
            if best.prices is None or abs(revenue - best.revenue) > tolerance * best.revenue:
                return Failed("the optimum that it claimed is not what the best prices earn")
            return replace(best, status="optimal", upper_bound=best.revenue)
    return best if best.revenue <= best.upper_bound else Failed("prices beat its upper bound")


def _with_prices(best: Optimum, prices: Prices, market: Market) -> Optimum:
    revenue = market.revenue(prices)
    return replace(best, prices=prices, revenue=revenue) if revenue >= best.revenue else best


def _failure_notice(engine: Engine, failure: Failed) -> str:
    if engine.successor is None:
        return f"{engine.title} could not finish: {failure.reason}"
    return f"{ENGINES[engine.successor].title} took over from {engine.title}: {failure.reason}"
