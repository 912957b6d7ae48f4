"""`cactoll gradebook`."""

from typing import Any

import click

from ..grading.choices import TASK_NAMES
from .grading_options import limit_options, suite_options
from .outputs import require_own_files
from .signals import ending_cleanly
from .terminal import print_notices, progress_bar


@click.command(context_settings={"show_default": True})
@click.argument("table", metavar="TABLE")
@click.option("-o", "--output", metavar="FILE", default="-", help="Where to write the gradebook.")
@click.option(
    "--task",
    "tasks",
    type=click.Choice((*TASK_NAMES, "all")),
    metavar="NAME",
    multiple=True,
    default=["all"],
    help="A task to give a column; may be repeated.",
)
@click.option(
    "--certified", is_flag=True, help="Add a column for whole runs, as under --require paper."
)
@suite_options
@limit_options
def command(
    table: str,
    output: str,
    tasks: tuple[str, ...],
    certified: bool,
    suite: str,
    seed: int | None,
    k: int | None,
    **limits: Any,
) -> None:
    """Grade a class's programs, and write their marks as CSV.

    TABLE is a CSV file with the columns name and command. A command is split into words as a
    shell would, but no shell runs it. The gradebook has a row for each name, and for each task the
    share of its questions that were answered rightly. Everyone gets the same questions. The
    programs run with your rights: this is no sandbox.

    \b
    Examples:
      cactoll gradebook class.csv -o marks.csv --seed 2718
      cactoll gradebook class.csv --task rooted --task merge --time-limit 10 --jobs 4

    The exit status is 0 once the gradebook is written, whatever the marks.
    """
    from ..documents.output import check_writable, write_whole
    from ..grading.gradebook import Marks, columns_of, gradebook_csv, mark, read_class
    from ..grading.running.limits import require_posix

    require_posix()
    require_own_files("output")
    check_writable(output)
    commands, rows = read_class(table), list[Marks]()
    with ending_cleanly(), progress_bar() as progress:
        columns = columns_of(tasks, certified, suite, seed, k)
        for name, words in commands.items():
            progress("grading", len(rows) / len(commands))
            rows.append(mark(name, words, columns, **limits))
    write_whole(output, gradebook_csv(list(columns), rows))
    print_notices(f"{row.name}: {row.note}" for row in rows if not row.started)
