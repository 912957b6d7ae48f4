"""`draw` and `write_report` show only what they computed or verified."""

import html
import re
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import networkx as nx
import pytest

import cactoll
from cactoll.api.report import gather
from cactoll.model.bound import BoundProof
from cactoll.optimise.lagrangian import tight_bound
from cactoll.report.facts import Bound
from cactoll.report.text import rounded
from tests.support import CASES, ROAD_CASES, ROOT, load_case


@pytest.fixture
def written(tmp_path):
    def written(network, **options):
        cactoll.write_report(network, tmp_path / "report.html", **options)
        return (tmp_path / "report.html").read_text(encoding="utf-8")

    return written


def section(page, name):
    """The text of one part of the page."""
    markup = re.search(f'<section id="{name}".*?</section>', page, re.DOTALL)[0]
    return html.unescape(re.sub("<[^>]*>", " ", markup))


def texts(picture, tag="text"):
    return [node.text for node in ElementTree.fromstring(picture.svg).iterfind(f".//{{*}}{tag}")]


def test_the_picture_shows_names_prices_and_revenues_inline():
    graph = nx.Graph([(("a", 1), 2), (2, 3), (3, ("a", 1)), (3, "leaf")])
    picture = cactoll.draw(graph, [(2, "leaf", 9, 1000)], prices=dict.fromkeys(graph.edges, "3.25"))
    assert picture._repr_svg_() == picture.svg
    assert {"('a', 1)", "leaf", "3.25", "3.25k", "6,500", "9,000"} <= set(texts(picture))
    assert "3 – leaf: price 3.25, revenue 3250" in texts(picture, "title")
    assert len(repr(picture)) < 100


def test_a_picture_says_how_many_labels_it_leaves_out():
    picture = cactoll.draw(nx.cycle_graph(400), [], prices=[1] * 400)
    assert "No room for 800 labels" in texts(picture)
    assert len(texts(picture, "polyline")) == len(texts(picture, "circle")) == 400


def test_the_picture_shows_terms_and_access_charges(toll_road):
    picture = cactoll.draw(toll_road, prices=[3, 0, 0, 1, 2])
    toll = "A → B: price 3, revenue 30, fixed cost 2, lowest price 1, highest price 5"
    assert {toll, "C: access charge 2, revenue 20, highest price 9"} <= set(texts(picture, "title"))
    assert {"Free road", "Priced at 0", "One way"} <= set(texts(picture))
    assert texts(picture, "tspan") == [" 1", " 2"]
    assert len(texts(picture, "polyline")) == len(texts(picture, "circle")) == 3
    assert "gate" not in picture.svg


def test_a_certificate_prices_parallel_edges_in_order_and_no_theorem_is_cited(written, toll_road):
    claims = cactoll.solve(toll_road, method="uniform").certificate
    facts = gather(toll_road, certificate=claims)
    assert facts.evaluation.prices == claims.prices
    assert facts.bound.is_certified
    assert not re.search("theorem|guarantee", written(toll_road, certificate=claims))


def test_a_result_is_not_believed(written, valley):
    boast = replace(valley, revenue=Fraction(777), upper_bound=Fraction(778), certificate=None)
    card = section(written(boast), "revenue")
    assert rounded(valley.revenue) in card
    assert "777" not in card
    assert "The stated bound of 778 is not used" in card
    assert any("778 is not used" in text for text in texts(cactoll.draw(boast)))


def test_a_small_instance_gets_its_optimum_as_the_bound(valley):
    """The paper's method proves only the pair bound, and a result file proves nothing."""
    best = cactoll.exact(valley.instance, certificate=True)
    assert gather(valley).bound == Bound(best.revenue, is_certified=False)
    assert gather(best).bound == Bound(best.revenue, is_certified=True)
    bare = gather(replace(best, certificate=None))
    assert (bare.bound, bare.gap) == (Bound(best.revenue, is_certified=False), 0)


