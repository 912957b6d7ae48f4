"""The options that `grade` and `gradebook` share."""

import click
from click.decorators import FC

from ..grading.choices import DEFAULT_MEMORY_MIB, DEFAULT_OUTPUT_MIB, DEFAULT_SECONDS, SUITES
from ..model.certificate import MAX_K
from .options import time_limit_option


def suite_options(command: FC) -> FC:
    """`--suite`, `--seed` and `--k`."""
    command = click.option(
        "--k", type=click.IntRange(2, MAX_K), metavar="K", help="Fix k, and send it in the input."
    )(command)
    command = click.option(
        "--seed", type=int, metavar="N", help="Draw fresh cases instead of the shipped ones."
    )(command)
    return click.option(
        "--suite", type=click.Choice(SUITES), default="quick", help="Which cases to run."
    )(command)


def limit_options(command: FC) -> FC:
    """The three limits of one run, and `--jobs`."""
    for flag, metavar, default, text in (
        ("--jobs", "N", 1, "Runs at a time."),
        (
            "--output-limit",
            "MIB",
            DEFAULT_OUTPUT_MIB,
            "Output of one run, standard error included.",
        ),
        ("--memory-limit", "MIB", DEFAULT_MEMORY_MIB, "Resident memory for one run."),
    ):
        option = click.option(
            flag, type=click.IntRange(1), metavar=metavar, default=default, help=text
        )
        command = option(command)
    return time_limit_option("Wall-clock seconds for one run.", DEFAULT_SECONDS)(command)
