from itertools import product
from random import Random

import networkx as nx
import pytest

from cactoll.reference.approximate_revenue import approximate_revenue, gate_distances
from cactoll.reference.derandomise import expectation
from cactoll.reference.distances import depths
from cactoll.reference.options import Involved, pivot_prices, segment_options
from cactoll.reference.search_exhaustive import score_ceiling
from cactoll.reference.single_fragment import involved_buyers, price_fragment
from cactoll.reference.strategies import Strategy
from tests.reference.support import (
    assorted,
    fragment_of,
    graph_of,
    path,
    problems_of,
    ring,
    segment_of,
)


def test_the_four_options_of_a_path():
    line = segment_of([(0, 1), (1, 2), (2, 3), (3, 4)], 4)
    buyers = [
        Involved(1, 2, -5, 1),
        Involved(2, 1, 4, 3),
        Involved(3, 0, 3, 1),
        Involved(1, 9, 0, 7),
    ]
    options = [[option[e] for e in range(4)] for option in segment_options(line, 10, buyers)]
    assert options == [[10, 0, 0, 0], [0, 0, 0, 10], [5, 0, 0, 5], [2, 4, 1, 3]]


def test_the_four_options_of_a_cyclic_segment():
    square = segment_of([(0, 1), (1, 2), (2, 3), (3, 0)], 2)
    buyers = [Involved(1, 30, 0, 1), Involved(3, 4, 0, 1), Involved(3, 0, 6, 1)]
    options = segment_options(square, 10, buyers)
    from_left = [depths(square.from_left, option) for option in options]
    assert [depth[2] for depth in from_left] == [10] * 4
    assert [(depth[1], depth[3]) for depth in from_left[:3]] == [(10, 10), (0, 0), (30, 4)]
    assert depths(square.from_right, options[3])[3] == 6


def test_the_pivot_is_the_best_way_to_serve_the_poor():
    line, rng = segment_of([(0, 1), (1, 2), (2, 3), (3, 4)], 4), Random(0)
    spreads = [spread for spread in product(range(9), repeat=4) if sum(spread) == 8]

    def paid(prices, poor):
        depth = depths(line.from_left, prices)
        return sum(
            cost * buyer.crowd
            for buyer in poor
            for cost, budget in ((depth[buyer[0]], buyer[1]), (8 - depth[buyer[0]], buyer[2]))
            if cost <= budget
        )

    for _ in range(30):
        poor = [Involved(*(rng.randint(low, 3) for low in (1, -1, -1, 1))) for _ in range(4)]
        prices = pivot_prices(line, 8, poor)
        assert sum(prices.values()) == 8
        assert paid(prices, poor) == max(paid(spread, poor) for spread in spreads)


def fragments_with_strategies():
    rng = Random(0)
    for instance in assorted(14, 14, 4):
        for problem in problems_of(instance, 3):
            for fragment in (fragment for fragment in problem.fragments if fragment.flows):
                inner = rng.choices([0, *problem.distinct_lengths[-6:]], k=len(fragment.segments))
                outer = rng.choices(problem.outer_lengths[-12:], k=len(fragment.outer_extensions))
                yield instance, fragment, Strategy(tuple(inner), tuple(outer))


def naive_approximate_revenue(instance, fragment, strategy, prices):
    graph = graph_of(instance, prices, prices)
    for outer, length in zip(fragment.outer_extensions, strategy.outer, strict=True):
        graph.add_edge(outer.arc.ends[0], outer, weight=length)
        graph.add_edge(outer, outer.arc.ends[1], weight=0)
    return sum(
        cost * count
        for flow in fragment.flows
        for trip in flow.trips
        for cost in [nx.dijkstra_path_length(graph, trip.source, trip.target)]
        for budget, count in zip(trip.budgets, trip.counts, strict=True)
        if cost <= budget
    )


def test_the_score_is_the_approximate_revenue_of_the_chosen_options():
    for instance, fragment, strategy in fragments_with_strategies():
        for rng in (None, Random(1)):
            pricing, prices = price_fragment(fragment, strategy, rng), {}
            for (number, s), length in zip(fragment.segments.items(), strategy.inner, strict=True):
                if number in pricing.options:
                    prices |= pricing.options[number][pricing.choices[number]]
                else:
                    prices |= segment_options(s, length, [])[0]
                assert depths(s.from_left, prices)[s.right] == length
            expected = naive_approximate_revenue(instance, fragment, strategy, prices)
            assert pricing.score == approximate_revenue(fragment, strategy, prices) == expected


def test_the_score_lies_between_the_expectation_and_the_ceiling():
    for _, fragment, strategy in fragments_with_strategies():
        pricing = price_fragment(fragment, strategy)
        assert expectation(pricing.terms) <= pricing.score
        assert pricing.score <= score_ceiling(fragment, strategy, strategy)


@pytest.mark.parametrize(("budget", "prices"), [(4, [4, 6]), (5, [10, 0])])
def test_a_buyer_who_can_pay_exactly_half_the_length_is_not_poor(budget, prices):
    fourth = segment_options(segment_of(path(0, 1, 2), 2), 10, [Involved(1, budget, 0, 1)])[3]
    assert [fourth[0], fourth[1]] == prices


def test_both_ends_of_two_segments_on_a_ring():
    """The segments 0-1-2 and 3-4-5 have lengths 10 and 20. They are 1 apart, or 4 the other way."""
    segments = [(0, 2, path(0, 1, 2)), (2, 3, [(2, 3)]), (3, 5, path(3, 4, 5)), (5, 0, [(5, 0)])]
    fragment, strategy = fragment_of(segments, [(1, 4, 30, 1)]), Strategy((10, 1, 20, 4), ())
    gates = gate_distances(fragment, strategy)
    assert gates == [(11, 4, 1, 14)]
    assert involved_buyers(fragment, gates) == {0: [(1, 26, 29, 1)], 2: [(4, 29, 26, 1)]}
    (term,) = price_fragment(fragment, strategy).terms
    assert [row[:2] for row in term.table[:2]] == [[14, 1], [4, 11]]


def test_a_buyer_has_no_budget_by_the_end_of_a_cyclic_segment_that_leads_nowhere():
    buyers = [(1, 4, 5, 1), (1, 4, 9, 1), (3, 4, 7, 1)]
    for end, budgets in ((0, [(3, -4), (7, 0), (5, -2)]), (2, [(-4, 3), (0, 7), (-2, 5)])):
        fragment = fragment_of([(0, 2, ring(0, 1, 2, 3)), (end, 4, [(end, 4)])], buyers)
        involved = involved_buyers(fragment, gate_distances(fragment, Strategy((0, 2), ())))
        assert [(buyer.via_left, buyer.via_right) for buyer in involved[0]] == budgets
