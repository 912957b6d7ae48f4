"""Step 7: prices for one fragment under one strategy, for 1/32 of the best approximate revenue."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from random import Random

from .approximate_revenue import Gates, SegmentPrices, gate_distances, revenue_terms
from .derandomise import Term, choose, total
from .options import Involved, segment_options
from .strategies import FragmentSkeleton, Strategy


@dataclass(frozen=True)
class FragmentPricing:
    """The options of the segments that have involved buyers, by number, and those taken."""

    options: Mapping[int, Sequence[SegmentPrices]]
    terms: Sequence[Term]
    choices: Mapping[int, int]

    @property
    def score(self) -> int:
        return total(self.terms, self.choices)


def price_fragment(
    fragment: FragmentSkeleton, strategy: Strategy, rng: Random | None = None
) -> FragmentPricing:
    """Take one of four options in each segment. With `rng`, the 1/32 holds in expectation.

    Only the length of a segment without involved buyers matters, so any option will do there.
    See proofs_notes/single_fragment.md.
    """
    gates = gate_distances(fragment, strategy)
    lengths = dict(zip(fragment.segments, strategy.inner, strict=True))
    options = {
        number: segment_options(fragment.segments[number], lengths[number], buyers)
        for number, buyers in involved_buyers(fragment, gates).items()
    }
    terms = revenue_terms(fragment, gates, options)
    return FragmentPricing(options, terms, choose(terms, 4, rng))


def involved_buyers(
    fragment: FragmentSkeleton, gates: Sequence[Gates]
) -> dict[int, list[Involved]]:
    """B_S for each segment that has any, with the budgets b_{i,l} and b_{i,r}."""
    involved: dict[int, list[Involved]] = {}
    cyclic = {number for number, segment in fragment.segments.items() if segment.is_cyclic}
    all_hops = _hops(fragment) if cyclic else gates
    for flow, distances, hops in zip(fragment.flows, gates, all_hops, strict=True):
        for zone, is_first in ((flow.first, True), (flow.second, False)):
            if zone.segment is None:
                continue
            via_left, via_right = _onward(distances, is_first)
            if zone.segment in cyclic:  # Leave her no budget by the end that leads nowhere.
                richest = max(trip.budgets[-1] for trip in flow.trips)
                hops_left, hops_right = _onward(hops, is_first)
                via_left, via_right = (
                    (via_left, richest) if hops_left < hops_right else (richest, via_right)
                )
            involved.setdefault(zone.segment, []).extend(
                Involved(vertex, budget - via_left, budget - via_right, count)
                for trip in flow.trips
                for vertex in [trip.source if is_first else trip.target]
                for budget, count in zip(trip.budgets, trip.counts, strict=True)
            )
    return involved


def _onward(gates: Gates, is_first: bool) -> tuple[int, int]:
    """From the left and from the right end of one zone of a flow to the nearer end of the other."""
    left_left, left_right, right_left, right_right = gates
    if is_first:
        return min(left_left, left_right), min(right_left, right_right)
    return min(left_left, right_left), min(left_right, right_right)


def _hops(fragment: FragmentSkeleton) -> list[Gates]:
    """Distances under unit lengths, which tell the end that leads out of a cyclic segment."""
    units = Strategy((1,) * len(fragment.segments), (1,) * len(fragment.outer_extensions))
    return gate_distances(fragment, units)
