"""The JSON that the page's script draws from."""

import cmath
import math
from collections.abc import Iterable
from fractions import Fraction

from ...model.errors import printable
from ...model.numbers import format_number
from ...model.terms import Terms
from ..facts import Facts
from ..marks import edge_marks, hubs, landmarks, name_margin, name_sides
from ..text import brief, is_exact, label, rounded
from .levels import level_data
from .routes import routes


def page_data(facts: Facts) -> dict[str, object]:
    """Amounts are listed once, in order, and go by their rank. So the script never computes one."""
    instance, layout, evaluation = facts.instance, facts.layout, facts.evaluation
    edge_amounts = [
        {"price": price, "sales": sales, "revenue": revenue} | _terms(instance.terms_of(edge))
        for edge, (price, sales, revenue) in enumerate(
            zip(evaluation.prices, evaluation.sales, facts.edge_revenues, strict=True)
        )
    ]
    buyer_amounts = [
        {"count": buyer.count, "revenue": purchase.revenue}
        | ({} if buyer.unlimited else {"budget": buyer.budget})
        | ({} if purchase.cost is None else {"cost": purchase.cost})
        for buyer, purchase in zip(instance.buyers, evaluation.purchases, strict=True)
    ]
    rows = edge_amounts + buyer_amounts
    in_cents = {key for row in rows for key, amount in row.items() if amount.denominator > 1}

    def keyed(key: str, amount: Fraction) -> tuple[int, int, bool]:
        """Quicker to hash than a fraction."""
        return amount.numerator, amount.denominator, key in in_cents

    distinct = {keyed(*item): item[1] for row in rows for item in row.items()}
    amounts = sorted(distinct, key=lambda each: (each[0] // each[1], distinct[each], each[2]))
    rank = {amount: number for number, amount in enumerate(amounts)}

    def ranks(row: dict[str, Fraction]) -> dict[str, int]:
        return {key: rank[keyed(key, amount)] for key, amount in row.items()}

    names = [instance.names[facts.stations.get(v, v)] for v in range(len(instance.labels))]
    vertices = [
        {"name": printable(name), "label": label(name), "at": _pair(point), "side": _degrees(side)}
        | ({"station": facts.stations[vertex]} if vertex in facts.stations else {})
        | ({"charge": facts.charges[vertex]} if vertex in facts.charges else {})
        for vertex, (name, point, side) in enumerate(
            zip(names, layout.vertices, name_sides(facts), strict=True)
        )
    ]
    edges = [
        {"u": u, "v": v, "line": _line(line), "at": _pair(mark.middle), "side": _degrees(mark.side)}
        | {"kind": mark.kind, "width": round(mark.width, 1), "brief": brief(row["revenue"])}
        | ({"arrow": (*_pair(mark.arrow[0]), _degrees(mark.arrow[1]))} if mark.arrow else {})
        | ranks(row)
        for (u, v), line, mark, row in zip(
            instance.edges, layout.edges, edge_marks(facts), edge_amounts, strict=True
        )
    ]
    buyers = [
        {"u": buyer.source, "v": buyer.target, "outcome": outcome, "cost": None} | ranks(row)
        for buyer, outcome, row in zip(instance.buyers, facts.outcomes, buyer_amounts, strict=True)
    ]
    return {
        "size": _pair(layout.size),
        "margin": round(name_margin(facts)) + 10,
        "amounts": [_spellings(distinct[amount], amount[2]) for amount in amounts],
        "vertices": vertices,
        "hubs": sorted(hubs(facts)),
        "landmarks": landmarks(facts),
        "edges": edges,
        "rings": [_line(ring) for ring in layout.rings],
        "routes": routes(facts),
        "buyers": buyers,
        "levels": [level_data(facts, number + 1) for number in range(facts.level_count)],
    }


def _terms(terms: Terms) -> dict[str, Fraction]:
    return {name: value for name, value in terms.given().items() if isinstance(value, Fraction)}


def _spellings(amount: Fraction, cents: bool) -> list[str]:
    shown = rounded(amount, cents)
    return [shown] if is_exact(shown, amount) else [shown, format_number(amount)]


def _pair(point: complex) -> tuple[float, float]:
    return round(point.real, 3), round(point.imag, 3)


def _line(points: Iterable[complex]) -> list[tuple[float, float]]:
    return [_pair(point) for point in points]


def _degrees(direction: complex) -> int:
    return round(math.degrees(cmath.phase(direction)))
