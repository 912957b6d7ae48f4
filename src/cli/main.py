"""The `cactoll` command: finds the subcommand and turns errors into exit statuses."""

import io
import os
import sys
from contextlib import suppress
from importlib import import_module

import click

from ..model.errors import InputError, LimitError, printable
from ..model.provenance import VERSION
from .status import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, UNDECIDED

SUBCOMMANDS = (
    "check",
    "grade",
    "validate",
    "solve",
    "exact",
    "evaluate",
    "report",
    "convert",
    "generate",
)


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
        if isinstance(sys.stdout, io.TextIOWrapper):  # Its encoding may lack a name's letters.
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except (InputError, LimitError) as error:
            click.echo(f"error: {error}", err=True)
            sys.exit(UNDECIDED if isinstance(error, LimitError) else BAD_INPUT)
        except KeyboardInterrupt:
            click.echo("interrupted", err=True)
            sys.exit(INTERRUPTED)
        except BrokenPipeError:
            _drop_output()
            sys.exit(CLOSED_PIPE)
        except OSError as error:  # Such as a full disk. Status 1 would say that a check failed.
            click.echo(f"error: {printable(str(error))}", err=True)
            _drop_output()
            sys.exit(BAD_INPUT)


def _drop_output() -> None:
    """Keep the interpreter from failing once more when it flushes standard output at exit."""
    with suppress(OSError):
        descriptor = sys.stdout.fileno()
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


@click.group(cls=_Subcommands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="cactoll")
def main() -> None:
    """Price the edges of a network for the most revenue, and verify the result.

    \b
    Examples:
      cactoll generate --edges 20 --buyers 40 -o network.json
      cactoll solve network.json --certificate proof.json
      cactoll check network.json --certificate proof.json

    Exit status: 0 success, 1 a check or grade failed, 2 bad input or usage, 3 undecided within
    the limit.
    """
