"""The JSON that the page's script draws from. Its size is linear in the input, paths included."""

import cmath
import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate

from ..model.certificate import Level
from ..model.errors import printable
from ..model.numbers import format_number
from ..reference.blocks import Block
from .facts import Facts
from .marks import edge_marks, hubs, name_sides
from .text import brief, is_exact, label, rounded, text_width


def page_data(facts: Facts) -> dict[str, object]:
    """Amounts are listed once, in order, and go by their rank. So the script never computes one."""
    tree, layout, evaluation = facts.tree, facts.layout, facts.evaluation
    instance = tree.instance
    edge_amounts = [
        {"price": price, "sales": sales, "revenue": revenue}
        for price, sales, revenue in zip(
            evaluation.prices, evaluation.sales, facts.edge_revenues, strict=True
        )
    ]
    buyer_amounts = [
        {"budget": buyer.budget, "count": buyer.count, "revenue": purchase.revenue}
        | ({} if purchase.cost is None else {"cost": purchase.cost})
        for buyer, purchase in zip(instance.buyers, evaluation.purchases, strict=True)
    ]
    rows = edge_amounts + buyer_amounts
    in_cents = {key for row in rows for key, amount in row.items() if amount.denominator > 1}

    def keyed(row: dict[str, Fraction]) -> dict[str, tuple[Fraction, bool]]:
        return {key: (amount, key in in_cents) for key, amount in row.items()}

    amounts = sorted({each for row in rows for each in keyed(row).values()})
    rank = {amount: number for number, amount in enumerate(amounts)}

    def ranks(row: dict[str, Fraction]) -> dict[str, int]:
        return {key: rank[amount] for key, amount in keyed(row).items()}

    vertices = [
        {"name": printable(name), "label": label(name), "at": _pair(point), "side": _degrees(side)}
        | {"height": tree.height.get(vertex), "seat": tree.main_block.get(vertex)}
        for vertex, (name, point, side) in enumerate(
            zip(instance.names, layout.vertices, name_sides(facts), strict=True)
        )
    ]
    edges = [
        {"u": u, "v": v, "line": _line(line), "at": _pair(mark.middle), "side": _degrees(mark.side)}
        | {"kind": mark.kind, "width": round(mark.width, 1), "brief": brief(row["revenue"])}
        | ranks(row)
        for (u, v), line, mark, row in zip(
            instance.edges, layout.edges, edge_marks(facts), edge_amounts, strict=True
        )
    ]
    buyers = [
        {"u": buyer.source, "v": buyer.target, "outcome": outcome, "cost": None} | ranks(row)
        for buyer, outcome, row in zip(instance.buyers, facts.outcomes, buyer_amounts, strict=True)
    ]
    levels = (facts.certificate.levels or ()) if facts.certificate else ()
    longest = max((text_width(label(name), 14) for name in instance.names), default=0)
    return {
        "size": _pair(layout.size),
        "margin": round(min(max(longest, 30), 110)) + 10,
        "amounts": [_spellings(*amount) for amount in amounts],
        "vertices": vertices,
        "hubs": sorted(hubs(facts)),
        "edges": edges,
        "rings": [_line(ring) for ring in layout.rings],
        "blocks": [_block(block, evaluation.prices) for block in tree.blocks],
        "buyers": buyers,
        "levels": [_level(facts, level, number) for number, level in enumerate(levels, start=1)],
    }


def _spellings(amount: Fraction, cents: bool) -> list[str]:
    shown = rounded(amount, cents)
    return [shown] if is_exact(shown, amount) else [shown, format_number(amount)]


def _pair(point: complex) -> tuple[float, float]:
    return round(point.real, 3), round(point.imag, 3)


def _line(points: Iterable[complex]) -> list[tuple[float, float]]:
    return [_pair(point) for point in points]


def _degrees(direction: complex) -> int:
    return round(math.degrees(cmath.phase(direction)))


def _block(block: Block, prices: Sequence[Fraction]) -> dict[str, object]:
    """`reach[i]` is the last place to which a buyer goes from place i by the edges between.

    As in `evaluate`, she takes the cheaper way round, then the one with fewer edges, then this one.
    """
    reach = [1]
    if block.is_cycle:
        costs = accumulate((prices[edge] for edge in block.edges), initial=Fraction(0))
        doubled = [(2 * cost, 2 * place) for place, cost in enumerate(costs)]
        whole, size = doubled[-1][0] / 2, len(block.edges)
        reach = [bisect_right(doubled, (cost + whole, hops + size)) - 1 for cost, hops in doubled]
    return {"top": block.top, "edges": block.edges, "reach": reach}


def _level(facts: Facts, level: Level, number: int) -> dict[str, object]:
    """What the certificate says of a level, less whatever the instance does not have."""
    instance = facts.tree.instance
    vertex_of = {name: vertex for vertex, name in enumerate(instance.names)}
    strays = sum(name not in vertex_of for name in level.border or ())

    def known(numbers: Sequence[int], count: int = len(instance.edges)) -> list[int]:
        nonlocal strays
        kept = [number for number in numbers if 0 <= number < count]
        strays += len(numbers) - len(kept)
        return kept

    shown = {
        "fragments": [known(fragment) for fragment in level.fragments],
        "segments": [known(segment) for segment in level.segments or ()],
        "skeleton": known(level.skeleton or ()),
        "buyers": known(level.buyers or (), len(instance.buyers)),
        "border": [vertex_of[name] for name in level.border or () if name in vertex_of],
    }
    checks = enumerate(facts.checks.checks if facts.checks else ())
    verdicts = [(i, c.name, status) for i, c in checks for j, status in c.levels if j == number]
    return shown | {"verdicts": verdicts, "strays": strays}
