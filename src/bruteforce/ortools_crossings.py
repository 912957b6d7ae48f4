"""The part of the mixed-integer model that finds what it costs to cross each block.

A cycle in the paper's model needs one binary, for the cheaper arc. Any other leg has a binary for
each listed path, or for each link of its maze. What the chosen path pays on an edge is then the
product of a price and a binary, in McCormick's inequalities, and no path may be cheaper than it.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from ortools.math_opt.python import mathopt

from .legs import Arc, Leg, Link, Maze, cheapest, detours, total
from .market import Market
from .ranges import Ranges

Values: TypeAlias = Mapping[mathopt.Variable, float]
_Users: TypeAlias = dict[int, list[mathopt.Variable]]
"""For each edge, the binaries that put it on the path."""


@dataclass(frozen=True)
class Crossing:
    cost: mathopt.LinearBase
    fixed_cost: mathopt.LinearBase | float
    most: float
    """The cost at the highest prices."""
    taken: Callable[[Values], Arc]


class Crossings:
    """One `Crossing` for each leg, shared by all who cross it."""

    def __init__(
        self,
        model: mathopt.Model,
        market: Market,
        ranges: Ranges,
        prices: Sequence[mathopt.Variable],
    ) -> None:
        self._model, self._ranges, self._prices = model, ranges, prices
        self._require = model.add_linear_constraint
        self._fixed, self._is_plain = market.fixed_costs, not market.problem.instance.terms
        self._lowest = [cost + low for cost, low in zip(self._fixed, ranges.low, strict=True)]
        self._highest = [cost + high for cost, high in zip(self._fixed, ranges.high, strict=True)]
        self._highs = list(map(ranges.scaled, self._highest))
        self._takes_second: dict[tuple[Arc, ...], mathopt.Variable] = {}
        self._potentials: dict[tuple[int, tuple[Link, ...]], dict[int, mathopt.Variable]] = {}
        self.made: dict[Leg, Crossing] = {}
        self.chooses_paths = False
        """Whether some leg needs more than the one binary of a cycle."""

    def of(self, leg: Leg) -> Crossing:
        if leg not in self.made:
            if isinstance(leg, Maze):
                self.made[leg] = self._by_flow(leg)
            elif len(leg) == 1:
                self.made[leg] = self._by_only_arc(leg[0])
            elif len(leg) == 2 and self._is_plain:
                self.made[leg] = self._round_cycle(leg)
            else:
                self.made[leg] = self._by_paths(leg)
        return self.made[leg]

    def order_nested_arcs(self) -> None:
        """If an arc is the cheaper way round a cycle, so is every arc inside it.

        That holds for ties too, if they go to the arc without the cycle's lowest edge.
        """
        cycles = defaultdict(list)
        for leg, second in self._takes_second.items():
            for arc, taken in zip(leg, (1 - second, second), strict=True):
                cycles[frozenset(leg[0] + leg[1])].append((frozenset(arc), taken))
        for arcs in cycles.values():
            arcs.sort(key=lambda pair: len(pair[0]))
            for inner, inner_taken in arcs:
                nearest: list[frozenset[int]] = []
                for outer, outer_taken in arcs:
                    if inner < outer and not any(between < outer for between in nearest):
                        nearest.append(outer)
                        self._require(outer_taken <= inner_taken)

    def _by_only_arc(self, arc: Arc) -> Crossing:
        return Crossing(self._cost(arc), self._fixed_cost(arc), self._most(arc), lambda _: arc)

    def _round_cycle(self, leg: tuple[Arc, ...]) -> Crossing:
        most = min(map(self._most, leg))
        cheaper, second = self._model.add_variable(lb=0, ub=most), self._model.add_binary_variable()
        for arc, untaken in zip(leg, (second, 1 - second), strict=True):
            cost = self._cost(arc)
            self._require(cheaper <= cost)
            self._require(cheaper >= cost - self._most(arc) * untaken)
        self._takes_second[leg] = second
        return Crossing(cheaper, 0.0, most, lambda values: leg[round(values[second])])

    def _by_paths(self, leg: tuple[Arc, ...]) -> Crossing:
        binaries = {arc: self._model.add_binary_variable() for arc in leg}
        self._require(mathopt.fast_sum(binaries.values()) == 1)
        users: _Users = defaultdict(list)
        for arc, binary in binaries.items():
            for edge in arc:
                users[edge].append(binary)
        crossing = self._paying(
            leg, users, lambda values: max(leg, key=lambda a: values[binaries[a]])
        )
        for arc in leg:
            self._require(crossing.cost <= self._cost(arc))
        return crossing

    def _by_flow(self, maze: Maze) -> Crossing:
        """Besides a path, the flow may run round loops, but only round those that cost nothing."""
        flows = {link: self._model.add_binary_variable() for link in maze.links}
        users: _Users = defaultdict(list)
        gains: dict[int, list[mathopt.LinearBase]] = defaultdict(list)
        for (u, v, edge), flow in flows.items():
            users[edge].append(flow)
            gains[u].append(-flow)
            gains[v].append(flow)
        for v, terms in gains.items():
            self._require(mathopt.fast_sum(terms) == (v == maze.exit) - (v == maze.entry))

        def taken(values: Values) -> Arc:
            used = [link for link, flow in flows.items() if values[flow] > 0.5]
            paths: dict[int, Arc] = {maze.entry: ()}
            for _ in used:
                paths |= {v: (*paths[u], e) for u, v, e in used if u in paths and v not in paths}
            return paths[maze.exit]

        crossing = self._paying(maze, users, taken)
        self._require(crossing.cost <= self._potentials_in(maze)[maze.exit])
        return crossing

    def _potentials_in(self, maze: Maze) -> dict[int, mathopt.Variable]:
        """For each vertex, at most its distance from the entry."""
        if (maze.entry, maze.links) not in self._potentials:
            potentials: dict[int, mathopt.Variable] = defaultdict(
                lambda: self._model.add_variable(lb=0)
            )
            potentials[maze.entry] = self._model.add_variable(lb=0, ub=0)
            for u, v, edge in maze.links:
                self._require(potentials[v] <= potentials[u] + self._cost((edge,)))
            self._potentials[maze.entry, maze.links] = potentials
        return self._potentials[maze.entry, maze.links]

    def _paying(self, leg: Leg, users: _Users, taken: Callable[[Values], Arc]) -> Crossing:
        self.chooses_paths = True
        scaled, ranges = self._ranges.scaled, self._ranges
        least, most = cheapest(leg, self._lowest), cheapest(leg, self._highest)
        extras = detours(leg, self._lowest)
        costs: list[mathopt.LinearBase] = []
        fixed_costs = []
        for edge, binaries in users.items():
            used = mathopt.fast_sum(binaries)
            costs.append(scaled(self._lowest[edge]) * used)
            fixed_costs.append(scaled(self._fixed[edge]) * used)
            if width := ranges.high[edge] - ranges.low[edge]:
                # `paid` is the price's rise over its lowest if the edge is used, and otherwise 0.
                rise = self._prices[edge] - scaled(ranges.low[edge])
                room = most - least - extras[edge] if edge in extras else Fraction(0)
                paid = self._model.add_variable(lb=0)
                self._require(paid <= scaled(min(width, room)) * used)
                self._require(paid <= rise)
                self._require(paid >= rise - scaled(width) * (1 - used))
                costs.append(paid)
        cost = self._model.add_variable(lb=scaled(least), ub=scaled(most))
        self._require(cost == mathopt.fast_sum(costs))
        return Crossing(cost, mathopt.fast_sum(fixed_costs), scaled(most), taken)

    def _cost(self, arc: Arc) -> mathopt.LinearBase:
        return mathopt.fast_sum([*(self._prices[edge] for edge in arc), self._fixed_cost(arc)])

    def _fixed_cost(self, arc: Arc) -> float:
        return 0.0 if self._is_plain else self._ranges.scaled(total(arc, self._fixed))

    def _most(self, arc: Arc) -> float:
        return sum(self._highs[edge] for edge in arc)
