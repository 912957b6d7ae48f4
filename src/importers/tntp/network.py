"""A TNTP network as one-way edges, on which no path passes through a closed zone.

Such a zone is split in two, as is usual: its links leave from one vertex and arrive at the other.
"""

from collections.abc import Sequence
from fractions import Fraction

from ...model.builder import plural
from ...model.demand.places import arrival_name
from ...model.errors import InputError
from ...model.numbers import format_number
from ...model.terms import TERM_NAMES
from ..naming.builder import FileBuilder
from ..options import Reading
from .links import Link, chosen_links, read_links, require_in_its_place
from .text import TntpFile

_TAGS = (
    *("NUMBER OF ZONES", "NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE"),
    *("TOLL FACTOR", "DISTANCE FACTOR"),
)


class ZonedBuilder(FileBuilder):
    """A trip to a zone that was split ends at the zone's arrival vertex, whatever file lists it."""

    def __init__(self, network_name: str, zones: int | None, split: set[str]) -> None:
        super().__init__(network_name)
        self.zones = zones
        """How many the network says that it has."""
        self._split = split

    def end_of_travel(self, node: object) -> str:
        return arrival_name(str(node)) if str(node) in self._split else str(node)

    def add_buyer(
        self, source: object, target: object, budget: object, count: object, place: str
    ) -> None:
        end = target if source == target else self.end_of_travel(target)
        super().add_buyer(source, end, budget, count, place)


def tntp_network(file: TntpFile, reading: Reading) -> ZonedBuilder:
    if file.holds_trips:
        raise InputError(f"{file.name}: these are TNTP trips. Give the network's file first.")
    for term in filter(reading.columns.get, TERM_NAMES):
        raise InputError(
            f"--columns {term}: {file.name} is TNTP, whose fields have fixed meanings. "
            "Use --value-of-time and --tolls."
        )
    links = read_links(file)
    for end in ("init node", "term node"):
        require_in_its_place(end, file, links)
    tolled = chosen_links(links, reading.tolls or ("all",), file.name)
    costs = _fixed_costs(file, links, tolled, reading)
    reading.notices.extend([_description(file, links, tolled, reading), *file.ignored(_TAGS)])
    split = _zones_to_split(file, links, reading.notices)
    builder = ZonedBuilder(file.name, file.whole("NUMBER OF ZONES"), split)
    builder.notices, builder.directed = reading.notices, True
    for position, (link, cost) in enumerate(zip(links, costs, strict=True)):
        limits = (reading.min_price, reading.max_price) if position in tolled else (None, 0)
        terms = {"fixed_cost": cost, "min_price": limits[0], "max_price": limits[1]}
        head = str(link.head) if link.head == link.tail else builder.end_of_travel(link.head)
        builder.add_edge(str(link.tail), head, link.place, terms)
    return builder


def _fixed_costs(
    file: TntpFile, links: Sequence[Link], tolled: set[int], reading: Reading
) -> list[Fraction]:
    """The format's generalised cost on empty roads, in money. A new toll replaces an old one."""
    if reading.value_of_time is None:
        return [Fraction(0)] * len(links)
    require_in_its_place("free flow time", file, links)
    per_length, per_toll = file.amount("DISTANCE FACTOR"), file.amount("TOLL FACTOR")
    kept = {p for p, link in enumerate(links) if p not in tolled and link.has_toll}
    if kept and per_toll is None:
        reading.notices.append(
            f"{links[min(kept)].place}: ignored the toll here and on {plural(len(kept), 'link')} "
            "in all, since no <TOLL FACTOR> says how much time a unit of toll is worth"
        )
    return [
        reading.value_of_time
        * (
            link.amount("free flow time")
            + (per_length * link.amount("length") if per_length else 0)
            + (per_toll * link.amount("toll") if per_toll and position in kept else 0)
        )
        for position, link in enumerate(links)
    ]


def _description(file: TntpFile, links: Sequence[Link], tolled: set[int], reading: Reading) -> str:
    tolls = f"{len(tolled):,} may be tolled" if reading.tolls else "without --tolls, all are priced"
    time = "without --value-of-time, time costs nothing"
    if reading.value_of_time is not None:
        time = (
            f"a unit of free flow time costs {format_number(reading.value_of_time)}; "
            "congestion is ignored"
        )
    return f"{file.name}: TNTP, {plural(len(links), 'one-way link')}; {tolls}; {time}"


def _zones_to_split(file: TntpFile, links: Sequence[Link], notices: list[str]) -> set[str]:
    """The nodes below the first through node that have both a way in and a way out."""
    first = file.whole("FIRST THRU NODE")
    if first is None:
        notices.append(f"{file.name}: no <FIRST THRU NODE>, so paths may pass through every node")
        return set()
    proper = [link for link in links if link.tail != link.head]
    both = {link.tail for link in proper} & {link.head for link in proper}
    if zones := sorted(node for node in both if node < first):
        notices.append(
            f"{file.name}: no path passes through a node below {first}, so links into node "
            f'{zones[0]} end at "{arrival_name(str(zones[0]))}", and so on'
        )
    return set(map(str, zones))
