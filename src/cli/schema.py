"""`cactoll schema`."""

from importlib.resources import files

import click

from ..grading.choices import SCHEMA_NAMES


@click.command(short_help="Print the JSON Schema of one of our documents.")
@click.argument("name", type=click.Choice(SCHEMA_NAMES), metavar="NAME")
def command(name: str) -> None:
    """Print a JSON Schema (draft 2020-12).

    NAME is instance, certificate, answer for what a whole solver prints, or TASK-question or
    TASK-answer for a task of `cactoll grade`.

    \b
    Examples:
      cactoll schema certificate
      cactoll schema rooted-question > rooted-question.json
    """
    schema = files("cactoll.grading.schemas") / f"{name}.json"
    click.echo(schema.read_text(encoding="utf-8"), nl=False)
