"""Named faults that an implementation could have, each with the checker that must catch it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from fractions import Fraction
from itertools import pairwise

from cactoll.checkers.steps import check_rooted
from cactoll.model.certificate import (
    Certificate,
    FragmentStrategy,
    NonSkeletonSolution,
    OuterInterval,
    RootedSolution,
    RoundingWitness,
    SegmentPricing,
    SkeletonSolution,
)
from cactoll.model.instance import Instance
from tests.checkers.runs import (
    amounts,
    by_name,
    finished,
    foreign,
    one_segment,
    places,
    put,
    solved,
    verdicts,
)
from tests.support import ROOT, load_case, load_erratum, numbered


@dataclass(frozen=True)
class Fault:
    name: str
    caught_by: str
    verdicts: Callable[[], dict]
    make: Callable[[], tuple]


FAULTS = []


def fault(caught_by):
    """Register a function that gives an instance and a false certificate, or a step's checks."""

    def register(make):
        def run():
            made = make()
            return verdicts(*made) if isinstance(made[0], Instance) else by_name(made)

        FAULTS.append(Fault(make.__name__.replace("_", "-"), caught_by, run, make))
        return make

    return register


def tampered(pattern, change, where=bool):
    """The first of the solver's runs with a suitable value at `pattern`, and that value changed."""
    for seed in range(40):
        instance, certificate = solved(14, 25, seed)
        for path, value in places(certificate):
            if fnmatchcase("/".join(map(str, path)), pattern) and where(value):
                return instance, put(certificate, path, change(value))
    raise AssertionError(f"no run has a suitable {pattern}")


def path_of(edges, buyers=()):
    return numbered(list(pairwise(range(edges + 1))), buyers)


def ring_of(edges, buyers=()):
    return numbered([*pairwise(range(edges)), (edges - 1, 0)], buyers)


def singles(edges):
    return [[edge] for edge in edges]


def edge_numbers(instance, pairs):
    return [instance.edges.index(tuple(pair)) for pair in pairs]


def erratum(name, prices=None):
    """The counterexample's own instance and decomposition, with everything else by definition."""
    case = load_erratum(name)
    instance = numbered(case["edges"], case.get("buyers", ()))
    levels = [[edge_numbers(instance, f) for f in level] for level in case["decomposition"]]
    return instance, foreign(instance, levels, prices, case["k"])


def erratum_parts(name, key="parts"):
    """A run whose first split gives the counterexample's parts, and any other edge alone."""
    case = load_erratum(name)
    instance = numbered(case["edges"])
    every = range(len(instance.edges))
    parts = [edge_numbers(instance, part) for part in case[key]]
    parts += singles(edge for edge in every if not any(edge in part for part in parts))
    return instance, foreign(instance, [[every], parts], k=case.get("k", 2))


# The paper, read literally. The numbers are those of proofs_notes/errata.md.


@fault("part-size")
def erratum_01_phase_one_returns_a_triangle_whole():
    return erratum_parts("01_no_split", "stuck")


@fault("part-size")
def erratum_01_phase_one_stalls_with_k_three():
    instance, certificate = erratum_parts("01_no_split_k3")
    return instance, replace(certificate, levels=(*certificate.levels, certificate.levels[-1]))


@fault("connected-fragments")
def erratum_02_open_parts_merge_across_the_tree():
    return erratum_parts("02_merge_open_parts")


@fault("fragment-partition")
def erratum_03_phase_two_finds_no_pivot_and_so_no_parts():
    instance = numbered(load_erratum("03_no_old_border")["edges"])
    return instance, foreign(instance, [[range(3)], []])


@fault("connected-fragments")
def erratum_04_phase_two_merges_parts_that_do_not_touch():
    return erratum_parts("04_disconnected_part")


@fault("representatives")
def erratum_05_a_lone_border_vertex_represents_nothing():
    instance, certificate = erratum("05_one_border_vertex")
    nothing = NonSkeletonSolution((), (), Fraction(0))
    return instance, put(certificate, ("levels", 0, "non_skeleton_solution"), nothing)


@fault("single-involvement")
def erratum_06_a_whole_cycle_is_one_segment():
    instance, certificate = erratum("06_doubly_involved")
    return instance, put(certificate, ("levels", 0, "segments"), ((0, 1, 2, 3),))


