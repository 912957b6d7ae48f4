"""INPUT, and the options that say how to read it."""

import functools
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

import click
from click.core import ParameterSource

from ..documents.read import certificate_from_file
from ..documents.source import Decoding
from ..documents.written import open_if_written
from ..model.certificate import Certificate
from ..model.errors import InputError, quote
from ..model.instance import Instance, Prices
from .terminal import print_notices

if TYPE_CHECKING:
    from ..importers.options import Reading

_Command: TypeAlias = Callable[..., None]
_OPTIONS = "cactoll.reading"


def _remember(context: click.Context, parameter: click.Parameter, value: object) -> None:
    if context.get_parameter_source(str(parameter.name)) is not ParameterSource.DEFAULT:
        context.meta.setdefault(_OPTIONS, {})[parameter.name] = value


_option = functools.partial(click.option, expose_value=False, callback=_remember)
_READING_OPTIONS = (
    _option("--encoding", metavar="NAME", help="The code page of files that are not Unicode."),
    _option("--decimal", metavar="point|comma", help="The decimal mark, where a table is unclear."),
    _option(
        "--columns",
        metavar="ROLE=NAME,...",
        multiple=True,
        help="Columns by name or number, as in budget=Fare,count=5. "
        "Roles: u, v, source, target, budget, count, price, one_way, fixed_cost, min_price, "
        "max_price. With budget= the buyers always travel.",
    ),
    _option(
        "--sheet",
        metavar="[TABLE=]NAME",
        multiple=True,
        help="A workbook's sheet. Tables: edges, buyers, budgets, counts, prices.",
    ),
    _option(
        "--header/--no-header", default=None, help="Whether the table of edges has a header row."
    ),
    _option("--directed", is_flag=True, help="Keep the directions of the network's edges."),
    _option("--min-price", metavar="AMOUNT", help="For each edge without a min_price of its own."),
    _option("--max-price", metavar="AMOUNT", help="For each edge without a max_price of its own."),
    _option(
        "--access-charges",
        is_flag=True,
        help="Also set a charge at each place where trips start or end, paid in and out.",
    ),
    _option(
        "--routes", metavar="NAME,...", multiple=True, help="The lines to take from a GTFS feed."
    ),
    _option(
        "--tolls",
        metavar="LINK,...",
        multiple=True,
        help="The TNTP links that may be tolled: as in 10-16,16-10, or type=N, existing or all.",
    ),
    _option("--value-of-time", metavar="AMOUNT", help="What a unit of TNTP's time costs a driver."),
    _option(
        "--elasticity",
        metavar="E",
        help="Expand each row into a straight demand curve with this elasticity, such as -0.3.",
    ),
    _option(
        "--elasticity-steps", type=int, metavar="N", help="Its least number of steps (default 20)."
    ),
)


def reading_input(command: _Command) -> _Command:
    """Add the options that `current_reading` returns."""
    for option in reversed(_READING_OPTIONS):
        command = option(command)
    return command


def instance_input(command: _Command) -> _Command:
    """Add INPUT and its options to a command, which receives `instance` in their place."""

    @functools.wraps(command)
    def with_instance(
        network: str, buyers: str | None, budgets: str | None, counts: str | None, **others: Any
    ) -> None:
        instance = _load_instance(network, buyers, budgets, counts)
        print_notices(instance.notices)
        command(instance=instance, **others)

    # Click lists options in the reverse of this list, and the command's own should come first.
    own = vars(with_instance).pop("__click_params__", [])
    decorated = reading_input(with_instance)
    for parameter in (
        click.option(
            "--counts",
            metavar="FILE",
            help="Trips by origin and destination, as a matrix or a list. "
            "Their budgets are --budgets, or a GTFS feed's fares.",
        ),
        click.option(
            "--budgets",
            metavar="FILE",
            help="Budgets by origin and destination, in place of BUYERS.",
        ),
        click.argument("buyers", required=False),
        click.argument("network", metavar="INPUT"),
    ):
        decorated = parameter(decorated)
    vars(decorated)["__click_params__"] += own
    return decorated


def _given() -> dict[str, Any]:
    context = click.get_current_context(silent=True)
    return dict(context.meta.get(_OPTIONS, {})) if context else {}


def _load_instance(network: str, *tables: str | None) -> Instance:
    """Our own document, given alone, is read without loading any importer."""
    is_alone = not _given() and all(table is None for table in tables)
    source = open_if_written(network) if is_alone else network
    if isinstance(source, Instance):
        return source

    from ..importers.read import instance_from_files

    buyers, budgets, counts = tables
    return instance_from_files(source, buyers, budgets, counts, current_reading())


def current_reading() -> "Reading":
    """The options that the running command was given, with no notices yet."""
    from ..importers.options import TABLE_KINDS, reading_options

    given, columns = _given(), {}
    for text in given.get("columns", ()):
        for choice in re.split(r",(?=\s*\w+\s*=)", text):
            role, equals, column = choice.partition("=")
            if not equals:
                raise InputError(f"--columns: write it like budget=Fare, not {quote(choice)}")
            columns[role.strip()] = column
    sheets: dict[str, str] = {}
    for text in given.get("sheet", ()):
        kind, equals, title = text.partition("=")
        sheets |= {kind: title} if equals and kind in TABLE_KINDS else {"": text}
    others = {name: value for name, value in given.items() if name not in ("columns", "sheet")}
    return reading_options(columns=columns, sheet=sheets, **others)


def load_prices(path: str, instance: Instance) -> Prices:
    """Read prices under the options that the running command was given, and print the notices."""
    from ..importers.read import prices_from_file

    reading = current_reading()
    prices = prices_from_file(path, instance, reading)
    print_notices(reading.notices)
    return prices


def load_certificate(path: str) -> Certificate:
    """As `load_prices`, for a certificate."""
    decoding = Decoding(_given().get("encoding"))
    certificate = certificate_from_file(path, decoding)
    print_notices([*decoding.notices, *certificate.notices])
    return certificate
