"""One small instance, clean, for the tests to disfigure."""

from fractions import Fraction

from cactoll import Instance, Result

EDGES = "u,v\nNA,007\n007,Zürich\n"
BUYERS = "source,target,budget,count\nNA,007,3.60,1200\nNA,Zürich,1234.5,2\n"
PAIRS = [("NA", "007"), ("007", "Zürich")]
INSTANCE = Instance.of(PAIRS, [("NA", "007", "3.6", 1200), ("NA", "Zürich", "1234.5", 2)])


def edges_of(instance):
    return [(instance.labels[u], instance.labels[v]) for u, v in instance.edges]


def buyers_of(instance):
    labels = instance.labels
    return [(labels[b.source], labels[b.target], b.budget, b.count) for b in instance.buyers]


def result_with(instance, prices, **fields):
    return Result(
        instance, "test", tuple(map(Fraction, prices)), Fraction(1), Fraction(2), **fields
    )


def said(instance):
    return "\n".join(instance.notices)
