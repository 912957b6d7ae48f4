"""`cactoll explain`."""

import sys
from typing import Any

import click

from ..model.instance import Instance
from .inputs import instance_input, load_certificate
from .options import json_option, search_option, time_limit_option
from .status import FAILED
from .terminal import print_json, progress_bar


@click.command("explain", short_help="Show where the revenue went in a run of the paper's method.")
@instance_input
@click.option("--certificate", metavar="FILE", help="Explain this run, in place of our own.")
@search_option("How our run looks for strategies.")
@click.option("--k", type=int, metavar="K", help="Parts per split in our run, from 2.")
@click.option("--root", metavar="V", help="The vertex at which our run roots the network.")
@click.option("--seed", type=int, metavar="N", default=0, help="Steers our run's search.")
@click.option("--exact", is_flag=True, help="Also ask Z3 for each fragment's best score.")
@time_limit_option("Seconds for finding optima.  [default: a counted effort, which repeats]")
@json_option
def command(instance: Instance, certificate: str | None, as_json: bool, **options: Any) -> None:
    """Show where the revenue went in a run of the paper's method: what each level and subproblem
    earned, and each lemma's share beside the one that it promises. An optimum that is out of
    reach is shown as a range.

    \b
    Examples:
      cactoll explain network.json
      cactoll explain network.json --certificate proof.json --json

    Exit status: 0 success, 1 the certificate is false, 2 bad input.
    """
    from ..analysis.document import explanation_document
    from ..api.explain import FalseCertificateError, explain
    from ..report.account import account

    claims = None if certificate is None else load_certificate(certificate)
    try:
        with progress_bar() as progress:
            explanation = explain(instance, certificate=claims, progress=progress, **options)
    except FalseCertificateError as error:
        click.echo(f"error: {error}", err=True)
        sys.exit(FAILED)
    if as_json:
        print_json(explanation_document(explanation))
    else:
        click.echo(account(explanation))
    if any(share.standing == "violated" for share in explanation.shares):
        sys.exit(FAILED)