def test_a_large_instance_gets_a_lagrangian_bound_unless_it_brings_one(valley, monkeypatch):
    monkeypatch.setattr("cactoll.api.optimum.LARGEST", 0)
    found = gather(valley).bound
    assert valley.revenue < found.value < valley.upper_bound
    assert not found.is_certified
    tight, proof = tight_bound(valley.instance)
    claims = replace(valley.certificate, upper_bound=tight, bound_proof=proof)
    result = replace(valley, upper_bound=tight, certificate=claims)
    assert gather(result).bound == Bound(tight, is_certified=True)


def test_the_gap_is_the_one_that_check_prints(written, valley):
    best = cactoll.exact(valley.instance, certificate=True).certificate
    claims = replace(best, prices=valley.prices, revenue=valley.revenue, allocation=None)
    gap = re.search(r"[\d.]+%", cactoll.check(valley.instance, certificate=claims).conclusion)[0]
    assert gap in section(written(valley.instance, certificate=claims), "revenue")
    assert gap in texts(cactoll.draw(valley))


@pytest.mark.parametrize("proof", [None, BoundProof()])
def test_a_bound_that_the_certificate_does_not_prove_is_replaced(valley, proof):
    claims = replace(valley.certificate, upper_bound=valley.revenue, bound_proof=proof)
    bound = gather(valley.instance, certificate=claims).bound
    assert bound.value > valley.revenue
    assert not bound.is_certified
    assert "does not prove it" in bound.caveat


@pytest.mark.parametrize("case", CASES[:3] + ROAD_CASES[:2], ids=lambda path: path.stem)
def test_the_bound_shown_is_never_below_the_optimum(case):
    instance, optimum = load_case(case)
    lowest = [instance.terms_of(edge).min_price for edge in range(len(instance.edges))]
    assert gather(instance, prices=lowest).bound.value >= optimum


def test_a_bound_made_for_the_report_is_checked_too(monkeypatch):
    false = cactoll.Certificate((Fraction(1),), Fraction(1), upper_bound=Fraction(4))
    monkeypatch.setattr("cactoll.api.report_bound.bound_by_search", lambda *_, **__: false)
    monkeypatch.setattr("cactoll.api.report_bound.tight_bound", lambda *_, **__: (4, BoundProof()))
    assert gather([(0, 1)], [(0, 1, 5)], [1]).bound.value == 5
    monkeypatch.setattr("cactoll.api.report_bound.pair_bound", lambda _: (4, BoundProof()))
    with pytest.raises(cactoll.InputError, match="no upper bound can be verified"):
        cactoll.draw([(0, 1)], [(0, 1, 5)], prices=[1])


def test_every_conclusion_names_its_basis(written, valley):
    page = written(valley)
    for card in "revenue", "verdict":
        assert "Basis: our Python checkers." in section(page, card)
    assert "Basis: our Python checkers." in texts(cactoll.draw(valley))
    assert "machine-checked" not in page


def test_a_report_is_not_called_verified_without_the_verifier(written, valley, monkeypatch):
    monkeypatch.setenv("CACTOLL_VERIFIER", "absent")
    with pytest.raises(cactoll.InputError, match="make verifier"):
        written(valley.instance, prices=valley.prices, verified=True)


def test_a_proof_by_cases_counts_only_if_it_holds_for_all_prices(written):
    instance = cactoll.Instance.of([(0, 1), (1, 2)], [(0, 1, "1.5"), (1, 2, "1.5"), (0, 2, "2.5")])
    best, whole = (cactoll.exact(instance, step=s, certificate=True) for s in (None, 1))
    assert best.certificate.case_proof.bound == best.revenue == 5
    assert "so optimal" in section(written(best), "revenue")
    assert "are optimal" in section(written(best), "verdict")
    assert "are optimal" not in written(best, prices=[0, 0])

    assert whole.certificate.case_proof.bound == whole.revenue == 4
    assert gather(whole).bound.value >= 5
    false = replace(whole.certificate.case_proof, step=None)
    claims = replace(whole.certificate, upper_bound=None, bound_proof=None, case_proof=false)
    bound = gather(instance, certificate=claims).bound
    assert bound.value >= 5
    assert not bound.is_certified


