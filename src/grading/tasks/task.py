"""What a task is, and one question of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from hashlib import blake2b
from random import Random
from typing import Any, Generic, TypeVar

from ...documents.typed_json import to_json
from ...model.instance import Instance
from ...model.verdict import Check
from ..suite.cases import Case

Given = TypeVar("Given")
Reply = TypeVar("Reply")
_T = TypeVar("_T")


@dataclass(frozen=True)
class Draw:
    """The choices that turn an instance into a question.

    A choice depends on the seed and on the names of the vertices that it concerns, and not on the
    choices before it. So when shrinking takes an edge or a buyer away, the rest stays in place.
    """

    seed: str
    root: str | None = None
    k: int | None = None

    def pick(self, options: Sequence[_T], *concern: object) -> _T:
        digest = blake2b(repr((self.seed, concern)).encode(), digest_size=8).digest()
        return options[int.from_bytes(digest) % len(options)]

    def root_in(self, instance: Instance) -> int:
        """The chosen root if it has an edge, and else the first vertex that has one."""
        ends = [vertex for edge in instance.edges for vertex in edge]
        return next((vertex for vertex in ends if instance.names[vertex] == self.root), ends[0])


@dataclass(frozen=True)
class Task(Generic[Given, Reply]):
    """One step. The fields of its two dataclasses are the JSON keys of "given" and of an answer."""

    name: str
    given_type: type[Given]
    answer_type: type[Reply]
    pose: Callable[[Instance, Draw], Given | None]
    """What the earlier steps produce, or None if the step would have nothing to do."""
    solve: Callable[[Instance, Given], Reply]
    """The reference's answer."""
    check: Callable[[Instance, Given, Reply], Iterable[Check]]
    """The lemmas' verdicts on an answer, which may be wrong in any way."""
    trips: Callable[[Instance, Draw, Random], list[tuple[int, int]]]
    """The ends of buyers who suit the question that this draw poses on this network."""
    families: Mapping[str, Callable[[Instance, Given], object]]
    """Each family of networks, and the test of whether a question on it makes the lemma bind."""
    sizes: Sequence[int] = (4, 6, 8, 12, 16, 24, 32, 40)
    """The edges of a family's cases. With these, sums of values of P can equal values of P′."""


@dataclass(frozen=True, kw_only=True)
class TaskCase(Case):
    """One question of a task."""

    task: Task[Any, Any] = field(repr=False)
    given: Any = field(repr=False)
    draw: Draw | None = field(default=None, repr=False, compare=False)
    """How to pose the like on a smaller instance. A question from a file has none."""

    def question(self) -> dict[str, Any]:
        """The JSON document that a program reads."""
        return super().question() | {"task": self.task.name, "given": to_json(self.given)}

    def right_answer(self) -> dict[str, Any]:
        """The reference's answer as a JSON document. Others may be right too."""
        answer: dict[str, Any] = to_json(self.task.solve(self.instance, self.given))
        return answer

    def on(self, instance: Instance) -> "TaskCase | None":
        given = self.task.pose(instance, self.draw) if self.draw and instance.edges else None
        return None if given is None else replace(self, instance=instance, given=given)


def always(instance: Instance, given: object) -> bool:
    """For a family on which every question binds."""
    return True
