"""The limits of the claims about a segment's four options, and what they secure."""

import random
from fractions import Fraction
from itertools import permutations, product

import pytest

from cactoll.checkers.on_skeleton.involvement import Involved, outlooks
from cactoll.checkers.on_skeleton.options import _guesses, check_fragment_share
from cactoll.model.instance import Buyer
from tests.checkers import naive
from tests.checkers.boundaries.support import (
    SOLUTION,
    TINY,
    altered,
    judged,
    level_of,
    middle_priced,
    on_and_past,
    priced,
    with_options,
    witness,
)
from tests.checkers.runs import get
from tests.support import numbered

SHARES = pytest.mark.parametrize("name", ["option-expectation", "fragment-share"])


@on_and_past
@pytest.mark.parametrize(("option", "sign"), [(0, -1), (1, 1), (2, 1), (2, -1), (3, 1), (3, -1)])
def test_the_options_of_a_path_are_exactly_the_papers(option, sign, past, status):
    options = [(4, 0), (0, 4), (2, 2), (1, 3)]
    step = sign * past * TINY
    options[option] = options[option][0] + step, options[option][1] - step
    check = judged("segment-options", *with_options(middle_priced([(2, 0, 1)], 0, 4), options))
    assert check.status == status
    assert not past or check.witness["option"] == option


@on_and_past
def test_the_pivot_serves_the_poor_who_leave_through_r_too(past, status):
    options = [(4, 0), (0, 4), (2, 2), (3 + past * TINY, 1 - past * TINY)]
    run = with_options(middle_priced([(2, 4, 1)], 0, 4), options)
    assert judged("segment-options", *run).status == status


@pytest.mark.parametrize("option", [None, 2, 3])
def test_the_last_two_options_of_a_cycle_are_the_rooted_optima_at_its_ends(option):
    instance = numbered([(0, 1), (1, 2), (2, 3), (3, 4), (4, 1), (3, 5)], [(2, 0, 1), (5, 4, 1)])
    run = priced(instance, [[range(6)], [[0], [1, 2, 3, 4], [5]]], (0, 6, 0, 0, 6, 0))
    options = [(6, 0, 0, 6), (0, 6, 6, 0), (1, 5, 0, 6), (0, 6, 1, 5)]
    if option is None:
        assert judged("segment-options", *with_options(run, options)).status == "passed"
    else:
        options[option] = options[option - 2]
        assert witness("segment-options", *with_options(run, options))["option"] == option


@SHARES
@on_and_past
def test_a_fragment_earns_a_32nd_of_its_best(name, past, status):
    run = middle_priced([(2, 0, 1)], Fraction(1, 32) - past * TINY, 2)
    assert judged(name, *run).status == status


@SHARES
@pytest.mark.parametrize(("length", "ceiling"), [("1/2", 1), (1, 2), (2, 2), (4, 2), (8, 2)])
def test_the_ceiling_is_whole_segments_and_parts_or_else_the_budget(name, length, ceiling):
    run = middle_priced([(2, 0, 2, "2/3")], "1/4", length)
    assert judged(name, *run).ratio == Fraction(1, 4) / ceiling


def test_the_guesses_are_the_certificates_options_and_then_the_prescribed_ones():
    options = [(1, 7), (2, 6), (3, 5), (5, 3)]
    level = level_of(*with_options(middle_priced([(2, 0, 2)], 0, 8), options))
    guesses = _guesses(level, outlooks(level)[0].fragment)
    assert list(guesses) == [*options, (8, 0), (0, 8), (4, 4), (8, 0)]


def test_a_fragments_problem_is_sized_by_edges_times_buyers():
    (question,) = check_fragment_share(level_of(*middle_priced([(2, 0, 1)] * 3, 1, 2)))
    assert [best.size for best in question.optima] == [6]


# A hexagon of three segments, with the inner vertices 2, 4 and 6, and a cyclic segment from 3 to 8.
EDGES = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (6, 1)]
EDGES += [(3, 7), (7, 8), (8, 9), (9, 3), (8, 10)]
PARTS = [[0], [1, 2], [3, 4], [5, 6], [7, 8, 9, 10], [11]]
LENGTHS = [2, 4, 3, 2]
HOME = {2: 0, 4: 1, 6: 2, 7: 3}


@pytest.mark.parametrize("seed", range(4))
def test_what_a_strategy_leaves_open_is_as_defined(seed):
    rng, network = random.Random(seed), dict(enumerate(EDGES))
    buyers = [
        (u, v, Fraction(rng.randint(1, 14), 2), Fraction(rng.randint(2, 4), 3))
        for u, v in permutations([1, 2, 4, 6, 7, 8], 2)
    ]
    run = priced(numbered(EDGES, buyers), [[range(12)], PARTS], [0] * 12)
    run = altered(run, (*SOLUTION, "strategies", 0, "buyers"), tuple(range(len(buyers))))
    run = altered(run, ("levels", 0, "buyers"), tuple(range(len(buyers))))
    ends, options = [], []
    for home, length in enumerate(LENGTHS):
        number = run[1].levels[0].segments.index(tuple(PARTS[home + 1]))
        pricing = (*SOLUTION, "segments", number)
        named = get(run[1], (*pricing, "ends"))[:: -1 if seed % 2 else 1]
        tolls = [Fraction(rng.randint(0, 2 * length), 2) for _ in range(4)]
        ends.append(tuple(map(int, named)))
        options.append([(t, length - t) * (len(PARTS[home + 1]) // 2) for t in tolls])
        run = altered(run, (*pricing, "ends"), named)
        run = altered(run, (*pricing, "length"), Fraction(length))
        run = with_options(run, options[-1], number)

    def cost(u, v, choices=None):
        chosen = (options[home][(choices or {}).get(home, 0)] for home in range(4))
        return naive.cost(network, [0, *(price for own in chosen for price in own), 0], u, v)

    def exits(vertex):
        return ends[HOME[vertex]] if vertex in HOME else (vertex,)

    whole, expected, involved = 0, 0, [Involved() for _ in LENGTHS]
    for u, v, budget, count in buyers:
        middles = [cost(x, y) for x, y in product(exits(u), exits(v))]
        whole += count * max(middle for middle in [0, *middles] if middle <= budget)
        costs = [cost(u, v, {HOME.get(u): i, HOME.get(v): j}) for i in range(4) for j in range(4)]
        expected += count * sum(c for c in costs if c <= budget) / 16
        for near, far in ((u, v), (v, u)):
            if (home := HOME.get(near)) is None:
                continue
            left = {x: budget - min(cost(x, y) for y in exits(far)) for x in ends[home]}
            most = max(left.values())
            if near == 7:
                left[3 if far == 8 else 8] = 0
            elif most >= Fraction(LENGTHS[home], 2):
                involved[home].rich.append(Buyer(near, near, min(most, LENGTHS[home]), count))
                continue
            for side, end in zip(involved[home].rooted, ends[home], strict=True):
                side += [Buyer(end, near, left[end], count)] * (left[end] > 0)

    (outlook,) = outlooks(level_of(*run))
    assert (outlook.whole_segments, outlook.expected) == (whole, expected)
    segments = run[1].levels[0].segments
    assert [outlook.involved[segments.index(tuple(part))] for part in PARTS[1:5]] == involved
