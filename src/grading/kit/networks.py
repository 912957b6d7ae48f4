"""Strategies for networks without buyers."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import count, pairwise
from typing import NamedTuple

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from ...model.instance import Instance
from ...model.terms import PLAIN, Terms
from ...reference.groups import linked_groups
from .slots import Dice, Slots, onwards

_CONTRACT, _DELETE = 0, 1
"""What the two lowest positions of an edge's switch do."""

_ANY_SIZE = 0
_BLOCK_SIZES = (1, 1, 1, 1, 3, 3, 3, 4, 4, 5, 5, 6, _ANY_SIZE, _ANY_SIZE)
_HABITS = ("any",) * 6 + ("deep", "deep", "hub", "hub", "long", "long", "long", "bridges")
_AMOUNTS = tuple(map(Fraction, ("1", "2", "3", "4", "6", "9", "0.5", "2.5")))


class _Edge(NamedTuple):
    tail: int
    head: int
    terms: Terms = PLAIN


def cacti(
    min_edges: int = 1, max_edges: int = 8, *, connected: bool = True
) -> st.SearchStrategy[Instance]:
    """Cacti without buyers: every shape, with the edges in any order and direction."""
    return _cacti(min_edges, max_edges, _BLOCK_SIZES, connected)


def trees(min_edges: int = 1, max_edges: int = 8) -> st.SearchStrategy[Instance]:
    """Trees without buyers."""
    return _cacti(min_edges, max_edges, (1,), connected=True)


def cacti_of_small_blocks() -> st.SearchStrategy[Instance]:
    """Up to 16 edges in many blocks, since skeletons and segments depend on how blocks meet."""
    return _cacti(1, 16, (1, 1, 1, 1, 3, 3, 3, 4, 5, 4), connected=True)


def cacti_on_stems() -> st.SearchStrategy[Instance]:
    """Most fork below a first bridge, where a rooted program must weigh branches together."""
    habits = ("hub",) * 5 + ("any", "any", "deep")
    sizes = (1, 1, 1, 1, 1, 3, 4, 4, 4, 4, 5, 5, 5, _ANY_SIZE)
    return _cacti(1, 8, sizes, connected=True, habits=habits, stem_odds=(7, 8))


@st.composite
def networks(
    draw: st.DrawFn, min_edges: int = 1, max_edges: int = 8, *, terms: bool = True
) -> Instance:
    """Networks of any shape without buyers, connected if directions are ignored.

    With `terms`, most have one-way edges, fixed costs, price limits, free roads or parallel edges.
    """
    dice = Dice(draw)
    switches = _switches(dice, min_edges, max_edges)
    plain, capped = not dice.chance(7, 8) or not terms, dice.chance(1, 3)
    chords = dice.pick((2, 3, 4, 5))
    edges: list[_Edge] = []
    taken, vertices = set[object](), 1
    for _ in switches:
        tail, shift = dice.below(max_edges) % vertices, dice.below(max_edges)
        is_chord, inwards, drawn = dice.chance(chords, 8), dice.chance(1, 2), _terms(dice, capped)
        kind = PLAIN if plain else drawn
        chord = (_Edge(tail, head, kind) for head in onwards(range(vertices), shift % vertices))
        edge = next((e for e in chord if e.head != tail and _identity(e) not in taken), None)
        if edge is None or not is_chord or vertices < 3 + shift % 2:
            edge = _Edge(vertices, tail, kind) if inwards else _Edge(tail, vertices, kind)
            vertices += 1
        edges.append(edge)
        taken.add(_identity(edge))
    return _network(dice, edges, switches, min_edges, max_edges + 1)


def _terms(dice: Dice, capped: bool) -> Terms:
    one_way, costly = dice.chance(1, 4), dice.chance(1, 2)
    cost, low, room = (dice.pick(_AMOUNTS) for _ in range(3))
    nothing, top = Fraction(0), room if capped else None
    limits = [
        *[(nothing, top)] * 4,
        (nothing, nothing),
        (nothing, room),
        (low, top and low + top),
        (low, low),
    ]
    return Terms(one_way, cost * costly, *dice.pick(limits))


