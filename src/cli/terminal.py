"""What subcommands print: results on standard output, everything else on standard error."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import click

from ..model.errors import printable
from ..model.progress import Announcement, Progress

SHOWN_ROWS = 60


def print_json(document: object) -> None:
    click.echo(json.dumps(document, indent=1))


def print_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        click.echo(f"notice: {printable(notice)}", err=True)


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]], align: str) -> None:
    """The first `SHOWN_ROWS` rows in columns. `align` has a `<` or a `>` for each column."""
    lines = [[printable(cell) for cell in row] for row in (header, *rows[:SHOWN_ROWS])]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, align, widths, strict=True)
        click.echo("  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip())
    if len(rows) > SHOWN_ROWS:
        click.echo(f"... and {len(rows) - SHOWN_ROWS:,} more; --json gives them all")


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error if that is a terminal, once the work has lasted half a second."""
    if not sys.stderr.isatty():
        yield _announce
        return
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
    with tqdm(total=1.0, bar_format=layout, leave=False, delay=0.5, miniters=0) as bar:

        def update(stage: str, done: float) -> None:
            if isinstance(stage, Announcement):
                _announce(stage, done)
                return
            bar.set_description_str(stage, refresh=False)
            bar.update(min(done, 0.999) - bar.n)

        yield update


def _announce(stage: str, done: float) -> None:
    if isinstance(stage, Announcement):
        print_notices([stage])
