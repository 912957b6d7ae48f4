"""`cactoll report`."""

from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import click

from ..model.certificate import Certificate
from ..model.errors import InputError, printable
from ..model.instance import Instance
from ..model.numbers import parse_amount
from .inputs import current_reading, instance_input, load_certificate, load_prices
from .outputs import require_own_files, takes_standard_output
from .terminal import print_notices


@click.command("report")
@instance_input
@click.option(
    "--prices", metavar="FILE", help="A result, a certificate, a list or a u,v,price table."
)
@click.option(
    "--certificate",
    metavar="FILE",
    help="Check this, and show its levels and verdicts. Without --prices, its prices too.",
)
@click.option(
    "--level",
    type=int,
    metavar="N",
    help="Save this level of the certificate, or else of our own run, as an SVG slide.",
)
@click.option(
    "--verified", is_flag=True, help="Also machine-check the revenue and the bound, as check does."
)
@click.option(
    "-o", "--output", metavar="FILE", required=True, help="FILE.html, or FILE.svg for the picture."
)
def command(
    instance: Instance,
    prices: str | None,
    certificate: str | None,
    level: int | None,
    verified: bool,
    output: str,
) -> None:
    """Draw the prices and who buys, as an offline page or a picture.

    \b
    Examples:
      cactoll report network.json --prices prices.json -o report.html
      cactoll report network.json --certificate proof.json -o report.html
      cactoll report edges.csv buyers.csv --prices prices.csv -o prices.svg
      cactoll report network.json --certificate proof.json --level 2 -o slide.svg
    """
    from ..api.report import report
    from ..api.solve import solve

    if prices is None and certificate is None and level is None:
        raise click.UsageError("Give --prices, --certificate or both.")
    require_own_files("output")
    shown = None if prices is None else load_prices(prices, instance)
    claims, stated_bound = (None, None) if prices is None else _claims_with(prices)
    if certificate is not None:
        claims = load_certificate(certificate)
    elif prices is None:  # Only a level was named, so the run is ours.
        claims = solve(instance, method="paper").certificate
    facts = report(
        instance, output, None, shown, claims, stated_bound, level=level, verified=verified
    )
    print_notices(filter(None, (*facts.evaluation.notices, *facts.warnings, facts.bound.caveat)))
    if not takes_standard_output(output):
        click.echo(f"wrote {printable(output)}")


def _claims_with(prices: str) -> tuple[Certificate | None, Fraction | None]:
    """The certificate that a file of prices is, or else the bound that it states."""
    from ..documents.json_text import parse_json_text
    from ..documents.source import decode, load

    document = None
    with suppress(InputError):
        if Path(prices).is_file():  # A pipe cannot be read again.
            document = parse_json_text(decode(load(prices), current_reading()), prices)
    if isinstance(document, dict):
        if str(document.get("format")).startswith("cactoll-certificate/"):
            return load_certificate(prices), None
        with suppress(InputError):
            return None, parse_amount(document.get("upper_bound"), prices)
    return None, None
