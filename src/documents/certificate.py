"""Certificates as JSON documents.

The dataclasses in `model.certificate` and `model.bound` are the schema. Only the shape is checked
here. A negative price or an edge number out of range is well formed, and is for the checkers to
refute.
"""

from dataclasses import asdict, replace
from fractions import Fraction
from typing import Any

from ..model.certificate import LEVEL_LISTS, Certificate
from ..model.errors import InputError
from ..model.provenance import Provenance
from .fields import (
    as_list,
    as_object,
    check_format,
    format_tag,
    format_tags,
    price_record,
    price_records,
)
from .json_text import describe
from .typed_json import from_json, near_misses, to_json

_FIRST_KEYS = {
    *("prices", "revenue", "instance", "method", "allocation", "upper_bound", "bound_proof"),
    *("k", "root", "other_roots", "levels"),
}
_FIRST_KINDS = ("cut", "detour", "arc", "cycle")


def certificate_document(certificate: Certificate) -> dict[str, object]:
    """Plain JSON values, without the fields that have their default."""
    record = to_json(replace(certificate, edges=None))
    if certificate.edges is not None:
        record["prices"] = price_records(certificate.edges, certificate.prices)
    short_first = sorted(record.items(), key=lambda item: isinstance(item[1], list | dict))
    version = 1 if _fits_first_version(record) else 2
    if certificate.case_proof and certificate.case_proof.tolls_only:
        version = 3
    made = {"provenance": asdict(certificate.provenance)} if certificate.provenance else {}
    return {"format": format_tag("certificate", version), **made, **dict(short_first)}


def _fits_first_version(record: dict[str, Any]) -> bool:
    """Whether a reader of version 1 takes the document to mean what it does."""
    proof, levels = record.get("bound_proof", {}), record.get("levels", ())
    solutions = (level["skeleton_solution"] for level in levels if "skeleton_solution" in level)
    return (
        record.keys() <= _FIRST_KEYS
        and not any(isinstance(price, dict) and "edge" in price for price in record["prices"])
        and proof.keys() <= {"step", "unit", "relations"}
        and all(relation["kind"] in _FIRST_KINDS for relation in proof.get("relations", ()))
        and all(key in level for level in levels for key in LEVEL_LISTS)
        and all(solution["argument"] in ("budget-bound", "exhaustive") for solution in solutions)
    )


def certificate_from_document(document: object, place: str) -> Certificate:
    """The certificate in a parsed document. An error gives the JSON path to its cause."""
    record = as_object(document, place, "a certificate, which is a JSON object")
    check_format(record, ("certificate",), place)
    if record.get("format") not in format_tags("certificate"):
        raise InputError(f'{place}: a certificate needs "format": "{format_tag("certificate")}"')
    record = record | {"edges": None}
    if "prices" in record:
        prices = as_list(record["prices"], f"{place}, prices")
        if not prices or isinstance(prices[0], dict):
            record |= _named_prices(prices, place)
    certificate = from_json(Certificate, record, place)
    notices = tuple(near_misses(Certificate, record, place))
    return replace(certificate, notices=notices, provenance=_provenance(record.get("provenance")))


def _provenance(record: object) -> Provenance | None:
    """It is no claim, so a record of another shape is ignored like any unknown key."""
    match record:
        case {"method": str(method), "options": dict(options), "version": str(version), **rest}:
            seed = rest.get("seed")
            given = {name: str(value) for name, value in options.items()}
            return Provenance(method, given, seed if isinstance(seed, int) else None, version)
    return None


def certificate_in_answer(answer: dict[str, Any], place: str) -> Certificate:
    """The "certificate" in what a graded solver prints, which must not say otherwise beside it."""
    certificate = certificate_from_document(answer["certificate"], f"{place}, certificate")
    stated = {key: answer[key] for key in ("prices", "revenue") if answer.get(key) is not None}
    bare = {key: answer["certificate"][key] for key in ("format", "prices", "revenue")}
    beside = certificate_from_document(bare | stated, place)
    # Records may come in any order, and a revenue in floating point.
    named = beside.edges and certificate.edges
    if (
        (_by_ends(beside) != _by_ends(certificate))
        if named
        else beside.prices != certificate.prices
    ):
        raise InputError(f'{place}: "prices" are not those of the certificate. Give the same.')
    if abs(beside.revenue - certificate.revenue) * 10**9 > abs(certificate.revenue):
        raise InputError(f'{place}: "revenue" is not that of the certificate. Give the same.')
    return certificate


def _by_ends(certificate: Certificate) -> list[tuple[list[str], Fraction]]:
    return sorted(zip(map(sorted, certificate.edges or ()), certificate.prices, strict=True))


def _named_prices(records: list[Any], place: str) -> dict[str, object]:
    """The fields `edges` and `prices`. Its place in the list says which edge a price is for."""
    rows = [price_record(row, f"{place}, prices[{edge}]") for edge, row in enumerate(records)]
    if len({frozenset(row[:2]) for row in rows}) < len(rows):
        for edge, record in enumerate(records):
            if record.get("edge") not in (None, edge, str(edge)):
                raise InputError(
                    f'{place}, prices[{edge}]: "edge" is {describe(record["edge"])}, but a '
                    "certificate lists its prices in the order of the edges, from 0"
                )
    return {"edges": [[u, v] for u, v, _ in rows], "prices": [price for _, _, price in rows]}
