"""Results and prices as JSON documents."""

from ..documents.fields import (
    as_list,
    as_name,
    as_object,
    as_objects,
    as_scalar,
    check_format,
    price_record,
    required,
)
from ..model.instance import Instance, Prices
from ..model.prices import as_prices
from .naming.spelling import by_spelling
from .prices import PriceRow, matched_prices


def prices_from_document(document: object, instance: Instance, place: str) -> Prices:
    """The prices in a result, a certificate, any object with "prices", or a bare list."""
    names, charges = by_spelling(instance.names), []
    if not isinstance(document, list):
        record = as_object(document, place, 'an object with "prices"')
        check_format(record, ("result", "certificate"), place)
        document = required(record, "prices", place)
        if isinstance(record.get("access_charges"), list):
            for row, where in as_objects(record["access_charges"], f"{place}, access_charges"):
                name = as_name(required(row, "station", where), where)
                station, price = names.get(name, name), required(row, "price", where)
                charges.append(PriceRow(station, station, as_scalar(price, where), where))
    place = f"{place}, prices"
    listed = as_list(document, place)
    if not charges and not (listed and isinstance(listed[0], dict)):
        for number, price in enumerate(listed):
            as_scalar(price, f"{place}[{number}]")
        return as_prices(instance, listed, place)
    rows = []
    for number, row in enumerate(listed):
        u, v, price = price_record(row, where := f"{place}[{number}]")
        rows.append(PriceRow(names.get(u, u), names.get(v, v), price, where, row.get("edge")))
    return matched_prices(instance, rows + charges, place)
