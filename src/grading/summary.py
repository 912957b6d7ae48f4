"""A `GradeReport` as text for people."""

import json
import textwrap
from collections import Counter
from collections.abc import Iterator

from ..documents.instance import instance_document
from ..documents.json_text import json_text
from ..model.builder import plural
from ..model.errors import printable
from .documents import answers
from .judging.outcome import CaseResult, Counterexample, GradeReport, failures
from .judging.tolerance import TOLERANCE

_SHOWN_FAILURES = 5
_SHOWN_CHECKS = 4
_SHOWN_LINES = 30
_SHOWN_CHARACTERS = 1_500
_WIDTH = 100


def summary(report: GradeReport) -> str:
    """Scores by family, the lemmas that held, the first failures, and the counterexample."""
    table = _task_table(report) if report.tasks else _table(report)
    parts = [table, _lemmas(report), _failures(report), _totals(report)]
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


def _task_table(report: GradeReport) -> Iterator[str]:
    """A row for each task, or for each family if there is one task."""
    by_task = len(report.tasks) > 1
    rows = [(row.task, row.accepted, row.cases) for row in report.tasks]
    if not by_task:
        rows = [(row.family, row.accepted, row.cases) for row in report.families]
    yield f"{'task' if by_task else 'family':<15}{'accepted':>10}{'score':>10}"
    for name, accepted, cases in rows:
        yield f"{printable(name):<15}{f'{accepted}/{cases}':>10}{_percent(accepted / cases):>10}"


def _lemmas(report: GradeReport) -> Iterator[str]:
    if not (steps := report.steps):
        return
    yield f"{'step':<22}{'held':>8}  cases that exercised each lemma (+ those where it held idly)"
    for row in steps:
        cells = [
            f"{name} {row.exercised[name]}"
            + (f" (+{idle})" if (idle := held - row.exercised[name]) else "")
            + (f" (false on {row.refuted[name]})" if row.refuted[name] else "")
            for name, held in row.lemmas.items()
        ]
        # Lines break between lemmas only.
        text = ", ".join(cell.replace(" ", "~") for cell in cells)
        start = f"{row.step:<22}{f'{row.held}/{len(report.cases)}':>8}  "
        for line in textwrap.wrap(text, _WIDTH - len(start), break_on_hyphens=False):
            yield start + line.replace("~", " ")
            start = " " * len(start)
    yield "A lemma holds idly where it has nothing to speak of. That is no evidence."


def _percent(share: float) -> str:
    """Only the whole optimum shows as 100%."""
    return f"{share if share == 1 else min(share, 0.999):.1%}"


def _failures(report: GradeReport) -> Iterator[str]:
    """The first few, or the first of each task if there are several."""
    failed = failures(report.cases)
    shown = failed[:_SHOWN_FAILURES]
    if len(report.tasks) > 1:
        firsts = {result.task: result for result in reversed(failed)}
        shown = [result for result in failed if result is firsts[result.task]]
    for result in shown:
        yield f"{printable(result.name)}: {_reason(result)}"
    if len(failed) > len(shown):
        yield f"... and {len(failed) - len(shown):,} more; --json gives them all"
    yield from (f"unexercised: {idle.message}" for idle in report.unexercised)


def _reason(result: CaseResult) -> str:
    return f"{result.verdict}: {result.message}"


def _totals(report: GradeReport) -> Iterator[str]:
    if uses := Counter(use for result in report.cases for use in result.tolerance_used):
        listed = ", ".join(f"for {use} on {plural(n, 'case')}" for use, n in uses.items())
        yield f"The floating-point tolerance of {float(TOLERANCE):g} was used {listed}."
    if undecided := sum(bool(result.skipped) for result in report.cases):
        names = list(dict.fromkeys(name for result in report.cases for name in result.skipped))
        which = ", ".join(names) if len(names) <= _SHOWN_CHECKS else "--json names them"
        yield f"Some checks were skipped on {plural(undecided, 'certificate')}: {which}."
    certified = f"{report.certified:,} of {plural(len(report.cases), 'case')}"
    if report.unexercised:
        yield f"The certificates of {certified} are true, but do not show the whole algorithm."
    elif not report.tasks:
        yield (
            f"{certified} certified as the paper's algorithm. "
            "The score measures revenue, not fidelity."
        )
    verdicts = Counter(result.verdict for result in report.cases)
    counts = ", ".join(f"{n:,} {verdict}" for verdict, n in verdicts.most_common())
    if steps := dict.fromkeys(idle.step for idle in report.unexercised):
        counts += f", but not exercised in full: {', '.join(steps)}"
    yield f"{'PASSED' if report.ok else 'FAILED'}: {counts}. Score {_percent(report.score)}."


def _counterexample(example: Counterexample) -> Iterator[str]:
    instance = example.case.instance
    size = f"{plural(len(instance.edges), 'edge')} and {plural(len(instance.buyers), 'buyer row')}"
    yield f"Counterexample from {printable(example.case.name)}, with {size}:"
    if not (shown := answers(example)):
        lines = json_text(instance_document(instance)).splitlines()
        yield from lines if len(lines) <= _SHOWN_LINES else ()
    else:
        question = example.case.question()
        given = {f"given.{key}": value for key, value in question.pop("given").items()}
        yield from _entries(question | given)
        for title, key in (("Your answer:", "answer"), ("A right answer:", "right_answer")):
            if (answer := shown[key]) is not None:
                yield title
                yield from _entries(answer if isinstance(answer, dict) else {"(no object)": answer})
    yield _reason(example.result)


def _entries(document: dict[str, object]) -> Iterator[str]:
    """A line for each key, cut short where only a program would read on."""
    for key, value in list(document.items())[:_SHOWN_LINES]:
        text = printable(f"{key}: {json.dumps(value, ensure_ascii=False)}")
        cut = len(text) > _SHOWN_CHARACTERS
        yield f"  {text[:_SHOWN_CHARACTERS]}... (--json gives it whole)" if cut else f"  {text}"
