"""`check --verified`: runs the verifier that is proved sound in Lean, and joins its verdict.

docs/verifier.md says what that program proves.
"""

import json
import os
import shutil
import subprocess
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from ..checkers.common.claims import Claims
from ..checkers.conclusion import concluded
from ..documents.write import write_certificate, write_instance
from ..model.certificate import Certificate
from ..model.errors import InputError, printable, quote
from ..model.instance import Instance
from ..model.numbers import parse_number
from ..model.verdict import VERIFIER, Check, CheckReport

_PROGRAM = "cactoll-verify"
_VARIABLE = "CACTOLL_VERIFIER"


@dataclass(frozen=True)
class _Verdict:
    accepted: bool
    revenue: Fraction | None
    """What the prices are proved to earn."""
    reason: str


def find_verifier() -> str:
    """The program that `CACTOLL_VERIFIER` names, or else `cactoll-verify` on the PATH."""
    named = os.environ.get(_VARIABLE)
    if found := shutil.which(named or _PROGRAM):
        return found
    cause = (
        f"{_VARIABLE} is {quote(named, 200)}, which is not a program"
        if named
        else f"{_PROGRAM} is not on the PATH, and {_VARIABLE} is not set"
    )
    raise InputError(
        f"{cause}. Build it with `make verifier` in a clone of cactoll, and set {_VARIABLE} to "
        f"that clone's verifier/.lake/build/bin/{_PROGRAM}."
    )


def with_verifier(
    program: str, instance: Instance, certificate: Certificate, report: CheckReport
) -> CheckReport:
    """`report`, with the verifier's check. What that proved has the basis "machine-checked"."""
    verdict = _run(program, instance, certificate)
    if verdict.accepted and verdict.revenue != certificate.revenue and not report.refuted:
        raise InputError(f"{printable(program)} gave no verdict on the revenue. Is it {_PROGRAM}?")
    checks = {check.name: check for check in report.checks}
    own = _comparison(verdict, checks)
    proved = ["prices", "revenue"] if verdict.revenue is not None else []
    # A proof that comes without a bound claims nothing, and the verifier lets it be.
    is_stray = certificate.bound_proof is not None and certificate.upper_bound is None
    if verdict.accepted and "upper-bound" in checks and not is_stray:
        proved.append("upper-bound")
    if not report.refuted and own.status != "failed":
        for name in proved:
            checks[name] = _passed(name)
    report = replace(report, checks=(*checks.values(), own))
    report = replace(report, timed_out=report.timed_out and not report.complete)
    return concluded(Claims(instance, certificate), report)


def _passed(name: str) -> Check:
    return Check(name, "passed", subjects=("the run",), basis="machine-checked")


def _comparison(verdict: _Verdict, checks: dict[str, Check]) -> Check:
    """It fails if one checker proves a claim that the other refuses."""
    # The verifier reads no fingerprint, so it may rightly accept a certificate for other buyers.
    if checks["instance"].status == "failed":
        return Check(VERIFIER, "skipped", {"message": "it rests on instance, which failed"})
    shared = [checks[name] for name in ("prices", "revenue", "upper-bound") if name in checks]
    failed = next((check.name for check in shared if check.status == "failed"), None)
    if verdict.accepted:
        if failed is None:
            return _passed(VERIFIER)
        message = f"the verifier accepts, although {failed} failed"
    elif failed or (
        verdict.revenue is not None
        and any(check.status == "skipped" or check.basis == "z3" for check in shared)
    ):
        return Check(VERIFIER, "skipped", {"message": f"not proved: {verdict.reason}"})
    else:
        message = f"the verifier refuses what the Python checkers accept: {verdict.reason}"
    return Check(VERIFIER, "failed", {"message": message})


def _run(program: str, instance: Instance, certificate: Certificate) -> _Verdict:
    try:
        with TemporaryDirectory(prefix="cactoll-") as folder:
            files = [Path(folder, "instance.json"), Path(folder, "certificate.json")]
            write_instance(instance, files[0])
            write_certificate(replace(certificate, allocation=None, levels=None), files[1])
            command = [program, *map(str, files), "--json"]
            run = subprocess.run(
                command, capture_output=True, encoding="utf-8", errors="replace", check=False
            )
    except OSError as error:
        raise InputError(f"{printable(program)} could not be run: {error.strerror}") from None
    if run.returncode not in (0, 1):
        cause = run.stderr.strip().removeprefix("error: ").replace(folder + os.sep, "")
        status = f"it ended with status {run.returncode}"
        raise InputError(f"{_PROGRAM} gave no verdict: {printable(cause[:500]) or status}")
    try:
        answer = json.loads(run.stdout)
        revenue, reason = answer["revenue"], answer["reason"]
        earned = None if revenue is None else parse_number(revenue, "revenue")
    except (ValueError, LookupError, TypeError):
        earned, reason = None, (run.stdout + run.stderr).strip()[:500] or "it gave no reason"
    return _Verdict(run.returncode == 0, earned, str(reason))