@fault("fragment-skeletons")
def erratum_06_a_segment_straddles_two_fragments():
    name = "06_segment_in_two_fragments"
    instance, certificate = erratum(name)
    segment = tuple(edge_numbers(instance, load_erratum(name)["segment"][2]))
    return instance, put(certificate, ("levels", 1, "segments"), (segment,))


@fault("skeleton-share")
def erratum_07_the_grid_follows_a_buyer_who_is_off_the_skeleton():
    name = "07_richest_buyer_off_skeleton"
    instance, certificate = erratum(name)
    least, zero = Fraction(load_erratum(name)["min_positive_P"]), Fraction(0)
    options = (
        amounts(least, 0),
        amounts(0, least),
        amounts(least / 2, least / 2),
        amounts(least, 0),
    )
    segments = tuple(
        SegmentPricing(("1", "2"), least, *((options, 0) if len(edges) == 2 else ((), None)))
        for edges in certificate.levels[1].segments
    )
    outer = (OuterInterval(("1", "2"), least / 2, least),)
    strategies = FragmentStrategy((0, 1), outer, zero), FragmentStrategy((), outer, zero)
    solution = SkeletonSolution(
        amounts(least, 0, least, 0, 0), zero, segments, strategies, "exhaustive"
    )
    return instance, put(certificate, ("levels", 1, "skeleton_solution"), solution)


@fault("theorem")
def erratum_08_the_grid_follows_a_buyer_who_stays_home():
    case = load_erratum("08_equal_endpoints")
    instance = numbered(case["edges"], case["buyers"])
    return finished(instance, foreign(instance, [[[0]]], [case["min_positive_P"]]))


def _rooted_erratum(name):
    case = load_erratum(name)
    instance = numbered(case["edges"], [buyer for buyer in case["buyers"] if buyer[2] > 0])
    prices = amounts(*(case["literal_prices"][str(edge)] for edge in instance.edges))
    fixed = {int(vertex): Fraction(depth) for vertex, depth in case["fixed_depth"].items()}
    return check_rooted(instance, case["root"], prices, fixed)


@fault("prices")
def erratum_09_a_negative_budget_becomes_a_negative_price():
    return _rooted_erratum("09_negative_budget")


@fault("rooted-optimum")
def erratum_09_the_unused_edge_is_a_short_cut():
    return _rooted_erratum("09_unused_edge_price")


@fault("connected-fragments")
def erratum_10_a_subtree_of_the_upper_path_goes_with_the_lower_path():
    case = load_erratum("10_open_subproblem")
    instance = numbered(case["edges"])
    parts = [edge_numbers(instance, case[key]) for key in ("closing", "literal_G_S")]
    return instance, foreign(instance, [[range(4)], parts])


# What any method claims.


@fault("instance")
def certificate_of_other_buyers():
    instance, certificate = solved(14, 25, 0)
    return replace(instance, buyers=instance.buyers[1:]), certificate


@fault("instance")
def prices_in_another_order_than_the_edges():
    return tampered("edges", lambda edges: edges[::-1])


@fault("prices")
def a_subsidised_edge():
    return tampered("prices/0", lambda price: -price)


@fault("revenue")
def a_buyer_at_her_budget_is_not_counted():
    return path_of(2, [(0, 2, "0.3")]), Certificate(amounts("0.1", "0.2"), Fraction(0))


@fault("revenue")
def the_detour_is_overlooked():
    return ring_of(3, [(0, 1, 5)]), Certificate(amounts(5, 1, 1), Fraction(5))


def _allocated(prices, path):
    return ring_of(3, [(0, 1, 5)]), Certificate(amounts(*prices), Fraction(0), allocation=(path,))


@fault("envy-free")
def the_dearer_arc_is_sold():
    return _allocated((5, 1, 1), (0,))


@fault("envy-free")
def a_buyer_overspends():
    return _allocated((6, 4, 4), (0,))


@fault("envy-free")
def a_willing_buyer_is_turned_away():
    return _allocated((5, 4, 4), None)


@fault("envy-free")
def a_path_is_listed_backwards():
    return _allocated((5, 1, 1), (1, 2))


@fault("envy-free")
def a_free_edge_is_walked_three_times():
    return _allocated((0, 1, 1), (0, 0, 0))


@fault("upper-bound")
def the_revenue_is_passed_off_as_the_optimum():
    return path_of(1, [(0, 1, 5)]), Certificate(amounts(1), Fraction(1), upper_bound=Fraction(1))


