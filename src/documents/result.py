"""Results as JSON documents."""

from dataclasses import asdict

from ..model.numbers import format_number
from ..model.result import Result
from .fields import format_tag, price_records
from .instance import named_edges


def result_document(result: Result) -> dict[str, object]:
    """Plain JSON values."""
    instance = result.instance
    tag = format_tag("result", 2 if instance.has_parallel_edges or instance.access_edges else 1)
    document: dict[str, object] = {"format": tag, "method": result.method}
    if result.provenance:
        document["provenance"] = asdict(result.provenance)
    if result.interrupted:
        document["interrupted"] = True
    if result.status is not None:
        document["status"] = result.status
    if result.status is not None or result.arithmetic != "exact":
        document["arithmetic"] = result.arithmetic
    records = dict(enumerate(price_records(named_edges(instance), result.prices)))
    charges = [records.pop(edge) for edge in instance.access_edges]
    document |= {
        "revenue": format_number(result.revenue),
        "upper_bound": format_number(result.upper_bound),
        "prices": list(records.values()),
    }
    if charges:
        document["access_charges"] = [{"station": c["u"], "price": c["price"]} for c in charges]
    return document
