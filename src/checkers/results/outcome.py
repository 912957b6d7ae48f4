"""What any certificate claims, on any graph: prices, who buys what, revenue and an upper bound."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...model.instance import Buyer, Instance
from ..bounds.upper_bound import bound_violations
from ..common.claims import Claims
from ..common.findings import AbsentError, Finding, Violation, violation
from ..common.optima import Findings, Question


def check_instance(run: Claims) -> Findings:
    """The certificate is for this network and these buyers."""
    instance, certificate = run.instance, run.certificate
    if certificate.instance not in (None, instance.fingerprint):
        yield violation(
            "the certificate is for another instance",
            claimed=certificate.instance,
            actual=instance.fingerprint,
        )
    for listed in (certificate.prices, certificate.edges):
        if listed is not None and len(listed) != len(instance.edges):
            yield violation(
                "the certificate does not have one price for each edge",
                prices=len(listed),
                edges=len(instance.edges),
            )
    for edge, claimed in enumerate(certificate.edges or ()):
        actual = [instance.names[vertex] for vertex in instance.edges[edge]]
        if sorted(claimed) != sorted(actual):
            yield violation("a price names another edge", edge=edge, claimed=claimed, actual=actual)
    if certificate.instance is None:
        raise AbsentError("the edges fit, but the certificate gives no fingerprint of the buyers")


def check_prices(run: Claims) -> Findings:
    """No price is negative."""
    yield from price_violations("prices", run.certificate.prices, len(run.instance.edges))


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
    """Whoever can afford a path buys a cheapest one, and nobody else buys."""
    allocation, buyers = run.certificate.allocation, run.instance.buyers
    if allocation is None:
        raise AbsentError('the certificate gives no "allocation"')
    if len(allocation) != len(buyers):
        message = "the allocation does not have one entry for each buyer row"
        yield violation(message, entries=len(allocation), rows=len(buyers))
    bill = run.market.bill(run.certificate.prices)
    for row, (buyer, path) in enumerate(zip(buyers, allocation, strict=True)):
        affordable = bill.costs[row] <= bill.budgets[row]
        if path is None:
            if affordable:
                message = "a buyer who can afford a path buys none"
                yield violation(message, buyer=row, cost=bill.cost(row), budget=buyer.budget)
        elif not _is_path(run.instance, buyer, path):
            yield violation("a buyer's edges are no path between her ends", buyer=row, path=path)
        elif (paid := sum(bill.weights[edge] for edge in path)) != bill.costs[row]:
            yield violation(
                "a buyer's path is not a cheapest one",
                buyer=row,
                path=path,
                cost=Fraction(paid, bill.scale),
                cheapest=bill.cost(row),
            )
        elif not affordable:
            message = "a buyer pays more than her budget"
            yield violation(message, buyer=row, path=path, cost=bill.cost(row), budget=buyer.budget)


def _is_path(instance: Instance, buyer: Buyer, path: Sequence[int]) -> bool:
    edges = instance.edges
    if path and not 0 <= min(path) <= max(path) < len(edges):
        return False
    here, seen = buyer.source, {buyer.source}
    for edge in path:
        u, v = edges[edge]
        if here not in (u, v):
            return False
        here = u + v - here
        seen.add(here)
    return here == buyer.target and len(seen) == len(path) + 1


def check_upper_bound(run: Claims) -> Findings:
    """No prices earn more than the claimed upper bound."""
    claimed, proof = run.certificate.upper_bound, run.certificate.bound_proof
    if claimed is None:
        raise AbsentError('the certificate gives a proof but no "upper_bound"')
    if claimed < run.revenue:
        yield violation("the bound is below the revenue", bound=claimed, revenue=run.revenue)
    if proof is not None:
        yield from map(Violation, bound_violations(run.instance, proof, claimed))
        return
    best, is_cactus = run.optimum, run.market.cactus is not None
    if not is_cactus:
        best.obstacle = "the exact optimisers take only cacti"

    def verdict() -> Iterator[Finding]:
        if claimed < best.upper:
            best.guess()
        if claimed < best.lower:
            message = "some prices earn more than the bound"
            yield violation(message, bound=claimed, attainable=best.lower, prices=best.prices)
        elif claimed < best.upper:
            yield best.undecided(best.upper)

    yield Question((best,) if is_cactus else (), verdict)
