"""`cactoll grade`."""

import os
import shlex
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..grading.choices import CASE_FAMILIES, REQUIREMENTS, SUITE_VERSION, TASK_FAMILIES, TASK_NAMES
from ..model.errors import InputError, printable
from .grading_options import limit_options, suite_options
from .inputs import current_reading, reading_input
from .options import json_option
from .signals import ending_cleanly
from .status import FAILED
from .terminal import print_json, print_notices, progress_bar

if TYPE_CHECKING:
    from ..grading.judging.outcome import Counterexample
    from ..grading.suite.cases import Case

COUNTEREXAMPLE = "cactoll-counterexample.json"

_SECONDS_FOR_A_RATIO = 5.0
_RULES = ("task", "k", "min_ratio", "require", "time_limit", "memory_limit", "output_limit")
_NO_FLOOR = (
    "the theorem covers plain cacti alone, so on other networks any revenue passes. "
    "Ask for a share with --min-ratio."
)


@click.command(context_settings={"allow_interspersed_args": False, "show_default": True})
@click.argument("program", metavar="-- COMMAND...", nargs=-1, required=True)
@click.option(
    "--task",
    type=click.Choice((*TASK_NAMES, "all")),
    metavar="NAME",
    help=f"Ask one step's questions, not whole instances: {', '.join(TASK_NAMES)} or all.",
)
@suite_options
@click.option(
    "--suite-version",
    type=click.IntRange(1, SUITE_VERSION),
    metavar="N",
    default=SUITE_VERSION,
    help="An earlier version of the suites of whole instances.",
)
@click.option(
    "--family",
    "families",
    type=click.Choice(CASE_FAMILIES + TASK_FAMILIES),
    metavar="NAME",
    multiple=True,
    help=f"Run only this family; may be repeated. One of {', '.join(CASE_FAMILIES)}; "
    f"with --task, {', '.join(TASK_FAMILIES)}.",
)
@click.option(
    "--case",
    "files",
    metavar="FILE",
    multiple=True,
    help="Run this JSON instance or question, not a suite.",
)
@click.option(
    "--min-ratio",
    metavar="R",
    help="Share of the optimum that each case must reach.  [default: the paper's guarantee]",
)
@click.option(
    "--require",
    type=click.Choice(REQUIREMENTS),
    help="Accept a case only with a whole certificate of the paper's algorithm.",
)
@limit_options
@click.option("--shrink/--no-shrink", default=True, help="Make the first failing case smaller.")
@click.option(
    "--counterexample",
    "destination",
    metavar="FILE",
    help=f"Where to save that case.  [default: {COUNTEREXAMPLE}]",
)
@click.option("--junit", metavar="FILE", help="Also write the verdicts as JUnit XML.")
@json_option
@reading_input
def command(
    program: tuple[str, ...],
    suite: str,
    files: tuple[str, ...],
    destination: str | None,
    junit: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Grade another solver, written in any language.

    COMMAND is run once for each case, without a shell. It reads an instance as JSON on standard
    input and prints {"prices": [...]}, optionally with "revenue" and "certificate". It runs with
    your rights: this is no sandbox. With --task the input also has "task" and "given", and the
    program prints that step's answer. `cactoll schema` gives the keys.

    \b
    Examples:
      cactoll grade -- ./my-solver
      cactoll grade --task all -- python steps.py
      cactoll grade --require paper --seed 7 -- ./my-solver
      cactoll grade --suite full --min-ratio 0.5 --jobs 4 -- python solver.py
    """
    from ..documents.output import check_writable, write_whole
    from ..grading.documents import junit_xml, report_document
    from ..grading.grader import grade
    from ..grading.judging.fidelity import in_papers_model
    from ..grading.judging.judge import parse_ratio
    from ..grading.running.limits import require_posix
    from ..grading.summary import summary

    require_posix()
    parse_ratio(options["min_ratio"], "--min-ratio")
    if options["task"] and (options["require"] or options["min_ratio"] is not None):
        raise InputError("a task's answer is right or wrong: leave out --require and --min-ratio")
    for path in filter(None, (destination, junit)):
        if path == "-":
            raise InputError("--junit and --counterexample need a file, not standard output")
        check_writable(path)
    target = destination or COUNTEREXAMPLE
    replaying = os.path.realpath(target) in map(os.path.realpath, files)
    options["shrink"] &= not replaying
    with ending_cleanly(), progress_bar() as progress:
        cases = _given_cases(files, options.pop("task") if files else None, options["k"])
        report = grade(program, cases or suite, progress=progress, **options)

    if options["min_ratio"] is None and not all(in_papers_model(c.instance) for c in cases):
        print_notices([_NO_FLOOR])
    saved = None
    if report.counterexample and not replaying:
        saved = _save(report.counterexample, target)
    reproduction = _reproduction(saved, program) if saved else ""
    if junit:
        write_whole(junit, junit_xml(report, reproduction))
    if as_json:
        print_json(report_document(report) | {"reproduce": reproduction or None})
    else:
        click.echo(summary(report))
    if saved:
        click.echo(f"\nSaved as {printable(saved)}. To reproduce:", err=as_json)
        click.echo(f"  {printable(reproduction)}", err=as_json)
    if not report.ok:
        sys.exit(FAILED)


def _given_cases(files: tuple[str, ...], task: str | None, k: int | None) -> list["Case"]:
    """Input options may change the instance, so with any of them a file's optimum is left out."""
    from ..grading.suite.cases import Case, read_case, with_optimum
    from ..grading.tasks.loading import read_question
    from ..importers.options import Reading
    from ..importers.read import instance_from_files

    reading = current_reading()
    if reading != Reading() and (task or not files):
        raise InputError(
            "input options such as --max-price apply to --case, not to a suite or task"
        )
    if task:
        return [read_question(path, task, k) for path in files]
    cases = (
        read_case(path)
        if reading == Reading()
        else Case(Path(path).stem, "file", instance_from_files(path, None, None, None, reading))
        for path in files
    )
    return [with_optimum(case, _SECONDS_FOR_A_RATIO) for case in cases]


def _save(example: "Counterexample", path: str) -> str | None:
    """The verdicts stand even where the folder is read-only."""
    from ..grading.suite.cases import write_case

    try:
        write_case(example.case, path)
    except InputError as error:
        print_notices([f"{error}. Choose another place with --counterexample."])
        return None
    return path


def _reproduction(path: str, program: tuple[str, ...]) -> str:
    """The command that grades `program` on the case at `path`, under the rules of this run."""
    context = click.get_current_context()
    words = [*_own_command(), "grade", "--case", path]
    for name in _RULES:
        if context.get_parameter_source(name) != click.core.ParameterSource.DEFAULT:
            words += [f"--{name.replace('_', '-')}", str(context.params[name])]
    return shlex.join([*words, "--", *program])


def _own_command() -> list[str]:
    """Plain `cactoll` only if that is how the shell finds this very installation."""
    found = shutil.which("cactoll")
    if found and os.path.realpath(found) == os.path.realpath(sys.argv[0]):
        return ["cactoll"]
    return (
        [sys.argv[0]] if Path(sys.argv[0]).name == "cactoll" else [sys.executable, "-m", "cactoll"]
    )
