"""`cactoll report` from the shell."""

import json
import os

import pytest
from click.testing import CliRunner

import cactoll
from cactoll.cli.main import main
from tests.support import ROOT, run_cactoll

VALLEY = ROOT / "examples" / "valley.json"


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("solved")
    result = cactoll.solve(cactoll.read_instance(VALLEY), method="paper")
    cactoll.write_result(result, folder / "prices.json")
    cactoll.write_result(result, folder / "prices.csv")
    cactoll.write_certificate(result.certificate, folder / "proof.json")
    return folder


def report(*arguments):
    return CliRunner().invoke(main, ["report", *map(str, arguments)])


def test_a_certificate_gives_one_page_under_either_option(solved, tmp_path):
    proof, pages = solved / "proof.json", set()
    for options in (
        ["--prices", proof],
        ["--certificate", proof],
        ["--prices", solved / "prices.csv", "--certificate", proof],
    ):
        run = report(VALLEY, *options, "-o", tmp_path / "page.html")
        assert (run.exit_code, run.stdout) == (0, f"wrote {tmp_path / 'page.html'}\n")
        pages.add((tmp_path / "page.html").read_text(encoding="utf-8"))
    [page] = pages
    assert 'id="checks"' in page


def test_the_extension_chooses_the_picture(solved, tmp_path):
    tables = [ROOT / "examples" / "valley" / name for name in ("edges.csv", "buyers.csv")]
    assert (
        report(*tables, "--prices", solved / "prices.csv", "-o", tmp_path / "A.SVG").exit_code == 0
    )
    assert (tmp_path / "A.SVG").read_text(encoding="utf-8").startswith("<svg xmlns=")


def test_optimal_prices_without_their_proof_are_still_shown_to_be_optimal(tmp_path):
    best = cactoll.exact(cactoll.read_instance(VALLEY), certificate=True)
    cactoll.write_result(best, tmp_path / "prices.json")
    run = report(VALLEY, "--prices", tmp_path / "prices.json", "-o", tmp_path / "page.html")
    assert (run.exit_code, run.stderr) == (0, "")
    assert "none, so optimal" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_level_is_of_the_certificate_or_else_of_our_own_run(solved, tmp_path):
    given, own = tmp_path / "given.svg", tmp_path / "own.svg"
    report(VALLEY, "--certificate", solved / "proof.json", "--level", 2, "-o", given)
    report(VALLEY, "--level", 2, "-o", own)
    assert "Level 2 of" in own.read_text(encoding="utf-8")
    assert given.read_bytes() == own.read_bytes()


def test_the_same_input_gives_the_same_bytes_through_pipes(solved):
    arguments = VALLEY, "--prices", "-", "--certificate", solved / "proof.json", "-o", "-"
    prices = (solved / "prices.json").read_text()
    first, second = (
        run_cactoll("report", *arguments, input=prices, env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert first.stdout.startswith("<!DOCTYPE html>")
    assert first.stdout.endswith("</html>\n")
    assert first.stdout == second.stdout


@pytest.mark.parametrize(
    ("name", "notice"),
    [("prices.json", "came without its proof"), ("proof.json", "The certificate fails")],
)
def test_false_figures_in_a_file_still_give_a_page_and_a_notice(solved, tmp_path, name, notice):
    document = json.loads((solved / name).read_text()) | {"revenue": "4", "upper_bound": "4"}
    (tmp_path / name).write_text(json.dumps(document))
    run = report(VALLEY, "--prices", tmp_path / name, "-o", tmp_path / "page.html")
    assert run.exit_code == 0
    assert notice in run.stderr
    assert notice in (tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("network", "options", "output", "message"),
    [
        (VALLEY, [], "page.html", "Give --prices, --certificate or both"),
        (VALLEY, ["--prices", "prices.json"], "page.pdf", "Use .html or .svg"),
        (VALLEY, ["--prices", "prices.json"], "absent/page.html", "there is no folder"),
        (VALLEY, ["--prices", "absent.json"], "page.html", "cannot be read"),
        (VALLEY, ["--level", "1"], "page.html", "use .svg"),
        (VALLEY, ["--level", "0"], "a.svg", "this run has the levels 1 to"),
        (VALLEY, ["--level", "99"], "a.svg", "this run has the levels 1 to"),
        (VALLEY, ["--level", "1", "--prices", "prices.json"], "a.svg", "only a certificate of"),
        (VALLEY, ["--certificate", "prices.json"], "page.html", "certificate"),
        (
            VALLEY.with_name("detour.json"),
            ["--certificate", "proof.json"],
            "a.svg",
            "another instance",
        ),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(
    solved, tmp_path, monkeypatch, network, options, output, message
):
    monkeypatch.chdir(solved)
    run = report(network, *options, "-o", tmp_path / output)
    assert run.exit_code == 2
    assert message in run.stderr
    assert not list(tmp_path.iterdir())
