"""The files of a feed, in a zip archive or in a folder."""

import csv
import os
import posixpath
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from operator import itemgetter
from pathlib import Path

from ...documents.source import FilePath, Source, decode, load
from ...model.errors import InputError, printable, quote
from ..archive import Archive, is_archive
from ..limits import MAX_FEED_LINES
from ..missing import MISSING_MARKS
from ..naming.spelling import whole_text
from ..options import Reading

_MAIN_FILES = {"stops", "routes", "trips", "stop_times", "fare_attributes", "fare_rules"}
"""An archive that has one of these is a feed."""

_READ_FILES = (
    _MAIN_FILES
    | {"agency", "calendar", "calendar_dates", "areas", "stop_areas", "route_networks"}
    | {"fare_products", "fare_leg_rules", "fare_leg_join_rules", "fare_transfer_rules"}
    | {"rider_categories", "fare_media", "networks"}
)
_MAX_LINE = 2**16
_LINE = re.compile(r"[^\r\n]++(?:\r\n?|\n)?|\r\n?|\n")
_QUOTED = r' *+"(?:[^"]++|"")*+"\s*+'
_VALID_LINE = re.compile(rf'(?:(?:{_QUOTED}|(?! *+")[^,]*+)(?:,|\Z))*+')
_CELL = re.compile(rf"({_QUOTED}),|([^,]*+),")


