"""`cactoll generate`."""

import click

from ..generators.choices import BUDGET_MODELS, FAMILIES, NETWORK_FAMILIES
from ..model.errors import InputError
from ..model.numbers import format_number
from .inputs import current_reading, reading_input
from .outputs import require_own_files
from .terminal import print_notices


def _explain(choices: dict[str, str]) -> str:
    return " ".join(f"{name}: {meaning}." for name, meaning in choices.items())


@click.command("generate")
@click.option("--edges", type=int, metavar="M", help="How many edges.  [default: 20]")
@click.option("--network", metavar="FILE", help="Put the buyers on this network instead.")
@click.option("--buyers", type=int, metavar="N", help="How many rows.  [default: 2 per edge]")
@click.option(
    "--family",
    type=click.Choice([*FAMILIES, *NETWORK_FAMILIES, "planted"]),
    metavar="NAME",
    help=f"Cacti are {_explain(FAMILIES)} planted: mixed, with planted budgets. "
    f"Other networks are {_explain(NETWORK_FAMILIES)}  [default: mixed]",
)
@click.option(
    "--budget-model",
    type=click.Choice(list(BUDGET_MODELS)),
    metavar="NAME",
    help=f"{_explain(BUDGET_MODELS)}  [default: uniform]",
)
@click.option("--seed", type=int, default=0, metavar="N", help="Another seed, another instance.")
@click.option("-o", "--output", default="-", metavar="FILE", help="Write here, not to the screen.")
@reading_input
def command(
    edges: int | None,
    network: str | None,
    buyers: int | None,
    family: str | None,
    budget_model: str | None,
    seed: int,
    output: str,
) -> None:
    """Make a random instance, as JSON.

    With planted budgets the file also has the "optimum".

    \b
    Examples:
      cactoll generate --edges 30 --buyers 100 --family chain -o chain.json
      cactoll generate --edges 760 --family grid --budget-model planted -o grid.json
      cactoll generate --network backbone.graphml --budget-model distance
    """
    from ..api.generate import generate_with_optimum
    from ..documents.instance import instance_document
    from ..documents.output import check_writable
    from ..documents.write import write_document
    from ..importers.read import network_from_file

    require_own_files("output")
    check_writable(output)
    reading = current_reading()
    if reading.access_charges:
        raise InputError("--access-charges: give it to the command that reads the new instance")
    if reading.demand:
        raise InputError("--elasticity: give it to the command that reads the new instance")
    if network is None and (reading.tolls or reading.value_of_time is not None):
        raise InputError("--tolls and --value-of-time need a TNTP file as --network")
    if network is None and (reading.directed or {reading.min_price, reading.max_price} != {None}):
        raise InputError(
            "--directed, --min-price and --max-price say how --network is read. Without one, "
            "give them to the command that reads the new instance."
        )
    given = None if network is None else network_from_file(network, reading)
    print_notices(given.notices if given else ())
    generated = generate_with_optimum(edges, buyers, given, family, budget_model, seed)
    document = instance_document(generated.instance)
    if generated.optimum is not None:
        document["optimum"] = format_number(generated.optimum)
    write_document(document, output)
