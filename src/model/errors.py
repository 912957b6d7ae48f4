"""The errors that cactoll raises on purpose."""

import json
from collections.abc import Hashable


class CactollError(Exception):
    """Base of the errors below. The message is written for the user."""


class InputError(CactollError, ValueError):
    """Bad input or usage. The message names the place, the cause and, if known, the cure."""


class NotACactusError(InputError):
    """Some edge lies on two cycles. Each of `cycles` lists its vertices in order."""

    def __init__(
        self,
        edge: tuple[Hashable, Hashable],
        cycles: tuple[tuple[Hashable, ...], tuple[Hashable, ...]],
        cure: str = "",
    ) -> None:
        super().__init__(edge, cycles, cure)
        self.edge = edge
        self.cycles = cycles

    def __str__(self) -> str:
        first, second = (" - ".join(map(quote, (*cycle, cycle[0]))) for cycle in self.cycles)
        edge = " - ".join(map(quote, self.edge))
        cause = f"the network is not a cactus: edge {edge} lies on two cycles, {first} and {second}"
        return f"{cause}. {cure}" if (cure := self.args[2]) else cause


class LimitError(CactollError):
    """The time limit passed before there was any answer to give."""


def printable(text: str) -> str:
    """`text` with each character that a terminal could act on spelled as an escape."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() else json.dumps(c)[1:-1].replace("\x7f", r"\u007f") for c in text
    )


def quote(value: object, limit: int = 60) -> str:
    """A user's value as a message shows it: in quotes, printable, and cut to `limit` characters."""
    text = str(value)
    return f'"{printable(text if len(text) <= limit else text[:limit] + "...")}"'
