"""`cactoll convert`."""

import click

from ..model.instance import Instance
from .inputs import instance_input
from .outputs import require_own_files


@click.command("convert", short_help="Save any input as one JSON instance.")
@instance_input
@click.option("-o", "--output", default="-", metavar="FILE", help="Write here, not to the screen.")
def command(instance: Instance, output: str) -> None:
    """Save any input as it was read, with its options applied. `check` reads the saved instance
    without any importer, and `cactoll-verify` reads no other kind.

    \b
    Examples:
      cactoll convert edges.csv buyers.csv -o instance.json
      cactoll convert feed.zip --counts trips.csv --access-charges -o instance.json
    """
    from ..documents.write import write_instance

    require_own_files("output")
    write_instance(instance, output)
