"""The JSON that the page's script draws from."""

import cmath
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ...model.certificate import Level
from ...model.errors import printable
from ...model.numbers import format_number
from ...model.terms import Terms
from ..facts import Facts
from ..marks import edge_marks, hubs, landmarks, name_margin, name_sides
from ..text import brief, is_exact, label, rounded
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
    levels = (facts.certificate.levels or ()) if facts.certificate else ()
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
        "levels": [_level(facts, level, number) for number, level in enumerate(levels, start=1)],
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


def _level(facts: Facts, level: Level, number: int) -> dict[str, object]:
    """What the certificate says of a level, less whatever the instance does not have."""
    instance = facts.instance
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
