"""A `GradeReport` as text for people."""

import textwrap
from collections import Counter
from collections.abc import Iterator

from ..documents.instance import instance_document
from ..documents.json_text import json_text
from ..model.builder import plural
from ..model.errors import printable
from .judging.outcome import CaseResult, Counterexample, GradeReport
from .judging.tolerance import TOLERANCE

_SHOWN_FAILURES = 5
_SHOWN_LINES = 30
_WIDTH = 100


def summary(report: GradeReport) -> str:
    """Scores by family, the lemmas that held, the first failures, and the counterexample."""
    parts = [_table(report), _lemmas(report), _failures(report), _totals(report)]
    if report.counterexample:
        parts.append(_counterexample(report.counterexample))
    return "\n\n".join(text for part in parts if (text := "\n".join(part)))


def _table(report: GradeReport) -> Iterator[str]:
    methods = list(dict.fromkeys(method for row in report.families for method in row.baselines))
    lines = [["family", "accepted", "yours", *methods]]
    for row in report.families:
        ours = [_percent(row.baselines[m]) if m in row.baselines else "-" for m in methods]
        lines.append([row.family, f"{row.accepted}/{row.cases}", _percent(row.score), *ours])
    for family, *cells in lines:
        yield f"{printable(family):<13}" + "".join(f"{cell:>10}" for cell in cells)
    if methods:
        yield "Mean shares of the optimum. Ours are from the shipped cases."
        yield "A table of the shipped answers would score 100%: use --seed for marks that count."


def _lemmas(report: GradeReport) -> Iterator[str]:
    if not (steps := report.steps):
        return
    yield f"{'step':<22}{'held':>8}  lemmas, and on how many cases each held"
    for row in steps:
        cells = [
            f"{name} {held}" + (f" (false on {row.refuted[name]})" if row.refuted[name] else "")
            for name, held in row.lemmas.items()
        ]
        # Lines break between lemmas only.
        text = ", ".join(cell.replace(" ", "~") for cell in cells)
        start = f"{row.step:<22}{f'{row.held}/{len(report.cases)}':>8}  "
        for line in textwrap.wrap(text, _WIDTH - len(start), break_on_hyphens=False):
            yield start + line.replace("~", " ")
            start = " " * len(start)


def _percent(share: float) -> str:
    """Only the whole optimum shows as 100%."""
    return f"{share if share == 1 else min(share, 0.999):.1%}"


def _failures(report: GradeReport) -> Iterator[str]:
    failed = [result for result in report.cases if not result.ok]
    for result in failed[:_SHOWN_FAILURES]:
        yield f"{printable(result.name)}: {_reason(result)}"
    if len(failed) > _SHOWN_FAILURES:
        yield f"... and {len(failed) - _SHOWN_FAILURES:,} more; --json gives them all"


def _reason(result: CaseResult) -> str:
    return f"{result.verdict}: {result.message}"


def _totals(report: GradeReport) -> Iterator[str]:
    if uses := Counter(use for result in report.cases for use in result.tolerance_used):
        listed = ", ".join(f"for {use} on {plural(n, 'case')}" for use, n in uses.items())
        yield f"The floating-point tolerance of {float(TOLERANCE):g} was used {listed}."
    if undecided := sum(bool(result.skipped) for result in report.cases):
        yield f"Some checks were skipped on {plural(undecided, 'certificate')}; --json names them."
    yield (
        f"{report.certified:,} of {plural(len(report.cases), 'case')} certified as the paper's "
        "algorithm. The score measures revenue, not fidelity."
    )
    verdicts = Counter(result.verdict for result in report.cases)
    counts = ", ".join(f"{n:,} {verdict}" for verdict, n in verdicts.most_common())
    yield f"{'PASSED' if report.ok else 'FAILED'}: {counts}. Score {_percent(report.score)}."


def _counterexample(example: Counterexample) -> Iterator[str]:
    instance = example.case.instance
    size = f"{plural(len(instance.edges), 'edge')} and {plural(len(instance.buyers), 'buyer row')}"
    yield f"Counterexample from {printable(example.case.name)}, with {size}:"
    lines = json_text(instance_document(instance)).splitlines()
    if len(lines) <= _SHOWN_LINES:
        yield from lines
    yield _reason(example.result)
