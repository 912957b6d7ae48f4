"""Rewriting the usual XML of a sheet so that the parser makes far fewer elements of it.

What these patterns do not match, such as a row that is cut by the end of a piece, stays as it is.
"""

import re

PLAIN_CELL = re.compile(
    r'<c r="[A-Z]++\d++"(?: s="(\d++)")?+(?: t="(\w++)")?+'
    r"(?: ?/>|>(?:<v>|<is><t>)([^<>&\s][^<>&\r]*+)(?:</v>|</t></is>)</c>)",
    re.ASCII,
)
"""Its style, kind and value. The value has nothing that a parser would change."""

REFERENCE = re.compile(r'<c r="(\w+)')

_CELL = re.sub(r"\((?!\?)", "(?:", PLAIN_CELL.pattern)
_PLAIN_ROW = re.compile(rf"(<row [^<>/]*+>)((?:{_CELL})++)</row>".encode())
_STYLED_GAP = re.compile(rb'<c r="[^<>]*+(?<=/)>(?:<c r="[^<>]*+(?<=/)>)*(?=<c r=")')
_STYLED_ROW = rb'<row r="[^<>]*+(?:(?<=/)>|>(?:<c [^<>]*+(?<=/)>)*+</row>)'
_STYLED_ROWS = re.compile(rb'%b(?:%b)*(?=<row r=")' % (_STYLED_ROW, _STYLED_ROW))


def simplified(xml: bytes) -> bytes:
    """Empty cells and rows go if the next says where it stands. Plain cells become a row's text."""
    if b'<row r="' in xml:
        xml = _STYLED_ROWS.sub(b"", xml)
    if b'/><c r="' in xml:
        xml = _STYLED_GAP.sub(b"", xml)
    return _PLAIN_ROW.sub(lambda row: b"%b<![CDATA[%b]]></row>" % row.groups(), xml)
