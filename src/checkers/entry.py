"""Where a certificate from outside enters the checkers. Start reading here."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from ..model.certificate import Certificate
from ..model.instance import Instance, Prices
from ..model.numbers import require_summable
from ..model.problem import Optimiser
from ..model.verdict import CheckReport
from .run import run_checks


def check_certificate(
    instance: Instance,
    certificate: Certificate,
    optimiser: Optimiser | None = None,
    *,
    strict: bool = False,
) -> CheckReport:
    """The verdict on every claim, unless the prices are too long to compute with."""
    for place, prices in _price_lists(certificate):
        require_summable(prices, f"certificate, {place}")
    return replace(run_checks(instance, certificate, optimiser), strict=strict)


def _price_lists(certificate: Certificate) -> Iterator[tuple[str, Iterable[Fraction]]]:
    yield "prices", certificate.prices
    for number, level in enumerate(certificate.levels or ()):
        vectors: list[Prices] = []
        if level.non_skeleton_solution:
            vectors += (component.prices for component in level.non_skeleton_solution.components)
        if solution := level.skeleton_solution:
            vectors += [solution.prices, *(p for s in solution.segments for p in s.options)]
            if witness := solution.rounding:
                vectors += [witness.original, witness.rounded, witness.halved]
        yield f"prices in levels[{number}]", chain.from_iterable(vectors)
