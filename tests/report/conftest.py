"""Headless Chromium, which only ever opens files."""

import shutil

import pytest

import cactoll
from cactoll.optimise.lagrangian import pair_bound
from tests.support import ROOT

OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def valley():
    """The example network, solved by the paper's method."""
    return cactoll.solve(cactoll.read_instance(ROOT / "examples" / "valley.json"), method="paper")


@pytest.fixture(scope="session")
def toll_road():
    """A one-way toll road beside a free one, and access charges at A and C."""
    toll = {"one_way": True, "fixed_cost": 2, "min_price": 1, "max_price": 5}
    edges = [("A", "B", toll), ("A", "B", {"fixed_cost": 6, "max_price": 0}), ("B", "C", {})]
    rows = [{"u": u, "v": v} | terms for u, v, terms in edges]
    return cactoll.Instance.of(
        rows, [("A", "C", "unlimited", 10)], max_price=9, access_charges=True
    )


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("there is no chromium on PATH")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=OFFLINE)
        yield browser
        browser.close()


@pytest.fixture
def visit(browser, tmp_path, monkeypatch):
    """Write a report and open it. The test fails on any script error, dialog or request."""
    # The search for a tight bound is slow, and changes only a figure that other tests cover.
    monkeypatch.setattr("cactoll.api.report_bound.tight_bound", lambda it, **_: pair_bound(it))
    monkeypatch.setattr("cactoll.api.report_bound.bound_by_search", lambda *_, **__: None)
    trouble, pages = [], []

    def visit(network, *, name="report.html", size=(1280, 720), scripts=True, **options):
        path = tmp_path / name
        cactoll.write_report(network, path, **options)
        viewport = {"width": size[0], "height": size[1]}
        page = browser.new_page(viewport=viewport, java_script_enabled=scripts, offline=True)
        pages.append(page)
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("console", lambda message: trouble.append(message.text))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda it: it.url == path.as_uri() or trouble.append(it.url))
        page.goto(path.as_uri())
        return page

    yield visit
    for page in pages:
        page.close()
    assert not trouble
