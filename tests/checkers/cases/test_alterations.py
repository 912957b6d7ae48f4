"""No altered proof gets a bound under Z3's optimum accepted, and none crashes the checker."""

import pytest

from cactoll.checkers.bounds.branch_and_bound import nodes, scaled, tree
from tests.checkers.cases.forger import ALTERATIONS, forge


def test_a_few_thousand_alterations():
    tried = forge(range(6), 2_400)
    assert tried.total() == 2_400
    assert len(tried) == len(ALTERATIONS) + 1


@pytest.mark.deep
@pytest.mark.parametrize("part", range(10))
def test_a_million_alterations(part):
    assert forge(range(50 * part, 50 * part + 50), 100_000).total() == 100_000


@pytest.mark.parametrize(
    ("owner", "name", "flawed"),
    [
        (nodes.Branching, "_paths_around", lambda self, path: -1),
        (tree, "_weighted_costs", lambda *_: 0),
        (scaled.Scaled, "_caps", lambda self, _: self.low),
        (nodes.Branching, "_beats", lambda self, node, rival, path: rival < path),
    ],
    ids=["closes-too-much", "ignores-edges", "caps-too-low", "prunes-too-much"],
)
def test_the_forger_gets_past_a_flawed_checker(monkeypatch, owner, name, flawed):
    monkeypatch.setattr(owner, name, flawed)
    with pytest.raises(AssertionError, match="accepted"):
        forge(range(6), 2_400)
