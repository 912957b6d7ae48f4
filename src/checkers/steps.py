"""Single steps of the algorithm, checked without a whole certificate.

Vertices go by number. What the step was given must be legal, or `InputError` is raised. What it
answered may be wrong in any way.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from ..model.certificate import Certificate, Level
from ..model.errors import InputError
from ..model.instance import Buyer, Instance
from ..model.verdict import Check
from .common.claims import Claims, LevelClaims
from .common.findings import Undecided
from .common.graphs import Graph, pieces
from .common.optima import Findings
from .off_skeleton.rooted import Rooted
from .on_skeleton.rounding import rounding_findings
from .registry import CHECKERS, Checker, of_levels, of_run
from .results.outcome import price_violations
from .run import run_checkers
from .structure.decomposition import unjoined_edges


def check_decomposition(
    instance: Instance, k: int, root: int, decompositions: Iterable[Iterable[Iterable[int]]]
) -> tuple[Check, ...]:
    """The invariants and bounds of D_1, D_2 and so on, each a list of lists of edge numbers.

    A component that does not hold `root` hangs from its first vertex.
    """
    _require_vertices(instance, [root])
    leader = pieces(instance.edges)
    firsts = {leader[vertex]: vertex for vertex in sorted(leader, reverse=True)}
    others = tuple(instance.names[v] for piece, v in firsts.items() if piece != leader.get(root))
    levels = tuple(Level(tuple(map(tuple, fragments))) for fragments in decompositions)
    certificate = replace(_EMPTY, k=k, root=instance.names[root], other_roots=others, levels=levels)
    names = [checker.name for checker in CHECKERS]
    checkers = CHECKERS[names.index("cactus") : names.index("border")]
    return run_checkers(checkers, Claims(instance, certificate)).checks


def check_skeleton(
    instance: Instance, border: Iterable[int], skeleton: Iterable[int]
) -> tuple[Check, ...]:
    """`skeleton` has the path property, and is the edges between the vertices of `border`."""
    vertices = set(border)
    _require_vertices(instance, vertices)
    level = Level((), tuple(instance.names[v] for v in vertices), skeleton=tuple(skeleton))
    return check_level(instance, [level], registered("skeleton-paths") + registered("skeleton"))


def check_segments(
    instance: Instance, parts: Iterable[Iterable[int]], segments: Iterable[Iterable[int]]
) -> tuple[Check, ...]:
    """`segments` are those of a first level whose next one has the fragments `parts`."""
    following = Level(tuple(map(tuple, parts)))
    whole = range(len(instance.edges))
    if sorted(chain(*following.fragments)) != list(whole) or not all(following.fragments):
        raise InputError("parts: each edge must be in exactly one, and none may be empty")
    run = Claims(instance, replace(_EMPTY, levels=(following,)))
    if any(unjoined_edges(run.levels[0], part) for part in following.fragments):
        raise InputError("parts: each must be connected")
    if (cactus := run_checkers(registered("cactus"), run)).refuted:
        return cactus.checks
    border = {v for v, holders in run.levels[0].fragments_at.items() if len(holders) > 1}
    level = Level(
        (),
        tuple(instance.names[vertex] for vertex in border),
        skeleton=tuple(sorted(run.cactus.between(border))),
        segments=tuple(map(tuple, segments)),
    )
    return check_level(instance, [level, following], registered("segment-partition", "segments"))


def check_allocation(
    instance: Instance, prices: Sequence[Fraction], allocation: Iterable[Iterable[int] | None]
) -> tuple[Check, ...]:
    """`allocation`, which has a path or None for each buyer row, is envy-free under `prices`."""
    paths = tuple(None if path is None else tuple(path) for path in allocation)
    certificate = Certificate(tuple(prices), Fraction(0), allocation=paths)
    return run_checkers(registered("prices", "envy-free"), Claims(instance, certificate)).checks


def check_rooted(
    instance: Instance,
    root: int,
    prices: Sequence[Fraction],
    fixed_depths: Mapping[int, Fraction] | None = None,
) -> tuple[Check, ...]:
    """`prices` give the fixed depths, are optimal among those that do, and lie in the depth set."""
    fixed = {vertex: Fraction(depth) for vertex, depth in (fixed_depths or {}).items()}
    _require_vertices(instance, [root, *fixed])
    for row, buyer in enumerate(instance.buyers):
        if root not in (buyer.source, buyer.target):
            raise InputError(
                f"buyers[{row}]: in a rooted instance every buyer has an end at the root"
            )
    reached = Graph(instance.edges).flood([root])
    if not all(vertex in reached for vertex in fixed):
        raise InputError("fixed_depths: no path joins one of these vertices to the root")
    edges = [edge for edge, (vertex, _) in enumerate(instance.edges) if vertex in reached]
    buyers = (Buyer(root, b.source + b.target - root, b.budget, b.count) for b in instance.buyers)
    rooted = Rooted(
        Graph(instance.edges[edge] for edge in edges),
        root,
        tuple(buyer for buyer in buyers if edges and buyer.target in reached),
        instance.names,
        fixed,
    )

    def own() -> tuple[Fraction, ...]:
        return tuple(prices[edge] for edge in edges)

    checkers = [
        *registered("prices", "cactus"),
        of_run("rooted-optimum", lambda _: rooted.check_optimal(own()), "prices", "cactus"),
        of_run("rooted-depths", lambda _: rooted.check_depths(own()), "prices"),
    ]
    return run_checkers(checkers, Claims(instance, replace(_EMPTY, prices=tuple(prices)))).checks


def check_rounding(
    instance: Instance, level: Level, original: Sequence[Fraction], rounded: Sequence[Fraction]
) -> tuple[Check, ...]:
    """`rounded` is `original`, which is free off the skeleton, after the rounding lemma."""
    size = len(instance.edges)

    def check_prices(_: Claims) -> Findings:
        return chain(
            price_violations("original", original, size), price_violations("rounded", rounded, size)
        )

    def check(claims: LevelClaims) -> Findings:
        if not claims.skeleton_buyers:
            yield Undecided("the level has no skeleton buyers, so P is not defined")
        else:
            yield from rounding_findings(claims, tuple(original), tuple(rounded))

    checkers = [
        of_run("prices", check_prices),
        *registered("skeleton", "segment-partition"),
        of_levels("rounding", check, "prices", "skeleton", "segment-partition"),
    ]
    bare = replace(level, non_skeleton_solution=None, skeleton_solution=None)
    return check_level(instance, [bare], checkers)


_EMPTY = Certificate((), Fraction(0), levels=())


def registered(*names: str) -> list[Checker]:
    """The checkers of these names, in the order in which they run."""
    return [checker for checker in CHECKERS if checker.name in names]


def check_level(
    instance: Instance, levels: Sequence[Level], checkers: Iterable[Checker]
) -> tuple[Check, ...]:
    """Run `checkers` on the first of `levels` alone, which then needs no number."""
    cactus, well_formed = registered("cactus", "well-formed")
    guarded = (replace(checker, needs=("well-formed", *checker.needs)) for checker in checkers)
    chosen = (cactus, replace(well_formed, needs=("cactus",)), *guarded)
    first_only = [replace(checker, applies=lambda level: level.number == 1) for checker in chosen]
    checks = run_checkers(
        first_only, Claims(instance, replace(_EMPTY, levels=tuple(levels)))
    ).checks
    return tuple(map(_without_level, checks))


def _without_level(check: Check) -> Check:
    witness = check.witness and {key: v for key, v in check.witness.items() if key != "level"}
    return replace(check, witness=witness, levels=())


def _require_vertices(instance: Instance, vertices: Iterable[int]) -> None:
    for vertex in vertices:
        if not 0 <= vertex < len(instance.labels):
            raise InputError(f"the network has no vertex with the number {vertex}")
