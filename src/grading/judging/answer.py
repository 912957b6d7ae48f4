"""From what a solver printed or returned to exact prices and claims.

An answer that cannot be read is `malformed`. One that can, but is not one non-negative price for
each edge, is `invalid`.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from fractions import Fraction

from ...documents.certificate import certificate_from_document
from ...documents.fields import as_list, as_object, as_scalar, format_tags, price_record, required
from ...documents.json_text import parse_json
from ...importers.prices import PriceRow, matched_prices
from ...model.certificate import Certificate
from ...model.errors import InputError, quote
from ...model.instance import Instance, Prices
from ...model.numbers import parse_number, require_summable
from ...model.prices import as_prices
from ...model.result import Result
from .outcome import Rejection, Verdict


@dataclass(frozen=True)
class Answer:
    """A price for each edge, and claims. Neither they nor the edges' limits are checked yet."""

    prices: Prices
    revenue: Fraction | None = None
    certificate: Certificate | None = None


def printed_json(output: bytes) -> object:
    """The JSON document in a program's standard output."""
    try:
        output.decode("utf-8")
    except UnicodeDecodeError as error:
        raise Rejection("malformed", f"output, byte {error.start}: not UTF-8 text") from None
    try:
        return parse_json(output, "output")
    except InputError as error:
        has_other_lines = b"\n" in (text := output.strip()) and text[:1] + text[-1:] != b"{}"
        advice = ". Print the answer alone, and anything else to standard error."
        raise Rejection("malformed", f"{error}{advice if has_other_lines else ''}") from None


def printed_answer(output: bytes, instance: Instance) -> Answer:
    """The answer in a program's standard output."""
    with _else("malformed"):
        document = as_object(printed_json(output), "output", 'an object with "prices"')
        as_list(required(document, "prices", "output"), "prices")
    return returned_answer(document, instance)


def returned_answer(value: object, instance: Instance) -> Answer:
    """The answer in prices, a `Result`, a `Certificate` or a document of the protocol."""
    if isinstance(value, Result):
        return Answer(_prices(value.prices, instance), value.revenue, value.certificate)
    if isinstance(value, Certificate):
        return Answer(_prices(value.prices, instance), None, value)
    if not isinstance(value, Mapping) or "prices" not in value:
        return Answer(_prices(value, instance))
    revenue, certificate = value.get("revenue"), value.get("certificate")
    if certificate is None and value.get("format") in format_tags("certificate"):
        certificate = value
    with _else("malformed"):
        if revenue is not None:
            revenue = _number(revenue, "revenue")
        if certificate is not None and not isinstance(certificate, Certificate):
            certificate = certificate_from_document(certificate, "certificate")
    return Answer(_prices(value["prices"], instance), revenue, certificate)


def _prices(value: object, instance: Instance) -> Prices:
    items = _listed(value)
    places = [f"prices[{position}]" for position in range(len(items))]
    rows = []
    with _else("malformed"):
        if items and isinstance(items[0], dict):
            for item, place in zip(items, places, strict=True):
                record = price_record(item, place)
                rows.append(PriceRow(*record, place, as_object(item, place).get("edge")))
            items = [row.price for row in rows]
        numbers = list(map(_number, items, places))
        require_summable(numbers, "prices")
    with _else("invalid"):
        if rows:
            return matched_prices(instance, rows, "prices")
        return as_prices(instance, value if isinstance(value, Mapping) else numbers)


def _listed(value: object) -> list[object]:
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        with suppress(TypeError):  # A NumPy array of no dimensions only claims to be iterable.
            return list(value.values() if isinstance(value, Mapping) else value)
    raise Rejection("malformed", f"prices: expected one for each edge, found {quote(value)}")


def _number(value: object, place: str) -> Fraction:
    return parse_number(as_scalar(value, place), place)


@contextmanager
def _else(verdict: Verdict) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise Rejection(verdict, str(error)) from None
