"""`cactoll worst-case`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..analysis.lemmas import RATIOS
from ..model.builder import plural
from ..model.errors import InputError, printable
from ..model.numbers import format_number
from .options import json_option, search_option, time_limit_option
from .outputs import require_own_files, takes_standard_output
from .signals import ending_cleanly
from .status import FAILED
from .terminal import print_json, print_notices, progress_bar

if TYPE_CHECKING:
    from ..adversary.search import WorstCase

DEFAULT_SECONDS = 60


@click.command(
    "worst-case",
    short_help="Search for the instance on which a solver does worst.",
    context_settings={"allow_interspersed_args": False},
)
@click.argument("program", metavar="[-- COMMAND...]", nargs=-1)
@click.option("--edges", type=int, metavar="N", default=8, show_default=True, help="Of the cactus.")
@click.option("--buyers", type=int, metavar="N", help="The most rows.  [default: 1.5 × edges]")
@time_limit_option(f"Seconds.  [default: {DEFAULT_SECONDS}, or none with --evaluations]")
@click.option("--evaluations", type=int, metavar="N", help="Try N instances, which is repeatable.")
@click.option("--seed", type=int, metavar="N", default=0, help="Steers the search.")
@search_option("How the paper's method looks for strategies.")
@click.option("--k", type=int, metavar="K", help="Parts per split in the paper's method, from 2.")
@click.option(
    "--lemma",
    type=click.Choice(list(RATIOS)),
    metavar="NAME",
    help=f"Minimise this lemma's share instead. One of {', '.join(RATIOS)}.",
)
@click.option(
    "-o", "--output", metavar="NAME.json", required=True, help="Where to save the instance."
)
@click.option(
    "--certificate",
    metavar="FILE",
    help="Where to save the proof of its optimum.  [default: NAME.certificate.json]",
)
@json_option
def command(
    program: tuple[str, ...], output: str, certificate: str | None, as_json: bool, **options: Any
) -> None:
    """Search for the cactus on which the paper's method, or COMMAND, earns the least share of the
    optimum. Save it with a proof of that optimum. Ctrl-C ends the search with the worst so far.

    COMMAND is run once for each instance, as by `cactoll grade`. It runs with your rights: this is
    no sandbox.

    \b
    Examples:
      cactoll worst-case --edges 8 --time-limit 60 --seed 1 -o worst.json
      cactoll worst-case --edges 6 -o worst.json -- ./my-solver
      cactoll check worst.json --certificate worst.certificate.json

    Exit status: 0 success, 1 COMMAND gave no valid answer on the saved instance, 2 bad input,
    3 no share was measured within the limit.
    """
    from ..adversary.search import worst_case
    from ..documents.output import check_writable
    from ..documents.write import check_document_path, write_certificate, write_instance

    require_own_files("output", "certificate")
    is_streamed = takes_standard_output("-" if as_json else None, output, certificate)
    check_document_path(output)
    certificate = certificate or _beside(output)
    check_writable(certificate)
    if options["time_limit"] is None and options["evaluations"] is None:
        options["time_limit"] = DEFAULT_SECONDS
    with ending_cleanly(), progress_bar() as progress:
        found = worst_case(program or None, progress=progress, **options)
    write_certificate(found.certificate, certificate)
    write_instance(found.instance, output)
    if found.interrupted:
        print_notices(["interrupted: this is the worst instance so far"])
    if as_json:
        print_json(
            _document(found, options["lemma"]) | {"instance": output, "certificate": certificate}
        )
    else:
        subject = "the program" if program else "the paper's method"
        click.echo(_summary(found, subject, options["lemma"], output, certificate), err=is_streamed)
    if found.failure:
        sys.exit(FAILED)


def _beside(output: str) -> str:
    from ..documents.output import is_standard_output

    path = Path(output)
    if is_standard_output(output) or (path.exists() and not path.is_file()):
        raise InputError("-o is no file, so say with --certificate FILE where the proof should go")
    return str(path.with_suffix(".certificate.json"))


def _document(found: "WorstCase", lemma: str | None) -> dict[str, object]:
    share, is_of_optimum = found.share, lemma in (None, "theorem")
    return {
        "format": "cactoll-worst-case/1",
        "share": None if share is None else format_number(share),
        "lemma": lemma,
        "revenue": format_number(share * found.optimum)
        if share is not None and is_of_optimum
        else None,
        "optimum": format_number(found.optimum),
        "basis": "python-checkers",
        "failure": found.failure,
        "evaluations": found.evaluations,
        "interrupted": found.interrupted,
    }


def _summary(found: "WorstCase", subject: str, lemma: str | None, output: str, proof: str) -> str:
    from ..report.text import rounded

    instance, optimum = found.instance, rounded(found.optimum)
    size = f"{plural(len(instance.edges), 'edge')} and {plural(len(instance.buyers), 'buyer row')}"
    if found.share is None:
        outcome = f"{subject} fails. {found.failure}"
    elif lemma:
        outcome = f"{RATIOS[lemma]} falls to {float(found.share):.4f}. The optimum is {optimum}."
    else:
        earned = rounded(found.share * found.optimum)
        outcome = f"{subject} earns {earned} of {optimum}, a share of {float(found.share):.4f}."
    return (
        f"Tried {plural(found.evaluations, 'instance')}. The worst has {size}.\n"
        f"There {outcome}\n"
        f"wrote {printable(output)}\n"
        f"wrote {printable(proof)}, a proof of the optimum that our Python checkers accept"
    )