@st.composite
def _cacti(
    draw: st.DrawFn,
    min_edges: int,
    max_edges: int,
    sizes: Sequence[int],
    connected: bool,
    habits: Sequence[str] = _HABITS,
    stem_odds: tuple[int, int] = (1, 2),
) -> Instance:
    dice = Dice(draw)
    switches = _switches(dice, min_edges, max_edges)
    habit, stem = dice.pick(habits), dice.chance(*stem_odds)
    rolls = [
        (dice.pick(sizes), dice.below(max_edges), not connected and dice.chance(1, 3))
        for _ in switches
    ]
    # A stem is a bridge from which all the rest hangs, so that the first vertex is far out.
    edges, vertices = [_Edge(0, 1)] * stem, 1 + stem
    while room := max_edges - len(edges):
        size, back, apart = rolls[len(edges)]
        if habit == "long" and (edges or size > 1):
            size = sizes[-1]
        size = min(room, size or max(3, max_edges - rolls[-1][1] // 2 - len(edges)))
        size = 1 if size == 2 or habit == "bridges" else size
        choices = range(vertices - 1, stem - 1, -1)
        choices = {"hub": choices[-1:], "deep": choices[:2]}.get(habit, choices)
        top = choices[back % len(choices)]
        if apart and edges:
            top, vertices = vertices, vertices + 1
        walk = [top, *range(vertices, vertices + max(size - 1, 1))]
        edges += (_Edge(*ends) for ends in pairwise(walk if size == 1 else [*walk, top]))
        vertices = walk[-1] + 1
    return _network(dice, edges, switches, min_edges, max_edges * (1 if connected else 2) + 1)


def _switches(dice: Dice, min_edges: int, max_edges: int) -> list[int]:
    if not 1 <= min_edges <= max_edges:
        raise InvalidArgument(f"need 1 <= min_edges <= max_edges, not {min_edges} and {max_edges}")
    return dice.switches(max_edges)


def _network(
    dice: Dice, full: Sequence[_Edge], switches: Sequence[int], min_edges: int, most_vertices: int
) -> Instance:
    """What the switches leave of `full`, shuffled, with its vertices numbered as they are met."""
    edges, size = dict(enumerate(full)), 1 + max(max(edge[:2]) for edge in full)
    places = [slot % size for slot in range(most_vertices)]
    for slot, switch in enumerate(switches):
        if slot in edges and switch == _CONTRACT:
            kept, gone = sorted(edges[slot][:2])
            if len(fewer := dict(_merged(edges, gone, kept))) >= min_edges:
                edges, places = fewer, [kept if place == gone else place for place in places]
        elif switch == _DELETE and len(edges) > min_edges and _is_on_cycle(edges, slot):
            del edges[slot]

    shuffled = dice.chance(3, 4)
    keys = [dice.below(2 * len(full)) * shuffled for _ in full]
    order = sorted(edges, key=lambda slot: keys[slot] // 2)
    turned = {slot for slot in edges if keys[slot] % 2 and not edges[slot].terms.one_way}
    pairs = [edges[slot][:2][:: -1 if slot in turned else 1] for slot in order]
    number = dict(zip(dict.fromkeys(vertex for pair in pairs for vertex in pair), count()))
    terms = tuple(edges[slot].terms for slot in order)
    network = Instance(
        tuple(map(str, number.values())),
        tuple((number[u], number[v]) for u, v in pairs),
        (),
        terms=terms if set(terms) != {PLAIN} else (),
    )
    edge_in = dict(zip(order, count()))
    vertices = tuple(number.get(place, 0) for place in places)
    return Slots(vertices, tuple(map(edge_in.get, range(len(full)))), ()).attached_to(network)


def _identity(edge: _Edge) -> object:
    """Edges that agree in this are one edge."""
    ends = edge[:2] if edge.terms.one_way else frozenset(edge[:2])
    return ends if edge.terms == PLAIN else (ends, edge.terms)


def _merged(edges: Mapping[int, _Edge], gone: int, kept: int) -> Iterator[tuple[int, _Edge]]:
    seen = set()
    for slot, (tail, head, terms) in edges.items():
        edge = _Edge(kept if tail == gone else tail, kept if head == gone else head, terms)
        if edge.tail != edge.head and (identity := _identity(edge)) not in seen:
            seen.add(identity)
            yield slot, edge


def _is_on_cycle(edges: Mapping[int, _Edge], slot: int) -> bool:
    others = linked_groups((e for e in edges if e != slot), lambda other: edges[other][:2])
    pieces = ({vertex for other in piece for vertex in edges[other][:2]} for piece in others)
    return slot in edges and any(piece.issuperset(edges[slot][:2]) for piece in pieces)
