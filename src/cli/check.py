"""`cactoll check`."""

import json
import math
import sys
from collections import Counter

import click

from ..model.errors import printable
from ..model.instance import Instance
from ..model.numbers import format_number
from ..model.verdict import VERIFIER, Check, CheckReport
from .inputs import instance_input, load_certificate
from .options import json_option, time_limit_option
from .status import FAILED, UNDECIDED
from .terminal import print_json

SHOWN_CHARACTERS = 200


@click.command("check", short_help="Verify a certificate, claim by claim.")
@instance_input
@click.option("--certificate", metavar="FILE", required=True, help="The claims to verify.")
@click.option("--exact", is_flag=True, help="Also compare with exact optima, found by Z3.")
@click.option(
    "--verified",
    is_flag=True,
    help="Also run cactoll-verify, which is proved sound in Lean, on the revenue and the bounds. "
    "It is found through CACTOLL_VERIFIER or the PATH.",
)
@click.option("--strict", is_flag=True, help="Exit with status 3 if any check is skipped.")
@time_limit_option("With --exact, give Z3 at most S seconds in all.", default=60)
@json_option
def command(
    instance: Instance,
    certificate: str,
    exact: bool,
    verified: bool,
    strict: bool,
    time_limit: float,
    as_json: bool,
) -> None:
    """Say which claims of a certificate hold, using none of the solver's code. Each check is
    passed, failed with a witness, or skipped with the reason. The last line says what has been
    established, and on what basis.

    \b
    Examples:
      cactoll solve network.json --method paper --certificate proof.json
      cactoll check network.json --certificate proof.json --strict
      cactoll check network.json --certificate proof.json --exact --json
      cactoll check network.json --certificate proof.json --verified

    Exit status: 0 no check failed, 1 a check failed, 2 unreadable input, 3 no check failed but
    --strict met a skipped one, --exact could not decide one within the limit, or --verified
    could not prove the bound.
    """
    from ..checkers.entry import check_certificate

    claims = load_certificate(certificate)
    if exact or verified:
        from ..api.check import check

        report = check(
            instance,
            certificate=claims,
            exact=exact,
            time_limit=time_limit,
            strict=strict,
            verified=verified,
        )
    else:
        report = check_certificate(instance, claims, strict=strict)
    if as_json:
        fields = ("ok", "complete", "optimal", "certified", "missing", "conclusion", "basis")
        summary = {field: getattr(report, field) for field in fields}
        print_json(summary | {"checks": [_document(one) for one in report.checks]})
    else:
        _print_summary(report)
    if report.refuted:
        sys.exit(FAILED)
    is_unproved = any((one.name, one.status) == (VERIFIER, "skipped") for one in report.checks)
    if report.timed_out or is_unproved or not report.ok:
        sys.exit(UNDECIDED)


def _document(check: Check) -> dict[str, object]:
    return {
        "name": check.name,
        "step": check.step,
        "status": check.status,
        "basis": check.basis,
        "exercised": check.exercised,
        "witness": check.witness,
        "levels": [{"level": level, "status": status} for level, status in check.levels],
        "ratio": None if check.ratio is None else format_number(check.ratio),
        "remark": check.remark,
    }


def _print_summary(report: CheckReport) -> None:
    width = max(len(check.name) for check in report.checks)
    for check in report.checks:
        witness = dict(check.witness or {})
        remark = str(witness.pop("message", check.remark or ""))
        if "level" in witness:
            remark = f"level {witness.pop('level')}: {remark}"
        if check.ratio is not None:
            remark = f"share at least {math.floor(check.ratio * 10_000) / 100:.2f}%"
        if check.status == "passed" and not check.exercised:
            remark = "nothing to speak of"
        if check.basis != "python-checkers":
            word = "on Z3's word" if check.basis == "z3" else check.basis
            remark = f"{remark}, {word}" if remark else word
        status = "FAILED" if check.status == "failed" else check.status
        click.echo(f"{status:7}  {check.name:{width}}  {printable(remark)}".rstrip())
        for key, value in witness.items():
            text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
            if len(text) > SHOWN_CHARACTERS:
                text = f"{text[:SHOWN_CHARACTERS]}... (--json gives it whole)"
            click.echo(f"{'':11}{key}: {printable(text)}")
    tally = Counter(check.status for check in report.checks)
    idle = tally["passed"] - sum(check.exercised for check in report.checks)
    passed = f"{tally['passed']} passed" + (f" ({idle} with nothing to speak of)" if idle else "")
    counts = f"{passed}, {tally['failed']} failed, {tally['skipped']} skipped."
    if report.refuted:
        click.echo(f"\n{counts} {report.conclusion}")
    elif report.complete:
        click.echo(f"\n{counts} Every claim holds.\n{report.conclusion}")
    else:
        click.echo(f"\n{counts} No claim was refuted, but those skipped are not verified.")
        click.echo(report.conclusion)
