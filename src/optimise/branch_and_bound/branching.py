"""Branching candidates at the optimum of a node's LP, and their pseudocosts."""

from bisect import bisect_left

from ...model.cases import Split
from .envelope import FINE
from .problem import ListedPath
from .relaxation import NodeLP, Relaxation
from .routes import OpenPaths


def candidates(
    relaxation: Relaxation, node: NodeLP, routes: list[tuple[int, ListedPath]], revenues: list[int]
) -> dict[Split, float]:
    """Statements that the LP leaves undecided, each with the revenue that it overstates by that.

    There is one at least, unless its prices are allowed and earn all that it claims.
    """
    model, values, scale = relaxation.model, node.lp.values.tolist(), node.lp.scale
    found: dict[Split, float] = {}
    errors: dict[int, float] = {}
    for pair, form in enumerate(relaxation.pair_forms):
        claimed = node.lp.curves[form].at(values[form], scale)
        if (error := claimed - revenues[pair] * FINE) <= 0:
            continue
        above, _, most, fixed = node.ranges[pair]
        total = values[form] + relaxation.offsets[pair] * scale
        buying, row = 0, None
        for budget, buyers, its_row in model.curves[pair]:
            if budget <= above:
                break
            if budget < most:
                row = its_row
            if budget * scale < total:
                break
            buying = buyers
        if row is not None and (gain := claimed - buying * (total - fixed * scale) * FINE) > 0:
            found[Split(buyer=row)] = gain / scale
        for part in model.pairs[pair]:
            errors[part] = errors.get(part, 0) + error / scale

    for part, share in errors.items():
        known, (paid, route) = relaxation.paths.of(node.closed, part), routes[part]
        if known.forks:
            assumed = values[relaxation.variable_of[part]]
            if paid > assumed or route.fixed > known.fixed:
                edge = _best_fork(relaxation.paths, node.closed, part, values, assumed)
                found[Split(leg=part, edge=edge)] = share

    if model.tolls_only and found:
        spatial = _bisections(relaxation, node, errors)
        crowded = len(found) >= relaxation.params.spatial_candidates
        found = spatial if spatial and crowded else found | spatial
    if model.step is not None and not found:
        for edge in range(len(model.low)):
            steps, rest = divmod(values[edge], model.step * scale)
            if rest:
                found[Split(edge=edge, steps=steps)] = 1.0
    return found


def _best_fork(paths: OpenPaths, closed: int, part: int, prices: list[int], assumed: int) -> int:
    """The edge whose two sides most force the subpath's cost above what the LP has `assumed`."""
    forks = paths.of(closed, part).forks

    def force(edge: int) -> tuple[int, int]:
        sides = paths.among(part, forks[edge]), paths.of(closed | forks[edge], part)
        takes, avoids = (sum(map(prices.__getitem__, side.shared)) for side in sides)
        least = assumed // 10 + 1
        product = (max(takes - assumed, 0) + least) * (max(avoids - assumed, 0) + least)
        return product, takes + avoids

    return next(iter(forks)) if len(forks) == 1 else max(forks, key=force)


def _bisections(
    relaxation: Relaxation, node: NodeLP, errors: dict[int, float]
) -> dict[Split, float]:
    """Spatial branching, at the tie nearest the middle of a toll's range.

    A pair's error is shared among its tolls by the widths of their ranges.
    """
    model, (low, high, strict) = relaxation.model, node.box
    widths = [b - a + (not is_over) for a, b, is_over in zip(low, high, strict, strict=True)]
    shares = [0.0] * len(low)
    for part, error in errors.items():
        tolls = relaxation.paths.of(node.closed, part).edges
        error /= sum(widths[edge] for edge in tolls)
        for edge in tolls:
            shares[edge] += error * widths[edge]
    found = {}
    for edge, ties in enumerate(model.ties):
        inside = ties[bisect_left(ties, low[edge] + strict[edge]) : bisect_left(ties, high[edge])]
        if inside and shares[edge]:
            _, price = min((abs(2 * tie + 1 - low[edge] - high[edge]), tie) for tie in inside)
            found[Split(edge=edge, steps=price // (model.step or 1))] = shares[edge]
    return found


class Pseudocosts:
    """How far each branching has lowered its children's bounds, per unit of overstated revenue."""

    def __init__(self) -> None:
        self._sums: dict[object, tuple[int, float, float]] = {}

    def trials(self, split: Split) -> int:
        return self._sums.get(_kind(split), (0,))[0]

    def expected(self, split: Split, error: float) -> tuple[float, float]:
        trials, holds, fails = self._sums.get(_kind(split), (1, 1, 1))
        return error * holds / trials, error * fails / trials

    def note(self, split: Split, error: float, holds: float, fails: float) -> None:
        trials, held, failed = self._sums.get(_kind(split), (0, 0, 0))
        self._sums[_kind(split)] = trials + 1, held + holds / error, failed + fails / error


def _kind(split: Split) -> object:
    return split.buyer, split.leg, split.edge
