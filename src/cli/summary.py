"""The summaries that `solve`, `exact` and `evaluate` print, and the same figures as JSON."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

import click

from ..model.builder import plural
from ..model.demand.places import place_names
from ..model.evaluation import Evaluation
from ..model.numbers import format_gap, format_number, format_short
from ..model.result import Result
from ..model.terms import Terms
from .terminal import print_table

if TYPE_CHECKING:
    from ..api.study import Study

_PRICE_WIDTH = 24
"""A price is copied from the screen, and rounding can lose its tie, so it gets more room."""

_Line: TypeAlias = tuple[str, str]
"""A label and its text."""


def print_result(result: Result, study: "Study", remarks: Iterable[_Line] = ()) -> None:
    """The prices, the revenue against the upper bound, any `remarks` on that, and the study."""
    _print_prices(result)
    _print_lines(
        ("method", result.method),
        ("revenue", format_short(result.revenue)),
        ("upper bound", format_short(result.upper_bound)),
        ("gap", format_gap(result.gap)),
        *remarks,
        *_buyer_lines(study),
        *_budget_lines(study),
    )
    _print_advice(study)


def print_evaluation(outcome: Evaluation, study: "Study") -> None:
    """The buyer rows, of which beside free roads only those that pay, and then the study."""
    instance, names = outcome.instance, place_names(outcome.instance)
    shows_all = not any(map(_is_free, instance.terms))
    rows = [
        (
            names[buyer.source],
            names[buyer.target],
            "unlimited" if buyer.unlimited else format_short(buyer.budget),
            format_short(buyer.count),
            "no path" if purchase.cost is None else format_short(purchase.cost),
            "yes" if purchase.buys else "no",
            format_short(purchase.revenue),
        )
        for buyer, purchase in zip(instance.buyers, outcome.purchases, strict=True)
        if shows_all or purchase.revenue or not purchase.buys
    ]
    print_table(("source", "target", "budget", "count", "cost", "buys", "revenue"), rows, "<<>>><>")
    if hidden := len(instance.buyers) - len(rows):
        click.echo(f"not shown: {plural(hidden, 'row')} of buyers who travel and pay no toll")
    revenue = ("revenue", format_short(outcome.revenue))
    _print_lines(*_buyer_lines(study), revenue, *_budget_lines(study))
    _print_advice(study)


def study_document(study: "Study") -> dict[str, object]:
    """Exact amounts as text, under "totals" and "sensitivity"."""
    totals, found = study.totals, study.sensitivity
    buying, trips = totals.buying, totals.trips
    figures = {
        "revenue_share": study.revenue / totals.budgets if totals.budgets else None,
        "trip_share": buying / trips if trips and buying is not None else None,
        "revenue_on_lines": study.on_lines,
    }
    sensitivity: dict[str, object] | None = None
    if found:
        sensitivity = _written(unit=found.unit, rounded=found.rounded, raised=found.raised)
        sensitivity["discount"] = found.discount and _written(**vars(found.discount))
    return {"totals": _written(**vars(totals), **figures), "sensitivity": sensitivity}


def _written(**amounts: Fraction | None) -> dict[str, object]:
    return {key: None if a is None else format_number(a) for key, a in amounts.items()}


def _print_prices(result: Result) -> None:
    instance, names = result.instance, place_names(result.instance)
    rows, charges, access = [], [], set(instance.access_edges)
    for edge, ((u, v), price) in enumerate(zip(instance.edges, result.prices, strict=True)):
        if edge in access:
            charges.append((instance.names[u], format_short(price, _PRICE_WIDTH)))
        elif not _is_free(terms := instance.terms_of(edge)):
            rows.append((names[u], names[v], format_short(price, _PRICE_WIDTH), _terms(terms)))
    print_table(("u", "v", "price", "terms" if instance.terms else ""), rows, "<<<<")
    if free := len(instance.edges) - len(rows) - len(charges):
        click.echo(f"not shown: {plural(free, 'free road')}")
    if charges:
        click.echo()
        print_table(("station", "access charge"), charges, "<<")


def _is_free(terms: Terms) -> bool:
    return terms.max_price == 0


def _terms(terms: Terms) -> str:
    return ", ".join(
        f"{name} {format_short(value)}" if isinstance(value, Fraction) else name
        for name, value in terms.given().items()
    )


def _print_lines(*lines: _Line) -> None:
    click.echo()
    width = max(len(label) for label, _ in lines)
    for label, text in lines:
        click.echo(f"{label:{width}}  {text}")


def _buyer_lines(study: "Study") -> Iterator[_Line]:
    buying, paying, trips = study.totals.buying, study.totals.paying, study.totals.trips
    if buying is None or paying is None:
        return
    is_elastic, all_travel = bool(study.instance.observed), study.totals.budgets is None

    def counted(part: Fraction, whole: Fraction, wording: str = "{} of {} trips") -> str:
        share = f" ({_percent(part / whole)})" if whole else ""
        return wording.format(format_short(part, width=0), format_short(whole, width=0)) + share

    if is_elastic:
        yield "buying", counted(buying, trips, "{}, against {} trips today")
    elif not all_travel or buying != trips:
        yield "buying", counted(buying, trips)
    if all_travel or any(map(_is_free, study.instance.terms)):
        yield "paying", f"{counted(paying, buying if is_elastic else trips)} pay a toll"


def _budget_lines(study: "Study") -> Iterator[_Line]:
    if not (budgets := study.totals.budgets):
        return
    share, total = _percent(study.revenue / budgets), format_short(budgets)
    if _has_fares(study) and study.instance.observed:
        yield "today", f"the revenue is {share} of today's, which the budgets put at {total}"
    else:
        yield "budgets", f"{total} in all, and the revenue is {share} of that"


def _has_fares(study: "Study") -> bool:
    """Whether a budget can be a fare. Beside fixed costs it is more than what the seller gets."""
    return not any(terms.fixed_cost for terms in study.instance.terms)


def _print_advice(study: "Study") -> None:
    for sentences in (_on_demand(study), _on_sensitivity(study)):
        if paragraph := "\n".join(sentences):
            click.echo(f"\n{paragraph}")


def _on_demand(study: "Study") -> Iterator[str]:
    if study.on_lines is not None:
        yield "Demand was cut into steps. On the straight lines themselves,"
        yield f"these prices earn {_earned(study.on_lines, study)}."
    elif (
        _has_fares(study)
        and not study.instance.observed
        and study.revenue < (study.totals.budgets or 0)
    ):
        yield "If the budgets are today's fares, no prices can earn more than today."
        yield "--elasticity lets some riders pay more than they do now."


def _on_sensitivity(study: "Study") -> Iterator[str]:
    from ..api.study import is_notable

    if (found := study.sensitivity) is None:
        yield "There was no time to try rounding these prices; `cactoll evaluate` does."
        return

    unit = format_number(found.unit)
    rounding_loses, rising_loses = (
        is_notable(study.revenue, changed) for changed in (found.rounded, found.raised)
    )
    if rounding_loses or rising_loses:
        yield "Some buyers are at the limit of what they will pay, so small changes matter."
    if rounding_loses:
        yield f"  Rounded to the nearest {unit}, these prices earn {_earned(found.rounded, study)}."
    if rising_loses:
        yield f"  Raised by {unit} each, these prices earn {_earned(found.raised, study)}."
    if rounding_loses:
        yield f"For prices that need no rounding, solve with --step {unit}."
    if discount := found.discount:
        share = format_number(100 * discount.share)
        yield f"For a safety margin, take a discount of {share}% and round down to {unit}."
        yield f"  Those prices earn {_earned(discount.revenue, study)}."
        yield f"  Raised by {unit} each, they earn {_earned(discount.raised, study)}."
    elif rising_loses:
        yield "For a safety margin, try a small discount with `cactoll evaluate`."


def _earned(revenue: Fraction, study: "Study") -> str:
    """Another revenue, as a decimal, and how it compares with that of the study."""
    amount = format_short(revenue, width=0)
    if revenue == study.revenue or not study.revenue:
        return f"{amount} (no loss)"
    change = revenue / study.revenue - 1
    return f"{amount} ({_percent(abs(change))} {'more' if change > 0 else 'less'})"


def _percent(share: Fraction) -> str:
    """To one decimal, but never 0% or 100% for what is not quite that."""
    if share in (0, 1):
        return f"{100 * share}%"
    tenths = round(1000 * share)
    if tenths in (0, 1000):
        return "under 0.1%" if not tenths else "over 99.9%" if share < 1 else "just over 100%"
    return f"{tenths // 10}.{tenths % 10}%"
