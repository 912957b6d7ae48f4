"""The LP relaxation of a node, with constraint generation, and the leaf that its duals make.

Its variables are the prices, and the cost of each subpath that has a choice of paths. Such a cost
is at most that of every path, and at least that of the edges which all open paths share. Each of
these *comparisons* is a form, the prices of some edges less the cost, and joins when needed. The
objective is the sum of the concave envelopes of the pairs' revenues.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ...model.cases import Leaf, Split
from .envelope import FINE, envelope
from .params import BranchAndBoundParams
from .problem import PathModel
from .routes import Dominance, OpenPaths, PriceBox
from .simplex import Concave, DualSimplex

Comparison: TypeAlias = tuple[int, frozenset[int]]


class CostRange(NamedTuple):
    """A pair costs over `above`, and from `least` to `most`. At least `fixed` of it is not paid."""

    above: int
    least: int
    most: int
    fixed: int


@dataclass(slots=True)
class NodeLP:
    lp: DualSimplex
    box: PriceBox
    closed: int
    """The paths that are not the route of their subpath."""
    ranges: list[CostRange]
    comparisons: list[Comparison]
    """The LP's forms after those of the pairs."""


class Relaxation:
    """A `Split` here names an edge by its place in `model.edges`, and a price in units."""

    def __init__(self, model: PathModel, paths: OpenPaths, params: BranchAndBoundParams) -> None:
        self.model, self.paths, self.params = model, paths, params
        forked = [part for part, own in enumerate(model.paths) if len(own) > 1]
        self.variable_of = {part: len(model.low) + n for n, part in enumerate(forked)}
        self.variables = len(model.low) + len(forked)
        self.pair_forms = range(self.variables, self.variables + len(model.pairs))
        self.forms = self.pair_forms.stop + params.rows_per_subpath * len(forked)
        """About as many as an LP has."""
        self.offsets = [
            sum(model.paths[part][0].fixed for part in parts if part not in self.variable_of)
            for parts in model.pairs
        ]
        """What each pair costs beyond the value of its form."""
        self._row_at = {s.row: (n, s.budget) for n, curve in enumerate(model.curves) for s in curve}
        self._path_at = {(n, frozenset(p.edges)): p for n in forked for p in model.paths[n]}
        self._dearest = {n: max(path.cost(model.high) for path in model.paths[n]) for n in forked}
        self._is_complete = all(len(own) <= 2 for own in model.paths)
        """Whether every path's comparison is there from the start. None is then ever dropped."""
        self._dominance = Dominance(model) if model.tolls_only else None
        self._envelope = lru_cache(50_000)(self._new_envelope)

    def root(self) -> NodeLP:
        model = self.model
        box = PriceBox(tuple(model.low), tuple(model.high), (False,) * len(model.low))
        limits = [*zip(box.low, box.high, strict=True), *((0, n) for n in self._dearest.values())]
        node, forms = NodeLP(DualSimplex(limits, len(model.pairs)), box, 0, [], []), []
        for pair, parts in enumerate(model.pairs):
            fixed = self._fixed(0, pair)
            node.ranges.append(CostRange(-1, fixed, model.most[pair], fixed))
            terms = (
                [self.variable_of[n]] if n in self.variable_of else model.paths[n][0].edges
                for n in parts
            )
            curve = self._envelope(pair, node.ranges[pair])
            assert curve is not None, "a pair costs at least its fixed cost"
            forms.append(({variable: 1 for term in terms for variable in term}, curve))
        node.lp.add(forms)
        self._compare(node, [key for key in self._path_at if len(model.paths[key[0]]) == 2])
        self._compare(node, self._floors(node, self.variable_of))
        root = self._propagated(node, node.box, 0, node.ranges.copy())
        assert root is not None, "some prices are allowed"
        return root

    def solve(self, node: NodeLP, cutoff: Fraction, may_step: Callable[[], bool]) -> bool:
        """As `DualSimplex.solve`. Every path that undercuts its subpath's cost joins on the way."""
        while node.lp.solve(cutoff, may_step, self.params.stalled_pivots):
            if self._is_complete or not may_step():
                return True
            values = node.lp.values[: self.variables].tolist()
            routes = self.model.routes(values[: len(self.model.low)], node.lp.scale)
            cheaper = [
                (part, frozenset(routes[part][1].edges))
                for part, variable in self.variable_of.items()
                if routes[part][0] < values[variable]
            ]
            if not cheaper:
                self._drop_inactive(node)
                return True
            self._compare(node, cheaper)
        return False

    def child(self, node: NodeLP, split: Split, holds: bool) -> NodeLP | None:
        """Not yet solved. None if it is empty on its face."""
        box, closed, ranges = node.box, node.closed, node.ranges.copy()
        if split.buyer is not None:
            pair, budget = self._row_at[split.buyer]
            ranges[pair] = ranges[pair]._replace(**{"most" if holds else "above": budget})
        elif split.leg is not None:
            closed |= self.paths.closed_by(split.leg, split.edge, holds)
        else:
            assert split.edge is not None
            assert split.steps is not None
            low, high, strict = list(box.low), list(box.high), list(box.strict)
            step = self.model.step
            if holds:
                high[split.edge] = split.steps * (step or 1)
            else:
                low[split.edge] = (split.steps + 1) * step if step else split.steps
                strict[split.edge] = not step
            box = PriceBox(tuple(low), tuple(high), tuple(strict))
        return self._propagated(node, box, closed, ranges)

    def leaf(self, node: NodeLP) -> Leaf:
        """Only the weights of pairs, and of paths that are not known to be routes, need be told."""
        weights, denominator = node.lp.proof()
        denominator *= FINE * self.model.count_scale
        pairs = [weights.get(form, 0) for form in self.pair_forms]
        paths = []
        for form, weight in weights.items():
            if weight > 0 and form >= self.pair_forms.stop:
                part, _ = key = node.comparisons[form - self.pair_forms.stop]
                path = self._path_at.get(key)
                if path and path != self.paths.of(node.closed, part).path:
                    paths.append((part, path.place, weight))
        common = math.gcd(denominator, *pairs, *(weight for _, _, weight in paths)) or 1
        return Leaf(
            trips=tuple([weight // common for weight in pairs]),
            paths=tuple([(part, place, weight // common) for part, place, weight in paths]),
            denominator=denominator // common,
        )

    def _propagated(
        self, parent: NodeLP, box: PriceBox, closed: int, ranges: list[CostRange]
    ) -> NodeLP | None:
        """A copy of `parent` with these limits, and with all that the checker infers from them."""
        if self._dominance:
            closed, costs = self._dominance.within(box, closed)
        masks, newly = self.paths.masks, closed & ~parent.closed
        changed = {part for part in self.variable_of if masks[part] & newly}
        if any(not masks[part] & ~closed for part in changed):
            return None
        if self._dominance:
            for pair, ((least, strict, most), old) in enumerate(zip(costs, ranges, strict=True)):
                above = max(old.above, least) if strict else old.above
                ranges[pair] = CostRange(above, least, min(old.most, most), old.fixed)
                if pair in self.variable_of and (least != old.least or box.low != parent.box.low):
                    changed.add(pair)
        if self.model.most_fixed:
            for pair, parts in enumerate(self.model.pairs):
                if not changed.isdisjoint(parts):
                    ranges[pair] = CostRange(*ranges[pair][:3], self._fixed(closed, pair))

        node = replace(parent, lp=parent.lp.copy(), box=box, closed=closed, ranges=ranges)
        node.comparisons = parent.comparisons.copy()
        for edge, limits in enumerate(zip(box.low, box.high, strict=True)):
            if limits != (parent.box.low[edge], parent.box.high[edge]):
                node.lp.reshape(edge, Concave.flat(*limits))
        self._compare(node, self._floors(node, sorted(changed)))
        for pair, (new, old) in enumerate(zip(ranges, parent.ranges, strict=True)):
            if new != old:
                if (curve := self._envelope(pair, new)) is None:
                    return None
                node.lp.reshape(self.pair_forms[pair], curve)
        return node

    def _floors(self, node: NodeLP, subpaths: Iterable[int]) -> list[Comparison]:
        """The comparisons that bound their costs from below, where those say something."""
        floors = ((part, self.paths.of(node.closed, part).shared) for part in subpaths)
        has_constant = self.model.most_fixed and not self.model.tolls_only
        return [floor for floor in floors if floor[1] or has_constant]

    def _compare(self, node: NodeLP, comparisons: Iterable[Comparison]) -> None:
        """Add or tighten them. Where the node sets no limit, the variables' own imply one."""
        forms = []
        for key in comparisons:
            part, edges = key
            path, known = self._path_at.get(key), self.paths.of(node.closed, part)
            low = -path.fixed if path else -self._dearest[part]
            if not edges <= known.shared:
                high = sum(self.model.high[edge] for edge in edges)
            elif self._dominance:
                high = sum(node.box.low[edge] for edge in edges) - node.ranges[part].least
            else:
                high = -known.fixed
            curve = Concave.flat(low, high)
            if key not in node.comparisons:
                forms.append(({**dict.fromkeys(edges, 1), self.variable_of[part]: -1}, curve))
                node.comparisons.append(key)
            elif (
                node.lp.curves[form := self.pair_forms.stop + node.comparisons.index(key)] != curve
            ):
                node.lp.reshape(form, curve)
        node.lp.add(forms)

    def _drop_inactive(self, node: NodeLP) -> None:
        if len(node.lp.curves) > self.forms:
            active, start = set(node.lp.active), self.pair_forms.stop
            kept = {
                form: key
                for form, key in enumerate(node.comparisons, start)
                if form in active or key[1] == self.paths.of(node.closed, key[0]).shared
            }
            node.lp.keep([*range(start), *kept])
            node.comparisons = list(kept.values())

    def _fixed(self, closed: int, pair: int) -> int:
        return sum(self.paths.of(closed, part).fixed for part in self.model.pairs[pair])

    def _new_envelope(self, pair: int, costs: CostRange) -> Concave | None:
        above, least, most, fixed = costs
        least = max(least, fixed, above if self.model.step is None else above + 1)
        steps = [step for step in self.model.curves[pair] if step.budget > above]
        return envelope(steps, least, most, fixed, self.offsets[pair]) if least <= most else None
