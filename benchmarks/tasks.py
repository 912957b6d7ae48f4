"""How many faulty versions of the reference the tasks' quick cases catch.

    python -m benchmarks.tasks [--every N] [--seeds N] [FILE ...]

A mutant of src/reference is illegal if it answers any question wrongly, crashes or hangs: in the
quick suite of any seed that is tried, or in the full suite of another. Each quick suite is scored
on the share of those that it catches. Mutants run in a forked process, on the questions that
reach the mutated statement. The questions and the judge keep the unchanged code.
"""

import ast
import importlib
import os
import resource
import signal
import sys
import time
import types
from collections import Counter

import click
from tqdm import tqdm

from cactoll.documents.typed_json import to_json
from cactoll.grading import load_task
from cactoll.grading.tasks.judging import judge_task
from mutation.mutants import SOURCE, Source

SECONDS = 1.0
"""CPU time for one question, where the unchanged reference needs a few hundredths."""
MEMORY = 4 * 2**30

FILES = {
    "decomposition": "blocks groups decomposition split_edges split_border",
    "skeleton": "decomposition skeleton",
    "segments": "segments",
    "rooted": "blocks rooted",
    "colouring": "non_skeleton derandomise distances",
    "rounding": "grids rounding",
    "options": "segments strategies flows approximate_revenue single_fragment options rooted "
    "derandomise distances",
    "merge": "segments strategies merge",
}
"""The files that do each task's own work. What the earlier steps do is given to it."""


def traced(case):
    """The case, the reference's answer, and the lines of each file that it ran."""
    lines, own = {}, {f"{stem}.py" for stem in FILES[case.task.name].split()}

    def on_call(frame, event, _):
        folder, name = os.path.split(frame.f_code.co_filename)
        if name not in own or not folder.endswith("reference"):
            return None
        seen = lines.setdefault(name, set())

        def on_line(frame, event, _):
            seen.add(frame.f_lineno)
            return on_line

        return on_line

    sys.settrace(on_call)
    try:
        answer = case.task.solve(case.instance, case.given)
    finally:
        sys.settrace(None)
    return case, to_json(answer), lines


def reaching(mutant, suite):
    site, name = mutant.site, mutant.site.source.path.name
    statement = next(node for node in reversed(site.ancestors) if isinstance(node, ast.stmt))
    span = range(statement.lineno, site.node.end_lineno + 1)
    return [
        (case, answer)
        for case, answer, lines in suite
        if name in lines and (site.function is None or not lines[name].isdisjoint(span))
    ]


def tasks_with(mutant):
    """The tasks, imported anew over the mutated module."""
    for name in [
        n for n in sys.modules if n.startswith(("cactoll.reference.", "cactoll.grading.tasks."))
    ]:
        del sys.modules[name]
    name = f"cactoll.reference.{mutant.site.source.path.stem}"
    sys.modules[name] = module = types.ModuleType(name)
    module.__package__ = "cactoll.reference"
    exec(mutant.compile(), vars(module))
    return lambda task: importlib.import_module(f"cactoll.grading.tasks.{task}").TASK


def outcome(task_named, cases):
    """The letter w at the first wrong answer, c at a crash or a hang, and - if all are right."""
    for case, right in cases:
        try:
            solve = task_named(case.task.name).solve
            signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
            answer = to_json(solve(case.instance, case.given))
        except Exception:
            return "c"
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        if answer != right and not judge_task(case, answer).ok:
            return "w"
    return "-"


def hang(*_):
    raise TimeoutError


def outcomes(mutant, suites):
    """A letter for each suite. The last, which is the full one, runs only if no other catches."""
    reached = [reaching(mutant, suite) for suite in suites]
    if not any(reached):
        return ""
    source, sink = os.pipe()
    if not (child := os.fork()):
        letters = "c" * len(suites)
        try:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            signal.signal(signal.SIGVTALRM, hang)
            task_named = tasks_with(mutant)
            quick = "".join(outcome(task_named, cases) for cases in reached[:-1])
            letters = quick + ("-" if quick.strip("-") else outcome(task_named, reached[-1]))
        finally:
            os.write(sink, letters.encode())
            os._exit(0)
    os.close(sink)
    with os.fdopen(source) as pipe:
        letters = pipe.read()
    os.waitpid(child, 0)
    return letters or "c" * len(suites)


@click.command()
@click.argument("files", nargs=-1)
@click.option("--every", default=1, help="Take only every Nth mutant.")
@click.option("--seeds", default=3, help="How many fresh quick suites to score.")
@click.option("--first-seed", default=1)
def main(files, every, seeds, first_seed):
    paths = sorted((SOURCE / "reference").glob("*.py"))
    mutants = [m for p in paths if not files or p.name in files for m in Source(p).mutants][::every]
    start = time.process_time()
    named = [("quick", first_seed + n) for n in range(seeds)] + [("full", first_seed + seeds)]
    suites = [list(map(traced, load_task("all", suite, seed=seed))) for suite, seed in named]
    found = {}
    for mutant in tqdm(mutants, leave=False, disable=None):
        found[mutant.name] = letters = outcomes(mutant, suites)
        if letters.strip("-") and "-" in letters[:-1]:
            print(f"missed by {letters[:-1].count('-')} of {seeds}: {mutant.name}", flush=True)

    kinds = Counter(
        "illegal" if v.strip("-") else "legal" if v else "unreached" for v in found.values()
    )
    print(f"\n{len(mutants):,} mutants: {', '.join(f'{n:,} {k}' for k, n in kinds.items())}")
    illegal = [letters for letters in found.values() if letters.strip("-")]
    silent = [letters for letters in illegal if "c" not in letters]
    for title, group in (("illegal", illegal), ("of those, wrong without a crash", silent)):
        caught = [sum(letters[n] != "-" for letters in group) for n in range(seeds)]
        shares = ", ".join(f"{n / max(len(group), 1):.1%}" for n in caught)
        print(f"{title}: {len(group):,}, caught by each quick suite: {shares}")
    seconds = time.process_time() - start + sum(os.times()[2:4])
    print(f"{len(suites[0])} quick questions; {seconds:.0f} CPU seconds")


if __name__ == "__main__":
    main()
