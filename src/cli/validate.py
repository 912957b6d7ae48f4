"""`cactoll validate`."""

import sys
from pathlib import Path
from typing import Literal

import click

from ..grading.choices import REQUIREMENTS
from ..model.errors import InputError, printable
from .status import UNDECIDED

ACCEPTED = 42
REJECTED = 43


@click.command()
@click.argument("input_file", metavar="INPUT")
@click.argument("answer")
@click.argument("feedback_dir", type=click.Path(path_type=Path))
@click.option("--min-ratio", metavar="R", help="Share of the optimum to ask for, as in grade.")
@click.option(
    "--require", type=click.Choice(REQUIREMENTS), help="Ask for a whole certificate, as in grade."
)
@click.option(
    "--score", is_flag=True, help="On acceptance, write the share to score.txt (legacy format)."
)
@click.option(
    "--score-multiplier",
    is_flag=True,
    help="On acceptance, write the share to score_multiplier.txt (format 2025-09).",
)
def command(
    input_file: str,
    answer: str,
    feedback_dir: Path,
    min_ratio: str | None,
    require: Literal["paper"] | None,
    score: bool,
    score_multiplier: bool,
) -> None:
    """Judge one output, as a Kattis or DOMjudge validator.

    The program's output comes on standard input. ANSWER holds the optimum of INPUT. Exit status 42
    accepts and 43 rejects; any other is the judge's error.

    \b
    Example:
      cactoll exact case.in --json > case.ans
      ./solver < case.in | cactoll validate case.in case.ans feedback/
    """
    from ..documents.output import check_writable, write_whole
    from ..grading.judging.judge import parse_ratio
    from ..grading.judging.validator import validate

    check_writable(feedback_dir / "judgemessage.txt")
    share_file = "score.txt" if score else "score_multiplier.txt" if score_multiplier else None
    try:
        if score and score_multiplier:
            raise InputError("give --score or --score-multiplier: a judge refuses both files")
        required = parse_ratio(min_ratio, "--min-ratio")
        result = validate(input_file, answer, sys.stdin.buffer, required, require)
        if share_file and result.ok and result.ratio is None:
            raise InputError(f"{printable(answer)}: a score needs the optimum here")
    except InputError as error:
        write_whole(feedback_dir / "judgemessage.txt", f"judge-error: {error}\n")
        raise

    summary = result.verdict + (f": {result.message}" if result.message else "")
    if result.certified:
        summary += " (certified)"
    elif held := [check.name for check in result.lemmas if check.status == "passed"]:
        summary += f" (lemmas that held: {', '.join(held)})"
    if result.tolerance_used:
        summary += f" (tolerance used: {', '.join(result.tolerance_used)})"
    write_whole(feedback_dir / "judgemessage.txt", summary + "\n")
    if result.verdict == "judge-error":
        click.echo(summary, err=True)
        sys.exit(UNDECIDED)
    # The team is told no more than the verdict, since the reasons give the test data away.
    write_whole(feedback_dir / "teammessage.txt", result.verdict + "\n")
    if share_file and result.ok:
        write_whole(feedback_dir / share_file, f"{float(result.ratio or 0)}\n")
    sys.exit(ACCEPTED if result.ok else REJECTED)