@dataclass(frozen=True)
class Feed:
    name: str
    files: frozenset[str]
    content: Callable[[str], bytes]
    reading: Reading
    _said: set[str] = field(default_factory=set)
    _reports: dict[tuple[str, str], tuple[int, str, int]] = field(default_factory=dict)
    """By file and topic: the index of its notice, that notice's first text, and its repeats."""

    def place(self, file: str, line: int) -> str:
        return f"{self.name}, {file}, line {line}"

    def say(self, text: str, example: str = "") -> None:
        """Give a notice of the whole feed, once however many examples it has."""
        if text not in self._said:
            self._said.add(text)
            self.reading.notices.append(f"{self.name}: {text}{example}")

    def report(self, file: str, line: int, topic: str, text: str) -> None:
        """Give a notice of a departure from the reference. More on one topic are only counted."""
        notices = self.reading.notices
        if (file, topic) in self._reports:
            index, first, repeats = self._reports[file, topic]
            self._reports[file, topic] = index, first, repeats + 1
            notices[index] = f"{first} (and {repeats + 1:,} more like it)"
        else:
            notices.append(f"{self.place(file, line)}: {text}")
            self._reports[file, topic] = len(notices) - 1, notices[-1], 0

    def faults(self, *topics: str) -> str:
        """The first notices on these topics, in brackets, for an error that they may explain."""
        found = [each for topic in topics for key, each in self._reports.items() if key[1] == topic]
        return "".join(f" ({self.reading.notices[index]})" for index, _, _ in found[:2])

    def option(self, file: str, line: int, name: str, text: str, highest: int) -> int:
        """A field that holds one of the numbers from 0 to `highest`, where empty means 0."""
        if not text or text in MISSING_MARKS:
            return 0
        if (digits := whole_text(text)) in map(str, range(highest + 1)):
            return int(digits)
        self.report(file, line, name, f"read the {name} {quote(text)} as 0: it is no valid option")
        return 0

    def header(self, file: str) -> list[str]:
        return _header(csv.reader(self._lines(file), skipinitialspace=True))

    def optional_rows(
        self, file: str, required: Iterable[str], optional: Iterable[str] = ()
    ) -> Iterator[tuple[int, list[str]]]:
        """As `rows`, for a file that a feed may lack."""
        return self.rows(file, required, optional) if file in self.files else iter(())

    def rows(
        self, file: str, required: Iterable[str], optional: Iterable[str] = ()
    ) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and those fields, in that order. An absent optional field is empty."""
        if file not in self.files:
            raise InputError(f"{self.name}: a GTFS feed needs {file}, and this has none")
        reader = csv.reader(self._lines(file), skipinitialspace=True)
        header, fields = _header(reader), list(required)
        for name in fields:
            if header and name not in header:
                raise InputError(
                    f'{self.place(file, 1)}: the field "{name}" is missing. '
                    "A feed's files start with their fields' names, separated by commas."
                )
        width, fields = len(header), [*fields, *optional]
        columns = [header.index(name) if name in header else width for name in fields]
        # Of a single index, `itemgetter` gives the cell and no sequence.
        pick = itemgetter(*columns) if columns[1:] else lambda cells: [cells[columns[0]]]
        for cells in filter(any, reader):
            if len(cells) == width:
                cells.append("")
            elif any(map(str.strip, cells[width:])):
                raise InputError(
                    f"{self.place(file, reader.line_num)}: more cells than the header has. "
                    "A name that holds a comma needs quotation marks."
                )
            else:
                cells += [""] * (width + 1 - len(cells))
            if any(picked := list(map(str.strip, pick(cells)))) or any(map(str.strip, cells)):
                yield reader.line_num, picked

    def _lines(self, file: str) -> Iterator[str]:
        """Each is a whole row, since the reference allows no line break in a value."""
        name = f"{self.name}, {file}"
        text = decode(Source(name, self.content(file)), self.reading)
        if max(text.count("\n"), text.count("\r")) > MAX_FEED_LINES:
            raise InputError(f"{name}: a file of a feed may have at most {MAX_FEED_LINES:,} lines")
        for number, match in enumerate(_LINE.finditer(text), 1):
            if len(line := match[0]) > _MAX_LINE:
                raise InputError(f"{self.place(file, number)}: passes {_MAX_LINE:,} characters")
            if '"' in line and not _VALID_LINE.fullmatch(line):
                line = self._requoted(line, file, number)
            yield line

    def _requoted(self, line: str, file: str, number: int) -> str:
        """With its inner quotation marks doubled. A value that has a comma too is ambiguous."""
        cells = []
        for valid, other in _CELL.findall(f"{line},"):
            value = other.strip()
            opens, closes = value.startswith('"'), value.endswith('"')
            if not (opens or closes):
                cells.append(valid or value)
                continue
            if opens and closes and len(value) > 1:
                value = value[1:-1]
            elif closes or value.count('"') % 2:
                raise InputError(
                    f"{self.place(file, number)}: a quotation mark in {quote(value)} is not "
                    "closed on this line. One that is part of a value must be doubled."
                )
            notice = f"read {quote(value)} as one value, though its quotation marks are not doubled"
            self.report(file, number, "quotes", notice)
            cells.append('"' + value.replace('"', '""') + '"')
        return ",".join(cells)


def _header(rows: Iterator[list[str]]) -> list[str]:
    return [name.strip().lower() for name in next(filter(None, rows), [])]


def _is_folder_of_feed(path: object) -> bool:
    with suppress(OSError):
        return isinstance(path, str | os.PathLike) and Path(path, "stops.txt").is_file()
    return False


def open_input(path: FilePath | Source, reading: Reading) -> Feed | Source:
    """The feed at `path`, or else the file."""
    if not isinstance(path, Source) and _is_folder_of_feed(path):
        folder = Path(path)
        files = frozenset(file.name for file in folder.glob("*.txt"))
        return Feed(printable(str(folder)), files, lambda file: load(folder / file).data, reading)
    source = load(path)
    if not is_archive(source):
        return source
    archive = Archive(source)
    # The reference wants the files at the top, but a folder is often zipped whole.
    folders = {
        posixpath.dirname(member)
        for member in archive.sizes
        if posixpath.basename(member).removesuffix(".txt") in _MAIN_FILES
    }
    if not folders:
        return source
    if len(folders) > 1 and "" not in folders:
        raise InputError(f"{source.name}: holds {len(folders)} feeds. Unpack it, and give one.")
    members = {
        posixpath.basename(member): member
        for member in archive.sizes
        if posixpath.dirname(member) == min(folders)
    }
    archive.require_small([members[f] for f in members if f.removesuffix(".txt") in _READ_FILES])
    return Feed(
        source.name, frozenset(members), lambda f: b"".join(archive.chunks(members[f])), reading
    )
