"""`cactoll.draw` and `cactoll.write_report`."""

import os
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from ..bounds import pair_bound, tight_bound
from ..checkers.bounds.upper_bound import bound_violations
from ..formats.output import check_writable, write_whole
from ..formats.source import FilePath
from ..model.builder import plural
from ..model.certificate import Certificate
from ..model.errors import InputError, printable, quote
from ..model.evaluation import Evaluation
from ..model.instance import Instance, Prices
from ..model.prices import PricesLike, as_prices, prices_by_ends
from ..model.result import Result
from ..model.verdict import CheckReport
from ..reference.blocks import block_tree
from ..report.facts import Bound, Facts
from ..report.page import page
from ..report.picture import Picture, picture
from ..report.text import rounded
from .check import check
from .evaluate import evaluate


def draw(
    network: object, buyers: Iterable[object] | None = None, *, prices: PricesLike | None = None
) -> Picture:
    """A picture of a priced cactus. A notebook shows it inline, and `.svg` is its text.

    Give a `Result`, or a network, its buyers and `prices` as for `evaluate`.
    """
    return picture(gather(network, buyers, prices))


def write_report(
    network: object,
    path: FilePath,
    *,
    buyers: Iterable[object] | None = None,
    prices: PricesLike | None = None,
    certificate: Certificate | None = None,
) -> None:
    """Write a self-contained page to a `path` that ends in .html, or the picture to one in .svg.

    `network` is a `Result`, which brings its own prices and certificate, or a network with
    `buyers`. Without `prices`, those of `certificate` are shown. Nothing is taken on trust: the
    revenue is recomputed, the checkers run, and the upper bound is verified or computed anew.

    Raises:
        InputError: For bad input, a network that is no cactus, or a certificate of another
            instance. A false certificate is no error: the page shows its failures.
    """
    report(network, path, buyers, prices, certificate)


def report(
    network: object,
    path: FilePath,
    buyers: Iterable[object] | None,
    prices: PricesLike | None,
    certificate: Certificate | None,
    stated_bound: Fraction | None = None,
) -> Facts:
    """`write_report`, told what bound came with the prices, and giving back what it found."""
    is_picture = _is_picture(path)
    check_writable(path)
    if certificate is None and isinstance(network, Result) and buyers is None and not is_picture:
        certificate = network.certificate
    facts = gather(network, buyers, prices, certificate, stated_bound)
    write_whole(path, picture(facts).svg if is_picture else page(facts))
    return facts


def gather(
    network: object,
    buyers: Iterable[object] | None = None,
    prices: PricesLike | None = None,
    certificate: Certificate | None = None,
    stated_bound: Fraction | None = None,
) -> Facts:
    """Evaluate the prices, check `certificate` and settle the upper bound."""
    proof = certificate
    if isinstance(network, Result):
        if prices is None:
            prices = network.prices
        if buyers is None:
            proof, stated_bound = certificate or network.certificate, network.upper_bound
        network = network.instance
    instance = Instance.of(network, buyers)
    tree = block_tree(instance)
    checks = None
    if certificate is not None:
        checks = check(instance, certificate=certificate)
        if certificate.instance not in (None, instance.fingerprint):
            raise InputError(
                "the certificate is for another instance: its edges or buyers differ from these. "
                "Give the input that it was made from."
            )
    if prices is None:
        if certificate is None:
            raise InputError("there are no prices to show. Give prices, a certificate or a result.")
        prices = _own_prices(instance, certificate)
    evaluation = evaluate(instance, prices=prices)
    facts = Facts(tree, evaluation, _upper_bound(evaluation, proof, stated_bound))
    if certificate is None or checks is None:
        return facts
    warnings = _warnings(evaluation, certificate, checks)
    return replace(facts, certificate=certificate, checks=checks, warnings=warnings)


def _is_picture(path: FilePath) -> bool:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of the report, found {quote(path)}")
    suffix = Path(path).suffix.lower()
    if suffix not in (".html", ".htm", ".svg") and path != "-":
        raise InputError(
            f"{printable(os.fspath(path))}: the extension chooses the format. Use .html or .svg."
        )
    return suffix == ".svg"


def _own_prices(instance: Instance, certificate: Certificate) -> Prices:
    """Each price goes to the edge that it names, as when the certificate is read for prices."""
    place = "the certificate's prices"
    if certificate.edges is None or len(certificate.edges) != len(certificate.prices):
        return as_prices(instance, certificate.prices, place)
    pairs = zip(certificate.edges, certificate.prices, strict=True)
    return prices_by_ends(
        instance, instance.names, ((u, v, p, place) for (u, v), p in pairs), place
    )


def _upper_bound(
    evaluation: Evaluation, certificate: Certificate | None, stated: Fraction | None
) -> Bound:
    """The certificate's bound if its proof holds, or else a new one. `stated` has no proof."""
    instance, bound = evaluation.instance, pair_bound(evaluation.instance)[0]
    proved, why = False, "it came without its proof, which a certificate from solve carries"
    if certificate is not None and (claimed := certificate.upper_bound) is not None:
        proof = certificate.bound_proof
        proved = proof is not None and not any(bound_violations(instance, proof, claimed))
        if proved:
            bound = min(bound, claimed)
        else:
            stated, why = claimed, "the certificate does not prove it"
    if not proved:
        bound = tight_bound(instance, prices=evaluation.prices)[0]
    is_certified = proved and certificate is not None and bound == certificate.upper_bound
    if stated is None or stated >= bound:
        return Bound(bound, is_certified)
    return Bound(bound, is_certified, f"The stated bound of {rounded(stated)} is not used: {why}.")


def _warnings(
    evaluation: Evaluation, certificate: Certificate, checks: CheckReport
) -> tuple[str, ...]:
    warnings = []
    if failed := [check.name for check in checks.checks if check.status == "failed"]:
        warnings.append(
            f"The certificate fails {plural(len(failed), 'check')}: {', '.join(failed)}."
        )
    if certificate.prices != evaluation.prices:
        warnings.append(
            "The certificate's prices differ from the prices shown. "
            "Its levels and verdicts are about its own prices."
        )
    return tuple(warnings)
