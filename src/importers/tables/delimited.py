"""Splitting text into cells, by whichever separator it uses."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ...model.errors import InputError
from ..limits import MAX_COLUMNS
from ..missing import MISSING_MARKS
from .cells import Missing, Quoted
from .grid import HEADER_DEPTH, CellGrid, Fits, Row, trimmed
from .numbering import with_corner

# Commas come last, because they also stand inside the numbers and names that others separate.
_SEPARATORS = "\t;|,"
_SAMPLE = 2**18
_HINT = re.compile(r'"?sep=([\t;|,])"?[\t;|, ]*(?=[\r\n])', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\{.*|\S+)')
_NETWORKX_LINE = re.compile(r"[^\s,;]+ [^\s,;]+ \{.*\}")
_IN_QUOTES = re.compile(r'"[^"]*"')
_QUOTED_MARK = re.compile(rf'(?<!")"({"|".join(map(re.escape, sorted(MISSING_MARKS)))})"(?!")')
_BARE_VALUES = MISSING_MARKS | {"TRUE", "FALSE", "Inf"}


def split_text(text: str, name: str, fits: Fits) -> CellGrid:
    """The separator is the one declared, or that gives a header, or that splits the most rows."""
    if hint := _HINT.match(text):
        text, separator = text[hint.end() :], hint[1]
    else:
        separator = _choose_separator(text[:_SAMPLE], fits)
    grid = CellGrid(name, [], separator)
    quotes_text = _quotes_all_text(text[:_SAMPLE], separator)
    # The csv module forgets which cells were quoted. No text file has a zero byte.
    text, quoted_marks = _QUOTED_MARK.subn('"\0\\1"', text)
    for row in _rows(text, separator, name):
        if len(row.cells) > MAX_COLUMNS:
            raise InputError(f"{grid.place(row)}: a table may have at most {MAX_COLUMNS:,} columns")
        if quoted_marks or (quotes_text and not MISSING_MARKS.isdisjoint(row.cells)):
            row.cells[:] = [_by_quoting(cell, quotes_text) for cell in row.cells]
        grid.rows.append(row)
    are_quoted = quotes_text and not re.search(r'^[^"\r\n]', text[:_SAMPLE], re.MULTILINE)
    return CellGrid(name, with_corner(grid.rows, are_quoted, separator), separator)


def _quotes_all_text(sample: str, separator: str) -> bool:
    """Whether, as from R, even plain words have quotation marks, and no text lacks them."""
    if len(sample) == _SAMPLE:
        sample = sample.rpartition("\n")[0]
    bare = set(re.split(rf"[\s{separator}]+", _IN_QUOTES.sub(" ", sample))) - _BARE_VALUES
    has_no_need = any(separator not in cell for cell in _IN_QUOTES.findall(sample))
    return has_no_need and not any(word[:1].isalpha() for word in bare)


def _by_quoting(cell: str, quotes_text: bool) -> str:
    if "\0" in cell:
        return Quoted(cell.replace("\0", ""))
    return Missing(cell) if quotes_text and cell in MISSING_MARKS else cell


def _choose_separator(text: str, fits: Fits) -> str:
    samples: dict[str, list[Row]] = {}
    for separator in _SEPARATORS + " ":
        samples[separator] = []
        with suppress(InputError):
            samples[separator].extend(islice(_rows(text, separator, ""), HEADER_DEPTH))
    split = {separator: sum(map(_is_split, samples[separator])) for separator in _SEPARATORS}
    ranked = sorted(_SEPARATORS, key=lambda separator: -split[separator])
    for separator in ranked:
        if fits([row for row in samples[separator] if _is_split(row)]):
            return separator
    lines = [" ".join(row.cells) for row in samples[" "] if len(row.cells) > 1]
    if lines and all(map(_NETWORKX_LINE.fullmatch, lines)):
        return " "
    return ranked[0] if 2 * split[ranked[0]] > len(lines) else " "


def _is_split(row: Row) -> bool:
    """A tab beside a comma or a semicolon is padding, and a comment is no evidence."""
    padded = all(cell.endswith((",", ";")) for cell in row.cells[:-1])
    return not padded and not row.cells[0].startswith(("# ", "% "))


def _rows(text: str, separator: str, name: str) -> Iterator[Row]:
    if separator == " ":
        yield from _rows_of_words(text)
        return
    if '"' in text:
        padding = "[ ]*+" if separator == "\t" else r"[ \t]*+"
        quoted = rf'(?<![^{separator}\r\n]){padding}("(?:[^"]++|"")*+"){padding}'
        text = re.sub(quoted, r"\1", text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    line = 1
    try:
        for cells in reader:
            if any(cells := list(map(trimmed, cells))):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        cause = "a quotation mark is not closed where its cell ends"
        if "limit" in str(error):
            cause = f"a cell passes {csv.field_size_limit():,} characters. Is a quotation open?"
        raise InputError(f"{name}, line {line}: {cause}") from None


def _rows_of_words(text: str) -> Iterator[Row]:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        cells = [quoted or bare for quoted, bare in _WORD.findall(line)]
        if "#" in cells:
            del cells[cells.index("#") :]
        if any(cells) and not cells[0].startswith(("#", "%")):
            yield Row(number, cells)
