"""What the drawing of one level shows, on the page and on a slide alike."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from ..model.certificate import Level
from ..model.instance import Instance
from .facts import Facts

PALETTE = ("#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#0072b2", "#d55e00")
"""Okabe and Ito's colours, which stay apart under the common kinds of colour blindness."""


@dataclass(frozen=True)
class LevelMarks:
    """Edges, vertices and buyer rows go by number.

    The solutions are shown only for a run that could be explained. They price disjoint sets of
    edges, so one drawing holds both.
    """

    fragments: list[list[int]]
    parts: list[list[int]]
    """The fragments of the next level."""
    segments: list[list[int]]
    skeleton: list[int]
    buyers: list[int]
    border: list[int]
    roots: list[int]
    strays: int
    """How many entries of a false certificate name something that the instance lacks."""
    representatives: list[int] = field(default_factory=list)
    """The skeleton vertices from which a non-skeleton component hangs."""
    black: list[int] = field(default_factory=list)
    white: list[int] = field(default_factory=list)
    options: Mapping[int, int] = field(default_factory=dict)
    """The option that each segment took, from 1 to 4, under the edge that carries its number."""
    prices: Mapping[int, Fraction] = field(default_factory=dict)
    """Of the skeleton edges and the black ones."""


def level_marks(facts: Facts, number: int) -> LevelMarks:
    """Level `number`, counted from 1, of the report's certificate."""
    instance, certificate = facts.instance, facts.certificate
    assert certificate is not None
    level, *later = (certificate.levels or ())[number - 1 : number + 1]
    vertex_of = {name: vertex for vertex, name in enumerate(instance.names)}
    strays = sum(name not in vertex_of for name in level.border or ())

    def known(numbers: Sequence[int], count: int = len(instance.edges)) -> list[int]:
        nonlocal strays
        kept = [number for number in numbers if 0 <= number < count]
        strays += len(numbers) - len(kept)
        return kept

    def vertices(names: Iterable[str | None]) -> list[int]:
        return [vertex_of[name] for name in dict.fromkeys(names) if name in vertex_of]

    parts = later[0].fragments if later else ()
    marks = LevelMarks(
        fragments=[known(fragment) for fragment in level.fragments],
        parts=[[edge for edge in part if 0 <= edge < len(instance.edges)] for part in parts],
        segments=[known(segment) for segment in level.segments or ()],
        skeleton=known(level.skeleton or ()),
        buyers=known(level.buyers or (), len(instance.buyers)),
        border=vertices(level.border or ()),
        roots=vertices((certificate.root, *certificate.other_roots)),
        strays=strays,
    )
    if facts.explanation is None:
        return marks
    components = level.non_skeleton_solution.components if level.non_skeleton_solution else ()
    marks = replace(marks, representatives=vertices(c.representative for c in components))
    return _with_skeleton_solution(_with_colouring(marks, level), level, facts)


def _with_colouring(marks: LevelMarks, level: Level) -> LevelMarks:
    if (solution := level.non_skeleton_solution) is None:
        return marks
    in_black = {edge for part in solution.black for edge in marks.parts[part]}
    rooted = {e: p for c in solution.components for e, p in zip(c.edges, c.prices, strict=True)}
    prices = {edge: price for edge, price in rooted.items() if edge in in_black}
    white = sorted(rooted.keys() - in_black)
    return replace(marks, black=sorted(prices), white=white, prices=prices)


def _with_skeleton_solution(marks: LevelMarks, level: Level, facts: Facts) -> LevelMarks:
    if (solution := level.skeleton_solution) is None:
        return marks
    options = {}
    for edges, pricing in zip(marks.segments, solution.segments, strict=True):
        if pricing.choice is not None:
            visible = [
                edge for edge in edges if facts.instance.edges[edge][1] not in facts.stations
            ]
            options[max(visible or edges, key=solution.prices.__getitem__)] = pricing.choice + 1
    prices = {edge: solution.prices[edge] for edge in marks.skeleton}
    return replace(marks, options=options, prices={**marks.prices, **prices})


def group_colours(instance: Instance, groups: Sequence[Sequence[int]]) -> list[int]:
    """For each group of edges, the place in `PALETTE` that the groups touching it use least."""
    uses: dict[int, Counter[int]] = defaultdict(Counter)
    colours = []
    for number, group in enumerate(groups):
        ends = {end for edge in group for end in instance.edges[edge]}
        clashes = sum((uses[end] for end in ends), Counter[int]())
        in_turn = ((number + step) % len(PALETTE) for step in range(len(PALETTE)))
        colours.append(min(in_turn, key=clashes.__getitem__))
        for end in ends:
            uses[end][colours[-1]] += 1
    return colours
