"""Judges output that another system collected, as a Kattis or DOMjudge output validator does."""

from dataclasses import replace
from typing import BinaryIO

from ...api.evaluate import evaluate
from ...documents.fields import as_scalar
from ...documents.json_text import parse_json
from ...documents.source import FilePath, load
from ...importers.json_prices import prices_from_document
from ...model.errors import InputError
from ...model.numbers import Number, parse_amount
from ..choices import DEFAULT_OUTPUT_MIB, MIB
from ..suite.cases import Case, read_case
from .answer import printed_answer
from .fidelity import Requirement, require_possible
from .judge import judge, parse_ratio, rejected
from .outcome import CaseResult, Rejection


def validate(
    input_file: FilePath,
    answer_file: FilePath,
    output: BinaryIO,
    min_ratio: Number | None = None,
    require: Requirement = None,
) -> CaseResult:
    """The verdict on `output`. `InputError` is for faults in the two files, never in `output`.

    The answer file gives the optimum: as a number, under "optimum" or "revenue", or by its
    "prices". If it is empty, the optimum is computed. Prices that come with a "certificate" and
    an "optimum" are a sample of accepted output, and need not be optimal.
    """
    required = parse_ratio(min_ratio)
    case = _with_answer(read_case(input_file), answer_file)
    require_possible(require, case)
    printed = output.read(DEFAULT_OUTPUT_MIB * MIB + 1)
    try:
        if len(printed) > DEFAULT_OUTPUT_MIB * MIB:
            raise Rejection("output-limit", f"printed more than {DEFAULT_OUTPUT_MIB} MiB")
        return judge(case, printed_answer(printed, case.instance), required, require=require)
    except Rejection as rejection:
        return rejected(case, rejection)


def _with_answer(case: Case, path: FilePath) -> Case:
    source = load(path)
    place, text = source.name, source.data.strip()
    if not text:
        return case
    if b"{" not in text:
        optimum = parse_amount(text.decode(errors="replace").strip('"'), place)
        return replace(case, optimum=optimum, prices=None)
    record = parse_json(source.data, place)
    if not isinstance(record, dict) or not record.keys() & {"optimum", "revenue", "prices"}:
        raise InputError(f'{place}: expected an object with "optimum", "revenue" or "prices"')
    if record.get("status") == "limit":
        raise InputError(f"{place}: this search met its time limit, so it gives no optimum")
    if record.keys() >= {"certificate", "optimum"}:
        record = {"optimum": record["optimum"]}
    prices = prices_from_document(record, case.instance, place) if "prices" in record else None
    optima = {
        parse_amount(as_scalar(record[key], f"{place}, {key}"), f"{place}, {key}")
        for key in record.keys() & {"optimum", "revenue"}
    }
    if prices is not None:
        optima.add(evaluate(case.instance, prices=prices).revenue)
    if len(optima) > 1:
        raise InputError(f"{place}: its optimum, its revenue and what its prices earn differ")
    return replace(case, optimum=optima.pop(), prices=prices)
