"""From a path to text: the one place where input is opened and decoded."""

import codecs
import gc
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, TypeAlias

from ..model.errors import InputError, printable, quote
from .limits import MAX_BYTES

FilePath: TypeAlias = str | os.PathLike[str]

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook. Save it as plain xlsx or as CSV.",
    b"PK\x03\x04": "a workbook or a zip archive, where a text file is needed.",
    b"\x1f\x8b": "compressed. Unpack it first.",
    b"%PDF-": "a PDF document. Save the table as CSV.",
}
# What other code pages look like when read as Windows-1252: three non-ASCII signs in a row,
# a symbol inside a word, an accented capital after a small letter, or pieces of UTF-8.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{3}|[A-Za-zÀ-ÿ][ƒ†‡ˆ‰˜¢¤¦¨¬¯±¶¸¹³¼½¾×÷£¥¿]+[A-Za-zÀ-ÿ]|[£¥][a-zà-ÿ]{2}"
    r"|[a-zà-ÿ][À-ÞŠŒŽŸ]|[Â-Ñ][\xa1-\xbf€‚ƒ„†‡ˆ‰Š‹Œ˜™š›œžŸ]"
)


@dataclass(frozen=True)
class Source:
    """A file's content, and its name as messages give it."""

    name: str
    data: bytes

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()


@dataclass(frozen=True)
class Decoding:
    """The code page that the user named, and what is to be told to the user about the files."""

    encoding: str | None = None
    notices: list[str] = field(default_factory=list, kw_only=True)

    def __post_init__(self) -> None:
        try:
            "a".encode("utf-8" if self.encoding is None else self.encoding)
        except (LookupError, ValueError):
            raise InputError(
                f"--encoding: {quote(self.encoding)} is unknown. Give a name such as cp1250."
            ) from None


@contextmanager
def collector_paused() -> Iterator[None]:
    """Reading makes many objects and few cycles. Looking for those would double its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def load(path: FilePath | Source) -> Source:
    """The file at `path`, or standard input for `-`. A pipe is loaded once, and then passed on."""
    if isinstance(path, Source):
        return path
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, found {quote(path)}")
    name = "standard input" if path == "-" else printable(os.fspath(path))
    try:
        if path == "-":
            if sys.stdin is None:
                raise OSError("it is closed")
            return Source(name, _read(sys.stdin.buffer, name))
        with Path(path).open("rb") as stream:
            _check_size(os.fstat(stream.fileno()).st_size, name)
            return Source(name, _read(stream, name))
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror or error}") from None


def _read(stream: BinaryIO, name: str) -> bytes:
    data = bytearray()
    while chunk := stream.read(2**20):
        data += chunk
        _check_size(len(data), name)
    return bytes(data)


def _check_size(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name}: a file may have at most {MAX_BYTES // 2**20} MiB")


def decode(source: Source, decoding: Decoding, declared: str | None = None) -> str:
    """The text of a file.

    What the bytes prove comes first: a byte-order mark, UTF-16's zeros, or valid UTF-8. So one
    `--encoding` serves a mix of files. Then come the user's encoding and the one that the file has
    `declared`. Last, text that looks right in Windows-1252 is taken as that, with a notice.
    """
    data, name = source.data, source.name
    for start, what in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(f"{name}: this is {what}")
    encoding = _evident_encoding(data) or decoding.encoding or declared
    text = _decode_as(encoding, source) if encoding else _decode_western(source, decoding)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name}, line {line}: a zero byte, so this is not a text file")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if min(len(data), 4096) < 16 * abs(even - odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _decode_as(encoding: str, source: Source) -> str:
    try:
        text = source.data.decode(encoding)
        text.encode("utf-8")  # Some codecs let half a surrogate pair through.
    except UnicodeDecodeError as error:
        line = source.data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{source.name}, line {line}: not valid {printable(encoding)}. "
            "Save it as UTF-8, or name its code page with --encoding."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"{source.name}: cannot be read as {quote(encoding)}") from None
    return text


def _decode_western(source: Source, decoding: Decoding) -> str:
    text = source.data.decode("cp1252", errors="replace")
    if "\0" in text:
        return text
    doubt = re.search("\ufffd", text) or _NOT_WESTERN.search(text)
    sample = doubt or re.search(r"[^\x00-\x7f]", text)
    start = sample.start() if sample else 0
    before = re.split(r"[\s,;\"]", text[max(0, start - 20) : start])[-1]
    word = quote(before + re.split(r"[\t\r\n,;\"]", text[start : start + 20])[0])
    if doubt:
        line = text.count("\n", 0, start) + 1
        raise InputError(
            f"{source.name}, line {line}: this is not UTF-8, and in Windows-1252 it would read "
            f"{word}. Name the code page, as in --encoding cp1250."
        )
    decoding.notices.append(
        f"{source.name}: not UTF-8, so read as Windows-1252, as in {word}. "
        "If that is wrong, give --encoding."
    )
    return text
