"""Whatever the proof notes name exists, and nothing that they should name is left out."""

import ast
import re

import pytest

from cactoll.analysis.lemmas import PROMISES, RATIOS
from cactoll.checkers.registry import CHECKERS
from tests.support import ROOT

FOLDER = ROOT / "proofs_notes"
NOTES = {path.name: path.read_text() for path in sorted(FOLDER.glob("*.md"))}
LEMMA_NOTES = sorted(NOTES.keys() - {"README.md", "errata.md", "upper_bound.md"})


def missing_code(text):
    """Of the citations `src/path`, `tests/path` and `path.py::name`."""
    return [
        (path, name)
        for path, name in re.findall(r"`((?:src|tests)/[\w./]+)(?:::(\w+))?`", text)
        if not (ROOT / path).exists() or (name and name not in defined_in(ROOT / path))
    ]


def defined_in(path):
    return {getattr(node, "name", None) for node in ast.parse(path.read_text()).body}


def listed(heading, text):
    """The names in the list item that starts with `heading`."""
    items = re.findall(rf"^- {heading}s?:(.*(?:\n  .*)*)", text, re.MULTILINE)
    return set(re.findall(r"`([^`]+)`", " ".join(items)))


def broken_links(text, name):
    return [
        (target, anchor)
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text)
        if not (path := FOLDER / (target or name)).exists()
        or (anchor and anchor not in anchors(path.read_text()))
    ]


def anchors(text):
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("name", NOTES)
def test_a_note_cites_only_what_exists(name):
    assert missing_code(NOTES[name]) == []
    assert broken_links(NOTES[name], name) == []


def test_false_citations_are_noticed():
    assert len(missing_code("`src/nowhere.py`, `tests/support.py::nothing`")) == 2
    assert len(broken_links("[a](nowhere.md), [b](merge.md#nothing), [c](#no)", "merge.md")) == 3


@pytest.mark.parametrize("name", LEMMA_NOTES)
def test_a_lemma_of_the_paper_names_its_code_checkers_and_tests(name):
    assert all(listed(heading, NOTES[name]) for heading in ("Code", "Checker", "Test"))


def test_the_index_links_every_note():
    assert set(re.findall(r"\]\((\w+\.md)\)", NOTES["README.md"])) == NOTES.keys() - {"README.md"}


def test_the_notes_name_exactly_the_checkers_that_exist():
    assert listed("Checker", "\n".join(NOTES.values())) == {checker.name for checker in CHECKERS}


def test_the_errata_name_exactly_the_counterexamples_that_exist():
    files = {path.name for path in (ROOT / "tests" / "errata").glob("*.json")}
    assert set(re.findall(r"`(\w+\.json)`", NOTES["errata.md"])) == files


def test_the_source_cites_only_notes_and_errata_that_exist():
    source = "\n".join(path.read_text() for path in (ROOT / "src").rglob("*.py"))
    assert set(re.findall(r"proofs_notes/(\w+\.md)", source)) <= NOTES.keys()
    items = set(re.findall(r"^## (\d+)\.", NOTES["errata.md"], re.MULTILINE))
    assert set(re.findall(r"[Ee]rrat(?:um|a) (\d+)", "\n".join([source, *NOTES.values()]))) <= items


@pytest.mark.parametrize("lemma", RATIOS)
def test_the_index_gives_the_share_that_the_property_tests_hold(lemma):
    promise = f"{PROMISES[lemma]} |" if lemma in PROMISES else "1/"
    assert f"[{lemma}]" in NOTES["README.md"]
    assert f"| {RATIOS[lemma]} | {promise}" in NOTES["README.md"]
