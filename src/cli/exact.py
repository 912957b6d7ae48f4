"""`cactoll exact`."""

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from ..model.instance import Instance
from ..model.limits import parse_step
from ..model.result import Result
from .inputs import instance_input
from .options import json_option, time_limit_option
from .status import UNDECIDED
from .terminal import print_notices

if TYPE_CHECKING:
    from ..bruteforce.optimise import EngineName

_ENGINES = {"exact-ortools": "OR-Tools", "exact-z3": "Z3", "exact-enumeration": "the enumeration"}


@click.command("exact", short_help="Find the optimum of a small instance.")
@instance_input
@click.option(
    "--engine",
    type=click.Choice(["ortools", "z3", "enumeration"]),
    help="Ask this in place of branch and bound, and get no proof. ortools rests on floating "
    "point. z3 works in exact arithmetic. enumeration uses no solver, and is for about six edges.",
)
@time_limit_option("Stop after S seconds with the best prices so far, and exit status 3.")
@click.option("--step", metavar="X", help="Find the best prices that are multiples of X.")
@click.option(
    "--certificate",
    metavar="FILE",
    help="Save the proof for `cactoll check`. No engine is then asked.",
)
@click.option("-o", "--output", metavar="FILE", help="Save as .json, .csv, .xlsx or .graphml.")
@json_option
def command(
    instance: Instance,
    engine: "EngineName | None",
    time_limit: float | None,
    step: str | None,
    certificate: str | None,
    output: str | None,
    as_json: bool,
) -> None:
    """Find the prices that earn the most. The time grows exponentially: about 20 edges and 30
    buyers take seconds, as do eight tolls among free roads. Ctrl-C stops the search as the time
    limit does.

    \b
    Examples:
      cactoll exact network.json --time-limit 60 -o prices.json
      cactoll exact network.json --certificate proof.json
      cactoll exact edges.csv buyers.csv --engine z3 --json
    """
    from ..api.exact import exact
    from ..api.study import study
    from .delivery import Delivery

    delivery = Delivery.of(output, certificate, as_json)
    result = exact(
        instance,
        engine=engine,
        time_limit=time_limit,
        step=step,
        certificate=certificate is not None,
    )
    print_notices(result.notices)
    findings = study(result, parse_step(step), time_limit is not None or result.interrupted)
    delivery.save(result, findings)
    delivery.show(result, findings, _remarks(result, step))
    if result.status != "optimal":
        sys.exit(UNDECIDED)


def _remarks(result: Result, step: str | None) -> Iterator[tuple[str, str]]:
    among = "" if step is None else f" among the multiples of {step.strip()}"
    meaning = among if result.status == "optimal" else ": stopped before the optimum was known"
    yield "status", f"{result.status}{meaning}"
    if engine_name := _ENGINES.get(result.method):
        yield "basis", f"the word of {engine_name}, which gives no proof"
    else:
        yield "basis", "a proof, which --certificate saves for `cactoll check`"
    if result.arithmetic != "exact":
        yield "arithmetic", "the revenue is exact; the upper bound rests on floating point"
