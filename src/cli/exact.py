"""`cactoll exact`."""

import sys
from typing import TYPE_CHECKING

import click

from ..model.instance import Instance
from ..model.limits import parse_step
from .inputs import instance_input
from .options import json_option, time_limit_option
from .outputs import require_own_files, takes_standard_output
from .status import UNDECIDED
from .summary import print_result
from .terminal import print_json, print_notices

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
    from ..documents.output import check_result_path, check_writable
    from ..documents.result import result_document
    from ..documents.write import write_certificate
    from ..exporters.result import write_result

    require_own_files("output", "certificate")
    streamed = takes_standard_output(output)
    printed = takes_standard_output("-" if as_json or streamed else None, certificate)
    if output is not None:
        check_result_path(output)
    if certificate is not None:
        check_writable(certificate)
    result = exact(
        instance,
        engine=engine,
        time_limit=time_limit,
        step=step,
        certificate=certificate is not None,
    )
    print_notices(result.notices)
    if output is not None:
        write_result(result, output)
    if certificate is not None and result.certificate is not None:
        write_certificate(result.certificate, certificate)
    if as_json and not streamed:
        print_json(result_document(result))
    elif not printed:
        among = "" if step is None else f" among the multiples of {step.strip()}"
        meaning = among if result.status == "optimal" else ": stopped before the optimum was known"
        remarks = [("status", f"{result.status}{meaning}")]
        if engine_name := _ENGINES.get(result.method):
            remarks.append(("basis", f"the word of {engine_name}, which gives no proof"))
        if result.arithmetic != "exact":
            caveat = "the revenue is exact; the upper bound rests on floating point"
            remarks.append(("arithmetic", caveat))
        hurried = time_limit is not None or result.interrupted
        print_result(result, study(result, parse_step(step), hurried), remarks)
    if result.status != "optimal":
        sys.exit(UNDECIDED)
