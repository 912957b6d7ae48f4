"""Rebuilds and verifies the shipped suite: `python -m cactoll.grading.rebuild [--check]`."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import click
from tqdm import tqdm

from ..api.solve import solve
from ..checkers.run import run_checks
from ..documents.json_text import json_text
from ..documents.output import write_whole
from ..model.certificate import Certificate
from ..model.numbers import format_number
from ..optimise.branch_and_bound import prove
from ..optimise.budget import Budget
from ..optimise.lagrangian import pair_bound
from .choices import SUITE_VERSION
from .judging.fidelity import described
from .suite.cases import Case, case_document
from .suite.families import draw
from .suite.loading import DATA, SHIPPED_SEED, fresh_case, load_suite, members

METHODS: tuple[Literal["uniform", "paper", "best"], ...] = ("uniform", "paper", "best")

_STORED_EDGES = 20
_SECONDS_FOR_A_PROOF = 120.0


def faults(case: Case) -> Iterator[str]:
    """Each reason to doubt the optimum of `case`.

    The checkers must accept that its prices earn it, and a proof that no prices earn more: the
    best price for each pair of vertices where that is enough, and else a tree of case splits.
    """
    instance = case.instance
    if case.prices is None or case.optimum is None:
        yield "it has no optimum, or no prices that earn it"
        return
    bound, proof = pair_bound(instance)
    claim = Certificate(
        case.prices,
        case.optimum,
        instance=instance.fingerprint,
        upper_bound=case.optimum,
        bound_proof=proof,
    )
    budget = Budget.of(_SECONDS_FOR_A_PROOF)
    if bound != case.optimum and (proved := prove(instance, case.prices, budget=budget)):
        claim = replace(claim, bound_proof=None, case_proof=proved.proof)
    yield from (described(c) for c in run_checks(instance, claim).checks if c.status != "passed")
    for method, revenue in case.baselines.items():
        if revenue > case.optimum:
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
    """Draw every case, prove its optimum, run our methods on it, and save the suite."""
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
