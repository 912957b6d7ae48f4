"""The `cactoll` command: finds the subcommand and turns errors into exit statuses."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, NoReturn

import click

from ..model.errors import InputError, LimitError, printable
from ..model.provenance import VERSION
from .status import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, UNDECIDED

SUBCOMMANDS = (
    "check",
    "grade",
    "gradebook",
    "schema",
    "validate",
    "solve",
    "exact",
    "evaluate",
    "explain",
    "worst-case",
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
        module = import_module(f".{cmd_name.replace('-', '_')}", __package__)
        command: click.Command = module.command
        return command

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        with _exit_statuses():
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> object:
        with _exit_statuses():
            return super().invoke(ctx)


@contextmanager
def _exit_statuses() -> Iterator[None]:
    """Python and click would end most failures with status 1, which says that a check failed."""
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except (click.UsageError, click.exceptions.Exit):
        raise
    except (InputError, LimitError) as error:
        _end(f"error: {error}", UNDECIDED if isinstance(error, LimitError) else BAD_INPUT)
    except KeyboardInterrupt:
        _end("interrupted", INTERRUPTED)
    except BrokenPipeError:
        _drop_output()
        sys.exit(CLOSED_PIPE)
    except OSError as error:
        _drop_output()
        cause = ": ".join(map(str, filter(None, (error.filename, error.strerror or error))))
        if error.errno == errno.EBADF:
            cause = "standard output is closed"
        _end(f"error: {printable(cause)}", BAD_INPUT)
    except MemoryError:
        _end("error: out of memory", BAD_INPUT)
    except Exception as error:
        if os.environ.get("CACTOLL_TRACEBACK"):
            raise
        cause = printable((str(error).strip() or type(error).__name__).splitlines()[-1][:200])
        _end(f"error: could not go on: {cause}. CACTOLL_TRACEBACK=1 shows where.", BAD_INPUT)


def _drop_output() -> None:
    """Keep the interpreter from failing once more when it flushes standard output at exit."""
    with suppress(OSError):
        descriptor = sys.stdout.fileno()
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def _end(message: str, status: int) -> NoReturn:
    click.echo(message, err=True)
    sys.exit(status)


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
