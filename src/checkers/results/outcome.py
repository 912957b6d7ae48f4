"""What any certificate claims, on any graph: prices, who buys what, and the revenue."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...model.instance import Buyer, Instance
from ...model.numbers import to_integers
from ..common.claims import Claims
from ..common.findings import Undecided, Violation, violation
from ..common.optima import Findings

_OPTIONS_HINT = (
    "input options are part of the instance: repeat any --min-price, --max-price, --directed, "
    "--access-charges or --columns that the solver was given"
)


def check_instance(run: Claims) -> Findings:
    """The certificate is for this network and these buyers."""
    instance, certificate = run.instance, run.certificate
    if certificate.instance not in (None, instance.fingerprint):
        yield violation(
            "the certificate is for another instance",
            claimed=certificate.instance,
            actual=instance.fingerprint,
            hint=_OPTIONS_HINT,
        )
    for listed in (certificate.prices, certificate.edges):
        if listed is not None and len(listed) != len(instance.edges):
            yield violation(
                "the certificate does not have one price for each edge",
                prices=len(listed),
                edges=len(instance.edges),
                hint=_OPTIONS_HINT,
            )
    for edge, claimed in enumerate(certificate.edges or ()):
        actual = [instance.names[vertex] for vertex in instance.edges[edge]]
        ways = [actual] if instance.terms_of(edge).one_way else [actual, actual[::-1]]
        if list(claimed) not in ways:
            yield violation("a price names another edge", edge=edge, claimed=claimed, actual=actual)
    if certificate.instance is None:
        yield Undecided("the edges fit, but the certificate gives no fingerprint of the buyers")


def check_prices(run: Claims) -> Findings:
    """No price is negative, or outside its edge's limits."""
    prices = run.certificate.prices
    yield from price_violations("prices", prices, len(run.instance.edges))
    for edge, terms in enumerate(run.instance.terms):
        if (price := prices[edge]) < terms.min_price:
            yield violation("a price is too low", edge=edge, price=price, min_price=terms.min_price)
        if terms.max_price is not None and price > terms.max_price:
            message = "a price is too high"
            yield violation(message, edge=edge, price=price, max_price=terms.max_price)


def price_violations(field: str, prices: Sequence[Fraction], edges: int) -> Iterator[Violation]:
    """What keeps `prices` from being a price vector for so many edges."""
    if len(prices) != edges:
        message = "there is not one price for each edge"
        yield violation(message, field=field, prices=len(prices), edges=edges)
    for position, price in enumerate(prices):
        if price.numerator < 0:
            yield violation("a price is negative", field=field, position=position, price=price)


def check_revenue(run: Claims) -> Findings:
    """The prices earn exactly the claimed revenue."""
    yield from misstated("the revenue", run.certificate.revenue, run.revenue)


def misstated(what: str, claimed: Fraction, actual: Fraction, **where: object) -> list[Violation]:
    """A violation, if the two amounts differ."""
    if claimed == actual:
        return []
    return [violation(f"{what} is not as claimed", **where, claimed=claimed, actual=actual)]


def check_envy_free(run: Claims) -> Findings:
    """Whoever can afford a path buys a cheapest one that pays the seller most; nobody else buys.

    Supply is unlimited, so any prices have such an allocation, and all of them earn the same. If
    none is listed, the claim is that they earn the claimed revenue.
    """
    allocation, buyers, bill = run.certificate.allocation, run.instance.buyers, run.bill
    if allocation is None:
        if run.certificate.revenue != bill.revenue:
            yield Undecided('with no "allocation" it rests on revenue, which failed')
        return
    if len(allocation) != len(buyers):
        message = "the allocation does not have one entry for each buyer row"
        yield violation(message, entries=len(allocation), rows=len(buyers))
    prices, _ = to_integers(run.certificate.prices, bill.scale)
    for row, (buyer, path) in enumerate(zip(buyers, allocation, strict=True)):
        affordable = bill.costs[row] <= bill.budgets[row]
        if path is None:
            if affordable:
                message = "a buyer who can afford a path buys none"
                budget = "unlimited" if buyer.unlimited else buyer.budget
                yield violation(message, buyer=row, cost=bill.cost(row), budget=budget)
        elif not _is_path(run.instance, buyer, path):
            yield violation("a buyer's edges are no path between her ends", buyer=row, path=path)
        elif (borne := sum(bill.weights[edge] for edge in path)) != bill.costs[row]:
            yield violation(
                "a buyer's path is not a cheapest one",
                buyer=row,
                path=path,
                cost=Fraction(borne, bill.scale),
                cheapest=bill.cost(row),
            )
        elif not affordable:
            message = "a buyer pays more than her budget"
            yield violation(message, buyer=row, path=path, cost=bill.cost(row), budget=buyer.budget)
        elif run.instance.terms and (paid := sum(prices[edge] for edge in path)) != bill.tolls[row]:
            yield violation(
                "an equally cheap path pays the seller more",
                buyer=row,
                path=path,
                paid=Fraction(paid, bill.scale),
                most=Fraction(bill.tolls[row], bill.scale),
            )


def _is_path(instance: Instance, buyer: Buyer, path: Sequence[int]) -> bool:
    edges = instance.edges
    if path and not 0 <= min(path) <= max(path) < len(edges):
        return False
    here, seen = buyer.source, {buyer.source}
    for edge in path:
        u, v = edges[edge]
        if here != u and (here != v or instance.terms_of(edge).one_way):
            return False
        here = u + v - here
        seen.add(here)
    return here == buyer.target and len(seen) == len(path) + 1
