"""The checks of a certificate's form and structure read each list to its end."""

from fractions import Fraction

import pytest

from cactoll.checkers.entry import check_certificate
from cactoll.model.certificate import Certificate
from cactoll.model.errors import InputError
from cactoll.model.instance import Instance
from cactoll.model.numbers import MAX_DIGITS
from tests.checkers.boundaries.support import altered, amended, decomposed, judged, witness
from tests.checkers.faults import path_of, singles
from tests.checkers.later_items.support import BOW_TIE, BOW_TIE_LEVELS, STRATEGIES, bow_tie
from tests.checkers.runs import amounts, foreign, places, solved
from tests.support import numbered

PRICE_LISTS = {"prices", "options", "original", "rounded", "halved"}


def late_places(certificate, kind):
    """For each field of a level that holds a `kind`, a place that is seldom first in its lists."""
    fields = {}
    for path, value in places(certificate.levels, ("levels",)):
        if isinstance(value, kind) and not isinstance(value, bool):
            fields.setdefault(tuple(s for s in path if isinstance(s, str)), []).append(path)
    return [max(paths, key=lambda path: -path.count(0)) for paths in fields.values()]


def late_prices(certificate):
    return [path for path in late_places(certificate, Fraction) if PRICE_LISTS & set(path)]


def test_every_number_name_and_price_of_a_level_is_read():
    run = solved(14, 25, 0)
    nonsense = {
        **dict.fromkeys(late_places(run[1], int), 10**6),
        **dict.fromkeys(late_places(run[1], str), "nowhere"),
        **dict.fromkeys(late_prices(run[1]), Fraction(-1)),
    }
    assert len(nonsense) == 19
    for path, value in nonsense.items():
        assert witness("well-formed", *altered(run, path, value))["level"] == path[1] + 1


def test_every_price_of_a_level_is_short_enough_to_add():
    run = solved(14, 25, 0)
    for path in late_prices(run[1]):
        with pytest.raises(InputError, match=rf"prices in levels\[{path[1]}\]"):
            check_certificate(*altered(run, path, Fraction(1, 10 ** (MAX_DIGITS + 1))))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ((*STRATEGIES, 0, "outer_extensions", 1, "ends", 1), "nowhere"),
        (("levels", 1, "segments", 1), (6,)),
        (("levels", 1, "skeleton_solution", "prices", 1), Fraction(-1)),
    ],
)
def test_a_second_outer_extension_segment_or_price_is_well_formed(path, value):
    assert witness("well-formed", *altered(bow_tie(), path, value))["level"] == 2


@pytest.mark.parametrize(
    ("edges", "found"),
    [((("0", "1"),), {"prices": 1}), ((("0", "1"), ("0", "2")), {"edge": 1})],
)
def test_the_named_edges_are_all_of_the_networks(edges, found):
    certificate = Certificate(amounts(0, 0), Fraction(0), edges)
    assert found.items() <= witness("instance", path_of(2), certificate).items()


@pytest.mark.parametrize(
    ("attributes", "budget", "key"), [({"max_price": 1}, 1, "edge"), ({}, "unlimited", "buyer")]
)
def test_a_later_edge_or_buyer_is_outside_the_papers_model(attributes, budget, key):
    instance = Instance.of([(0, 1), (1, 2, attributes)], [(0, 1, 1), (1, 1, budget)])
    assert witness("cactus", *decomposed(instance, [[0, 1]]))[key] == 1


def test_a_later_component_needs_a_root_which_may_be_any_vertex():
    run = decomposed(numbered([(0, 1), (2, 3)]), [[0], [1]])
    assert witness("parameters", *run)["edge"] == 1
    assert judged("parameters", *altered(run, ("other_roots",), ("3",))).status == "passed"


def test_a_fragments_last_edge_comes_from_another_fragment():
    run = decomposed(path_of(3), [range(3)], [[0, 1], [2]], [range(3)])
    assert witness("fragment-partition", *run)["edges"] == [0, 2]


def test_a_border_vertex_counts_in_each_of_its_fragments():
    knees = range(1, 38)
    spider = numbered([*((0, v) for v in knees), *((v, v + 37) for v in knees)])
    run = decomposed(spider, [range(74)], [*singles(range(37, 74)), range(37)])
    assert witness("old-border-count", *run)["fragment"] == 37


@pytest.mark.parametrize("edge", range(6))
def test_no_edge_of_a_split_cycle_may_be_left_out(edge):
    instance = numbered(BOW_TIE)
    others = tuple(other for other in range(6) if other != edge)
    segments = tuple((other,) for other in others)
    run = amended((instance, foreign(instance, BOW_TIE_LEVELS)), 1, segments=segments)
    assert witness("segment-partition", *run)["edge"] == edge
    run = amended(run, 1, skeleton=others)
    assert witness("fragment-skeletons", *run)["edge"] == edge
    assert edge in witness("subproblem-split", *run)["cycle"]


def test_a_segments_last_edge_leaves_a_split_cycle():
    instance = numbered([(0, 1), (1, 2), (2, 0), (2, 3)])
    run = instance, foreign(instance, [[range(4)], [[0, 2], [1, 3]]])
    run = amended(run, 1, border=("0", "1", "2"), segments=((0,), (2,), (1, 3)))
    assert witness("fragment-skeletons", *run)["segment"] == 2
