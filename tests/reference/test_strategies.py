from fractions import Fraction

import pytest

from tests.reference.support import fragment_of, last_problem_of, path, ring


@pytest.mark.parametrize(("edges", "scale"), [(1, 2**11), (5, 2**17)])
def test_the_scale_is_the_least_that_makes_p_prime_and_half_of_p_whole(edges, scale):
    """With one edge p_min is 2^−10. With five it is 5 · 2^−15, and P′ starts at 25 · 2^−17."""
    problem = last_problem_of(path(*range(edges + 1)), [(0, 1, 1, Fraction(1, 3))])
    assert problem.scale == scale
    assert problem.money(scale) == Fraction(1, 3)


def test_distinct_lengths_end_with_the_first_past_twice_the_top_budget():
    problem = last_problem_of(path(*range(6)), [(0, 1, 4)])
    assert problem.grids.segment_lengths[-3:] == (5, 10, 20)
    assert problem.distinct_lengths == problem.segment_lengths[:-1]


def test_an_interval_is_open_below_and_closed_above():
    problem = last_problem_of(ring(0, 1, 2), [(1, 2, 1)])
    _, least, second, third, *_ = problem.outer_lengths
    lengths = (0, 1, least, least + 1, third)
    intervals = [(0, 0), (0, least), (0, least), (least, second), (second, third)]
    assert list(map(problem.interval, lengths)) == intervals
    assert list(map(problem.assumed, lengths)) == [upper for _, upper in intervals]
    assert problem.assumed(problem.outer_lengths[-1]) == problem.unaffordable


def test_a_buyer_whose_ends_share_two_fragments_goes_to_the_first():
    problem = last_problem_of(ring(0, 1, 2), [(1, 2, 1)])
    assert [fragment.buyers for fragment in problem.fragments] == [(0,), ()]


def test_buyers_in_both_directions_make_one_trip():
    segments = [(0, 5, path(0, 1, 5)), (5, 2, [(5, 2)])]
    for u, v in ((1, 2), (2, 5), (0, 1)):
        (flow,) = fragment_of(segments, [(u, v, 7, 1), (v, u, 7, 2), (v, u, 4, 1)]).flows
        (trip,) = flow.trips
        assert (trip.budgets, trip.counts, trip.at_least) == ((4, 7), (1, 3), (4, 3, 0))
