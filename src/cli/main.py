"""The `cactoll` command: finds the subcommand and turns errors into exit statuses."""

import sys
from importlib import import_module

import click

from ..model.errors import InputError, LimitError
from .status import BAD_INPUT, INTERRUPTED, UNDECIDED

SUBCOMMANDS = ("solve", "evaluate", "exact", "check", "grade", "validate", "generate", "report")


class _Subcommands(click.Group):
    """Each subcommand is the `command` of the module with its name."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(SUBCOMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in SUBCOMMANDS:
            return None
        command: click.Command = import_module(f".{cmd_name}", __package__).command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except (InputError, LimitError) as error:
            click.echo(f"error: {error}", err=True)
            sys.exit(UNDECIDED if isinstance(error, LimitError) else BAD_INPUT)
        except KeyboardInterrupt:
            click.echo("interrupted", err=True)
            sys.exit(INTERRUPTED)


@click.group(cls=_Subcommands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="cactoll", prog_name="cactoll")
def main() -> None:
    """Price the edges of a cactus network for the most revenue, and verify the result.

    \b
    Examples:
      cactoll generate --edges 20 --buyers 40 -o network.json
      cactoll solve network.json --certificate proof.json
      cactoll check network.json --certificate proof.json

    Exit status: 0 success, 1 a check or grade failed, 2 bad input or usage, 3 undecided within
    the limit.
    """
