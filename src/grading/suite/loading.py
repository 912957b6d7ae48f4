"""The shipped suite, and fresh ones drawn from a seed."""

import json
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cache
from importlib.resources import files
from typing import Any

from ...model.builder import suggestion
from ...model.errors import InputError, LimitError, quote
from ...model.progress import Progress, silent
from ..choices import SUITE_VERSION, SUITES
from .cases import Case, case_from_document, with_optimum
from .families import FAMILIES, draw

SHIPPED_SEED = "suite-1"
DATA = files(__package__) / "suite.json"

_SECONDS_FOR_AN_OPTIMUM = 120.0


def load_suite(
    name: str = "quick",
    *,
    seed: int | None = None,
    families: Iterable[str] = (),
    version: int = SUITE_VERSION,
    progress: Progress = silent,
) -> tuple[Case, ...]:
    """The cases of "quick" or "full", each with its optimum: all of them, or those of `families`.

    With a `seed` they are drawn afresh, and solved on the spot.
    """
    wanted = members(name, families, version)
    if seed is None:
        return tuple(_shipped_case(family, n) for family, n in wanted)
    cases = []
    for family, n in wanted:
        cases.append(fresh_case(family, n, seed))
        progress("drawing", len(cases) / len(wanted))
    return tuple(cases)


def members(
    suite: str, families: Iterable[str] = (), version: int = SUITE_VERSION
) -> list[tuple[str, int]]:
    """The family and the number of each case."""
    if suite not in SUITES:
        raise InputError(f"no suite {quote(suite)}. Choose from {', '.join(SUITES)}.")
    if version not in range(1, SUITE_VERSION + 1):
        raise InputError(f"no suite version {quote(version)}. Choose from 1 to {SUITE_VERSION}.")
    offered = {name: family for name, family in FAMILIES.items() if family.since <= version}
    chosen = [families] if isinstance(families, str) else list(families)
    for name in chosen:
        if name not in offered:
            hint = suggestion(str(name), offered) or f" Choose from {', '.join(offered)}."
            raise InputError(f"no family {quote(name)}.{hint}")
    return [
        (name, n)
        for name, family in offered.items()
        if name in chosen or not chosen
        for n in range(family.quick if suite == "quick" else family.full)
    ]


def case_name(family: str, n: int) -> str:
    return f"{family}-{n + 1:02}"


def fresh_case(family: str, n: int, seed: object) -> Case:
    """A case whose optimum comes from its construction, or else from Z3."""
    made = draw(family, n, seed)
    case = Case(case_name(family, n), family, made.instance, made.optimum, made.prices)
    if (case := with_optimum(case, _SECONDS_FOR_AN_OPTIMUM)).optimum is None:
        raise LimitError(f"{case.name}: its optimum was not found in time. Try another seed.")
    return case


@cache
def shipped_records() -> dict[str, dict[str, Any]]:
    return {record["name"]: record for record in json.loads(DATA.read_bytes())["cases"]}


@cache
def _shipped_case(family: str, n: int) -> Case:
    """A large case is stored as a fingerprint, and is drawn again here.

    Should a later Python draw another instance, that one still has its optimum by construction,
    and only our methods' revenues no longer apply.
    """
    name = case_name(family, n)
    record = shipped_records()[name]
    if "edges" in record:
        case = case_from_document(record, name, family, name)
    elif (case := fresh_case(family, n, SHIPPED_SEED)).instance.fingerprint != record["instance"]:
        return case
    revenues = {method: Fraction(revenue) for method, revenue in record["baselines"].items()}
    return replace(case, baselines=revenues)
