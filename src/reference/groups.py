"""Connected components of anything."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

T = TypeVar("T")


def linked_groups(items: Iterable[T], links: Callable[[T], Iterable[Hashable]]) -> list[list[T]]:
    """Group the items that share a link, directly or through others. Input order is kept."""
    listed = list(items)
    leader = list(range(len(listed)))

    def find(index: int) -> int:
        while leader[index] != index:
            leader[index] = leader[leader[index]]
            index = leader[index]
        return index

    holder: dict[Hashable, int] = {}
    for index, item in enumerate(listed):
        for link in links(item):
            leader[find(index)] = find(holder.setdefault(link, index))
    groups: dict[int, list[T]] = {}
    for index, item in enumerate(listed):
        groups.setdefault(find(index), []).append(item)
    return list(groups.values())