@fault("upper-bound")
def the_bound_is_lower_than_its_proof():
    instance, certificate = solved(14, 25, 0)
    return instance, replace(certificate, upper_bound=certificate.revenue)


# The decomposition.


@fault("cactus")
def a_chord_is_ignored():
    instance = numbered([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])
    return instance, foreign(instance, [[range(5)], [[0, 3], [1, 2], [4]]])


@fault("parameters")
def k_is_one():
    return tampered("k", lambda k: 1)


@fault("well-formed")
def edges_are_counted_from_one():
    return tampered("levels/0/fragments/0", lambda edges: tuple(edge + 1 for edge in edges))


@fault("fragment-partition")
def a_level_does_not_refine_the_one_before():
    instance = path_of(6)
    return instance, foreign(
        instance, [[range(6)], [[0, 1, 2], [3, 4, 5]], [[0, 1], [2, 3], [4, 5]]]
    )


@fault("part-count")
def a_fragment_is_shattered_into_edges():
    return path_of(7), foreign(path_of(7), [[range(7)], singles(range(7))])


@fault("part-size")
def a_split_only_peels_off_one_edge():
    return path_of(10), foreign(path_of(10), [[range(10)], [[0], range(1, 10)]], k=5)


@fault("border-count")
def every_vertex_of_a_long_path_is_a_border_vertex():
    instance = path_of(54)
    certificate = foreign(instance, [[range(54)], [range(27), range(27, 54)]])
    return instance, put(certificate, ("levels", 1, "fragments"), tuple((e,) for e in range(54)))


@fault("old-border-count")
def phase_two_is_left_out():
    instance = numbered([*((0, v) for v in range(1, 38)), *((v, v + 37) for v in range(1, 38))])
    certificate = foreign(instance, [[range(74)], [range(37), range(37, 74)]])
    parts = (tuple(range(37)), *((edge,) for edge in range(37, 74)))
    return instance, put(certificate, ("levels", 1, "fragments"), parts)


@fault("associated-edges")
def a_cycle_is_cut_at_its_top():
    return ring_of(4), foreign(ring_of(4), [[range(4)], [[0, 1], [2, 3]]])


@fault("level-count")
def the_recursion_stops_early():
    return path_of(6), foreign(path_of(6), [[range(6)], [[0, 1, 2], [3, 4, 5]]])


@fault("level-count")
def the_recursion_is_too_deep():
    levels = [[range(9 - cut), *singles(range(9 - cut, 9))] for cut in range(8)]
    return path_of(9), foreign(path_of(9), levels, k=9)


@fault("shared-vertices")
def two_parts_interleave():
    return path_of(4), foreign(path_of(4), [[range(4)], [[0, 2], [1, 3]]])


@fault("border")
def a_border_vertex_is_missed():
    return tampered("levels/0/border", lambda border: border[1:])


@fault("buyer-levels")
def a_buyer_is_dropped():
    return tampered("levels/?/buyers", lambda rows: rows[1:])


@fault("border-paths")
def all_buyers_are_on_the_first_level():
    instance = path_of(4, [(0, 1, 1)])
    return instance, put(
        foreign(instance, [[range(4)], [[0, 1], [2, 3]]]), ("levels", 0, "buyers"), (0,)
    )


# The skeleton and its segments.


def _skeleton_of_shortest_paths():
    instance = ring_of(5, [(0, 2, 1)])
    certificate = foreign(instance, [[range(5)], [[0, 4], [1, 2], [3]]])
    return instance, put(certificate, ("levels", 0, "skeleton"), (1, 2, 3))


@fault("skeleton")
def the_skeleton_is_the_whole_graph():
    instance = path_of(4)
    return instance, put(
        foreign(instance, [[range(4)], [[0, 1], [2, 3]]]), ("levels", 0, "skeleton"), (0, 1, 2, 3)
    )


@fault("skeleton-paths")
def the_skeleton_has_one_arc_of_a_cycle():
    return _skeleton_of_shortest_paths()


@fault("representatives")
def a_component_touches_the_skeleton_twice():
    return _skeleton_of_shortest_paths()


@fault("subproblem-split")
def a_buyer_can_avoid_the_skeleton():
    return _skeleton_of_shortest_paths()


@fault("segment-partition")
def a_border_vertex_is_compressed_away():
    instance = path_of(4)
    certificate = foreign(instance, [[range(4)], singles(range(4))])
    return instance, put(certificate, ("levels", 0, "segments"), ((1, 2),))


