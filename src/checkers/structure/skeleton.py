"""The skeleton, the non-skeleton components, and the split of a level into two subproblems."""

from collections.abc import Iterator

from ..common.claims import LevelClaims, once_per_level
from ..common.findings import Finding, violation
from ..common.graphs import grouped, pieces, trail
from ..common.optima import Findings, Question


def check_skeleton(level: LevelClaims) -> Findings:
    """The skeleton is the edges on simple paths between border vertices."""
    for edge in sorted(level.skeleton ^ level.run.cactus.between(level.border)):
        if edge in level.skeleton:
            yield violation("a skeleton edge is on no path between border vertices", edge=edge)
        else:
            yield violation("the skeleton lacks an edge between border vertices", edge=edge)


def check_skeleton_paths(level: LevelClaims) -> Findings:
    """Every simple path between two skeleton vertices uses skeleton edges only.

    One that does not has a stretch off the skeleton, on which the nearest skeleton vertex changes.
    """
    nearest, steps = level.representative, level.towards_skeleton
    for edge in level.off_skeleton:
        u, v = level.instance.edges[edge]
        if nearest.get(u) != nearest.get(v):
            path = level.named([*reversed(trail(steps, u)), *trail(steps, v)])
            yield violation("a path between skeleton vertices leaves the skeleton", path=path)


@once_per_level
def non_skeleton_components(level: LevelClaims) -> list[list[int]]:
    """The connected pieces that the skeleton leaves of each fragment of the next level.

    A connected component of the network that has no skeleton vertex contributes none.
    """
    part_of, ends = level.following.fragment_of, level.instance.edges
    links = {
        edge: ((part_of[edge], ends[edge][0]), (part_of[edge], ends[edge][1]))
        for edge in level.off_skeleton
        if ends[edge][0] in level.representative
    }
    piece = pieces(links.values())
    return list(grouped((piece[first], edge) for edge, (first, _) in links.items()).values())


def check_representatives(level: LevelClaims) -> Findings:
    """Each non-skeleton component has exactly one skeleton vertex, and is listed with it."""
    due = {}
    for edges in non_skeleton_components(level):
        found = level.named(sorted(level.vertices(edges) & level.skeleton_vertices))
        if len(found) != 1:
            message = "a non-skeleton component does not have exactly one skeleton vertex"
            yield violation(message, edges=edges, skeleton_vertices=found)
        due[frozenset(edges)] = found[0]
    if level.claimed.non_skeleton_solution is None:
        return
    for number, listed in enumerate(level.claimed.non_skeleton_solution.components):
        actual = due.pop(frozenset(listed.edges), None)
        if actual is None:
            message = "the edges are no non-skeleton component, or one that is listed already"
            yield violation(message, component=number, edges=listed.edges)
        elif actual != listed.representative:
            message = "a component has another representative"
            yield violation(message, component=number, claimed=listed.representative, actual=actual)
    for missing in due:
        yield violation("a non-skeleton component is not listed", edges=sorted(missing))


def check_subproblem_split(level: LevelClaims) -> Findings:
    """OPT_j ≤ SKOPT_j + NSKOPT_j.

    If each cycle is wholly on or wholly off the skeleton, then under any prices each buyer's cost
    is her cost on the skeleton plus her cost off it, which proves the claim.
    """
    for cycle in level.run.cactus.cycles:
        if len({edge in level.skeleton for edge in cycle.edges}) > 1:
            message = "a cycle is partly in the skeleton, so costs do not split"
            yield violation(message, cycle=cycle.edges)
    whole, parts = level.optimum, (level.skeleton_optimum, level.non_skeleton_optimum)

    def verdict() -> Iterator[Finding]:
        if whole.lower > parts[0].upper + parts[1].upper:
            yield violation(
                "the level's buyers pay more than the two subproblems' optima together",
                attainable=whole.lower,
                prices=whole.prices,
                skeleton=parts[0].upper,
                non_skeleton=parts[1].upper,
            )

    yield Question((whole, *parts), verdict)
