"""`cactoll.read_instance` and `cactoll.read_prices`. Importers are loaded only when needed."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from ..documents.source import FilePath
from ..documents.written import open_if_written
from ..model.instance import Instance, Prices
from ..model.numbers import Number


def read_instance(
    path: FilePath,
    buyers: FilePath | None = None,
    *,
    budgets: FilePath | None = None,
    counts: FilePath | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    columns: Mapping[str, str | int] | None = None,
    sheet: str | Mapping[str, str] | None = None,
    header: bool | None = None,
    directed: bool = False,
    min_price: Number | None = None,
    max_price: Number | None = None,
    access_charges: bool = False,
    routes: str | Iterable[str] | None = None,
    tolls: str | Iterable[str | tuple[int, int]] | None = None,
    value_of_time: Number | None = None,
    elasticity: Number | None = None,
    elasticity_steps: int | None = None,
) -> Instance:
    """Read an instance file, or a network with a table of `buyers` or matrices of them.

    The path `-` is standard input. Labels are all `str`. `Instance.notices` says which columns
    were used, and whatever was skipped or assumed.

    The other arguments settle what a file leaves open, as the command's options do: its code
    page, its decimal mark, `columns={"budget": "Fare"}`, the sheet of a workbook (or one for each
    table, `{"buyers": "2016"}`), and whether the table of edges starts with a header.

    `directed` keeps the edges' directions. `min_price` and `max_price` are the limits of each edge
    that lacks its own. With `columns={"budget": ""}` the buyers always travel.
    `access_charges` adds an edge at each place where trips start or end. A GTFS feed gives the
    network, of all its `routes` or those named, and its fares are the budgets of the `counts`.
    Of a TNTP network, `tolls` names the links that may be tolled, and `value_of_time` is what a
    unit of its time costs. `elasticity` and `elasticity_steps` are as for `Instance.of`.
    """
    options: dict[str, Any] = {
        "encoding": encoding,
        "decimal": decimal,
        "columns": columns,
        "sheet": sheet,
        "header": header,
        "directed": directed or None,
        "min_price": min_price,
        "max_price": max_price,
        "access_charges": access_charges or None,
        "routes": routes,
        "tolls": tolls,
        "value_of_time": value_of_time,
        "elasticity": elasticity,
        "elasticity_steps": elasticity_steps,
    }
    given = {name: value for name, value in options.items() if value is not None}
    is_alone = not given and all(table is None for table in (buyers, budgets, counts))
    source = open_if_written(path) if is_alone else path
    if isinstance(source, Instance):
        return source

    from ..importers.options import reading_options
    from ..importers.read import instance_from_files

    return instance_from_files(source, buyers, budgets, counts, reading_options(**given))


def read_prices(
    path: FilePath,
    instance: Instance,
    *,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    columns: Mapping[str, str | int] | None = None,
    sheet: str | Mapping[str, str] | None = None,
) -> Prices:
    """Read a price for each edge from a result, a certificate, a list, a table or a graph file.

    The other arguments are those of `read_instance`.
    """
    from ..importers.options import reading_options
    from ..importers.read import prices_from_file

    return prices_from_file(path, instance, reading_options(encoding, decimal, columns, sheet))
