"""`cactoll.draw` and `cactoll.write_report`."""

import os
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from ..analysis.run import explain_run, obstacle
from ..documents.output import check_writable, write_whole
from ..documents.source import FilePath
from ..model.builder import plural
from ..model.certificate import Certificate
from ..model.errors import InputError, printable, quote
from ..model.evaluation import Evaluation
from ..model.instance import Instance, Prices
from ..model.prices import PricesLike, as_prices, prices_by_ends, require_allowed
from ..model.result import Result
from ..model.verdict import CheckReport
from ..optimise.router import Router
from ..report.facts import Facts
from ..report.page import page
from ..report.picture import Picture, picture
from ..report.slide import slide
from .check import check
from .explain import optimiser_within, require_same_instance
from .report_bound import best_bound


def draw(
    network: object, buyers: Iterable[object] | None = None, *, prices: PricesLike | None = None
) -> Picture:
    """A picture of a priced network. A notebook shows it inline, and `.svg` is its text.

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
    level: int | None = None,
    verified: bool = False,
) -> None:
    """Write a self-contained page to a `path` that ends in .html, or the picture to one in .svg.

    `network` is a `Result`, which brings its own prices and certificate, or a network with
    `buyers`. Without `prices`, those of `certificate` are shown. Nothing is taken on trust: the
    revenue is recomputed, the checkers run, and the upper bound is the best that they accept.
    With `level`, the picture is a slide of that level of the paper's method, counted from 1.
    With `verified`, the revenue and the bound are also machine-checked, as by `check`.

    Raises:
        InputError: For bad input, or a certificate of another instance.
            A false certificate is no error: the page shows its failures.
    """
    report(network, path, buyers, prices, certificate, level=level, verified=verified)


def report(
    network: object,
    path: FilePath,
    buyers: Iterable[object] | None,
    prices: PricesLike | None,
    certificate: Certificate | None,
    stated_bound: Fraction | None = None,
    *,
    level: int | None = None,
    verified: bool = False,
) -> Facts:
    """`write_report`, told what bound came with the prices, and giving back what it found."""
    is_picture = _is_picture(path)
    check_writable(path)
    shows_levels = level is not None or not is_picture
    if certificate is None and isinstance(network, Result) and buyers is None and shows_levels:
        certificate = network.certificate
    if level is not None:
        _require_level(level, certificate, is_picture or path == "-")
    facts = gather(
        network, buyers, prices, certificate, stated_bound, tighten=level is None, verified=verified
    )
    if level is not None:  # A slide shows no bound, so it has nothing to warn of.
        facts = replace(facts, bound=replace(facts.bound, caveat=""))
    if shows_levels:
        facts = _explained(facts)
    if level is not None:
        write_whole(path, slide(facts, level).svg)
    else:
        write_whole(path, picture(facts).svg if is_picture else page(facts))
    return facts


def _require_level(level: object, certificate: Certificate | None, is_picture: bool) -> None:
    if not is_picture:
        raise InputError("a level is saved as a picture, so use .svg. The page shows every level.")
    if certificate is None or not certificate.levels:
        raise InputError(
            "level: only a certificate of the paper's method has levels. "
            "`cactoll solve --method paper --certificate FILE` writes one."
        )
    last = len(certificate.levels)
    if not (isinstance(level, int) and 1 <= level <= last):
        raise InputError(f"level: this run has the levels 1 to {last}, not {quote(level)}")


def _explained(facts: Facts) -> Facts:
    certificate, checks = facts.certificate, facts.checks
    if certificate is None or checks is None or obstacle(certificate, checks):
        return facts
    explanation = explain_run(facts.instance, certificate, checks, optimiser_within())
    return replace(facts, explanation=explanation)


def gather(
    network: object,
    buyers: Iterable[object] | None = None,
    prices: PricesLike | None = None,
    certificate: Certificate | None = None,
    stated_bound: Fraction | None = None,
    *,
    tighten: bool = True,
    verified: bool = False,
) -> Facts:
    """Evaluate the prices, check `certificate` and settle the upper bound.

    Without `tighten` no time goes to that bound, which is then not worth showing.
    """
    proof = certificate
    if isinstance(network, Result):
        if prices is None:
            prices = network.prices
        if buyers is None:
            proof, stated_bound = certificate or network.certificate, network.upper_bound
        network = network.instance
    instance = Instance.of(network, buyers)
    checks = None
    if certificate is not None:
        checks = check(instance, certificate=certificate, verified=verified)
        require_same_instance(instance, certificate)
    if prices is None:
        if certificate is None:
            raise InputError("there are no prices to show. Give prices, a certificate or a result.")
        prices = _own_prices(instance, certificate)
    shown, router = as_prices(instance, prices), Router(instance)
    require_allowed(instance, shown)
    evaluation = router.evaluation(shown)
    bound = best_bound(evaluation, proof, checks, stated_bound, tighten=tighten, verified=verified)
    facts = Facts(router, evaluation, bound)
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
    numbers = range(len(certificate.prices)) if instance.has_parallel_edges else None
    rows = ((u, v, price, place) for (u, v), price in pairs)
    return prices_by_ends(instance, instance.names, rows, place, numbers)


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
