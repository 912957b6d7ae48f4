"""A `GradeReport` as JSON and as JUnit XML."""

import json
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..documents.instance import instance_document
from ..model.errors import printable
from ..model.numbers import format_number
from .judging.outcome import CaseResult, Counterexample, GradeReport, failures
from .judging.tolerance import TOLERANCE
from .tasks.task import TaskCase


def report_document(report: GradeReport) -> dict[str, object]:
    """Plain JSON values. Shares are JSON numbers, since nothing exact is computed from them."""
    example = report.counterexample
    return {
        "ok": report.ok,
        "score": report.score,
        "certified": report.certified,
        "steps": [{"step": row.step, "held": row.held} for row in report.steps],
        "lemmas": [
            {
                "name": name,
                "step": row.step,
                "held": held,
                "exercised": row.exercised[name],
                "refuted": row.refuted[name],
            }
            for row in report.steps
            for name, held in row.lemmas.items()
        ],
        "unexercised": [
            {"step": idle.step, "lemmas": list(idle.lemmas), "subject": idle.subject}
            for idle in report.unexercised
        ],
        "tasks": [
            {"task": row.task, "cases": row.cases, "accepted": row.accepted, "score": row.score}
            for row in report.tasks
        ],
        "suite_version": report.suite_version,
        "tolerance": float(TOLERANCE),
        "families": [
            {
                "family": row.family,
                "cases": row.cases,
                "accepted": row.accepted,
                "score": row.score,
                "baselines": dict(row.baselines),
            }
            for row in report.families
        ],
        "cases": [_case_record(result) for result in report.cases],
        "counterexample": example
        and example.case.question() | instance_document(example.case.instance),
        "counterexample_result": example and _case_record(example.result),
        **(answers(example) if example else {}),
    }


def answers(example: Counterexample) -> dict[str, object]:
    """For a task: the JSON that was answered, if any, and an answer that is right."""
    if not isinstance(example.case, TaskCase):
        return {}
    answer = json.loads(json.dumps(example.result.answer, default=str), parse_constant=str)
    return {"answer": answer, "right_answer": example.case.right_answer()}


def _case_record(result: CaseResult) -> dict[str, object]:
    return {
        "name": result.name,
        "family": result.family,
        "task": result.task,
        "verdict": result.verdict,
        "ratio": None if result.ratio is None else float(result.ratio),
        "message": result.message,
        "lemma": result.lemma,
        "certified": result.certified,
        "held": [check.name for check in result.lemmas if check.status == "passed"],
        "exercised": [check.name for check in result.lemmas if check.exercised],
        "better_prices": result.better_prices and list(map(format_number, result.better_prices)),
        "tolerance_used": list(result.tolerance_used),
        "skipped": list(result.skipped),
        "seconds": round(result.seconds, 3),
    }


def junit_xml(report: GradeReport, reproduction: str = "") -> bytes:
    """One test for each case. A judge's error is an error, and any other rejection a failure.

    `printable` escapes every character that XML cannot hold.
    """
    example = report.counterexample
    saved = example.case.name if example else next((r.name for r in failures(report.cases)), None)
    errors = sum(result.verdict == "judge-error" for result in report.cases)
    totals = {
        "tests": str(len(report.cases) + len(report.unexercised)),
        "failures": str(
            sum(not result.ok for result in report.cases) - errors + len(report.unexercised)
        ),
        "errors": str(errors),
        "time": f"{sum(result.seconds for result in report.cases):.3f}",
    }
    root = Element("testsuites", totals)
    suite = SubElement(root, "testsuite", totals, name="cactoll", skipped="0")
    figures = {"score": report.score, "certified": report.certified}
    for row in report.steps:
        figures[f"step.{row.step}"] = row.held
        figures |= {f"lemma.{name}": held for name, held in row.lemmas.items()}
        figures |= {f"exercised.{name}": cases for name, cases in row.exercised.items()}
    figures |= {f"task.{row.task}": row.score for row in report.tasks}
    properties = SubElement(suite, "properties")
    for name, value in figures.items():
        SubElement(properties, "property", name=name, value=str(value))
    for result in report.cases:
        test = SubElement(
            suite,
            "testcase",
            name=printable(result.name),
            classname=printable(f"cactoll.{result.task or result.family}"),
            time=f"{result.seconds:.3f}",
        )
        if not result.ok:
            text = printable(f"{result.verdict}: {result.message}")
            kind = "error" if result.verdict == "judge-error" else "failure"
            is_shrunk = reproduction and result.name == saved
            hint = f"\nTo reproduce: {printable(reproduction)}" if is_shrunk else ""
            SubElement(test, kind, type=result.verdict, message=text).text = text + hint
        if result.tolerance_used:
            SubElement(test, "system-out").text = f"tolerance: {', '.join(result.tolerance_used)}"
    for idle in report.unexercised:
        test = SubElement(suite, "testcase", name=idle.subject, classname=f"cactoll.{idle.step}")
        SubElement(test, "failure", type="unexercised", message=idle.message).text = idle.message
    indent(root)
    xml: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"
