"""`cactoll evaluate`."""

import click

from ..model.evaluation import Evaluation
from ..model.instance import Instance
from ..model.numbers import format_number
from .inputs import instance_input, load_prices
from .options import json_option
from .terminal import amount, print_json, print_notices, print_table


@click.command("evaluate")
@instance_input
@click.option(
    "--prices", metavar="FILE", required=True, help="A result, a list or a u,v,price table."
)
@json_option
def command(instance: Instance, prices: str, as_json: bool) -> None:
    """Show who buys under given prices, and the exact revenue, on any graph.

    \b
    Example:
      cactoll evaluate edges.csv buyers.csv --prices prices.csv
    """
    from ..api.evaluate import evaluate

    outcome = evaluate(instance, prices=load_prices(prices, instance))
    print_notices(outcome.notices)
    if as_json:
        print_json(_document(outcome))
    else:
        _print_summary(outcome)


def _document(outcome: Evaluation) -> dict[str, object]:
    names, allocation = _place_names(outcome.instance), outcome.allocation
    if allocation is None:
        print_notices(["the paths are too long to list, and are left out"])
    buyers = [
        {
            "source": names[buyer.source],
            "target": names[buyer.target],
            "budget": "unlimited" if buyer.unlimited else format_number(buyer.budget),
            "count": format_number(buyer.count),
            "cost": None if purchase.cost is None else format_number(purchase.cost),
            "buys": purchase.buys,
            "revenue": format_number(purchase.revenue),
            **({} if allocation is None else {"path": allocation[row]}),
        }
        for row, (buyer, purchase) in enumerate(
            zip(outcome.instance.buyers, outcome.purchases, strict=True)
        )
    ]
    return {"revenue": format_number(outcome.revenue), "buyers": buyers}


def _print_summary(outcome: Evaluation) -> None:
    names = _place_names(outcome.instance)
    decisions = list(zip(outcome.instance.buyers, outcome.purchases, strict=True))
    rows = [
        (
            names[buyer.source],
            names[buyer.target],
            "unlimited" if buyer.unlimited else amount(buyer.budget),
            amount(buyer.count),
            "no path" if purchase.cost is None else amount(purchase.cost),
            "yes" if purchase.buys else "no",
        )
        for buyer, purchase in decisions
    ]
    print_table(("source", "target", "budget", "count", "cost", "buys"), rows, "<<>>><")
    served = sum(buyer.count for buyer, purchase in decisions if purchase.buys)
    everyone = sum(buyer.count for buyer, _ in decisions)
    click.echo(f"\nbuying   {format_number(served)} of {format_number(everyone)}")
    click.echo(f"revenue  {amount(outcome.revenue)}")


def _place_names(instance: Instance) -> list[str]:
    """A gate goes by its station's name."""
    names = list(instance.names)
    for edge in instance.access_edges:
        station, gate = instance.edges[edge]
        names[gate] = names[station]
    return names
