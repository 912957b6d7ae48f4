"""INPUT and the options that say how to read it."""

import functools
from collections.abc import Callable
from typing import Any

import click

from ..model.instance import Instance, Prices
from .terminal import print_notices


def instance_input(command: Callable[..., None]) -> Callable[..., None]:
    """Add INPUT and its options to a command, which receives `instance` in their place."""

    @click.argument("network", metavar="INPUT")
    @click.argument("buyers", required=False)
    @functools.wraps(command)
    def with_instance(network: str, buyers: str | None, **others: Any) -> None:
        from ..formats import read_instance

        instance = read_instance(network, buyers)
        print_notices(instance.notices)
        command(instance=instance, **others)

    return with_instance


def load_prices(path: str, instance: Instance) -> Prices:
    """Read prices under the options that the running command was given."""
    from ..formats import read_prices

    return read_prices(path, instance)
