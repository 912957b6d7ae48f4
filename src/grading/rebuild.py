"""Rebuilds and verifies the shipped suite: `python -m cactoll.grading.rebuild [--check]`."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import click
from tqdm import tqdm

from ..api.evaluate import evaluate
from ..api.solve import solve
from ..bounds import pair_bound
from ..bruteforce.optimise import optimise
from ..formats.json_text import json_text
from ..formats.output import write_whole
from ..model.numbers import format_number
from ..model.problem import Problem
from .suite.cases import Case, case_document
from .suite.families import draw
from .suite.loading import DATA, SHIPPED_SEED, SUITE_VERSION, fresh_case, load_suite, members

METHODS: tuple[Literal["uniform", "paper", "best"], ...] = ("uniform", "paper", "best")

_STORED_EDGES = 20


def faults(case: Case) -> Iterator[str]:
    """Each reason to doubt the optimum of `case`.

    Its prices must earn it. No prices earn more if it meets the bound from the best price for
    each pair of vertices. Failing that, Z3 must prove it, and OR-Tools must agree.
    """
    if case.prices is None or evaluate(case.instance, prices=case.prices).revenue != case.optimum:
        yield "its prices do not earn its optimum"
    if pair_bound(case.instance)[0] != case.optimum:
        for engine in ("z3", "ortools"):
            found = optimise(Problem(case.instance), engine, 120)
            if found.status != "optimal" or found.revenue != case.optimum:
                yield f"{engine} ends with {format_number(found.revenue)} ({found.status})"
    for method, revenue in case.baselines.items():
        if case.optimum is not None and revenue > case.optimum:
            yield f"the method {method} beats its optimum"


def with_baselines(case: Case) -> Case:
    return replace(case, baselines={m: solve(case.instance, method=m).revenue for m in METHODS})


def record(case: Case, constructed: bool) -> dict[str, object]:
    """A large case that is built round its optimum is stored as its fingerprint alone."""
    document = case_document(case)
    if constructed and len(case.instance.edges) > _STORED_EDGES:
        document = {"instance": case.instance.fingerprint, "optimum": document["optimum"]}
    elif case.instance.buyers:
        rows = document["buyers"]
        assert isinstance(rows, list)
        document["buyers"] = [list(row.values()) for row in rows]
    baselines = {method: format_number(revenue) for method, revenue in case.baselines.items()}
    return {"name": case.name, **document, "baselines": baselines}


@click.command()
@click.option("--check", is_flag=True, help="Verify the suite as it is shipped, and write nothing.")
def main(check: bool) -> None:
    """Draw every case, verify its optimum, run our methods on it, and save the suite."""
    shipped = load_suite("full") if check else ()
    records, sound = [], True
    for position, (family, n) in enumerate(tqdm(members("full"), leave=False, disable=None)):
        drawn = draw(family, n, SHIPPED_SEED)
        case = shipped[position] if check else with_baselines(fresh_case(family, n, SHIPPED_SEED))
        found = list(faults(case))
        if case.instance != drawn.instance:
            found.append("it is not the instance that its seed draws")
        for fault in found:
            click.echo(f"{case.name}: {fault}", err=True)
        sound &= not found
        records.append(record(case, drawn.optimum is not None))
    if not sound:
        sys.exit(1)
    if not check:
        write_whole(str(DATA), json_text({"version": SUITE_VERSION, "cases": records}))
    click.echo(f"suite {SUITE_VERSION}: {len(records)} optima verified")


if __name__ == "__main__":
    main()
