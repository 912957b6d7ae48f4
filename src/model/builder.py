"""The one door through which users' edges and buyers become an `Instance`."""

import difflib
import math
import unicodedata
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any

from .buyer import Buyer
from .demand.unlimited import is_unlimited, sufficient_budgets
from .errors import InputError, quote
from .numbers import parse_amount
from .terms import PLAIN, Terms, parse_flag

# These cover every float, and keep what is computed from an instance within `MAX_DIGITS`.
MAX_MAGNITUDE = 400
MAX_COMMON_DENOMINATOR = 1_000
_LARGEST = 10**MAX_MAGNITUDE
_FINEST = 10**MAX_COMMON_DENOMINATOR


class InstanceBuilder:
    """Collects vertices and edges, then buyers. `place` says where an item stands in the input."""

    def __init__(self, network_name: str = "the network") -> None:
        self.notices: list[str] = []
        self.network_name = network_name
        self._vertices: dict[Hashable, int] = {}
        self.directed = False
        """Whether the edges to come are one-way unless they say otherwise."""
        self.geographic = False
        """Whether what `locate` is given are degrees of longitude and latitude."""
        self._edges: dict[tuple[int, int, Terms | None], Hashable] = {}
        self._limits = PLAIN
        self._overruled: list[str] = []
        self._unlimited: dict[int, str] = {}
        self._coordinates: dict[int, tuple[float, float]] = {}
        self._buyers: list[Buyer] = []
        self._repeats: list[str] = []
        self._loops: list[str] = []
        self._denominators = dict[str, int]()
        self._amounts: dict[tuple[str, object], Fraction] = {}

    def add_vertex(self, label: object, place: str) -> int:
        try:
            return self._vertices.setdefault(label, len(self._vertices))
        except TypeError:
            raise InputError(f"{place}: {quote(label)} cannot name a vertex") from None

    def limit_prices(self, min_price: object, max_price: object) -> None:
        """Set the limits of the edges to come, where they lack their own. None is no limit."""
        self._limits = self._read_terms({"min_price": min_price, "max_price": max_price}, "limits")

    def locate(self, label: object, east: float, north: float, place: str) -> None:
        """Say where a vertex is drawn."""
        if math.isfinite(east) and math.isfinite(north):
            self._coordinates[self.add_vertex(label, place)] = (east, north)

    def add_edge(
        self,
        first: object,
        second: object,
        place: str,
        fields: Mapping[str, object] | None = None,
        key: Hashable = None,
    ) -> None:
        """Of `fields`, those in `TERM_NAMES` are read. A value of None is as good as absent."""
        u, v = self.add_vertex(first, place), self.add_vertex(second, place)
        terms = self._terms(fields or {}, place)
        if u == v:
            self._loops.append(place)
        elif (u, v, terms) in self._edges or (
            (v, u, terms) in self._edges and not (terms and terms.one_way)
        ):
            self._repeats.append(place)
        else:
            self._edges[u, v, terms] = key

    def add_buyer(
        self, source: object, target: object, budget: object, count: object, place: str
    ) -> None:
        if unlimited := is_unlimited(budget):
            self._unlimited[len(self._buyers)], budget = place, 0
        self._buyers.append(
            Buyer(
                self.vertex(source, place),
                self.vertex(target, place),
                self._amount(budget, "budget", place),
                self._amount(count, "count", place),
                unlimited,
            )
        )

    def fields(self) -> dict[str, Any]:
        """The arguments of `Instance`."""
        notices = list(self.notices)
        if self._repeats:
            notices.append(
                f"{plural(len(self._repeats), 'repeated edge')} merged with the first listing, "
                f"starting at {self._repeats[0]}"
            )
        if self._loops:
            notices.append(
                f"{plural(len(self._loops), 'edge')} from a vertex to itself left out, "
                f"starting at {self._loops[0]}"
            )
        if self._overruled:
            notices.append(
                f"the limits for all edges are ruled out by the own limits of "
                f"{plural(len(self._overruled), 'edge')}, which stand, "
                f"starting at {self._overruled[0]}"
            )
        labels, edges = tuple(self._vertices), tuple((u, v) for u, v, _ in self._edges)
        own, keys = [terms for _, _, terms in self._edges], tuple(self._edges.values())
        terms = tuple(each or PLAIN for each in own) if any(own) else ()
        buyers = sufficient_budgets(labels, edges, terms, tuple(self._buyers), self._unlimited)
        located = range(len(labels) if self._coordinates else 0)
        return {
            "labels": labels,
            "edges": edges,
            "buyers": buyers,
            "notices": tuple(notices),
            "terms": terms,
            "coordinates": tuple(map(self._coordinates.get, located)),
            "geographic": self.geographic,
            "multigraph_keys": () if None in keys else keys,
        }

    def notice_look_alikes(self) -> None:
        """Mention the first two vertices whose names differ by a slip of the hand."""
        seen: dict[str, Hashable] = {}
        for label in self._vertices:
            words = unicodedata.normalize("NFKC", str(label)).casefold().split()
            outline = " ".join(words).removesuffix(".0").removesuffix(".")
            if (twin := seen.setdefault(outline, label)) != label:
                self.notices.append(
                    f"{self.network_name}: {quote(twin)} and {quote(label)} look alike, "
                    "but are read as two vertices"
                )
                return

    def vertex(self, label: object, place: str) -> int:
        """The number of a vertex that has been added."""
        try:
            return self._vertices[label]
        except (KeyError, TypeError):
            hint = suggestion(str(label), map(str, self._vertices))
            if any(str(label) == str(known) for known in self._vertices):
                hint = f" One prints the same, but is no {type(label).__name__}."
            raise InputError(
                f"{place}: no vertex {quote(label)} in {self.network_name}.{hint}"
            ) from None

    def _terms(self, fields: Mapping[str, object], place: str) -> Terms | None:
        """None stands for a plain edge, which most are."""
        if not fields and not self.directed and self._limits is PLAIN:
            return None
        own = self._read_terms(fields, place, self.directed)
        terms = own.within(self._limits, has_minimum=fields.get("min_price") is not None)
        lowest = max(own.min_price, self._limits.min_price)
        if not (own.allows(lowest) and self._limits.allows(lowest)):
            self._overruled.append(place)
        return None if terms == PLAIN else terms

    def _read_terms(self, fields: Mapping[str, object], place: str, one_way: bool = False) -> Terms:
        if (flag := fields.get("one_way")) is not None:
            one_way = parse_flag(flag, f"{place}, one_way")
        amounts = {
            name: self._amount(value, name, place)
            for name in ("fixed_cost", "min_price", "max_price")
            if (value := fields.get(name)) is not None
        }
        terms = Terms(one_way, **amounts)
        terms.require_consistent(place)
        return PLAIN if terms == PLAIN else terms

    def _amount(self, value: object, kind: str, place: str) -> Fraction:
        """Large tables repeat a few amounts, so each text is read once."""
        if type(value) not in (str, int):
            return self._read_amount(value, kind, place)
        if (kind, value) not in self._amounts:
            self._amounts[kind, value] = self._read_amount(value, kind, place)
        return self._amounts[kind, value]

    def _read_amount(self, value: object, kind: str, place: str) -> Fraction:
        amount = parse_amount(value, f"{place}, {kind}")
        numerator, denominator = amount.as_integer_ratio()
        if numerator > _LARGEST or denominator > _LARGEST:
            raise InputError(
                f"{place}, {kind}: as a fraction it may have at most {MAX_MAGNITUDE} digits "
                "above the line and as many below"
            )
        self._denominators[kind] = math.lcm(self._denominators.get(kind, 1), denominator)
        if self._denominators[kind] > _FINEST:
            raise InputError(
                f"{place}, {kind}: the common denominator of the {kind}s passes "
                f"{MAX_COMMON_DENOMINATOR:,} digits. Round them to decimals."
            )
        return amount


def plural(number: int, noun: str) -> str:
    """As in "1 edge" and "2,000 edges"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known word nearest to `word`, or nothing if none is near."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    close = difflib.get_close_matches(word.casefold()[:200], by_folded, n=1)
    return f" Did you mean {quote(by_folded[close[0]])}?" if close else ""
