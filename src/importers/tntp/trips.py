"""A TNTP trip table: blocks of "Origin 1", each with entries of "destination : flow;"."""

import re
from fractions import Fraction

from ...model.builder import plural
from ...model.errors import InputError, quote
from ...model.numbers import format_number, parse_amount
from ..demand.pairing import add_counted_buyers
from ..demand.pairs import PairTable
from ..naming.builder import FileBuilder
from ..options import Reading
from .network import ZonedBuilder
from .text import TntpFile, whole_number

_ORIGIN = re.compile(r"origin\s*([^\s;:]*)[\s:]*(.*)", re.IGNORECASE)
_ENTRY = re.compile(r"([^\s:,]+)\s*[:,]\s*(\S+)")  # The definition has a comma, the files a colon.
_ROUNDING = Fraction(1, 10_000)
"""The share by which published totals may differ from the sum of their rounded flows."""


def add_drivers(builder: FileBuilder, file: TntpFile, reading: Reading) -> None:
    """Trips have no budgets. Once the user has limited the tolls, everyone travels."""
    trips = read_trips(file, builder, reading)
    if not (reading.tolls or reading.max_price is not None or reading.has_unlimited_budgets):
        raise InputError(
            f"{file.name}: TNTP trips have no budgets. For drivers who always travel, say which "
            "links may be tolled and what time is worth, as in --tolls 1-2,2-1 --value-of-time "
            "0.25. Or give this file with --counts, and a table of budgets with --budgets."
        )
    if isinstance(builder, ZonedBuilder) and reading.tolls and reading.value_of_time is None:
        raise InputError(
            f"{file.name}: these drivers weigh tolls against time. "
            "Say what a unit of time is worth, as in --value-of-time 0.25."
        )
    reading.notices.append(f"{file.name}: TNTP trips have no budgets, so everyone travels")
    add_counted_buyers(builder, trips, lambda *_: "unlimited")


def read_trips(file: TntpFile, builder: FileBuilder, reading: Reading) -> PairTable:
    """The positive flows."""
    _require_trips_of(file, builder)
    table, origin, repeats = PairTable(file.name), "", []
    for place, text in file.lines:
        if match := _ORIGIN.match(text):
            origin, text = str(whole_number(match[1], f"{place}, origin")), match[2]
        for entry in filter(None, map(str.strip, text.split(";"))):
            if not (match := _ENTRY.fullmatch(entry)):
                raise InputError(f'{place}: expected "destination : flow;", found {quote(entry)}')
            destination = str(whole_number(match[1], f"{place}, destination"))
            if flow := parse_amount(match[2], f"{place}, flow"):
                source, target = (
                    builder.lookup.name_if_known(end, place) for end in (origin, destination)
                )
                repeats += [place] * ((source, target) in table.cells)
                table.pair_places.setdefault((source, target), place)
                table.add((source, target), flow, "counts", place)
    if repeats:
        reading.notices.append(
            f"{repeats[0]}: added the flow of a pair that is listed again, "
            f"{plural(len(repeats), 'time')} in all"
        )
    total, stated = sum(table.cells.values()), file.amount("TOTAL OD FLOW")
    if stated is not None and abs(total - stated) > _ROUNDING * stated:
        reading.notices.append(
            f"{file.name}: the flows add up to {format_number(total)}, but <TOTAL OD FLOW> is "
            f"{format_number(stated)}. The flows were used; check that the file is whole."
        )
    reading.notices.extend(file.ignored(("NUMBER OF ZONES", "TOTAL OD FLOW")))
    return table


def _require_trips_of(file: TntpFile, builder: FileBuilder) -> None:
    if not file.holds_trips:
        place = file.lines[0].place if file.lines else file.name
        raise InputError(f'{place}: expected TNTP trips, which start with a line like "Origin 1"')
    own = file.whole("NUMBER OF ZONES")
    others = builder.zones if isinstance(builder, ZonedBuilder) else None
    if None not in (own, others) and own != others:
        raise InputError(
            f"{file.name}: <NUMBER OF ZONES> is {own} here and {others} in "
            f"{builder.network_name}, so these are the trips of another network"
        )
