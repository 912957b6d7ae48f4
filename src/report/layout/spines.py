"""Draw a rooted cactus along its heavy paths.

A spine is a chain of blocks that always goes on into the heaviest branch. It is drawn straight,
and the lighter branches hang from it, already drawn. Each of those holds at most half the edges,
so an edge is moved O(log m) times, and the drawing grows polynomially however deep the cactus is.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...reference.blocks import Block, BlockTree
from .folding import fold
from .rings import Pin, ring
from .sketch import CLEARANCE, Branch, Sketch, Stem, fan, join, stroke

OUTWARD = (-90, 90)
"""The wedge for the branches at a vertex of a ring, in degrees from the radius."""

SIDEWAYS = {
    (False, False): (25, 155),
    (True, False): (15, 90),
    (False, True): (90, 165),
    (True, True): (45, 90),
}
"""The wedge on each side of a spine vertex, by whether a ring comes before it and after it."""


@dataclass(frozen=True)
class Weights:
    """The number of edges below each vertex, and the blocks that it tops, heaviest first."""

    below: dict[int, int]
    children: dict[int, list[Block]]

    @staticmethod
    def of(tree: BlockTree) -> "Weights":
        weights = Weights(dict.fromkeys(tree.height, 0), {vertex: [] for vertex in tree.height})
        for block in reversed(tree.blocks):
            weights.below[block.top] += weights.weight(block)
            weights.children[block.top].append(block)
        for blocks in weights.children.values():
            blocks.sort(key=weights.weight, reverse=True)
        return weights

    def weight(self, block: Block) -> int:
        return len(block.edges) + sum(self.below[vertex] for vertex in block.vertices[1:])

    def heaviest(self, block: Block) -> int:
        """The vertex of `block`, other than its top, with most edges below it."""
        return max(block.vertices[1:], key=self.below.__getitem__)

    def spine(self, block: Block) -> list[Block]:
        """The spine that starts with `block`. It ends at a ring that outweighs what follows."""
        spine = [block]
        while self.below[onward := self.heaviest(spine[-1])] >= len(spine[-1].edges):
            spine.append(self.children[onward][0])
        return spine


def draw_tree(tree: BlockTree, aspect: float, around_ring: bool) -> Sketch:
    """A connected cactus without crossings, spread round its root or round a ring at its root."""
    weights = Weights.of(tree)
    first = weights.children[tree.roots[0]]
    hub = next((block for block in first if block.is_cycle), None) if around_ring else None
    spines, followers = [], set[int]()
    for block in tree.blocks:
        if block is not hub and block.edges[0] not in followers:
            spines.append(weights.spine(block))
            followers.update(later.edges[0] for later in spines[-1][1:])

    drawn: dict[int, list[Branch]] = {}
    for spine in reversed(spines):
        branch = fold(_straight(spine, drawn), aspect if first == spine[:1] else 1)
        drawn.setdefault(spine[0].top, []).append(branch)
    if hub is not None:
        pins = (Pin(0, 0.0, False), Pin(len(hub.edges), math.tau, False))
        return ring(hub, _hanging(hub, range(len(hub.edges)), drawn), pins)[0].pushed(0)
    branches = drawn[tree.roots[0]]
    return branches[0].pushed(0) if len(branches) == 1 else fan(branches, 0, 360)


def _hanging(
    block: Block, places: Sequence[int], drawn: dict[int, list[Branch]]
) -> dict[int, Sketch]:
    return {
        place: fan(drawn.pop(block.vertices[place]), *OUTWARD)
        for place in places
        if block.vertices[place] in drawn
    }


@dataclass
class _Stretch:
    """The rigid part of a spine from the end of one bridge to the start of the next."""

    bridge: int | None
    parts: list[Sketch] = field(default_factory=list)
    length: float = 0.0


def _straight(spine: Sequence[Block], drawn: dict[int, list[Branch]]) -> Branch:
    """The spine along the x axis, with the branches that it takes out of `drawn`."""
    stretches = [_Stretch(None)]
    stems: tuple[Stem, ...] = ()
    head = reach = 0.0
    walled, side = True, 1
    for block, following in zip(spine, [*spine[1:], None], strict=True):
        joint = drawn.pop(following.top, []) if following else []
        ring_follows = following is not None and following.is_cycle
        if block.is_cycle:
            size = len(block.edges)
            pins = [Pin(0, 0.0, walled), Pin(size, math.tau, walled)]
            if following:
                exit_place = block.vertices.index(following.top)
                pins.insert(1, Pin(exit_place, math.pi, ring_follows or bool(joint)))
            free = sorted(set(range(size)) - {pin.place for pin in pins})
            circle, diameter = ring(block, _hanging(block, free, drawn), pins)
            if block is spine[0]:
                stems, head = circle.stems, diameter
                stretches[-1].parts.append(circle.body)
            else:
                # Branches between two rings get their wedge from a point on the second.
                push = max(reach, (math.sqrt(2) - 1) * diameter / 2) if reach else 0
                stretches[-1].parts.append(circle.pushed(push).moved(stretches[-1].length))
                stretches[-1].length += push
            stretches[-1].length += diameter
        else:
            stretches.append(_Stretch(block.edges[0]))

        reach, walled = 0.0, block.is_cycle or bool(joint)
        joint.sort(key=lambda branch: -branch.half_width)
        for half in filter(None, (joint[::2], joint[1::2])):
            side = -side
            start, end = SIDEWAYS[block.is_cycle, ring_follows]
            sketch = fan(half, side * start, side * end) if side > 0 else fan(half, -end, -start)
            stretches[-1].parts.append(sketch.moved(stretches[-1].length))
            if block.is_cycle and ring_follows:
                reach = max(reach, float(sketch.points.real.max()) + CLEARANCE)
    return _line_up(stretches, stems, head)


def _line_up(stretches: Sequence[_Stretch], stems: tuple[Stem, ...], head: float) -> Branch:
    """Lengthen each bridge until the stretch after it clears all before it, on both sides."""
    parts, cursor, taken = [], 0.0, {1: head, -1: head}
    for stretch in stretches:
        sketch = join(stretch.parts)
        spans = {}
        for side in taken if stretch.parts else ():
            xs = sketch.points.real[side * sketch.points.imag > 1e-9]
            if len(xs):
                spans[side] = float(xs.min(initial=0)), float(xs.max(initial=stretch.length))
        if stretch.bridge is not None:
            clear = (taken[side] + 2 * CLEARANCE - left for side, (left, _) in spans.items())
            start, cursor = cursor, max([cursor + 1, *clear])
            bridge = stroke(stretch.bridge, (start, cursor))
            if stems:
                parts.append(bridge)
            else:
                stems = (Stem(stretch.bridge, bridge.points, 1),)
        parts.append(sketch.moved(cursor))
        for side, (_, right) in spans.items():
            taken[side] = max(taken[side], cursor + right)
        cursor += stretch.length
    return Branch(stems, join(parts))
