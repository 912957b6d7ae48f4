"""Buyers from counts and budgets that are given apart."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

from ...model.builder import plural
from ...model.errors import InputError, quote
from ...model.numbers import format_number
from ..naming.builder import FileBuilder
from .pairs import Cells, Pair, PairTable

Budgets: TypeAlias = Callable[[Pair, str], object]
"""The budget of a trip, which the input lists at some place."""


def add_counted_buyers(builder: FileBuilder, counts: PairTable, budgets: Budgets) -> None:
    """A row of buyers for each positive count off the diagonal, where a buyer pays nothing."""
    trips, unknown = counts.cells, counts.unknown_names(builder.lookup)
    if unknown:
        builder.lookup.require_known(_travelled(builder, counts, unknown))
    for pair, count in trips.items():
        if count and pair[0] != pair[1] and builder.keeps(*pair, place := counts.place(pair)):
            builder.add_buyer(*pair, budgets(pair, place), count, place)

    if staying := sum(count for (source, target), count in trips.items() if source == target):
        builder.notices.append(
            f"{counts.name}: left out the diagonal, whose {format_number(staying)} buyers "
            "use no edge"
        )
    if unknown:
        builder.notices.append(
            f"{counts.name}: left out {plural(len(unknown), 'station')} with no trips that the "
            f"network lacks: {', '.join(map(quote, sorted(unknown)[:5]))}"
        )


def _travelled(
    builder: FileBuilder, counts: PairTable, unknown: dict[str, str]
) -> list[tuple[str, str]]:
    """Those of the unknown names, with their places, that a buyer who is kept would use."""
    used = {
        end
        for pair, count in counts.cells.items()
        if count and pair[0] != pair[1] and builder.unselected.isdisjoint(pair)
        for end in pair
    }
    return [(name, place) for name, place in unknown.items() if name in used]


def add_paired_buyers(builder: FileBuilder, budgets: PairTable, counts: PairTable | None) -> None:
    """Cells are paired by their labels. Without counts there is one buyer for each budget."""
    notices = builder.notices
    fares = {pair: fare for pair, fare in budgets.cells.items() if pair[0] != pair[1]}
    is_half = not any((target, source) in fares for source, target in fares)
    ones = dict.fromkeys(fares, Fraction(1))
    places = {} if counts else {pair: budgets.place(pair) for pair in ones}
    trips = counts or PairTable(budgets.name, ones, {}, places, budgets.name_places)
    # Budgets may cover more stations than the network, so their names matter only once one fails.
    unmatched = budgets.unknown_names(builder.lookup) if counts else {}
    if unmatched and (lacking := _travelled(builder, trips, trips.unknown_names(builder.lookup))):
        builder.lookup.require_known([*lacking, *unmatched.items()])

    def budget(pair: Pair, place: str) -> Fraction:
        fare = fares.get(pair, fares.get((pair[1], pair[0])) if is_half else None)
        if fare is None:
            raise InputError(
                f"{place}: {format_number(trips.cells[pair])} buyers from {quote(pair[0])} to "
                f"{quote(pair[1])}, but {budgets.name} has no budget for them"
                + (f". {builder.lookup.describe_unknown(unmatched)}" if unmatched else "")
            )
        return fare

    if is_half and any(count and (b, a) in fares for (a, b), count in trips.cells.items()):
        notices.append(f"{budgets.name}: each pair's one budget serves both directions")
    notices.append(
        f"{budgets.name}: budgets for {plural(len(fares), 'pair')}, "
        + (f"with counts from {counts.name}" if counts else "with one buyer for each filled cell")
    )
    if free := [(a, b) for (a, b), fare in fares.items() if not fare and fares.get((b, a))]:
        notices.append(
            f"{budgets.place(free[0])}: a budget of 0, unlike that of the way back. "
            "If half the matrix is unused, leave it empty."
        )
    add_counted_buyers(builder, trips, budget)
    if counts and (budgets.row_places or counts.row_places) and _differs_by_direction(fares):
        notices.append(
            f"{budgets.name}: budgets differ by direction, so its rows are taken to mean what "
            f"those of {counts.name} do: both origins, or both destinations"
        )


def _differs_by_direction(cells: Cells) -> bool:
    return any(cells.get((b, a), amount) != amount for (a, b), amount in cells.items())
