"""Zip archives, which both workbooks and GTFS feeds are."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from ..documents.limits import MAX_BYTES
from ..documents.source import Source
from ..model.errors import InputError, quote

_CHUNK = 2**16


def is_archive(source: Source) -> bool:
    return source.data.startswith(b"PK\x03\x04")


class Archive:
    """Nothing is unpacked to disk, and no member beyond the size that it declares."""

    def __init__(self, source: Source) -> None:
        self.name = source.name
        with self._explained():
            self._zip = zipfile.ZipFile(io.BytesIO(source.data))
        self.sizes = {member.filename: member.file_size for member in self._zip.infolist()}

    def require_small(self, members: list[str]) -> None:
        if sum(self.sizes[member] for member in members) > MAX_BYTES:
            raise InputError(f"{self.name}: unpacks to more than {MAX_BYTES // 2**20} MiB")

    def chunks(self, member: str) -> Iterator[bytes]:
        with self._explained():
            # Python bounds the output of these two methods only.
            if self._zip.getinfo(member).compress_type > zipfile.ZIP_DEFLATED:
                raise NotImplementedError("only the usual compression, deflate, is read")
            with self._zip.open(member) as stream:
                while chunk := stream.read(_CHUNK):
                    yield chunk

    @contextmanager
    def _explained(self) -> Iterator[None]:
        damage = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OverflowError, ValueError)
        try:
            yield
        except (*damage, OSError, RuntimeError) as error:
            raise InputError(
                f"{self.name}: not a readable xlsx workbook or zip archive ({quote(error, 100)})"
            ) from None
