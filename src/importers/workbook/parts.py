"""The XML files inside a workbook, read a piece at a time and within the limits.

The standard library's parser reads the few parts that hold data, because no library's reader fits:

- openpyxl's makes an object of every cell, which is slow. It gives a formula or its saved value but
  never both, and its streaming mode gives no merged cells or hidden rows. It also loads all styles
  and strings before any limit can apply.
- calamine's allocates a sheet's whole rectangle, which no limit can stop.

openpyxl does serve for references and ranges, escapes, dates and the built-in number formats.
"""

import posixpath
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser
from xml.parsers import expat

from ...model.errors import InputError, quote
from ..archive import Archive
from ..limits import MAX_CELLS, MAX_IDLE
from .shortcuts import simplified

_MAX_RECORD = 2**24
"""Bytes of one row, or of any other element that is held in memory whole."""

_ELEMENT_BYTES = 48
"""Attributes and text of this length count as one more element."""

_VALUE_WORK = 8
"""The elements that one value makes up for: its cell, its formula, and a share of its row."""


def local_name(element: Element) -> str:
    """The tag without its namespace, of which xlsx has two editions."""
    return element.tag.rpartition("}")[2]


def is_set(element: Element, attribute: str) -> bool:
    """Whether it has the attribute, as either of XML's spellings of true."""
    return element.get(attribute) in ("1", "true")


class Parts:
    def __init__(self, archive: Archive) -> None:
        archive.require_small(list(archive.sizes))
        self._archive = archive
        self._members = {member.replace("\\", "/").lower(): member for member in archive.sizes}
        self._cells = self._idle = 0
        self.is_office_file = "_rels/.rels" in self._members

    def unreadable(self, cause: object) -> InputError:
        return InputError(
            f"{self._archive.name}: not a readable xlsx workbook ({quote(cause)}). "
            "Save it again as xlsx or as CSV."
        )

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the path of each part that `part` refers to. "" is the whole."""
        folder, name = posixpath.split(part)
        found = {}
        for link in self.records(posixpath.join(folder, "_rels", f"{name}.rels"), 1):
            path = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))
            found[link.get("Id", "")] = link.get("Type", "").rpartition("/")[2], path.lstrip("/")
        return found

    def count_toward_limits(self, cells: int = 0, work: int = 0, values: int = 0) -> None:
        """Count cells spanned, and `work` in elements or cells against the `values` it gave."""
        self._cells += cells
        self._idle += work - _VALUE_WORK * values
        if self._cells > MAX_CELLS or self._idle > MAX_IDLE:
            raise InputError(
                f"{self._archive.name}: a workbook may span at most {MAX_CELLS:,} cells, and have "
                f"at most {MAX_IDLE:,} cells or other elements that hold nothing. "
                "Delete the unused rows and columns, or save it as CSV."
            )

    def records(self, part: str, depth: int) -> Iterator[Element]:
        """The root's children, or at depth 2 its grandchildren, each dropped once it is given."""
        builder, guard, held = TreeBuilder(), expat.ParserCreate(), 0
        top = builder.start("top", {})
        parser = XMLParser(target=builder)
        guard.StartDoctypeDeclHandler = self._refuse_doctype
        try:
            for chunk in self._chunks(part):
                if not len(top):  # Entities can be declared only before the root.
                    guard.Parse(chunk)
                xml = simplified(chunk)
                self.count_toward_limits(
                    work=xml.count(b"<") - xml.count(b"</") + len(xml) // _ELEMENT_BYTES
                )
                parser.feed(xml)
                finished = _take_finished(top[0], depth, is_open=True) if len(top) else []
                if (held := 0 if finished else held + len(xml)) > _MAX_RECORD:
                    raise self.unreadable("a row has too many cells, or too much in them")
                yield from finished
            parser.close()
        except (ParseError, expat.ExpatError, LookupError, ValueError) as error:
            raise error if isinstance(error, InputError) else self.unreadable(error) from None
        yield from _take_finished(top[0], depth, is_open=False)

    def _chunks(self, part: str) -> Iterator[bytes]:
        if part.lower() not in self._members:
            raise self.unreadable(f"it lacks {part}")
        return self._archive.chunks(self._members[part.lower()])

    def _refuse_doctype(self, *_: object) -> None:
        raise self.unreadable("XML entities are not expanded")


def _take_finished(parent: Element, depth: int, is_open: bool) -> list[Element]:
    """While the parser is inside `parent`, its last child may be unfinished."""
    children = parent[: -1 if is_open else None]
    del parent[: len(children)]
    if depth == 1:
        return children
    unfinished = _take_finished(parent[0], 1, is_open=True) if len(parent) else []
    return [record for child in children for record in child] + unfinished
