"""A report carries the verdict of the machine-checked verifier."""

import cactoll
from tests.verifier.support import PROGRAM, needs_verifier

pytestmark = needs_verifier


def test_the_revenue_and_the_bound_are_machine_checked_but_not_the_lemmas(tmp_path, monkeypatch):
    monkeypatch.setenv("CACTOLL_VERIFIER", str(PROGRAM))
    result = cactoll.solve([(0, 1), (1, 2)], [(0, 1, 5), (1, 2, 3)], method="paper")
    cactoll.write_report(result, tmp_path / "page.html", verified=True)
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "Its proof is in the certificate. Basis: machine-checked in Lean." in page
    assert "for the guarantee, our Python checkers" in page
