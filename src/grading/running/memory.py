"""How much memory some processes hold together, as Linux's /proc tells it."""

import mmap
import re
from collections.abc import Sequence
from pathlib import Path


def hold_more_than(limit: float, pids: Sequence[int]) -> bool:
    """Whether they hold over `limit` bytes, if a page that several share is counted once.

    Resident sizes count such a page for each, so their sum can only acquit. Proportional sizes are
    right, but slow to read. Their sum is too high if a sharer ends between two readings, so it must
    pass the limit twice.
    """
    readings = (_resident, _proportional, _proportional)
    return all(sum(map(size, pids)) > limit for size in readings)


def _resident(pid: int) -> int:
    try:
        return int(Path(f"/proc/{pid}/statm").read_bytes().split()[1]) * mmap.PAGESIZE
    except (OSError, IndexError):
        return 0


def _proportional(pid: int) -> int:
    """The resident size stands in where the process or the kernel does not tell this one."""
    try:
        found = re.search(rb"^Pss: +(\d+) kB", Path(f"/proc/{pid}/smaps_rollup").read_bytes(), re.M)
    except OSError:
        found = None
    return int(found[1]) * 1024 if found else _resident(pid)
