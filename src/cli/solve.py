"""`cactoll solve`."""

import sys
from typing import Any

import click

from ..model.instance import Instance
from ..model.limits import parse_step
from ..model.progress import Announcement
from ..model.result import Result
from ..model.verdict import CheckReport
from .inputs import instance_input, load_prices
from .options import json_option, search_option, time_limit_option
from .status import FAILED
from .terminal import print_notices, progress_bar

_VERDICT = ("ok", "complete", "optimal", "conclusion", "basis")


@click.command("solve")
@instance_input
@click.option(
    "--method",
    type=click.Choice(["best", "paper", "uniform"]),
    default="best",
    show_default=True,
    help="The most revenue, Turko and Byrka's algorithm for a cactus, or one price on every edge.",
)
@search_option("How paper looks for strategies. Exhaustive and full are for a few edges.")
@click.option("--k", type=int, metavar="K", help="Parts per split in paper, from 2.")
@click.option("--root", metavar="V", help="The vertex at which paper roots the network.")
@click.option("--seed", type=int, metavar="N", default=0, help="Steers the search.")
@time_limit_option("Seconds that best spends, or that paper may take.")
@click.option("--step", metavar="X", help="Make every price a multiple of X.")
@click.option("--start", metavar="PRICES", help="Begin from these prices, and never earn less.")
@click.option(
    "--jobs",
    type=int,
    metavar="N",
    default=2,
    show_default=True,
    help="Threads that best searches on.",
)
@click.option("--certificate", metavar="FILE", help="Save what `cactoll check` verifies.")
@click.option(
    "--check", "checks", is_flag=True, help="Then verify the result, as `cactoll check` would."
)
@click.option("-o", "--output", metavar="FILE", help="Save as .json, .csv, .xlsx or .graphml.")
@json_option
def command(
    instance: Instance,
    start: str | None,
    certificate: str | None,
    checks: bool,
    output: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Price the edges of a network.

    \b
    Examples:
      cactoll solve edges.csv buyers.csv --step 0.05 -o prices.csv
      cactoll solve network.json --method paper --certificate proof.json
      cactoll solve net.tntp trips.tntp --tolls 10-16,16-10 --value-of-time 0.25 --check
    """
    from ..api.solve import solve
    from ..api.study import study
    from .delivery import Delivery

    delivery = Delivery.of(output, certificate, as_json)
    given = None if start is None else load_prices(start, instance)
    with progress_bar() as progress:
        result = solve(instance, start=given, progress=progress, **options)
    print_notices(notice for notice in result.notices if not isinstance(notice, Announcement))
    hurried = options["time_limit"] is not None or result.interrupted
    findings = study(result, parse_step(options["step"]), hurried)
    delivery.save(result, findings)
    report = _checked(result) if checks else None
    verdict = {"check": {key: getattr(report, key) for key in _VERDICT}} if report else {}
    delivery.show(result, findings, further_keys=verdict)
    if report:
        click.echo(f"\n{report.conclusion}", err=not delivery.prints_summary)
        if report.refuted:
            sys.exit(FAILED)


def _checked(result: Result) -> CheckReport:
    from ..api.check import check

    report = check(result.instance, certificate=result.certificate)
    print_notices(
        f"the check {each.name} {'failed' if each.status == 'failed' else 'was skipped'}: "
        f"{(each.witness or {}).get('message')}"
        for each in report.checks
        if each.status != "passed"
    )
    return report
