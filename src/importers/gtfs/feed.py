"""The files of a feed, in a zip archive or in a folder."""

import csv
import os
import posixpath
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from operator import itemgetter
from pathlib import Path

from ...documents.source import FilePath, Source, decode, load
from ...model.errors import InputError, printable
from ..archive import Archive, is_archive
from ..limits import MAX_FEED_LINES
from ..options import Reading

_READ = ("stops", "routes", "trips", "stop_times", "fare_attributes", "fare_rules")
_LINE = re.compile(r"[^\r\n]++(?:\r\n?|\n)?|\r\n?|\n")
_MAX_LINE = 2**16


@dataclass(frozen=True)
class Feed:
    name: str
    files: frozenset[str]
    content: Callable[[str], bytes]
    reading: Reading

    def place(self, file: str, line: int) -> str:
        return f"{self.name}, {file}, line {line}"

    def rows(
        self, file: str, required: Iterable[str], optional: Iterable[str] = ()
    ) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and those fields, in that order. An absent optional field is empty."""
        if file not in self.files:
            raise InputError(f"{self.name}: a GTFS feed needs {file}, and this has none")
        reader = csv.reader(self._lines(file), skipinitialspace=True)
        try:
            header = [name.strip().lower() for name in next(filter(None, reader), [])]
            for name in (fields := list(required)):
                if header and name not in header:
                    raise InputError(
                        f'{self.place(file, 1)}: the field "{name}" is missing. '
                        "A feed's files start with their fields' names, separated by commas."
                    )
            width = len(header)
            fields += optional
            pick = itemgetter(*(header.index(f) if f in header else width for f in fields))
            for cells in filter(any, reader):
                if any(cells[width:]):
                    raise InputError(
                        f"{self.place(file, reader.line_num)}: more cells than the header has. "
                        "A name that holds a comma needs quotation marks."
                    )
                cells += [""] * (width + 1 - len(cells))
                yield reader.line_num, list(map(str.strip, pick(cells)))
        except csv.Error:
            place = self.place(file, reader.line_num)
            raise InputError(f"{place}: a quotation mark is not closed") from None

    def _lines(self, file: str) -> Iterator[str]:
        name = f"{self.name}, {file}"
        text = decode(Source(name, self.content(file)), self.reading)
        if max(text.count("\n"), text.count("\r")) > MAX_FEED_LINES:
            raise InputError(f"{name}: a file of a feed may have at most {MAX_FEED_LINES:,} lines")
        for number, line in enumerate(_LINE.finditer(text), 1):
            if line.end() - line.start() > _MAX_LINE:
                raise InputError(f"{self.place(file, number)}: passes {_MAX_LINE:,} characters")
            if line[0].count('"') % 2 and re.search(r'(?:^|,) *"[^"]*$', line[0]):
                raise InputError(f"{self.place(file, number)}: a quotation mark is not closed")
            yield line[0]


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
        if posixpath.basename(member).removesuffix(".txt") in _READ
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
    archive.require_small([members[f] for f in members if f.removesuffix(".txt") in _READ])
    return Feed(
        source.name, frozenset(members), lambda f: b"".join(archive.chunks(members[f])), reading
    )
