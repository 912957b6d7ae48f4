"""`cactoll evaluate`."""

import click

from ..model.demand.places import place_names
from ..model.evaluation import Evaluation, buyer_columns
from ..model.instance import Instance
from ..model.numbers import format_number
from .inputs import instance_input, load_prices
from .options import json_option
from .outputs import require_own_files, takes_standard_output
from .summary import print_evaluation, study_document
from .terminal import print_json, print_notices


@click.command("evaluate", short_help="Show who buys under given prices.")
@instance_input
@click.option(
    "--prices", metavar="FILE", required=True, help="A result, a list or a u,v,price table."
)
@click.option(
    "-o", "--output", metavar="FILE", help="Save a row for each buyer row, as .csv, .tsv or .xlsx."
)
@json_option
def command(instance: Instance, prices: str, output: str | None, as_json: bool) -> None:
    """Show who buys under given prices, and the exact revenue, on any graph.

    \b
    Example:
      cactoll evaluate edges.csv buyers.csv --prices prices.csv -o trips.xlsx
    """
    from ..api.evaluate import evaluate
    from ..api.study import study
    from ..exporters.table import check_table_path, write_table

    require_own_files("output")
    printed = takes_standard_output("-" if as_json else None, output)
    if output is not None:
        check_table_path(output)
    outcome = evaluate(instance, prices=load_prices(prices, instance))
    print_notices(outcome.notices)
    if output is not None:
        write_table(output, "buyers", buyer_columns(outcome, instance.names))
    if as_json:
        print_json(_document(outcome) | study_document(study(outcome)))
    elif not printed:
        print_evaluation(outcome, study(outcome))


def _document(outcome: Evaluation) -> dict[str, object]:
    names, allocation = place_names(outcome.instance), outcome.allocation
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
