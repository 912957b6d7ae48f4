"""A slide shows one level as the certificate has it, with the figures of `explain`."""

from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import cactoll
from cactoll.generators.cacti import random_instance
from cactoll.report.text import brief, rounded
from cactoll.report.wording import promised_text, share_text
from tests.support import ROOT


@pytest.fixture
def slide(tmp_path):
    def slide(result, level, **options):
        cactoll.write_report(result, tmp_path / "slide.svg", level=level, **options)
        return ElementTree.parse(tmp_path / "slide.svg").getroot()

    return slide


def drawing(image):
    return image.find("{*}g[@transform]")


def marks(image, kind):
    return drawing(image).findall(f".//*[@class='{kind}']")


def lines(image, kind):
    return sum(group[0].get("d").count("M") for group in marks(image, kind))


def texts(node):
    return [text.text for text in node.iterfind(".//{*}text")]


def test_a_slide_has_every_mark_of_its_level(slide, valley):
    level, following = valley.certificate.levels[:2]
    outside, inside = level.non_skeleton_solution, level.skeleton_solution
    image = slide(valley, 1)
    assert Fraction(image.get("width")) / Fraction(image.get("height")) == Fraction(16, 9)
    assert len(marks(image, "band")) == len(following.fragments)
    assert len(marks(image, "border")) == len(level.border)
    assert len(marks(image, "root")) == 1
    assert len(marks(image, "representative")) == len(
        {c.representative for c in outside.components}
    )

    in_black = {edge for part in outside.black for edge in following.fragments[part]}
    black = [c for c in outside.components if c.edges[0] in in_black]
    assert lines(image, "skeleton") == len(level.skeleton)
    assert lines(image, "black") == sum(len(c.edges) for c in black) > 0
    assert lines(image, "white") == sum(len(c.edges) for c in outside.components if c not in black)

    prices = [*inside.prices, *(price for component in black for price in component.prices)]
    options = [str(segment.choice + 1) for segment in inside.segments]
    expected = [*valley.instance.names, *(brief(price) for price in prices if price), *options]
    assert sorted(texts(drawing(image))) == sorted(expected)


def test_a_slide_has_the_figures_of_explain(slide, valley):
    figures, shown = cactoll.explain(valley.instance).levels[1], texts(slide(valley, 2))
    for subproblem in figures.subproblems.values():
        assert {rounded(subproblem.revenue), rounded(subproblem.optimum.upper)} <= set(shown)
    assert f"{figures.winner.capitalize()} wins with" in shown
    for share in figures.shares:
        assert {share_text(share.achieved), promised_text(share.promised)} <= set(shown)
    assert "Basis: our Python checkers" in shown


def test_a_false_certificate_is_drawn_without_figures(slide, valley):
    image = slide(valley, 1, certificate=replace(valley.certificate, revenue=Fraction(1)))
    assert lines(image, "skeleton") == len(valley.certificate.levels[0].skeleton)
    assert "certificate is false or unfinished." in texts(image)
    assert not {"Promised", "Black"} & set(texts(image))


def test_a_large_network_says_that_its_prices_are_left_out(slide):
    result = cactoll.solve(random_instance(300, 10).instance, method="paper")
    image = slide(result, 1)
    assert any("no room for prices" in text for text in texts(image))
    assert lines(image, "skeleton") + lines(image, "black") + lines(image, "white") == 300


def test_the_slide_in_the_docs_is_the_one_that_the_guide_makes(slide, valley):
    drawn = ElementTree.parse(ROOT / "docs" / "level.svg").getroot()
    assert sorted(texts(drawn)) == sorted(texts(slide(valley, 1)))
