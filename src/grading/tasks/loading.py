"""The tasks' cases: drawn from a seed, or read from a file."""

from collections.abc import Iterable
from itertools import count
from pathlib import Path
from random import Random
from typing import Any

from ...checkers.steps import registered
from ...documents.fields import as_object
from ...documents.json_text import parse_json
from ...documents.source import FilePath, load
from ...documents.typed_json import from_json
from ...importers.json_instance import instance_from_document
from ...model.builder import suggestion
from ...model.errors import InputError, quote
from ...model.instance import Instance
from ...model.progress import Progress, silent
from ...model.verdict import Check
from ..choices import SUITES, TASK_NAMES
from ..judging.fidelity import described, in_papers_model, parse_k
from . import colouring, decomposition, merge, options, rooted, rounding, segments, skeleton
from .level import SplitLevel, check_on
from .networks import draw_network, with_buyers
from .task import Draw, Task, TaskCase

TASKS: dict[str, Task[Any, Any]] = {
    module.TASK.name: module.TASK
    for module in (decomposition, skeleton, segments, rooted, colouring, rounding, options, merge)
}

_SHIPPED_SEED = "tasks-1"
_ROUNDS = {"quick": 1, "full": 5}
"""How many cases a family has of each size."""
_TRIES_FOR_A_SIZE = 12
_GIVEN_LEMMAS = {
    "border": ("border",),
    "buyers": ("buyer-levels",),
    "skeleton": ("skeleton",),
    "segments": ("segment-partition", "segments"),
}


def tasks_named(names: str | Iterable[str]) -> list[Task[Any, Any]]:
    """The tasks of these names, in the paper's order. "all" stands for each."""
    wanted = [names] if isinstance(names, str) else list(names)
    for name in wanted:
        if name not in (*TASK_NAMES, "all"):
            hint = suggestion(str(name), TASKS) or f" Choose from {', '.join(TASKS)} and all."
            raise InputError(f"no task {quote(name)}.{hint}")
    return [task for name, task in TASKS.items() if name in wanted or "all" in wanted]


def load_task(
    task: str | Iterable[str],
    suite: str = "quick",
    *,
    seed: int | None = None,
    families: Iterable[str] = (),
    k: int | None = None,
    progress: Progress = silent,
) -> tuple[TaskCase, ...]:
    """The questions of one task, of several, or of "all". With a `seed` they are drawn afresh."""
    if suite not in SUITES:
        raise InputError(f"no suite {quote(suite)}. Choose from {', '.join(SUITES)}.")
    tasks, chosen = tasks_named(task), [families] if isinstance(families, str) else list(families)
    offered = dict.fromkeys(family for each in tasks for family in each.families)
    for name in chosen:
        if name not in offered:
            raise InputError(f"no family {quote(name)} here. Choose from {', '.join(offered)}.")
    wanted = [
        (each, family, n)
        for each in tasks
        for family in each.families
        if family in chosen or not chosen
        for n in range(_ROUNDS[suite] * len(each.sizes))
    ]
    cases = []
    for each, family, n in wanted:
        cases.append(draw_case(each, family, n, _SHIPPED_SEED if seed is None else seed, k))
        progress("drawing", len(cases) / len(wanted))
    return tuple(cases)


def draw_case(
    task: Task[Any, Any], family: str, n: int, seed: object, k: int | None = None
) -> TaskCase:
    """Case number n of a family: the first draw on which the lemma binds.

    A size that has no room for what the family asks is raised until it has.
    """
    name, k = f"{task.name}-{family}-{n + 1:02}", parse_k(k)
    for attempt in count():
        rng = Random(words := f"{seed}/{name}/{attempt}")
        size = task.sizes[n % len(task.sizes)] + 2 * (attempt // _TRIES_FOR_A_SIZE % 8)
        network, root = draw_network(family, size, rng)
        draw = Draw(words, root, k)
        instance = with_buyers(network, task.trips(network, draw, rng), rng)
        given = task.pose(instance, draw)
        if given is not None and task.families[family](instance, given):
            break
    return TaskCase(name, family, instance, task=task, given=given, draw=draw)


def read_question(path: FilePath, task: str, k: int | None = None) -> TaskCase:
    """The question in a file, such as a saved counterexample. A bare instance gets one posed."""
    source = load(path)
    place, name = source.name, Path(source.name).stem
    record = as_object(parse_json(source.data, place), place)
    instance = instance_from_document(record, place)
    if not instance.edges or not in_papers_model(instance):
        raise InputError(f"{place}: a task needs a plain cactus with at least one edge")
    asked = record.get("task", task)
    if asked == "all" or task not in ("all", asked):
        found = f"a question of the task {quote(asked)}" if "task" in record else "no question"
        raise InputError(f"{place}: this is {found}. Name its task with --task.")
    (step,) = tasks_named([asked])
    if "given" not in record:
        for draw in (Draw(f"{_SHIPPED_SEED}/{n}", k=parse_k(k)) for n in range(100)):
            if (given := step.pose(instance, draw)) is not None:
                return TaskCase(name, "file", instance, task=step, given=given, draw=draw)
        raise InputError(f"{place}: the task {asked} has nothing to ask about this instance")
    where = f"{place}, given"
    given = from_json(step.given_type, as_object(record["given"], where), where)
    if k not in (None, own := getattr(given, "k", k)):
        raise InputError(f"{where}: this question has k = {own}. Leave out --k.")
    if fault := _fault_in(step, instance, given):
        raise InputError(f"{where}: this is not what the earlier steps produce: {fault}")
    return TaskCase(name, "file", instance, task=step, given=given)


def _fault_in(task: Task[Any, Any], instance: Instance, given: object) -> str | None:
    """A question is sound if its level keeps the lemmas, and the reference's answer passes."""
    try:
        checks: list[Check] = []
        if isinstance(given, SplitLevel):
            lemmas = (
                n for key, names in _GIVEN_LEMMAS.items() if hasattr(given, key) for n in names
            )
            checks += check_on(instance, given, registered("connected-fragments", *lemmas))
        if all(check.status == "passed" for check in checks):
            checks += task.check(instance, given, task.solve(instance, given))
    except Exception:  # The reference takes its input on trust, and may fail on it in any way.
        return "the reference cannot answer it"
    return next((described(check) for check in checks if check.status == "failed"), None)
