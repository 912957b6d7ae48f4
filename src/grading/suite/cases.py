"""A test case: an instance, and what is known of its optimum."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from ...documents.fields import as_object, as_scalar
from ...documents.instance import instance_document
from ...documents.json_text import json_text, parse_json
from ...documents.output import write_whole
from ...documents.source import FilePath, load
from ...importers.json_instance import instance_from_document
from ...importers.json_prices import prices_from_document
from ...model.errors import InputError
from ...model.instance import Instance, Prices
from ...model.numbers import format_number, parse_amount
from ...model.problem import Optimum, Problem

PATIENCE = 20.0
"""Seconds that the judge may spend on an optimum that it was not given."""


@dataclass(frozen=True)
class Case:
    """An instance to grade a solver on."""

    name: str
    family: str
    instance: Instance = field(repr=False)
    optimum: Fraction | None = None
    """If None, the judge computes as much of it as the verdict needs."""
    prices: Prices | None = field(default=None, repr=False)
    """Prices that earn the optimum."""
    baselines: Mapping[str, Fraction] = field(default_factory=dict, repr=False, compare=False)
    """The revenue of each of our own methods."""
    k: int | None = None
    """The k that a run of the paper's method must use, if it is fixed."""

    def question(self) -> dict[str, Any]:
        """The JSON document that a program reads. To it, access charges are edges like others."""
        document = instance_document(replace(self.instance, coordinates=(), access_edges=()))
        return document if self.k is None else document | {"k": self.k}

    def on(self, instance: Instance) -> "Case | None":
        """The same question about another instance, if it can be asked there."""
        return Case(self.name, self.family, instance, k=self.k)


def search_optimum(instance: Instance, seconds: float) -> Optimum:
    """The optimum, or bounds on it, in exact arithmetic. With 0 seconds no solver is started."""
    from ...bruteforce.optimise import optimise

    return optimise(Problem(instance), "z3", seconds)


def with_optimum(case: Case, seconds: float) -> Case:
    """`case` with its optimum, unless that is unknown and takes longer than `seconds` to find."""
    if case.optimum is None:
        for allowed in (0, seconds):
            found = search_optimum(case.instance, allowed)
            if found.revenue == found.upper_bound:
                return replace(case, optimum=found.revenue, prices=found.prices)
    return case


def protocol_line(case: Case) -> bytes:
    """What a program reads on standard input."""
    return json.dumps(case.question()).encode() + b"\n"


def case_document(case: Case) -> dict[str, object]:
    """The instance and the question, with "optimum" and "prices" where they are known."""
    document = case.question() | instance_document(case.instance)
    if case.optimum is not None:
        document["optimum"] = format_number(case.optimum)
    if case.prices is not None:
        document["prices"] = [format_number(price) for price in case.prices]
    return document


def case_from_document(document: object, name: str, family: str, place: str) -> Case:
    """The reverse of `case_document`."""
    instance, record = instance_from_document(document, place), as_object(document, place)
    if record.get("optimum") is None:
        return Case(name, family, instance)
    where = f"{place}, optimum"
    optimum = parse_amount(as_scalar(record["optimum"], where), where)
    prices = prices_from_document(record, instance, place) if "prices" in record else None
    return Case(name, family, instance, optimum, prices)


def read_case(path: FilePath) -> Case:
    """The instance in a JSON file, which may also give its "optimum"."""
    source = load(path)
    document = parse_json(source.data, source.name)
    if isinstance(document, dict) and document.keys() >= {"task", "given"}:
        raise InputError(f"{source.name}: this is a task's question. Grade it with --task.")
    return case_from_document(document, Path(source.name).stem, "file", source.name)


def write_case(case: Case, path: FilePath) -> None:
    """Save `case` as a file that is also an ordinary instance file."""
    write_whole(path, json_text(case_document(case)))
