"""How long computations report on themselves."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[str, float], None]
"""Called often, with the current stage and the share of all the work that is done."""


def silent(stage: str, done: float) -> None:
    """The `Progress` that tells nobody."""


class Announcement(str):
    """A notice that cannot wait for the result. It is passed to `Progress` in place of a stage."""
