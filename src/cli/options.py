"""Options that several subcommands share."""

import math
from collections.abc import Callable
from contextlib import suppress

import click
from click.decorators import FC

from ..model.errors import quote


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 < (seconds := float(text)) < math.inf:
            return seconds
    raise click.BadParameter(f"{quote(text)} is not a positive, finite number of seconds")


def time_limit_option(help_text: str, default: float | None = None) -> Callable[[FC], FC]:
    """`--time-limit S`, which reaches the command as `time_limit`."""
    return click.option(
        "--time-limit",
        type=_seconds,
        metavar="S",
        default=default,
        show_default=default is not None,
        help=help_text,
    )


def search_option(help_text: str) -> Callable[[FC], FC]:
    """`--search`, for the paper's method."""
    choices = click.Choice(["certified", "exhaustive", "full"])
    return click.option(
        "--search", type=choices, default="certified", show_default=True, help=help_text
    )


json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON document instead of the summary."
)
