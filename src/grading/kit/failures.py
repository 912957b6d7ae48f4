"""How an assertion fails: with the code that rebuilds its input."""

from collections.abc import Iterable

from ...documents.instance import written_terms
from ...model.errors import InputError
from ...model.instance import Instance, Prices
from ...model.numbers import format_number
from ...model.prices import PricesLike, as_prices, require_allowed
from ...model.verdict import Check
from ..judging.fidelity import described, first_open


def failure(message: str, instance: Instance, **others: object) -> AssertionError:
    """An error that ends with Python code for `instance` and for each of `others`."""
    labels = instance.labels
    pairs = [(labels[u], labels[v]) for u, v in instance.edges]
    edges = [
        {"u": u, "v": v, **terms} if (terms := written_terms(instance, edge)) else (u, v)
        for edge, (u, v) in enumerate(pairs)
    ]
    buyers = [
        (
            labels[buyer.source],
            labels[buyer.target],
            "unlimited" if buyer.unlimited else format_number(buyer.budget),
            format_number(buyer.count),
        )
        for buyer in instance.buyers
    ]
    network = repr(edges)
    if list(dict.fromkeys(v for edge in instance.edges for v in edge)) != list(range(len(labels))):
        # The edges alone would number the vertices differently.
        kept = f", terms=cactoll.Instance.of({edges!r}, []).terms" if instance.terms else ""
        network = f"cactoll.Instance({labels!r}, {instance.edges!r}, (){kept})"
    lines = [f"instance = cactoll.Instance.of({network}, {buyers!r})"]
    lines += (f"{name} = {value!r}" for name, value in others.items())
    return AssertionError("\n    ".join([f"{message}\nTo reproduce:", *lines]))


def written(prices: Prices) -> list[str]:
    return list(map(format_number, prices))


def valid_prices(instance: Instance, prices: PricesLike) -> Prices:
    """The prices that the code under test answered, which fail it unless they are allowed."""
    __tracebackhide__ = True
    try:
        exact = as_prices(instance, prices)
        require_allowed(instance, exact)
    except InputError as error:
        raise failure(f"invalid: {error}", instance) from None
    return exact


def require_passed(checks: Iterable[Check], instance: Instance, **others: object) -> None:
    __tracebackhide__ = True
    if check := first_open(checks):
        raise failure(described(check), instance, **others)
