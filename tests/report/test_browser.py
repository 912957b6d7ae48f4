"""The page as a reader meets it, in Chromium."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest

import cactoll
from cactoll.generators.cacti import random_instance
from cactoll.generators.networks import family_instance
from cactoll.model.errors import printable
from cactoll.model.terms import Terms
from cactoll.report.text import brief, rounded
from cactoll.report.wording import achieved_text
from tests.support import DATA, needs_data

BOXES = """texts => texts.map(text => {
  const box = text.getBoundingClientRect();
  return {text: text.textContent, kind: text.getAttribute("class"),
          left: box.left, right: box.right, top: box.top + 2, bottom: box.bottom - 2};
})"""
NAMES = [
    "</script><img src=x onerror=alert(1)>",
    "<!--<script>",
    "a\x00\x1b[2J\u202e\ud800",
    "$data&lt;",
]


def settled(page):
    page.wait_for_selector("#map:not([aria-busy])")
    return page


def labels(page):
    return settled(page).eval_on_selector_all("#labels text", BOXES)


def overlaps(boxes):
    return [
        (a["text"], b["text"])
        for a, b in combinations(boxes, 2)
        if min(a["right"], b["right"]) > max(a["left"], b["left"])
        and min(a["bottom"], b["bottom"]) > max(a["top"], b["top"])
    ]


def rows(page, table):
    cells = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    return page.eval_on_selector_all(f"#{table} tbody tr", cells)


def strokes(page, selector):
    """How many lines or dots the paths hold."""
    paths = settled(page).eval_on_selector_all(selector, "all => all.map(p => p.getAttribute('d'))")
    return "".join(paths).count("M")


def view(page):
    return settled(page).get_attribute("#map .dots", "d")


@needs_data
@pytest.mark.parametrize("month", ["bart_2016_10", "bart_2023_05"])
def test_bart_shows_every_station_and_price_at_first_sight(visit, month):
    instance = cactoll.read_instance(DATA / month / "edges.csv", DATA / month / "buyers.csv")
    prices = [f"0.{edge + 10}5" for edge in range(len(instance.edges))]
    boxes = labels(page := visit(instance, prices=prices))
    shown = [box["text"] for box in boxes if box["kind"] != "second"]
    assert sorted(shown) == sorted([*instance.names, *prices])
    assert not overlaps(boxes)
    assert all(0 < box["top"] < box["bottom"] - 9 < 700 for box in boxes)
    assert page.inner_text("#crowded") == ""


def test_the_picture_has_no_overlapping_text(visit, valley):
    boxes = visit(valley, name="valley.svg").eval_on_selector_all("text", BOXES)
    assert set(valley.instance.names) <= {box["text"] for box in boxes}
    assert not overlaps(boxes)
    assert overlaps([*boxes, boxes[0]])


def test_a_hub_keeps_its_name_among_its_edges(visit):
    star = [("hub", leaf) for leaf in range(30)]
    for name, selector in (("star.html", "#labels text"), ("star.svg", "text")):
        page = visit(star, name=name, buyers=[], prices=[1] * 30)
        page.wait_for_selector(selector)
        boxes = page.eval_on_selector_all(selector, BOXES)
        assert "hub" in [box["text"] for box in boxes]
        assert not overlaps(boxes)


def test_the_stepper_shows_each_level_of_the_certificate(visit, valley):
    page = visit(valley)
    checks = cactoll.check(valley.instance, certificate=valley.certificate).checks
    for number, level in enumerate(valley.certificate.levels, start=1):
        page.press("#next-level", "Enter")
        assert page.inner_text("#level-facts h2").startswith(f"Level {number} of")
        assert strokes(page, "#map .skeleton") == len(level.skeleton)
        assert strokes(page, "#map .border") == len(level.border)
        page.select_option("#level-label", "groups")
        for colouring, letter in (("fragments", "F"), ("segments", "S")):
            page.select_option("#colouring", colouring)
            groups = getattr(level, colouring)
            assert strokes(page, "#map .band") == sum(map(len, groups))
            named = {box["text"] for box in labels(page) if box["kind"] == "group"}
            assert named == {f"{letter}{group}" for group in range(len(groups))}
        verdicts = page.locator(".verdicts li").all_text_contents()
        expected = [c.name + dict(c.levels)[number] for c in checks if number in dict(c.levels)]
        assert sorted(verdicts) == sorted(expected)
    assert page.is_disabled("#next-level")
    page.select_option("#level", "Final prices")
    assert strokes(page, "#map .edge") == len(valley.prices)
    assert page.is_visible("#revenue")


def test_a_level_shows_the_solutions_and_the_figures_of_explain(visit, valley):
    level, figures = valley.certificate.levels[0], cactoll.explain(valley.instance).levels[0]
    page = visit(valley)
    page.click("#next-level")
    outside, inside = level.non_skeleton_solution, level.skeleton_solution
    black = {
        edge for part in outside.black for edge in valley.certificate.levels[1].fragments[part]
    }
    off = set(range(len(valley.prices))) - set(level.skeleton)
    assert strokes(page, "#map .black") == len(off & black) > 0
    assert strokes(page, "#map .white") == len(off - black) > 0
    assert strokes(page, "#map .root") == 1
    hubs = {component.representative for component in outside.components}
    assert strokes(page, "#map .representative") == len(hubs)
    words = [w for box in labels(page) if box["kind"] == "earning" for w in box["text"].split()]
    options = ["①②③④"[segment.choice] for segment in inside.segments]
    assert sorted(words) == sorted([*(brief(price) for price in inside.prices if price), *options])
    shares = page.locator(".shares tbody td:nth-child(2)").all_text_contents()
    assert shares == [achieved_text(share, "≥ ") for share in figures.shares]
    assert rounded(figures.optimum.upper) in page.inner_text(".amounts")
    with page.expect_download() as download:
        page.click("#save")
    assert "Level 1 of" in download.value.path().read_text(encoding="utf-8")


def test_a_nonsensical_level_is_drawn_as_far_as_it_goes_with_its_failure(visit, valley):
    first, *rest = valley.certificate.levels
    broken = replace(first, fragments=((0, 999), ()), border=(NAMES[0],), skeleton=(-1, 2))
    page = visit(valley, certificate=replace(valley.certificate, levels=(broken, *rest)))
    assert "fails" in page.inner_text(".warning")
    page.click("#next-level")
    assert (strokes(page, "#map .band"), strokes(page, "#map .skeleton")) == (1, 1)
    assert "failed" in page.locator(".verdicts li").first.inner_text()
    assert "3 of its entries" in page.inner_text("#level-facts")
    assert page.locator("img").count() == 0


@pytest.mark.parametrize("family", ["mixed", "ring"])
def test_the_highlighted_path_is_the_one_that_is_charged_even_on_ties(visit, family):
    instance = random_instance(30, 200, family).instance
    prices = random.Random(0).choices((0, 1, 1), k=30)
    evaluation = cactoll.evaluate(instance, prices=prices)
    paths = visit(instance, prices=prices).evaluate("buyers.map(route)")
    bought = [row for row, purchase in enumerate(evaluation.purchases) if purchase.buys]
    assert [sorted(paths[row]) for row in bought] == [sorted(evaluation.path(r)) for r in bought]
    assert [sum(prices[e] for e in path) for path in paths] == [
        p.cost for p in evaluation.purchases
    ]


@pytest.mark.parametrize("family", ["chain", "grid", "roads"])
def test_the_highlighted_path_is_the_evaluations_under_fixed_costs(visit, family):
    instance, rng = family_instance(40, 150, family).instance, random.Random(0)
    terms = [
        Terms(instance.terms_of(edge).one_way, Fraction(rng.randint(0, 1)))
        for edge in range(len(instance.edges))
    ]
    instance = replace(instance, terms=tuple(terms))
    prices = [rng.choice((1 - each.fixed_cost, 0)) for each in terms]
    evaluation = cactoll.evaluate(instance, prices=prices)
    paths = visit(instance, prices=prices).evaluate("buyers.map(route)")
    for row, (path, purchase) in enumerate(zip(paths, evaluation.purchases, strict=True)):
        assert sum(prices[e] + terms[e].fixed_cost for e in path) == (purchase.cost or 0)
        assert not purchase.buys or sorted(path) == sorted(evaluation.path(row))


def test_roads_show_their_terms_and_charges_stand_at_stations(visit, toll_road):
    page = visit(toll_road, prices=[3, 0, 0, 1, 2])
    assert rows(page, "edges") == [
        ["A", "→", "B", "2", "1", "5", "3", "10", "30"],
        ["A", "↔", "B", "6", "–", "0", "0", "0", "0"],
        ["B", "↔", "C", "–", "–", "9", "0", "10", "0"],
    ]
    assert rows(page, "charges") == [["C", "9", "2", "10", "20"], ["A", "9", "1", "10", "10"]]
    assert rows(page, "buyers") == [["A", "C", "10", "unlimited", "8", "buys", "60"]]
    shown = {box["text"] for box in labels(page) if box["kind"] != "second"}
    assert shown == {"A 1", "B", "C 2", "3", "0"}
    assert [strokes(page, f"#map {it}") for it in (".edge.road", ".arrows", ".charge")] == [1, 1, 2]
    assert "gate" not in page.inner_text("body")
    page.click("#buyers tbody tr")
    assert page.locator("#selection dd").all_text_contents()[2:5] == ["unlimited", "8", "2"]
    page.fill("#find", "C")
    page.press("#find", "Enter")
    assert page.locator("#selection dd").all_text_contents()[:3] == ["2", "20", "1"]


def test_tables_sort_exactly_filter_and_search_by_keyboard(visit):
    buyers = [("Zürich", "B", "1e399"), ("B", "C", 10**399 + 1), ("B", "C", "1/3"), ("B", "Far", 9)]
    page = visit([("Zürich", "B"), ("B", "C"), ("Far", "Off")], buyers=buyers, prices=["2/3"] * 3)
    page.press("#buyers th >> text=Budget", "Enter")
    assert [row[:2] + row[3:6] for row in rows(page, "buyers")] == [
        ["B", "C", "1e399", "0.667", "buys"],
        ["Zürich", "B", "1e399", "0.667", "buys"],
        ["B", "Far", "9.00", "–", "no path"],
        ["B", "C", "0.333", "0.667", "priced out"],
    ]
    page.fill("#buyers input", "zurich")
    assert len(rows(page, "buyers")) == 1
    page.fill("#buyers input", "")
    page.select_option("#buyers select", "Priced out")
    page.press("#buyers td button", "Enter")
    assert page.locator("#selection dd").all_text_contents()[:4] == [
        "priced out",
        "1",
        "1/3",
        "2/3",
    ]
    page.keyboard.press("Enter")
    assert page.evaluate("document.activeElement.closest('tr').ariaCurrent") == "true"
    page.keyboard.press("Escape")
    assert page.is_hidden("#selection")


def test_the_map_moves_by_mouse_and_keys_and_selects_by_click(visit, valley):
    page = visit(valley)
    seen = [view(page)]
    for key in ("+", "ArrowLeft", "ArrowDown"):
        page.press("#map", key)
        seen.append(view(page))
    page.mouse.move(400, 400)
    page.mouse.down()
    page.mouse.move(450, 380)
    page.mouse.up()
    assert len({*seen, view(page)}) == 5
    assert page.is_hidden("#selection")
    page.press("#map", "0")
    assert view(page) == seen[0]
    for what, title in (("vertices", "Harbour"), ("edges", "Harbour – Market")):
        x, y = page.evaluate(f"map.pixel({what}[0].at)")
        page.click("#map", position={"x": x, "y": y})
        assert page.inner_text("#selection h2") == title


def test_two_thousand_edges_stay_usable(visit):
    planted = random_instance(2000, 10_000, "mixed", "planted")
    page = visit(planted.instance, prices=planted.prices)
    assert strokes(page, "#map .edge") == 2000
    assert page.locator("body *").count() < 4000
    assert not labels(page)
    assert "Zoom in" in page.inner_text("#crowded")

    page.keyboard.press("Tab")
    page.keyboard.type("1234\n")
    boxes = labels(page)
    assert "1234" in [box["text"] for box in boxes if box["kind"] == "name"]
    assert len(boxes) > 10
    assert not overlaps(boxes)
    page.click("text=List them")
    assert {"1234" in row[:2] for row in rows(page, "buyers")} == {True}

    page.fill("#buyers input", "")
    page.click("#buyers [aria-label='Next page']")
    assert page.inner_text("#buyers [role=status]") == "16–30 of 10,000"
    page.select_option("#buyers select", "Buying")
    page.click("#buyers tbody tr")
    row = int(page.locator("#selection dd").last.inner_text())
    path = cactoll.evaluate(planted.instance, prices=planted.prices).path(row)
    assert strokes(page, "#map .route") == len(path)


def test_names_stay_text_in_the_page_and_in_the_saved_picture(visit):
    edges = list(pairwise(NAMES))
    page = visit(edges, buyers=[(NAMES[0], NAMES[3], 5)], prices=[1, 1, 1])
    shown = set(map(printable, NAMES))
    assert {name for row in rows(page, "edges") for name in row[:2]} == shown
    page.click("#buyers tbody tr")
    assert page.inner_text("#selection h2") == f"{NAMES[0]} → {NAMES[3]}"
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)
    with page.expect_download() as download:
        page.click("#save")
    titles = ElementTree.parse(download.value.path()).iterfind(".//{*}circle/{*}title")
    assert {title.text for title in titles} == shown


def test_a_phone_needs_no_sideways_scrolling(visit, valley):
    page = visit(valley, size=(360, 740))
    page.click("#next-level")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert not overlaps(labels(page))
    fitted = page.evaluate("map.scale")
    for width in (1, 360):
        page.set_viewport_size({"width": width, "height": 740})
        page.wait_for_function("() => map.box[0] === map.width")
    assert page.evaluate("map.scale") == fitted


def test_without_scripts_the_picture_and_the_figures_remain(visit, valley):
    page = visit(valley, scripts=False)
    assert page.locator("noscript polyline").count() == len(valley.prices)
    assert page.is_visible("#revenue")
    assert page.is_hidden("#find")


@pytest.mark.parametrize("labels_given", [(), ("alone",)])
def test_a_network_without_edges_opens(visit, labels_given):
    page = visit(cactoll.Instance(labels_given, (), ()), prices=[])
    assert [box["text"] for box in labels(page)] == list(labels_given)
    assert page.inner_text("#edges [role=status]") == "No rows"
    assert Fraction(page.inner_text("#revenue .figure")) == 0
