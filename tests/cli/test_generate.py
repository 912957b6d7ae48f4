"""`cactoll generate` and `cactoll.generate`."""

import json
from fractions import Fraction

import networkx as nx
import pytest

from cactoll import InputError, exact, generate, read_instance
from cactoll.generators.choices import BUDGET_MODELS, FAMILIES, NETWORK_FAMILIES
from tests.support import run_cactoll


@pytest.mark.parametrize("family", [*FAMILIES, *NETWORK_FAMILIES])
@pytest.mark.parametrize("model", BUDGET_MODELS)
def test_sizes_are_exact_and_the_seed_decides(family, model):
    first, again, other = (
        generate(9, 14, family=family, budget_model=model, seed=seed) for seed in (1, 1, 2)
    )
    assert (len(first.edges), len(first.buyers)) == (9, 14)
    assert first == again != other


def test_a_networkx_graph_keeps_its_labels_and_gets_two_rows_an_edge():
    instance = generate(network=nx.cycle_graph([(0, 0), "b", 3]))
    assert (instance.labels, len(instance.buyers)) == (((0, 0), "b", 3), 6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"edges": 0}, "at least 1"),
        ({"edges": 2.5}, "whole number"),
        ({"buyers": -1}, "negative"),
        ({"family": "maze"}, "no family"),
        ({"family": "planted", "budget_model": "wide"}, "planted"),
        ({"network": [(1, 2)], "edges": 5}, "its own edges"),
        ({"family": "roads", "edges": 1}, "at least 2"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        generate(**arguments)


def test_the_command_prints_what_the_function_returns(tmp_path):
    run = run_cactoll("generate")
    (tmp_path / "i.json").write_text(run.stdout)
    assert (run.returncode, run.stderr) == (0, "")
    assert read_instance(tmp_path / "i.json") == generate()


def test_a_planted_file_carries_the_true_optimum(tmp_path):
    path = tmp_path / "i.json"
    run = run_cactoll("generate", "--family", "planted", "--edges", 4, "--buyers", 5, "-o", path)
    assert (run.returncode, run.stdout) == (0, "")
    optimum = Fraction(json.loads(path.read_text())["optimum"])
    assert exact(read_instance(path), engine="z3").revenue == optimum


def test_the_command_puts_buyers_on_a_network_file(tmp_path):
    nx.write_gml(nx.path_graph("abc"), tmp_path / "g.gml")
    run = run_cactoll("generate", "--network", tmp_path / "g.gml", "--buyers", 3)
    document = json.loads(run.stdout)
    assert (document["edges"], len(document["buyers"])) == ([["a", "b"], ["b", "c"]], 3)
    assert "no buyers" not in run.stderr


def test_planted_roads_read_back_with_their_terms_coordinates_and_optimum(tmp_path):
    path, options = tmp_path / "i.json", ("--family", "roads", "--budget-model", "planted")
    assert (
        run_cactoll("generate", *options, "--edges", 9, "--buyers", 6, "-o", path).returncode == 0
    )
    made, read = generate(9, 6, family="roads", budget_model="planted"), read_instance(path)
    assert (read, read.coordinates) == (made, made.coordinates)
    assert exact(read).revenue == Fraction(json.loads(path.read_text())["optimum"])


@pytest.mark.parametrize("option", ["--access-charges", "--directed", "--max-price=0"])
def test_an_input_option_with_nothing_to_read_is_refused(option):
    run = run_cactoll("generate", option)
    assert run.returncode == 2
    assert option.partition("=")[0] in run.stderr
