"""A binary heap for kernels, ordered by `major` and then by `minor`."""

import numpy as np

from .arrays import Records
from .kernels import inlined

ENTRY = np.dtype([("major", float), ("minor", float), ("item", np.intp)])


@inlined
def is_less(major: float, minor: float, other_major: float, other_minor: float) -> bool:
    return (major < other_major) | ((major == other_major) & (minor < other_minor))


@inlined
def push(heap: Records, size: int, major: float, item: int, minor: float = 0.0) -> int:
    """Add an entry, and return the heap's new size."""
    at = size
    while at and is_less(major, minor, heap[(at - 1) >> 1]["major"], heap[(at - 1) >> 1]["minor"]):
        heap[at] = heap[(at - 1) >> 1]
        at = (at - 1) >> 1
    heap[at]["major"], heap[at]["minor"], heap[at]["item"] = major, minor, item
    return size + 1


@inlined
def pop(heap: Records, size: int) -> int:
    """Remove the first entry, and return the heap's new size."""
    at, child, last = 0, 1, heap[size - 1]
    while child < size - 1:
        left, right = heap[child], heap[child + 1]
        child += is_less(right["major"], right["minor"], left["major"], left["minor"])
        if not is_less(heap[child]["major"], heap[child]["minor"], last["major"], last["minor"]):
            break
        heap[at] = heap[child]
        at, child = child, 2 * child + 1
    heap[at] = last
    return size - 1
