"""The options that settle what a file leaves open."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from ..documents.source import Decoding
from ..model.demand.elasticity import LinearDemand
from ..model.errors import InputError, quote
from ..model.numbers import Number, parse_amount
from ..model.terms import TERM_NAMES, Terms

COLUMN_ROLES = ("u", "v", "source", "target", "budget", "count", "price", *TERM_NAMES)
_MAY_BE_EMPTY = ("budget", "count", *TERM_NAMES)
TABLE_KINDS = ("edges", "buyers", "budgets", "counts", "prices")


@dataclass(frozen=True)
class Reading(Decoding):
    """What the user said about the files, and what is to be told to the user about them."""

    decimal: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """For a role, a column's name or its number from 1. Empty means that there is none."""
    sheets: Mapping[str, str] = field(default_factory=dict)
    """For a kind of table, its sheet. Under "" is the sheet for all other kinds."""
    header: bool | None = None
    directed: bool = False
    min_price: Fraction | None = None
    max_price: Fraction | None = None
    access_charges: bool = False
    routes: tuple[str, ...] = ()
    """Each names a route of a feed, or several with commas between them. None means all."""
    tolls: tuple[str, ...] = ()
    """Each names links of a TNTP network. None means all."""
    value_of_time: Fraction | None = None
    demand: LinearDemand | None = None
    decimal_marks: dict[str | None, tuple[str, str]] = field(default_factory=dict)
    """By separator, the decimal mark that an earlier table has shown, and that table's name."""

    @property
    def has_unlimited_budgets(self) -> bool:
        return self.columns.get("budget") == ""


def reading_options(
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    sheet: str | Mapping[str, str] | None = None,
    header: bool | None = None,
    directed: bool = False,
    min_price: Number | None = None,
    max_price: Number | None = None,
    access_charges: bool = False,
    routes: str | Iterable[str] | None = None,
    *,
    tolls: str | Iterable[str | tuple[int, int]] | None = None,
    value_of_time: Number | None = None,
    elasticity: Number | None = None,
    elasticity_steps: int | None = None,
) -> Reading:
    """The arguments of `read_instance`, checked."""
    decimal = {".": "point", ",": "comma"}.get(decimal or "", decimal)
    if decimal not in (None, "point", "comma"):
        raise InputError(f"--decimal: expected point or comma, found {quote(decimal)}")
    chosen = {role: str(column).strip() for role, column in (columns or {}).items()}
    for role, column in chosen.items():
        _check_choice("--columns", role, COLUMN_ROLES)
        if not column.strip("0") and (column or role not in _MAY_BE_EMPTY):
            raise InputError(f"--columns: {role} needs a column's name, or its number from 1")
    sheets = {"": sheet} if isinstance(sheet, str) else dict(sheet or {})
    for kind in filter(None, sheets):
        _check_choice("--sheet", kind, TABLE_KINDS)
    lowest = None if min_price is None else parse_amount(min_price, "--min-price")
    highest = None if max_price is None else parse_amount(max_price, "--max-price")
    Terms(min_price=lowest or Fraction(0), max_price=highest).require_consistent(
        "--min-price and --max-price"
    )
    lines = (routes,) if isinstance(routes, str) else tuple(map(str, routes or ()))
    is_elastic = elasticity is not None or elasticity_steps is not None
    return Reading(
        *(encoding, decimal, chosen, sheets, header, directed, lowest, highest, access_charges),
        routes=lines,
        tolls=() if tolls is None else _toll_words(tolls),
        value_of_time=(
            None if value_of_time is None else parse_amount(value_of_time, "--value-of-time")
        ),
        demand=LinearDemand.of(elasticity, elasticity_steps) if is_elastic else None,
    )


def _toll_words(tolls: object) -> tuple[str, ...]:
    """Commas or white space part the words, and a pair of nodes is the word "10-16"."""
    items = tolls if isinstance(tolls, Iterable) and not isinstance(tolls, str) else [tolls]
    texts = ("-".join(map(str, i)) if isinstance(i, tuple | list) else str(i) for i in items)
    if not (words := " ".join(texts).replace(",", " ").lower().split()):
        raise InputError("--tolls: name at least one link, as in --tolls 10-16")
    return tuple(words)


def _check_choice(option: str, word: str, choices: tuple[str, ...]) -> None:
    if word not in choices:
        raise InputError(f"{option}: {quote(word)} is not one of {', '.join(choices)}")
