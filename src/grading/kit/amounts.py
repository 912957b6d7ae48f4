"""Strategies for what is put on a network: buyers and prices."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from operator import mul

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from ...api.evaluate import evaluate
from ...model.errors import InputError
from ...model.evaluation import Evaluation
from ...model.instance import Buyer, Instance, Prices, with_sufficient_budgets
from ...model.terms import Terms
from .networks import cacti, cacti_on_stems
from .slots import Dice, Slots, onwards
from .subproblems import RootedInstance

_Want = tuple[Fraction, Fraction]
"""A budget and a count."""

_POWERS = [Fraction(10) ** exponent for exponent in (0, 1, -1, 2, -2, *range(3, 11))]
_WIDE = st.builds(mul, st.sampled_from(_POWERS), st.integers(1, 4) | st.integers(1, 99))

_SCALES = ("whole",) * 4 + ("tenths",) * 2 + ("wide", "wide", "crowds", "crowds")
_PATTERNS = ("none",) * 3 + ("hill",) * 4 + ("planted",) * 2
"""Budgets that fall away from a peak pull prices apart. Planted ones can all be paid in full."""
_ROOTED_PATTERNS = ("none", "hill", "planted") + ("rivals",) * 9
"""Rivals are a few rich and many poor at alternate vertices, so no depth suits two neighbours."""
_HIDDEN_PRICES = (0, 1, 1, 2, 2, 3, 4, 20, 20)
"""A dear edge sends buyers the long way round."""
_FLAWS = (None,) * 21 + ("budget", "count", "ends")
_HAIR = Fraction(1, 10**12)


def amounts() -> st.SearchStrategy[Fraction]:
    """Positive decimals from 0.01 to 99 · 10¹⁰, spread evenly over the orders of magnitude."""
    return _WIDE


@st.composite
def instances(
    draw: st.DrawFn,
    networks: st.SearchStrategy[Instance] | None = None,
    *,
    min_buyers: int = 0,
    max_buyers: int = 6,
    wide: bool = True,
    degenerate: bool = True,
) -> Instance:
    """One of `networks` (by default `cacti()`) with buyers.

    Budgets and counts are small whole numbers. With `wide`, some instances have tenths instead, and
    others span twelve orders of magnitude. In some, budgets equal the buyers' costs under one
    hidden price vector. With `degenerate`, a budget or a count may be 0 and ends may coincide.
    Where the network's price limits allow it, a budget may be unlimited.
    """
    network = draw(cacti() if networks is None else networks)
    return _with_buyers(Dice(draw), network, None, min_buyers, max_buyers, wide, degenerate)


@st.composite
def rooted_instances(
    draw: st.DrawFn,
    networks: st.SearchStrategy[Instance] | None = None,
    *,
    min_buyers: int = 0,
    max_buyers: int = 6,
    wide: bool = True,
    degenerate: bool = True,
) -> RootedInstance:
    """Like `instances`, but all buyers start at one vertex.

    By default, most networks fork or have a cycle away from that vertex. In most examples, a few
    rich buyers and many poor ones go to alternate vertices.
    """
    network, dice = draw(cacti_on_stems() if networks is None else networks), Dice(draw)
    vertices = Slots.of(network).vertices
    root = dice.chance(1, 6) * dice.below(len(vertices))
    instance = _with_buyers(dice, network, root, min_buyers, max_buyers, wide, degenerate)
    return RootedInstance(instance, vertices[root])


@st.composite
def prices(draw: st.DrawFn, instance: Instance) -> Prices:
    """Prices within the edges' limits. Many are 0, and many paths cost the same.

    Often one buyer's path costs exactly her budget, and sometimes a hair more.
    """
    dice, slots = Dice(draw), Slots.of(instance)
    rows = onwards(slots.buyers, dice.below(len(slots.buyers) or 1))
    buyers = [instance.buyers[row] for row in rows if row is not None]
    buyer = next((b for b in buyers if b.budget and b.source != b.target), None)
    budget = buyer.budget if buyer else Fraction(1)
    unit = dice.pick((Fraction(1), *(budget / parts for parts in (4, 10, 10, 20, 100, 10**8))))
    is_even = dice.chance(1, 2)
    uneven = [*(unit * multiple for multiple in (0, 0, 0, 1, 1, 2, 3, 5, 8)), 2 * budget]
    drawn = []
    for _ in slots.edges:
        step, power = dice.below(12), dice.pick(_POWERS)
        drawn.append(unit * (1 + step // 4) if is_even else [*uneven, power, budget / power][step])
    chosen = _allowed(instance, slots.by_edge(drawn))
    excess = dice.pick((None, None, None, 0, 0, 0, 0, _HAIR, _HAIR))
    if buyer and excess is not None:
        chosen = _costing(instance, buyer, budget * (1 + excess), chosen)
    return tuple(chosen)


def _with_buyers(
    dice: Dice,
    network: Instance,
    root: int | None,
    min_buyers: int,
    max_buyers: int,
    wide: bool,
    degenerate: bool,
) -> Instance:
    """`root` is the slot of the vertex at which all buyers start, if they do."""
    if not 0 <= min_buyers <= max_buyers:
        raise InvalidArgument(
            f"need 0 <= min_buyers <= max_buyers, not {min_buyers} and {max_buyers}"
        )
    slots, switches = Slots.of(network), dice.switches(max_buyers)
    off = [slot for slot, switch in enumerate(switches) if not switch][: max_buyers - min_buyers]
    scale = dice.pick(_SCALES) if wide else "whole"
    pattern = dice.pick(_PATTERNS if root is None else _ROOTED_PATTERNS)
    scattered = dice.chance(1, 5)
    wants = [_budget_and_count(dice, scale) for _ in switches]
    peak = dice.chance(1, 2) * dice.below(max_buyers or 1)
    if pattern == "hill":
        downhill = sorted(range(max_buyers), key=lambda slot: abs(slot - peak))
        wants = _richest_first(downhill, wants)
    elif pattern == "rivals":
        budgets, counts = sorted(want[0] for want in wants), sorted(want[1] for want in wants)
        alternate = sorted(range(max_buyers), key=lambda slot: (slot - peak) % 2)
        wants = _richest_first(alternate, list(zip(budgets, counts[::-1], strict=True)))
    place = dice.below(len(slots.vertices)) if root is None else root
    buyers: list[Buyer] = []
    rows: list[int | None] = []
    for slot, (budget, count) in enumerate(wants):
        source = dice.pick(slots.vertices) if root is None else slots.vertices[root]
        anywhere = dice.below(len(slots.vertices))
        flaw, unlimited = dice.pick(_FLAWS) if degenerate else None, dice.chance(1, 3)
        # Unless scattered, buyers go to neighbouring vertices, and so compete for the same edges.
        place = (place + (flaw is None)) % len(slots.vertices)
        targets = onwards(slots.vertices, anywhere if scattered or flaw else place)
        target = next((v for v in targets if v != source and flaw != "ends"), source)
        rows.append(None if slot in off else len(buyers))
        if slot not in off:
            amounts = budget * (flaw != "budget"), count * (flaw != "count")
            buyers.append(Buyer(source, target, *amounts, unlimited and bool(network.terms)))

    hidden = slots.by_edge([dice.pick(_HIDDEN_PRICES) for _ in slots.edges])
    if pattern == "planted" and buyers:
        unit = 1 if scale == "whole" else Fraction(1, 10)
        trips = _trips(network, buyers, _allowed(network, [unit * price for price in hidden]))
        buyers = [
            replace(buyer, budget=trip.cost) if buyer.budget and trip.cost else buyer
            for buyer, trip in zip(buyers, trips.purchases, strict=True)
        ]
    return replace(slots, buyers=tuple(rows)).attached_to(_settled(network, buyers))


def _richest_first(slots: Sequence[int], wants: Sequence[_Want]) -> list[_Want]:
    """One of `wants` for each slot, with budgets that fall in the order of `slots`."""
    return [want for _, want in sorted(zip(slots, sorted(wants)[::-1], strict=True))]


def _budget_and_count(dice: Dice, scale: str) -> _Want:
    budget, count = Fraction(1 + dice.below(9)), Fraction(1 + dice.below(9))
    first, second = dice.pick(_POWERS), dice.pick(_POWERS)
    match scale:
        case "tenths":
            return budget / 10, count / 10
        case "wide":
            return budget * first, count * second
        case "crowds":  # The poorer a row is, the more it can pay in all.
            power = 10 ** (_POWERS.index(first) % 7)
            return budget * power, count * (10**6 // power) ** 2
    return budget, count


def _settled(network: Instance, buyers: Sequence[Buyer]) -> Instance:
    """A buyer stays unlimited only if the price limits bound what she pays."""
    settled = [replace(buyer, unlimited=False) for buyer in buyers]
    for row, buyer in enumerate(buyers):
        if buyer.unlimited:
            with suppress(InputError):
                alone = replace(network, buyers=(buyer,))
                (settled[row],) = with_sufficient_budgets(alone, {0: ""}).buyers
    return replace(network, buyers=tuple(settled))


def _allowed(instance: Instance, wanted: Sequence[Fraction | int]) -> list[Fraction]:
    return [_nearest(instance.terms_of(edge), price) for edge, price in enumerate(wanted)]


def _nearest(terms: Terms, price: Fraction | int) -> Fraction:
    at_least = Fraction(max(price, terms.min_price))
    return at_least if terms.max_price is None else min(at_least, terms.max_price)


def _trips(network: Instance, buyers: Sequence[Buyer], tolls: Sequence[Fraction]) -> Evaluation:
    """The buyers' cheapest paths, whether or not they can afford them."""
    travelling = tuple(replace(buyer, unlimited=True) for buyer in buyers)
    return evaluate(replace(network, buyers=travelling), prices=tolls)


def _costing(
    instance: Instance, buyer: Buyer, goal: Fraction, tolls: Sequence[Fraction]
) -> list[Fraction]:
    """Change prices on her cheapest path until it costs `goal`, as far as the limits allow."""
    trip, changed = _trips(instance, [buyer], tolls), list(tolls)
    lacking = goal - (trip.purchases[0].cost or 0)
    for edge in trip.path(0) or ():
        changed[edge] = _nearest(instance.terms_of(edge), tolls[edge] + lacking)
        lacking -= changed[edge] - tolls[edge]
    return changed