def test_every_verdict_is_the_checkers_own(written, valley):
    bare = tuple(replace(level, skeleton_solution=None) for level in valley.certificate.levels)
    claims = replace(valley.certificate, revenue=Fraction(1), levels=bare)
    checks = cactoll.check(valley.instance, certificate=claims).checks
    assert {check.status for check in checks} == {"passed", "failed", "skipped"}
    page = written(valley, certificate=claims)
    shown = re.findall(r'<tr id="check-\d+"><td>(.*?)</td><td class="(\w+)">(\w+)<', page)
    assert sorted(shown) == sorted((check.name, check.status, check.status) for check in checks)
    assert shown[0][1] == "failed"
    assert "The certificate fails" in page


def test_other_prices_than_the_certificates_are_pointed_out(written, valley):
    assert "prices differ" not in written(valley)
    page = written(valley, prices=[0] * len(valley.prices))
    assert "prices differ" in page
    assert section(page, "revenue").split()[:2] == ["Revenue", "0"]


def test_a_certificate_of_another_instance_is_refused(written, valley, tmp_path):
    other = replace(valley.instance, buyers=valley.instance.buyers[1:])
    with pytest.raises(cactoll.InputError, match="another instance"):
        written(other, prices=valley.prices, certificate=valley.certificate)
    assert not list(tmp_path.iterdir())


def test_a_certificate_with_unusable_prices_is_reported_beside_good_ones(written, valley):
    for prices in ((), tuple(-price for price in valley.prices)):
        claims = replace(valley.certificate, prices=prices)
        assert "failed" in section(written(valley, certificate=claims), "checks")
        with pytest.raises(cactoll.InputError, match="the certificate's prices"):
            written(valley.instance, certificate=claims)


def test_buyers_are_counted_by_outcome(written):
    buyers = [(0, 1, 2, "2.5"), (0, 0, 0, 1), (0, 1, 1, 7), (0, 2, 9, 11), (0, 1, 5, 0)]
    card = section(written([(0, 1), (2, 3)], buyers=buyers, prices=[2, 0]), "demand")
    assert "16.3% buy Buying 3.50 Priced out 7 Without a path 11" in " ".join(card.split())


@pytest.mark.parametrize("amount", ["0", "1e-400", "1e400"])
def test_extreme_amounts_are_drawn(written, amount):
    buyers = [(0, 2, amount, amount), (0, 1, 1)]
    page = written(nx.cycle_graph(3), buyers=buyers, prices=[amount] * 3)
    assert not re.search(r"\b(nan|inf|NaN)\b", page)
    assert amount in section(page, "network")


def test_the_page_loads_nothing(written, valley):
    page = written(valley)
    assert "default-src 'none'" in page
    assert set(re.findall(r"https?://[^\s\"\\]*", page)) == {"http://www.w3.org/2000/svg"}
    assert not re.search(r"\bsrc=|url\(|@import|<link", page)


def test_bad_calls_say_what_is_wrong(valley, tmp_path):
    with pytest.raises(cactoll.InputError, match="no prices"):
        cactoll.draw(valley.instance)
    with pytest.raises(cactoll.InputError, match="max_price"):
        cactoll.draw(cactoll.Instance.of([(0, 1)], [], max_price=1), prices=[2])
    with pytest.raises(cactoll.InputError, match=r"Use \.html or \.svg"):
        cactoll.write_report(valley, tmp_path / "report.png")
    with pytest.raises(cactoll.InputError, match="expected the path"):
        cactoll.write_report([(0, 1)], [(0, 1, 5)], prices=[1])


def test_the_picture_in_the_docs_shows_the_example_as_it_is(valley):
    drawn = ElementTree.parse(ROOT / "docs" / "valley.svg")
    titles = [title.text for title in drawn.iterfind(".//{*}polyline/{*}title")]
    prices = [re.search(r"price (\S+),", title)[1] for title in titles]
    assert titles == texts(cactoll.draw(valley.instance, prices=prices), "polyline/{*}title")
