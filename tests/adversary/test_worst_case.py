"""`worst-case` saves an instance on which the share is as low as it says, with a proof."""

import json
import sys
from fractions import Fraction
from random import Random

import pytest
from click.testing import CliRunner

import cactoll
from cactoll.adversary.designs import neighbour, random_design
from cactoll.cli.main import main
from cactoll.reference.blocks import block_tree


def command(*arguments):
    return CliRunner().invoke(main, ["worst-case", *map(str, arguments)])


def program(source):
    return [sys.executable, "-S", "-c", f"import json, sys; given = json.load(sys.stdin); {source}"]


@pytest.mark.parametrize("edges", [1, 2, 3, 8])
def test_every_move_keeps_a_connected_cactus_of_so_many_edges(edges):
    rng, sizes = Random(edges), set()
    design = random_design(edges, 4, rng)
    for _ in range(600):
        design = neighbour(design, 4, rng)
        instance, _ = design.realised()
        assert len(block_tree(instance).roots) == 1
        assert len(set(map(frozenset, instance.edges))) == edges
        assert 1 <= len(instance.buyers) <= 4
        assert all(b.source != b.target and b.budget and b.count for b in instance.buyers)
        sizes.add(len(instance.labels))
    assert len(sizes) > 1 or edges < 3, "no cycle was ever opened or closed"


def test_the_saved_files_bear_out_the_share(tmp_path):
    run = command("--edges", 5, "--evaluations", 30, "--k", 3, "--json", "-o", tmp_path / "w.json")
    said, instance = json.loads(run.stdout), cactoll.read_instance(tmp_path / "w.json")
    proof = cactoll.read_certificate(tmp_path / "w.certificate.json")
    assert cactoll.check(instance, certificate=proof, strict=True).optimal
    revenue = cactoll.solve(instance, method="paper", k=3).revenue
    assert (Fraction(said["revenue"]), Fraction(said["optimum"])) == (revenue, proof.revenue)
    assert Fraction(said["share"]) == revenue / proof.revenue < Fraction(1, 2)
    assert (len(instance.edges), said["evaluations"]) == (5, 30)


def test_the_search_approaches_the_known_worst_case_of_a_single_price():
    """With one buyer on each of m edges, a single price can earn as little as about OPT / m."""

    def uniform(instance):
        return cactoll.solve(instance, method="uniform").prices

    found = cactoll.worst_case(uniform, edges=2, buyers=2, evaluations=250, time_limit=None)
    assert Fraction(1, 2) <= found.share < Fraction(53, 100)


def test_a_seed_and_the_count_of_evaluations_repeat_a_search():
    def interrupt_soon(stage, done):
        calls.append(stage)
        if len(calls) > 12:
            raise KeyboardInterrupt

    calls = []
    stopped = cactoll.worst_case(edges=3, seed=4, progress=interrupt_soon)
    again = cactoll.worst_case(edges=3, seed=4, evaluations=stopped.evaluations)
    assert (stopped.interrupted, again.interrupted) == (True, False)
    assert (stopped.instance, stopped.share) == (again.instance, again.share)
    assert cactoll.worst_case(edges=3, seed=5, evaluations=12).instance != again.instance


def test_a_lemmas_share_is_the_one_that_explain_shows():
    found = cactoll.worst_case(edges=4, lemma="rounding", evaluations=8)
    shares = cactoll.explain(found.instance).shares
    assert found.share == min(share.achieved for share in shares if share.lemma == "rounding") < 1


def test_a_program_that_earns_nothing_ends_the_search_at_once(tmp_path):
    free = program("print(json.dumps({'prices': [0] * len(given['edges'])}))")
    run = command("-o", tmp_path / "w.json", "--", *free)
    assert run.exit_code == 0
    assert "Tried 1 instance." in run.stdout
    assert "a share of 0.0000" in run.stdout


@pytest.mark.parametrize(
    ("source", "verdict"), [("sys.exit(3)", "crash: exit status 3"), ("print([])", "malformed")]
)
def test_an_instance_on_which_the_program_fails_is_saved(tmp_path, source, verdict):
    run = command("-o", tmp_path / "w.json", "--", *program(source))
    assert run.exit_code == 1
    assert verdict in run.stdout
    assert len(cactoll.read_instance(tmp_path / "w.json").edges) == 8


def test_a_run_that_the_time_limit_cuts_short_is_no_verdict(tmp_path):
    slow = program("import time; time.sleep(60)")
    run = command("--time-limit", 0.3, "-o", tmp_path / "w.json", "--", *slow)
    assert run.exit_code == 3
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--edges", "0"], "edges: expected a whole number from 1"),
        (["--buyers", "-1"], "buyers: expected a whole number from 1"),
        (["--k", "1"], "k: expected a whole number from 2"),
        (["--k", "3", "--", "true"], "apply to the paper's method"),
        (["--", "./absent"], "cannot run"),
        (["-o", "w.csv"], "end it in .json"),
        (["-o", "absent/w.json"], "there is no folder"),
        (["-o", "-"], "say with --certificate"),
        (["--certificate", "w.json"], "would replace"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    run = command("-o", "w.json", *options)
    assert run.exit_code == 2
    assert message in run.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.deep
@pytest.mark.parametrize("seed", range(3))
def test_the_papers_method_is_driven_under_a_fifth_on_eight_edges(seed):
    found = cactoll.worst_case(edges=8, seed=seed, evaluations=2000, time_limit=None)
    assert found.share <= Fraction(1, 5)
