"""A `GradeReport` as JSON and as JUnit XML."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..documents.instance import instance_document
from ..model.errors import printable
from ..model.numbers import format_number
from .judging.outcome import CaseResult, GradeReport
from .judging.tolerance import TOLERANCE
from .suite.loading import SUITE_VERSION


def report_document(report: GradeReport) -> dict[str, object]:
    """Plain JSON values. Shares are JSON numbers, since nothing exact is computed from them."""
    example = report.counterexample
    return {
        "ok": report.ok,
        "score": report.score,
        "certified": report.certified,
        "steps": [{"step": row.step, "held": row.held} for row in report.steps],
        "lemmas": [
            {"name": name, "step": row.step, "held": held, "refuted": row.refuted[name]}
            for row in report.steps
            for name, held in row.lemmas.items()
        ],
        "suite_version": SUITE_VERSION,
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
        "counterexample": example and instance_document(example.case.instance),
        "counterexample_result": example and _case_record(example.result),
    }


def _case_record(result: CaseResult) -> dict[str, object]:
    return {
        "name": result.name,
        "family": result.family,
        "verdict": result.verdict,
        "ratio": None if result.ratio is None else float(result.ratio),
        "message": result.message,
        "lemma": result.lemma,
        "certified": result.certified,
        "held": [check.name for check in result.lemmas if check.status == "passed"],
        "better_prices": result.better_prices and list(map(format_number, result.better_prices)),
        "tolerance_used": list(result.tolerance_used),
        "skipped": list(result.skipped),
        "seconds": round(result.seconds, 3),
    }


def junit_xml(report: GradeReport, reproduction: str = "") -> bytes:
    """One test for each case. A judge's error is an error, and any other rejection a failure.

    `printable` escapes every character that XML cannot hold.
    """
    errors = sum(result.verdict == "judge-error" for result in report.cases)
    totals = {
        "tests": str(len(report.cases)),
        "failures": str(sum(not result.ok for result in report.cases) - errors),
        "errors": str(errors),
        "time": f"{sum(result.seconds for result in report.cases):.3f}",
    }
    root = Element("testsuites", totals)
    suite = SubElement(root, "testsuite", totals, name="cactoll", skipped="0")
    figures = {"score": report.score, "certified": report.certified}
    for row in report.steps:
        figures[f"step.{row.step}"] = row.held
        figures |= {f"lemma.{name}": held for name, held in row.lemmas.items()}
    properties = SubElement(suite, "properties")
    for name, value in figures.items():
        SubElement(properties, "property", name=name, value=str(value))
    for result in report.cases:
        test = SubElement(
            suite,
            "testcase",
            name=printable(result.name),
            classname=printable(f"cactoll.{result.family}"),
            time=f"{result.seconds:.3f}",
        )
        if not result.ok:
            text = printable(f"{result.verdict}: {result.message}")
            kind = "error" if result.verdict == "judge-error" else "failure"
            hint = f"\nTo reproduce: {printable(reproduction)}" if reproduction else ""
            SubElement(test, kind, type=result.verdict, message=text).text = text + hint
            reproduction = ""  # It belongs to the first failure.
        if result.tolerance_used:
            SubElement(test, "system-out").text = f"tolerance: {', '.join(result.tolerance_used)}"
    indent(root)
    xml: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"
