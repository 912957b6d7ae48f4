from fractions import Fraction
from random import Random

import networkx as nx
import pytest

from cactoll.model.instance import Buyer
from cactoll.reference.blocks import block_tree
from cactoll.reference.grids import make_grids, skeleton_buyers
from cactoll.reference.rounding import cheapest_crossing, halve_prices, round_prices
from cactoll.reference.skeleton import find_skeleton
from tests.reference.support import (
    assorted,
    given_level,
    graph_of,
    last_problem_of,
    path,
    problems_of,
    ring,
    segment_of,
)
from tests.support import load_erratum, numbered


def test_the_grids_are_the_papers():
    grids = make_grids(3, [Buyer(0, 1, Fraction(5)), Buyer(0, 2, Fraction(2))])
    # 1024 · 9 · 2 lies between 2^14 and 2^15, and 1024 · 27 · 2 between 2^15 and 2^16.
    assert set(grids.segment_lengths) == {0, *(Fraction(15, 2**t) for t in range(16))}
    assert set(grids.outer_lengths) == {0, *(Fraction(45, 2**t) for t in range(17))}


def test_a_fractional_count_on_the_richest_row_makes_the_grid_finer():
    rich, poor = Buyer(0, 1, Fraction(8), Fraction(1, 2**20)), Buyer(0, 1, Fraction(1))
    least = make_grids(1, [rich, poor]).segment_lengths[1]
    assert least * (rich.count + poor.count) <= rich.budget * rich.count / 1024


def test_a_buyer_off_the_skeleton_sets_no_scale():
    case = load_erratum("07_richest_buyer_off_skeleton")
    instance = numbered(case["edges"], case["buyers"])
    level = given_level(instance, case["decomposition"], case["level"], buyers=[0, 1])
    assert skeleton_buyers(instance, level, find_skeleton(block_tree(instance, 0), level)) == [1]


def test_rounding_and_halving_move_lengths_onto_p_and_lose_little():
    rng = Random(0)
    for instance in assorted(14, 12, 3):
        for problem in problems_of(instance, 3):
            grids, segments = problem.grids, problem.segments
            top, least = grids.top_budget, grids.segment_lengths[1]
            original = tuple(top * rng.randint(0, 9) / rng.choice([9, 10**9]) for _ in range(14))
            rounded = round_prices(original, segments, grids)
            halved = halve_prices(rounded, segments, grids)
            assert all(p / 2 - least <= q <= p for p, q in zip(original, rounded, strict=True))
            for segment in segments:
                before, after, half = (
                    nx.dijkstra_path_length(
                        graph_of(instance, segment.edges, prices), segment.left, segment.right
                    )
                    for prices in (original, rounded, halved)
                )
                assert after == max(c for c in grids.segment_lengths if c <= before)
                assert half == (after / 2 if after > least else 0)


@pytest.mark.parametrize(
    ("count", "halvings"), [(1, 10), (Fraction(1025, 1024), 11), (2, 11), (Fraction(1, 2), 10)]
)
def test_the_grids_grow_just_past_a_power_of_two(count, halvings):
    grids = make_grids(1, [Buyer(0, 1, Fraction(1), Fraction(count))])
    assert grids.segment_lengths[1] == grids.outer_lengths[1] == Fraction(1, 2**halvings)


def test_halving_takes_only_the_least_length_to_0():
    problem = last_problem_of(path(0, 1, 2), [(0, 2, 1)])
    least = problem.grids.segment_lengths[1]
    assert halve_prices((least, 2 * least), problem.segments, problem.grids) == (0, least)


def test_a_cheapest_crossing_takes_the_cheaper_arc_of_each_cycle():
    segment = segment_of([*ring(0, 1, 2), (2, 3), *ring(3, 4, 5)], 5)
    assert cheapest_crossing(segment, [1, 1, 3, 9, 2, 2, 3]) == [0, 1, 3, 6]
