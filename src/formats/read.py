"""Opening instances, prices and certificates."""

import csv
import io

from ..model.builder import InstanceBuilder
from ..model.certificate import Certificate
from ..model.instance import Instance, Prices
from .certificate import certificate_from_document
from .documents import instance_from_document, parse_json, prices_from_document
from .source import FilePath, Reading, decode, load


def read_instance(path: FilePath, buyers: FilePath | None = None) -> Instance:
    """Read a JSON instance, or tables of edges and buyers."""
    source = load(path)
    if buyers is None:
        return instance_from_document(parse_json(source.data, source.name), source.name)
    builder = InstanceBuilder(source.name)
    for line, row in enumerate(csv.DictReader(io.StringIO(decode(source, Reading()))), 2):
        builder.add_edge(row["u"], row["v"], f"{source.name}, line {line}")
    source = load(buyers)
    for line, row in enumerate(csv.DictReader(io.StringIO(decode(source, Reading()))), 2):
        place = f"{source.name}, line {line}"
        builder.add_buyer(row["source"], row["target"], row["budget"], row.get("count", 1), place)
    return builder.build()


def read_prices(path: FilePath, instance: Instance) -> Prices:
    """Read one price for each edge of `instance`."""
    source = load(path)
    return prices_from_document(parse_json(source.data, source.name), instance, source.name)


def read_certificate(path: FilePath) -> Certificate:
    """Read a certificate."""
    source = load(path)
    return certificate_from_document(parse_json(source.data, source.name), source.name)
