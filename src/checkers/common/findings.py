"""What a checker yields. A checker that yields no violation and nothing undecided has passed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from ...model.numbers import format_number

_LARGEST_JSON_INTEGER = 2**53


@dataclass(frozen=True)
class Violation:
    """A claim is false. The witness has a "message", the edge, path or buyer, and the numbers."""

    witness: Mapping[str, object]


@dataclass(frozen=True)
class Undecided:
    """A claim was neither proved nor refuted."""

    reason: str
    needs_optimum: bool = False
    """Whether knowing an optimum exactly would decide it."""


@dataclass(frozen=True)
class Share:
    """The run reaches at least this share of what a lemma compares it with."""

    ratio: Fraction


@dataclass(frozen=True)
class Remark:
    """What a reader should know of a claim that holds."""

    text: str


Finding: TypeAlias = Violation | Undecided | Share | Remark


class AbsentError(Exception):
    """A checker asked for an optional field that the certificate leaves out."""

    def __init__(self, key: str) -> None:
        super().__init__(f'the certificate gives no "{key}"')


class StoppedError(AbsentError):
    """The run stopped before a step, so whatever rests on the checker that asked is skipped too."""


def violation(message: str, **details: object) -> Violation:
    """A violation whose witness holds plain JSON values: amounts become exact strings."""
    return Violation({"message": message, **{key: _plain(v) for key, v in details.items()}})


def share(part: Fraction, whole: Fraction) -> list[Share]:
    """The share that `part` is of `whole`, at most 1. There is no share of nothing."""
    return [Share(min(part / whole, Fraction(1)))] if whole else []


def _plain(value: object) -> object:
    if isinstance(value, Fraction):
        return format_number(value)
    if isinstance(value, int) and abs(value) > _LARGEST_JSON_INTEGER:
        return format_number(value)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(item) for item in value]
    return value
