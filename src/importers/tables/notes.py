"""Footnotes in a table of edges, where one with a comma in it looks like an edge."""

import re
from collections import Counter
from itertools import pairwise

from .amounts import is_number
from .grid import Row, is_note, says_total

_LIKE_A_NOTE = re.compile(r"[*†‡©§¹²³]|[(\[]?\w[)\]] |[^:]*:(?: |$)|.*https?://")
_CREDIT = re.compile(
    r"(?:last )?(?:updated|prepared|compiled|generated|retrieved|exported|as of|data from)\b",
    re.IGNORECASE,
)
_DATE = re.compile(r"\d{1,4}([-./])\d{1,2}\1\d{1,4}\b|(?:\w+ ){0,2}(?:19|20)\d\d\.?$")


def footnotes(rows: list[Row], u: int, v: int) -> list[Row]:
    """The last rows, if they touch no edge and are unlike the edges."""
    uses = Counter(name for row in rows for name in (row.at(u), row.at(v)))

    def is_apart(row: Row) -> bool:
        """Several notes may end in the same year."""
        first, second = row.at(u), row.at(v)
        return (not first or uses[first] == 1) and (
            not second or uses[second] == 1 or bool(_DATE.match(second))
        )

    start = len(rows)
    while start > 1 and (is_note(rows[start - 1]) or is_apart(rows[start - 1])):
        start -= 1
    if start == len(rows):
        return []
    usual = [_traits(name) for row in rows[:start] for name in (row.at(u), row.at(v))]
    known, longest = set().union(*(t for t, _ in usual)), max(words for _, words in usual)
    is_spaced = any(b.number > a.number + 1 for a, b in pairwise(rows[:start]))
    for index in range(start, len(rows)):
        row, before = rows[index], rows[index - 1]
        (first, first_words), (second, second_words) = _traits(row.at(u)), _traits(row.at(v))
        odd = (first | second) - known
        is_set_off = row.number > before.number + 1 and not is_spaced
        if (
            is_note(row)
            or ("lower" in odd and "lower" not in first and second_words + first_words > 2)
            or odd & {"note", "date"}
            or ("number" in odd and (is_set_off or says_total(row.filled[0])))
            or max(first_words, second_words) > longest + (1 if is_set_off else 3)
        ):
            return rows[index:]
    return []


def _traits(name: str) -> tuple[set[str], int]:
    """What kinds of text a name looks like, and how many words it has."""
    tests = {
        "note": _LIKE_A_NOTE.match(name) or _CREDIT.match(name),
        "date": _DATE.match(name),
        "number": is_number(name),
    }
    tests["lower"] = name[:1].islower()
    traits = {trait for trait, holds in tests.items() if holds}
    return traits - {"date"} if "number" in traits else traits, len(name.split())
