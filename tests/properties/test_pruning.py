"""What the exhaustive search and the merge leave out cannot win: search.md, claim by claim."""

from hypothesis import given
from hypothesis import strategies as st

from cactoll.reference.search_exhaustive import score_ceiling
from cactoll.reference.single_fragment import price_fragment
from cactoll.reference.strategies import Strategy, arc_length
from tests.properties.runs import runs


def problems(run):
    return [steps.problem for steps in run.levels if steps.problem]


def served(problem):
    return [number for number, fragment in enumerate(problem.fragments) if fragment.flows]


def lengths_that_matter(problem):
    """0, and the top of P, where the budgets are."""
    return st.sampled_from([0, *problem.segment_lengths[-10:]])


@given(runs(), st.data())
def test_a_boxs_ceiling_bounds_every_score_in_it(run, data):
    for problem in problems(run):
        triple = st.lists(lengths_that_matter(problem), min_size=3, max_size=3).map(sorted)
        box = [data.draw(triple) for _ in problem.segments]
        low, inside, high = (
            problem.combination(dict(enumerate(lengths)), served(problem))
            for lengths in zip(*box, strict=True)
        )
        for number, strategy in inside.items():
            fragment = problem.fragments[number]
            ceiling = score_ceiling(fragment, low[number], high[number])
            assert price_fragment(fragment, strategy).score <= ceiling


@given(runs(), st.data())
def test_lengths_that_nobody_can_afford_all_score_alike(run, data):
    for problem in problems(run):
        lengths = dict(enumerate(data.draw(lengths_that_matter(problem)) for _ in problem.segments))
        capped = {s: min(length, problem.distinct_lengths[-1]) for s, length in lengths.items()}
        for number, strategy in problem.combination(capped, served(problem)).items():
            fragment = problem.fragments[number]
            outer = (
                problem.perimeter(extension.cycle, lengths) - arc_length(extension.arc, lengths)
                for extension in fragment.outer_extensions
            )
            uncapped = Strategy(
                tuple(lengths[segment] for segment in fragment.segments),
                tuple(problem.interval(length)[1] for length in outer),
            )
            assert (
                price_fragment(fragment, uncapped).score == price_fragment(fragment, strategy).score
            )
