"""The report as one HTML file that loads nothing."""

import base64
import hashlib
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from importlib.resources import files
from string import Template

from ...checkers.conclusion import BASES
from ...model.builder import plural
from ...model.numbers import format_gap, format_number
from ...model.verdict import Check, CheckReport
from ..facts import Facts
from ..marks import edge_marks, legend
from ..picture import picture
from ..text import escaped, has_cents, is_exact, percent, rounded
from ..wording import chain_rows
from .data import page_data

SCRIPTS = (
    "dom.js",
    "labels.js",
    "map.js",
    "gestures.js",
    "looks.js",
    "levels.js",
    "route.js",
    "table.js",
    "page.js",
)
LONGEST_WITNESS = 4000


def page(facts: Facts) -> str:
    """The whole page. Its policy admits this script and this style, and nothing else."""
    instance = facts.instance
    style = _asset("page.css")
    script = "\n".join(['"use strict";', *map(_asset, SCRIPTS)])
    vertices = len(facts.places)
    sizes = (
        "1 vertex" if vertices == 1 else f"{vertices:,} vertices",
        plural(len(facts.layout.rings), "cycle") if facts.layout.rings else "",
        plural(len(facts.charges), "access charge") if facts.charges else "",
        plural(len(instance.buyers), "buyer row"),
    )
    return Template(_asset("page.html")).substitute(
        policy=f"default-src 'none'; base-uri 'none'; form-action 'none'; "
        f"style-src {_digest(style)}; script-src {_digest(script)}",
        style=style,
        script=script,
        # Without a "<", no name can end the element that holds the data.
        data=json.dumps(page_data(facts), separators=(",", ":")).replace("<", r"\u003c"),
        edges=plural(len(facts.links), "edge"),
        size=" · ".join(filter(None, sizes)),
        warnings="".join(f'<p class="warning">{escaped(text)}</p>' for text in facts.warnings),
        picture=picture(facts).svg,
        legend="".join(
            f'<li><i class="key {k}"></i>{meaning}</li>'
            for k, meaning in legend(edge_marks(facts)).items()
        ),
        summary=_revenue_card(facts) + _buyers_card(facts) + _verdict_card(facts),
        chain=_chain_table(facts),
        checks=_checks_table(facts.checks.checks) if facts.checks else "",
    )


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _amount(number: Fraction, cents: bool = False) -> str:
    shown = rounded(number, cents)
    if is_exact(shown, number):
        return shown
    return f'<span class="rounded" title="{format_number(number)}">{shown}</span>'


def _bar(whole: Fraction, **parts: Fraction) -> str:
    start, pieces = 0.0, ""
    for kind, part in parts.items():
        width = float(100 * part / whole) if whole else 0
        pieces += f'<rect class="{kind}" x="{start:.2f}%" width="{width:.2f}%" height="10"/>'
        start += width
    return f'<svg class="bar" aria-hidden="true">{pieces}</svg>'


def _list(facts: Mapping[str, str]) -> str:
    return f"<dl>{''.join(f'<dt>{term}</dt><dd>{fact}</dd>' for term, fact in facts.items())}</dl>"


def _revenue_card(facts: Facts) -> str:
    revenue, bound = facts.evaluation.revenue, facts.bound.value
    cents = has_cents((revenue, bound))
    rows = {
        "Upper bound": _amount(bound, cents),
        "Gap": format_gap(facts.gap) if bound > revenue else "none, so optimal",
    }
    if facts.charges:
        charged = sum((facts.edge_revenues[edge] for edge in facts.charges.values()), Fraction(0))
        rows["From edges"] = _amount(revenue - charged, cents)
        rows["From access"] = _amount(charged, cents)
    source = "Its proof was found for this page."
    if facts.bound.is_certified:
        source = "Its proof is in the certificate."
    return (
        '<section id="revenue" class="card"><h2>Revenue</h2>'
        f'<p class="figure">{_amount(revenue, cents)}</p>'
        f"{_bar(bound, earning=revenue)}{_list(rows)}"
        f'<p class="note">No allowed prices earn more than this bound. {source} '
        f"{facts.bound.basis_text} {escaped(facts.bound.caveat)}</p></section>"
    )


