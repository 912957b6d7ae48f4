"""The marks that programs write for a value that is not there."""

from collections.abc import Mapping
from typing import TypeVar

_Value = TypeVar("_Value")

MISSING_MARKS = frozenset(
    {"NA", "<NA>", "N/A", "n/a", "#N/A", "#NA", "#NV", "NULL", "null", "(null)", "\\N"}
    | {"NaN", "nan", "NAN", "None", "<missing>", "(blank)"}
    | {"#NULL!", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!"}
)
"""From R, pandas, databases and spreadsheets, in the case that each uses: Nan is a town."""


def without_missing(attributes: Mapping[str, _Value]) -> dict[str, _Value | None]:
    """With None for each value that is empty or marked as missing."""
    return {
        name: None if value == "" or str(value) in MISSING_MARKS else value
        for name, value in attributes.items()
    }
