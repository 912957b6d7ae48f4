"""Writing files whole or not at all, and refusing a bad destination before the work starts."""

import errno
import os
import re
import secrets
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..model.errors import InputError, printable, quote
from .source import FilePath

RESULT_SUFFIXES = (".json", ".csv", ".tsv", ".xlsx", ".graphml")

_STREAMS = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}


def write_whole(path: FilePath, content: str | bytes) -> None:
    """Put `content` at `path`, text as UTF-8. After any failure the old file is as it was.

    A file that is replaced keeps its permissions, and a symbolic link keeps pointing at it.
    Devices, pipes and `-` for standard output are written to directly.
    """
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    check_writable(path)
    with _explained(path):
        if (descriptor := _descriptor(path)) is not None:
            sys.stdout.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif _is_special(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)


def check_writable(path: FilePath) -> None:
    """Raise `InputError` if `write_whole` would be refused. Nothing is left behind."""
    if _descriptor(path) is not None:
        return
    with _explained(path):
        target = Path(os.path.realpath(path))
        if target.is_dir() or os.fspath(path).endswith((os.sep, "/")):
            raise OSError(errno.EISDIR, "it is a folder")
        if not target.parent.is_dir():
            raise OSError(errno.ENOENT, f"there is no folder {quote(Path(path).parent, 200)}")
        if _mode(target) is not None and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
        if not _is_special(path):
            with _sibling(target):
                pass


def check_result_path(path: FilePath) -> None:
    """Raise `InputError` if `write_result` would refuse `path`, by its extension or its place."""
    check_writable(path)
    chosen_suffix(path, RESULT_SUFFIXES)


def chosen_suffix(path: FilePath, suffixes: tuple[str, ...]) -> str:
    """Which of `suffixes` gives the format for `path`. Devices and pipes get the first."""
    suffix = Path(path).suffix.lower()
    if suffix in suffixes:
        return suffix
    if _descriptor(path) is not None or _is_special(path):
        return suffixes[0]
    raise InputError(
        f"{printable(os.fspath(path))}: the extension chooses the format. "
        f"Use one of {', '.join(suffixes)}."
    )


def is_standard_output(path: FilePath) -> bool:
    return _descriptor(path) == 1


def _descriptor(path: FilePath) -> int | None:
    """The open file that `path` stands for. To open it again would lose the shell's `>>`."""
    if match := re.fullmatch(r"/dev/fd/([0-9]{1,9})", os.fspath(path)):
        return int(match[1])
    return _STREAMS.get(os.fspath(path))


def _mode(path: FilePath) -> int | None:
    try:
        return Path(path).stat().st_mode
    except FileNotFoundError:
        return None


def _is_special(path: FilePath) -> bool:
    mode = _mode(path)
    return mode is not None and not stat.S_ISREG(mode)


def _replace(target: Path, data: bytes) -> None:
    with _sibling(target) as draft:
        with draft.open("wb") as stream:
            if (mode := _mode(target)) is not None:
                draft.chmod(stat.S_IMODE(mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)


@contextmanager
def _sibling(target: Path) -> Iterator[Path]:
    """A new, empty file in the same folder, which is gone afterwards."""
    draft = target.with_name(f".cactoll-{secrets.token_hex(8)}.tmp")
    draft.touch(exist_ok=False)
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _explained(path: FilePath) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        name = "standard output" if path == "-" else printable(os.fspath(path))
        cause = "it is closed" if error.errno == errno.EBADF else error.strerror or error
        raise InputError(f"{name}: cannot be written: {cause}") from None