def _uncompressed():
    instance = numbered([(0, 1), (1, 2), (2, 3), (3, 4), (4, 1), (3, 5)])
    certificate = foreign(
        instance, [[range(6)], [[0], [1, 2, 3, 4], [5]], [[0], [1, 4], [2, 3], [5]]]
    )
    return instance, certificate


@fault("segments")
def parallel_edges_are_never_merged():
    instance, certificate = _uncompressed()
    return instance, put(certificate, ("levels", 0, "segments"), ((1, 2), (3, 4)))


@fault("segment-count")
def the_skeleton_is_not_compressed():
    instance, certificate = _uncompressed()
    return instance, put(certificate, ("levels", 0, "segments"), ((1,), (2,), (3,), (4,)))


# The non-skeleton subproblem.


def _coloured(left, right, black, revenue, rooted_revenues=(4, 4)):
    """One buyer with a budget of 4 crosses a path whose middle vertex is the whole skeleton."""
    instance = path_of(4, [(0, 4, 4)])
    certificate = foreign(instance, [[range(4)], [[0, 1], [2, 3]]])
    first, second = amounts(*rooted_revenues)
    components = (
        RootedSolution((0, 1), "2", amounts(*left), first),
        RootedSolution((2, 3), "2", amounts(*right), second),
    )
    solution = NonSkeletonSolution(components, black, Fraction(revenue))
    return instance, put(certificate, ("levels", 0, "non_skeleton_solution"), solution)


@fault("rooted-optimum")
def the_budget_is_halved_between_the_two_ends():
    return _coloured((2, 0), (0, 2), (0, 1), 4, (2, 2))


@fault("rooted-depths")
def a_toll_is_spread_evenly_over_a_branch():
    return _coloured((2, 2), (0, 4), (0,), 4)


@fault("non-skeleton-revenue")
def rooted_revenues_are_added_up():
    return _coloured((4, 0), (0, 4), (0, 1), 8)


@fault("colouring-expectation")
def rooted_prices_are_a_cent_too_high():
    return _coloured(("4.01", 0), (0, "4.01"), (0,), 0, (0, 0))


@fault("non-skeleton-share")
def every_fragment_is_black():
    return _coloured((4, 0), (0, 4), (0, 1), 0)


# The skeleton subproblem.

OPTIONS = ((2, 0), (0, 2), (1, 1), (2, 0))
"""The paper's options for `one_segment` with a budget of 1."""


@fault("strategies")
def lengths_are_not_rounded():
    return one_segment(1, ((3, 0), (0, 3), ("1.5", "1.5"), (1, 2)), 3, length=3)


@fault("strategies")
def an_outer_extension_is_forgotten():
    return tampered("levels/?/skeleton_solution/strategies/?/outer_extensions", lambda o: o[1:])


@fault("strategies")
def a_skeleton_buyer_has_no_fragment():
    return tampered("levels/?/skeleton_solution/strategies/?/buyers", lambda rows: rows[1:])


def _triangle(assumed):
    """On the last level, the buyer's cheapest path is an outer extension of length 3/4."""
    instance = ring_of(3, [(1, 2, 1)])
    certificate = foreign(instance, [[range(3)], [[0, 2], [1]]])
    lengths, upper = amounts("3/8", 3, "3/8"), Fraction(assumed)
    segments = tuple(
        SegmentPricing((str(u), str(v)), length, (), None)
        for (u, v), length in zip(instance.edges, lengths, strict=True)
    )
    strategies = (
        FragmentStrategy((), (OuterInterval(("1", "2"), *amounts("9/4", "9/2")),), Fraction(0)),
        FragmentStrategy(
            (0,), (OuterInterval(("1", "2"), upper / 2, upper),), upper * (upper <= 1)
        ),
    )
    solution = SkeletonSolution(lengths, Fraction(3, 4), segments, strategies, "budget-bound")
    return instance, put(certificate, ("levels", 1, "skeleton_solution"), solution)


@fault("valid-combination")
def fragments_choose_their_strategies_independently():
    return _triangle(assumed="9/4")


@fault("overpricing")
def an_outer_extension_is_taken_at_its_lower_end():
    return _triangle(assumed="9/16")


@fault("implements-strategies")
def the_length_is_put_on_both_end_edges():
    return one_segment(1, ((2, 0), (0, 2), (2, 2), (2, 0)), 0)


