"""The summaries that `solve`, `exact` and `evaluate` print."""

from fractions import Fraction

import click

from ..model.numbers import format_gap, format_number
from ..model.result import Result
from ..model.terms import Terms
from .terminal import amount, print_table


def print_result(result: Result) -> None:
    """The prices, then the revenue against the upper bound."""
    instance, names = result.instance, result.instance.names
    rows, charges, access = [], [], set(instance.access_edges)
    for edge, ((u, v), price) in enumerate(zip(instance.edges, result.prices, strict=True)):
        if edge in access:
            charges.append((names[u], amount(price)))
        else:
            rows.append((names[u], names[v], amount(price), _terms(instance.terms_of(edge))))
    print_table(("u", "v", "price", "terms" if instance.terms else ""), rows, "<<<<")
    if charges:
        click.echo()
        print_table(("station", "access charge"), charges, "<<")
    click.echo(f"\nmethod       {result.method}")
    click.echo(f"revenue      {amount(result.revenue)}")
    click.echo(f"upper bound  {amount(result.upper_bound)}")
    click.echo(f"gap          {format_gap(result.gap)}")


def _terms(terms: Terms) -> str:
    return ", ".join(
        f"{name} {format_number(value)}" if isinstance(value, Fraction) else name
        for name, value in terms.given().items()
    )
