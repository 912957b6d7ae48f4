"""Cells that carry more than their text. Each is a `str`, so that most code need not know."""

from fractions import Fraction
from typing import NamedTuple


class NumberStyle(NamedTuple):
    """What a workbook's number format says of an amount."""

    code: str = "General"
    currency: str = ""
    scale: Fraction = Fraction(1)
    """The stored number over the one shown: 1,000 for "#,##0," and 1/100 for "0%"."""


class Stored(str):
    """A cell that a workbook holds as a number. Its text is what it shows if it is a name."""

    style = NumberStyle()
    _number = ""

    @property
    def number(self) -> str:
        """The stored amount, with a decimal point."""
        return self._number or str(self)

    @classmethod
    def of(cls, text: str, number: str, style: NumberStyle) -> "Stored":
        cell = cls(text)
        cell._number, cell.style = number, style
        return cell


class Merged(Stored):
    """A number that a workbook holds once, for a merged range that also covers this cell."""


class Unusable(str):
    """A cell of a workbook that is an error wherever a name or an amount is read from it."""

    cause = "the error {}. Mend its formula."
    """What the cell holds and the cure, with a place for its text."""


class DateCell(Unusable):
    cause = (
        "a date or a time, {}, which is not a number or a name. A spreadsheet makes dates of "
        "entries such as 3-4: format the cell as text or as a number, and enter it again."
    )


class Uncalculated(Unusable):
    cause = (
        "the formula {}, which has not been calculated and so has no saved value. "
        "Open the workbook in a spreadsheet, and save it again."
    )


class Quoted(str):
    """A name in quotation marks, which without them would mark a missing value."""


class Missing(str):
    """A mark for a missing value, without the quotation marks that all text in its file has."""


def is_failed_formula(cell: str) -> bool:
    """Whether it is a formula of a workbook that gave an error, or was never calculated."""
    return isinstance(cell, Unusable) and not isinstance(cell, DateCell)
