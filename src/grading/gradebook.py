"""Marks for a class: a row for each program, and a column for each task."""

import csv
import io
import math
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from ..documents.source import Decoding, FilePath, decode, load
from ..model.errors import InputError, printable, quote
from .grader import grade
from .judging.outcome import failures
from .suite.cases import Case
from .suite.loading import load_suite
from .tasks.loading import load_task, tasks_named

_CERTIFIED = "certified"
_PATIENCE = 3
"""A program that times out on a column's first so many cases is not asked the others."""


@dataclass(frozen=True)
class Marks:
    """One row of a gradebook."""

    name: str
    shares: Mapping[str, float]
    """Of each column's cases, the share that was accepted."""
    note: str
    """The first thing that went wrong."""
    started: bool = True


def read_class(path: FilePath) -> dict[str, str]:
    """Each name's command, from a table with commas, semicolons or tabs, below any title."""
    source = load(path)
    lines = io.StringIO(decode(source, Decoding()), newline="").readlines()
    start, delimiter, header = _header(lines, source.name)
    reader = csv.reader(lines[start:], delimiter=delimiter, skipinitialspace=True, strict=True)
    commands, place = dict[str, str](), source.name
    try:
        for cells in filter(lambda cells: any(map(str.strip, cells)), reader):
            place = f"{source.name}, line {start + reader.line_num}"
            row = dict(zip(header, cells, strict=False))
            if any(cells[len(header) :]):
                raise InputError(f"{place}: too many cells. Put the command in double quotes.")
            if not (name := row.get("name", "").strip()) or name in commands:
                fault = f"{quote(name)} is listed twice" if name else "the name is empty"
                raise InputError(f"{place}: {fault}. Give each row a name of its own.")
            commands[name] = row.get("command", "")
    except csv.Error as error:
        raise InputError(
            f"{source.name}, line {start + reader.line_num}: not CSV: {error}. "
            "Inside a command, use single quotes."
        ) from None
    if not commands:
        raise InputError(f"{place}: no rows. Add a name and a command for each program.")
    return commands


def _header(lines: Sequence[str], place: str) -> tuple[int, str, list[str]]:
    """The number of the line that names the columns, its delimiter, and the names."""
    for (number, line), delimiter in product(enumerate(lines, 1), ",;\t"):
        names = [cell.strip().strip('"').lower() for cell in line.split(delimiter)]
        if {"name", "command"} <= set(names):
            return number, delimiter, names
    raise InputError(f'{place}: expected a line that names the columns "name" and "command"')


def columns_of(
    tasks: Iterable[str], certified: bool, suite: str, seed: int | None, k: int | None
) -> dict[str, Sequence[Case]]:
    """The cases of each column, drawn once for everyone."""
    columns: dict[str, Sequence[Case]] = {
        task.name: load_task(task.name, suite, seed=seed, k=k) for task in tasks_named(tasks)
    }
    if certified:
        columns[_CERTIFIED] = [replace(case, k=k) for case in load_suite(suite, seed=seed)]
    return columns


def mark(name: str, command: str, columns: Mapping[str, Sequence[Case]], **limits: Any) -> Marks:
    """Grade one program. Whatever is wrong with it goes into its marks, and is never raised."""
    shares, notes = dict.fromkeys(columns, 0.0), list[str]()
    try:
        words = shlex.split(command)
        if not words:
            return Marks(name, shares, "no command is given", started=False)
        for column, cases in columns.items():
            rules: dict[str, Any] = dict(limits, shrink=False)
            if column == _CERTIFIED:
                rules["require"] = "paper"
            report = grade(words, cases[:_PATIENCE], **rules)
            if any(result.verdict != "timeout" for result in report.cases):
                report = grade(words, cases, **rules)
            if not report.unexercised:
                shares[column] = sum(result.ok for result in report.cases) / len(cases)
            notes += (f"{r.name}: {r.verdict}: {r.message}" for r in failures(report.cases)[:1])
            notes += (idle.message for idle in report.unexercised)
    except ValueError as error:  # It cannot be started, or its quotation marks do not pair up.
        cause = error if isinstance(error, InputError) else f"cannot read the command: {error}"
        return Marks(name, shares, str(cause), started=False)
    return Marks(name, shares, notes[0] if notes else "")


def gradebook_csv(columns: Sequence[str], rows: Iterable[Marks]) -> str:
    """Shares are rounded down to four decimals, so that only full marks read as 1."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["name", *columns, "note"])
    for row in rows:
        shares = (math.floor(row.shares[column] * 10**4 + 1e-9) / 10**4 for column in columns)
        writer.writerow([row.name, *(f"{share:g}" for share in shares), printable(row.note)])
    return text.getvalue()
