"""Keeping a command's output files apart from its input and from each other."""

import os
from pathlib import Path

import click

from ..model.errors import InputError, printable

_INPUTS = ("network", "table", "buyers", "budgets", "counts", "prices", "start")
_FILES = (*_INPUTS, "certificate", "output")
_OPTIONS = {"output": "-o", "certificate": "--certificate"}


def require_own_files(*outputs: str) -> None:
    """Refuse if one of these parameters of the running command names a file that another does."""
    given = click.get_current_context().params
    paths = {name: given[name] for name in _FILES if isinstance(given.get(name), str)}
    for output in filter(paths.__contains__, outputs):
        for other, path in paths.items():
            if other != output and _is_same_file(paths[output], path):
                loss = _OPTIONS[other] + " writes" if other in outputs else "is read as input"
                raise InputError(
                    f"{printable(paths[output])}: {_OPTIONS[output]} would replace a file that "
                    f"{loss}. Choose another name."
                )


def takes_standard_output(*paths: str | None) -> bool:
    """Whether one of these outputs is standard output, which then has no room for a summary."""
    from ..documents.output import is_standard_output

    count = sum(path is not None and is_standard_output(path) for path in paths)
    if count > 1:
        raise InputError("standard output holds one document. Save the other one in a file.")
    return count == 1


def _is_same_file(first: str, second: str) -> bool:
    """Streams and devices are not replaced, so they may be shared."""
    if "-" in (first, second):
        return False
    try:
        return Path(first).samefile(second) and Path(first).is_file()
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)