@fault("implements-strategies")
def the_choice_is_counted_from_one():
    instance, certificate = one_segment(1, OPTIONS, 2)
    return instance, put(
        certificate, ("levels", 0, "skeleton_solution", "segments", 0, "choice"), 3
    )


@fault("segment-options")
def left_and_right_are_swapped():
    return one_segment(1, ((0, 2), (2, 0), (1, 1), (2, 0)), 2)


@fault("segment-options")
def the_pivot_is_always_the_first_edge():
    return one_segment(1, ((4, 0), (0, 4), (2, 2), (4, 0)), 3, length=4)


@fault("segment-options")
def a_cyclic_segment_repeats_its_first_options():
    network, certificate = _uncompressed()
    instance = replace(network, buyers=numbered(network.edges, [(2, 0, 1)]).buyers)
    certificate = foreign(instance, [level.fragments for level in certificate.levels])
    options, zero = (amounts(6, 0, 0, 6), amounts(0, 6, 6, 0)) * 2, Fraction(0)
    segments = (SegmentPricing(("1", "3"), Fraction(6), options, 0),)
    strategies = (FragmentStrategy((0,), (), zero),)
    solution = SkeletonSolution(
        amounts(0, *options[0], 0), zero, segments, strategies, "exhaustive"
    )
    return instance, put(certificate, ("levels", 0, "skeleton_solution"), solution)


@fault("scores")
def the_score_is_the_true_revenue():
    instance, certificate = _triangle(assumed="9/8")
    score = ("levels", 1, "skeleton_solution", "strategies", 1, "score")
    return instance, put(certificate, score, Fraction(3, 4))


@fault("skeleton-revenue")
def the_skeleton_revenue_is_inflated():
    return tampered(
        "levels/?/skeleton_solution/revenue", lambda revenue: revenue + Fraction(1, 10**30)
    )


@fault("option-expectation")
def only_the_first_two_options_are_built():
    return one_segment(1, OPTIONS[:2] * 2, 0)


@fault("fragment-share")
def the_first_option_is_always_taken():
    return one_segment(1, OPTIONS, 0)


def _witnessed(original, rounded, halved):
    instance, certificate = one_segment(1, OPTIONS, 2)
    witness = RoundingWitness(*(amounts(0, *prices, 0) for prices in (original, rounded, halved)))
    return instance, put(certificate, ("levels", 0, "skeleton_solution", "rounding"), witness)


@fault("rounding")
def lengths_are_rounded_up():
    return _witnessed((1, "1/2"), ("4/3", "2/3"), ("2/3", "1/3"))


@fault("rounding")
def lengths_are_rounded_down_two_steps():
    return _witnessed((1, "1/2"), ("1/3", "1/6"), ("1/6", "1/12"))


@fault("rounding")
def edges_are_rounded_instead_of_segments():
    return _witnessed((1, "3/4"), (1, "1/2"), ("1/2", "1/4"))


@fault("rounding")
def the_witness_rounds_nothing():
    return _witnessed((0, 0), (0, 0), (0, 0))


@fault("approximate-revenue")
def lengths_are_not_halved():
    return _witnessed((1, 0), (1, 0), (1, 0))


@fault("approximate-revenue")
def halving_takes_all_from_one_edge():
    return _witnessed((1, 1), (1, 1), (0, 1))


@fault("search-argument")
def the_budget_bound_is_claimed_unchecked():
    return one_segment(1, OPTIONS, 1)


@fault("search-argument")
def a_poor_combination_is_called_the_best():
    instance, certificate = _triangle(assumed="9/8")
    return instance, put(certificate, ("levels", 1, "skeleton_solution", "argument"), "exhaustive")


# The last steps.


def _richest_only():
    instance, _ = load_case(ROOT / "tests" / "cases" / "crowd.json")
    return finished(instance, foreign(instance, [[[0, 1]]], [50, 50]))


@fault("skeleton-share")
def the_skeleton_serves_only_the_richest():
    return _richest_only()


@fault("level-share")
def a_level_serves_only_the_richest():
    return _richest_only()


@fault("theorem")
def the_run_serves_only_the_richest():
    return _richest_only()


@fault("best-level")
def the_worse_prices_are_returned():
    instance, certificate = one_segment(1, OPTIONS, 2)
    halved = tuple(price / 2 for price in certificate.prices)
    return finished(instance, replace(certificate, prices=halved, revenue=certificate.revenue / 2))