def _buyers_card(facts: Facts) -> str:
    heads, everyone = facts.heads, facts.everyone
    rows = {
        '<i class="swatch earning"></i>Buying': _amount(heads["buys"]),
        '<i class="swatch unsold"></i>Priced out': _amount(heads["priced out"]),
    }
    if heads["no path"]:
        rows['<i class="swatch"></i>Without a path'] = _amount(heads["no path"])
    share = f"{percent(heads['buys'], everyone)} buy" if everyone else "None"
    return (
        f'<section id="demand" class="card"><h2>Buyers</h2><p class="figure">{share}</p>'
        f"{_bar(everyone, earning=heads['buys'], unsold=heads['priced out'])}{_list(rows)}"
        '<p class="note">Budgets are taken as given in the input.</p></section>'
    )


def _verdict_card(facts: Facts) -> str:
    if facts.checks is None:
        return ""
    has_levels = facts.certificate is not None and facts.certificate.levels
    hint = " Step through its levels above the drawing." if has_levels else ""
    # It speaks of "these prices", and means the certificate's.
    is_shown = facts.certificate is not None and facts.certificate.prices == facts.evaluation.prices
    conclusion = escaped(facts.checks.conclusion) if is_shown else ""
    return (
        '<section id="verdict" class="card"><h2>Certificate</h2>'
        f'<p class="tally">{_tally(facts.checks)}</p>'
        f'<p class="note">{conclusion} <a href="#checks">See each check.</a>{hint}</p></section>'
    )


def _tally(report: CheckReport) -> str:
    counts = Counter[str](check.status for check in report.checks)
    statuses = (status for status in ("failed", "passed", "skipped") if counts[status])
    return " ".join(f'<span class="{s}">{counts[s]} {s}</span>' for s in statuses)


def _chain_table(facts: Facts) -> str:
    if facts.explanation is None or not facts.explanation.chain:
        return ""
    header, *rows = (
        "".join(f"<{tag}>{escaped(cell)}</{tag}>" for cell in row)
        for place, row in enumerate(chain_rows(facts.explanation.chain))
        for tag in ["td" if place else "th"]
    )
    return (
        '<section id="chain" class="card"><h2>From OPT down to the certificate\'s revenue</h2>'
        '<p class="muted">The proof of the theorem, with the numbers of this run. '
        "Our Python checkers verified each optimum.</p>"
        f'<div class="scroller" tabindex="0"><table><thead><tr>{header}</tr></thead>'
        f"<tbody>{''.join(f'<tr>{row}</tr>' for row in rows)}</tbody></table></div></section>"
    )


def _checks_table(checks: Sequence[Check]) -> str:
    """Failures first, and otherwise in the checkers' order."""
    ordered = sorted(enumerate(checks), key=lambda pair: pair[1].status != "failed")
    rows = "\n".join(
        f'<tr id="check-{number}"><td>{escaped(check.name)}</td>'
        f'<td class="{check.status}">{check.status}</td><td>{_levels(check)}</td>'
        f"<td>{_details(check)}</td></tr>"
        for number, check in ordered
    )
    header = "".join(f'<th scope="col">{t}</th>' for t in ("Check", "Verdict", "Levels", "Details"))
    return (
        '<section id="checks" class="card"><h2>Checks of the certificate</h2>'
        '<p class="muted">Our Python checkers ran when this page was made. '
        "A skipped claim is undecided, "
        "not confirmed. The manual's page on checking states each claim.</p>"
        f'<div class="scroller" tabindex="0"><table><thead><tr>{header}</tr></thead>'
        f"<tbody>{rows}</tbody></table></div></section>"
    )


def _levels(check: Check) -> str:
    return " &nbsp;".join(
        f'<span class="{status}" title="{status} on level {level}">{level}</span>'
        for level, status in check.levels
    )


def _details(check: Check) -> str:
    witness = dict(check.witness or {})
    message = escaped(str(witness.pop("message", "")))
    if check.status == "failed" and witness:
        text = json.dumps(witness, ensure_ascii=False)
        text = text[:LONGEST_WITNESS] + "…" * (len(text) > LONGEST_WITNESS)
        return f"{message}<details><summary>Witness</summary><p>{escaped(text)}</p></details>"
    if message:
        return message
    if not check.exercised:
        return "nothing to speak of"
    remarks = (
        escaped(check.remark or ""),
        "" if check.ratio is None else f"share reached: {_amount(check.ratio)}",
        "" if check.basis == "python-checkers" else BASES[check.basis],
    )
    return "; ".join(filter(None, remarks))
