"""Makes a failing case smaller for as long as the solver fails on it in the same way.

Every candidate is strictly simpler than the instance that it comes from, and that of a cactus is a
cactus.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, cast

from ...model.builder import InstanceBuilder
from ...model.errors import InputError
from ...model.instance import Buyer, Instance
from ...model.terms import PLAIN, Terms
from ...reference.groups import linked_groups
from ..judging.outcome import CaseResult, Counterexample
from ..suite.cases import Case

MAX_RUNS = 300
MAX_SECONDS = 30.0
PATIENCE = 5.0
"""Seconds for the optimum of one candidate, which include starting the optimiser."""

_ONE = Fraction(1)
_SIMPLEST = [
    Instance(("0", "1"), ((0, 1),), (Buyer(0, 1, _ONE),)),
    Instance(("0", "1", "2"), ((0, 1), (1, 2)), (Buyer(0, 2, _ONE),)),
    Instance(("0", "1", "2"), ((0, 1), (1, 2), (2, 0)), (Buyer(0, 1, _ONE),)),
]


def shrink(
    case: Case,
    failure: CaseResult,
    run: Callable[[Case], CaseResult],
    runs: int = MAX_RUNS,
    seconds: float = MAX_SECONDS,
) -> Counterexample:
    """The smallest case found with the verdict and the lemma of `failure`.

    No run starts after `runs` runs or `seconds` seconds. A judge's error is about the case and
    not the solver, so it is left as it is.
    """
    best = Counterexample(case, failure)
    if failure.verdict == "judge-error":
        return best
    deadline = time.monotonic() + seconds
    tried, improved = {case.instance}, True
    while improved:
        improved = False
        for step in STEPS:
            candidates = smaller_by(step, best.case.instance)
            while (candidate := next(candidates, None)) is not None:
                if candidate in tried or (smaller := case.on(candidate)) is None:
                    continue
                if len(tried) > runs or time.monotonic() >= deadline:
                    return best
                tried.add(candidate)
                result = run(smaller)
                if (result.verdict, result.lemma) == (failure.verdict, failure.lemma):
                    best, improved = Counterexample(smaller, result), True
                    candidates = smaller_by(step, candidate)
    return replace(best, minimal=True)


def smaller_by(
    step: Callable[[Instance], Iterator[Instance]], instance: Instance
) -> Iterator[Instance]:
    """The step's candidates, as a file would give them. Loops and repeated edges are dropped.

    Vertices are numbered as the edges meet them, so that the document needs no "vertices" key.
    """
    for rough in step(instance):
        builder, labels = InstanceBuilder(), rough.labels
        for edge, (u, v) in enumerate(rough.edges):
            if u != v:
                builder.add_edge(labels[u], labels[v], "", rough.terms_of(edge).given())
        with suppress(InputError):  # A buyer has lost an end, or could pay without limit.
            for buyer in rough.buyers:
                budget = "unlimited" if buyer.unlimited else buyer.budget
                builder.add_buyer(
                    labels[buyer.source], labels[buyer.target], budget, buyer.count, ""
                )
            yield replace(Instance(**builder.fields()), notices=())


def _simplest(instance: Instance) -> Iterator[Instance]:
    """Many faults show on these at once, which matters where each run lasts the time limit."""
    for simple in _SIMPLEST:
        if simple == instance or len(simple.edges) > len(instance.edges) or not instance.buyers:
            return
        yield simple


def _stretches(length: int) -> Iterator[range]:
    """Halves of a list, then quarters, and so on down to single items. Never the whole."""
    width = length
    while width > 1:
        width = (width + 1) // 2
        yield from (range(start, min(start + width, length)) for start in range(0, length, width))


def _fewer_buyers(instance: Instance) -> Iterator[Instance]:
    buyers = instance.buyers
    for gone in _stretches(len(buyers)):
        yield replace(instance, buyers=buyers[: gone.start] + buyers[gone.stop :])


def _fewer_edges(instance: Instance) -> Iterator[Instance]:
    """Contract stretches of edges, then delete each edge that is on a cycle."""
    edges = instance.edges
    for gone in _stretches(len(edges)):
        into = list(range(len(instance.labels)))
        for group in linked_groups(gone, edges.__getitem__):
            merged = {vertex for edge in group for vertex in edges[edge]}
            survivor = min(merged)
            for vertex in merged:
                into[vertex] = survivor
        if any(into[u] != into[v] for u, v in edges):
            yield _merged(instance, into)
    for edge in _edges_on_cycles(instance):
        terms = instance.terms[:edge] + instance.terms[edge + 1 :]
        opened = replace(instance, edges=edges[:edge] + edges[edge + 1 :], terms=terms)
        yield _merged(opened, range(len(instance.labels)))


def _edges_on_cycles(instance: Instance) -> list[int]:
    import networkx as nx

    graph: nx.MultiGraph[int] = nx.MultiGraph(instance.edges)
    bridges = {frozenset(ends) for ends in cast(Iterator[tuple[int, int]], nx.bridges(graph))}
    return [edge for edge, ends in enumerate(instance.edges) if frozenset(ends) not in bridges]


def _merged(instance: Instance, into: Sequence[int]) -> Instance:
    """Each vertex v becomes `into[v]`. A buyer goes if her ends merge, or one is left bare."""
    edges = tuple((into[u], into[v]) for u, v in instance.edges)
    proper = [(u, v) for u, v in edges if u != v]
    present = {vertex for ends in proper for vertex in ends}
    buyers = [
        replace(buyer, source=source, target=target)
        for buyer in instance.buyers
        if (source := into[buyer.source]) in present
        and (target := into[buyer.target]) in present
        and (source != target or buyer.source == buyer.target)
    ]
    # The last buyer moves instead, so that the failure does not turn into one about having none.
    u, v = proper[0]
    buyers = buyers or [replace(buyer, source=u, target=v) for buyer in instance.buyers[:1]]
    return replace(instance, edges=edges, buyers=tuple(buyers))


def _fewer_terms(instance: Instance) -> Iterator[Instance]:
    """Budgets for the unlimited, no terms at all, and then each term dropped or made simpler."""
    if instance.is_plain:
        return
    limited = tuple(replace(buyer, unlimited=False) for buyer in instance.buyers)
    yield replace(instance, terms=(), buyers=limited)
    for row, buyer in enumerate(limited):
        yield replace(instance, buyers=(*instance.buyers[:row], buyer, *instance.buyers[row + 1 :]))
    for edge, terms in enumerate(instance.terms):
        for other in _simpler_terms(terms):
            yield replace(
                instance, terms=(*instance.terms[:edge], other, *instance.terms[edge + 1 :])
            )


def _simpler_terms(terms: Terms) -> Iterator[Terms]:
    for name, value in terms.given().items():
        amounts: list[Any] = _simpler(value) if isinstance(value, Fraction) and value else []
        for simpler in (getattr(PLAIN, name), *amounts):
            if (other := replace(terms, **{name: simpler})).allows(other.min_price):
                yield other


def _plainer(instance: Instance) -> Iterator[Instance]:
    """Numbers for names, then simpler amounts: all at once, and then one at a time."""
    buyers = instance.buyers
    yield replace(instance, labels=tuple(map(str, range(len(instance.labels)))))
    yield replace(instance, buyers=tuple(replace(buyer, count=_ONE) for buyer in buyers))
    yield replace(instance, buyers=tuple(replace(buyer, budget=_ONE) for buyer in buyers))
    for row, buyer in enumerate(buyers):
        changed = [replace(buyer, count=count) for count in _simpler(buyer.count)]
        changed += [replace(buyer, budget=budget) for budget in _simpler(buyer.budget)]
        for other in changed:
            yield replace(instance, buyers=(*buyers[:row], other, *buyers[row + 1 :]))


def _simpler(amount: Fraction) -> list[Fraction]:
    """1, the power of ten below, the leading digit alone, and a tenth of a round amount."""
    if not amount:
        return [_ONE]
    power = Fraction(10) ** (Decimal(amount.numerator) / amount.denominator).adjusted()
    tenth = [amount / 10] if amount % 10 == 0 else []
    return [_ONE, power, amount // power * power, *tenth]


STEPS = (_simplest, _fewer_buyers, _fewer_edges, _fewer_terms, _plainer)
