"""Cases as the test data of a Kattis or DOMjudge problem package."""

import json
from collections.abc import Iterable
from pathlib import Path

from ...api.solve import solve
from ...documents.certificate import certificate_document
from ...documents.output import write_whole
from ...documents.source import FilePath
from ...model.errors import InputError, printable, quote
from ...model.numbers import format_number
from .cases import Case, protocol_line


def write_test_data(cases: Iterable[Case], folder: FilePath, *, certified: bool = False) -> None:
    """Write NAME.in and NAME.ans for each case, in `folder`, which is made if need be.

    The input is the protocol's one line. The answer gives `cactoll validate` the optimum, and is
    also output that it accepts: optimal prices or, if `certified`, a run of the paper's method.
    """
    files: dict[str, bytes] = {}
    for case in cases:
        if f"{case.name}.in" in files or Path(case.name).name != case.name:
            raise InputError(f"cases: {quote(case.name)} is used twice, or cannot name a file")
        files[f"{case.name}.in"] = protocol_line(case)
        files[f"{case.name}.ans"] = json.dumps(_answer(case, certified)).encode() + b"\n"
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{printable(str(folder))}: cannot be made: {error.strerror}") from None
    for name, content in files.items():
        write_whole(Path(folder, name), content)


def _answer(case: Case, certified: bool) -> dict[str, object]:
    if case.optimum is None or case.prices is None:
        raise InputError(f"{printable(case.name)}: test data needs the optimum and its prices")
    optimum = format_number(case.optimum)
    if not certified:
        return {"prices": list(map(format_number, case.prices)), "revenue": optimum}
    run = solve(case.instance, method="paper")
    assert run.certificate is not None
    return {
        "prices": list(map(format_number, run.prices)),
        "certificate": certificate_document(run.certificate),
        "optimum": optimum,
    }
