from fractions import Fraction

import networkx as nx
import pytest

import cactoll

METHODS = ["best", "paper", "uniform"]

ORDINARY = {
    "one edge": ([("a", "b")], [("a", "b", 4)], 4),
    "no edges": ([], [], 0),
    "no buyers": ([("a", "b"), ("b", "c"), ("c", "a")], [], 0),
    "zeros": ([("a", "b")], [("a", "b", 0, 3), ("a", "b", 900, 0), ("a", "b", 2)], 2),
    "ends that coincide": ([("a", "b")], [("a", "a", 10**9), ("a", "b", 1)], 1),
    "a fractional count": ([("a", "b")], [("a", "b", 4, "1/3")], Fraction(4, 3)),
    "two components": ([("a", "b"), ("c", "d")], [("a", "b", 2), ("c", "d", 2), ("a", "d", 9)], 4),
    "a repeated edge": ([("a", "b"), ("b", "a"), ("a", "b")], [("b", "a", 3)], 3),
    "a huge budget": ([("a", "b")], [("a", "b", "1e400"), ("a", "b", "1e-400")], 10**400),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_input_outside_the_papers_model(name, method):
    edges, buyers, revenue = ORDINARY[name]
    result = cactoll.solve(edges, buyers, method=method)
    assert result.revenue == result.upper_bound == revenue
    assert cactoll.check(result.instance, certificate=result.certificate).ok


@pytest.mark.parametrize("method", METHODS)
def test_any_hashable_labels_survive(method):
    labels = [(0, 1), 1, "1", frozenset("x")]
    graph = nx.cycle_graph(labels)
    graph.add_node("alone")
    result = cactoll.solve(graph, [((0, 1), "1", 6), (1, "alone", 2)], method=method, root="1")
    assert set(result.prices_by_edge) == set(graph.edges)
    assert result.revenue == 6
    assert any("1 buyer row" in notice for notice in result.notices)
    assert cactoll.check(result.instance, certificate=result.certificate).ok


def test_k_and_the_root_reach_the_certificate():
    result = cactoll.solve(nx.cycle_graph(9), [(0, 4, 1)], method="paper", k=5, root=7)
    assert (result.certificate.k, result.certificate.root) == (5, "7")


def test_uniform_keeps_to_a_step():
    result = cactoll.solve(nx.path_graph(4), [(0, 3, 1)], method="uniform", step=0.05)
    assert result.prices == (Fraction(3, 10),) * 3


def test_the_papers_method_refuses_a_network_that_is_no_cactus():
    with pytest.raises(cactoll.NotACactusError, match=r'two cycles.*"best", prices any network'):
        cactoll.solve(nx.complete_graph(4), [], method="paper")


@pytest.mark.parametrize("field", ["one_way", "fixed_cost", "min_price", "max_price"])
def test_the_papers_method_refuses_each_term(field):
    with pytest.raises(cactoll.InputError, match=f'edge "A" - "B" has {field}.*"best"'):
        cactoll.solve([("A", "B", {field: 1})], [], method="paper")


@pytest.mark.parametrize("method", ["best", "uniform"])
def test_a_multigraph_gets_its_prices_back_by_key(method):
    roads = nx.MultiGraph()
    roads.add_edge("A", "B", key="motorway", fixed_cost=2)
    roads.add_edge("A", "B", key="lane", fixed_cost=9, max_price=0)
    result = cactoll.solve(roads, [("B", "A", "unlimited", 3)], method=method)
    nx.set_edge_attributes(roads, result.prices_by_edge, "price")
    assert [roads["A"]["B"][key]["price"] for key in ("motorway", "lane")] == [7, 0]
    again = cactoll.evaluate(result.instance, prices=result.prices_by_edge)
    assert result.revenue == again.revenue == 21
    assert cactoll.check(result.instance, certificate=result.certificate, strict=True).ok


def test_a_step_that_misses_an_edges_limits_is_refused():
    edge = ("A", "B", {"min_price": "0.3", "max_price": "0.4"})
    with pytest.raises(
        cactoll.InputError, match=r"no multiple of 0\.25 lies between 0\.3 and 0\.4"
    ):
        cactoll.solve([edge], [("A", "B", 1)], step="0.25")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "magic"}, "Choose from best, paper, uniform"),
        ({"search": "quick"}, "no search"),
        ({"k": 1}, "from 2 to"),
        ({"k": 10**10}, "from 2 to"),
        ({"seed": "x"}, "seed"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"step": 0}, "more than 0"),
        ({"method": "paper", "step": 1}, "own grid"),
        ({"method": "paper", "root": "Fremnt"}, 'Did you mean "Fremont"'),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(cactoll.InputError, match=message):
        cactoll.solve([("Fremont", "Hayward")], [], **options)


def test_the_papers_method_gives_no_result_past_its_time_limit():
    with pytest.raises(cactoll.LimitError, match="level 1"):
        cactoll.solve(nx.cycle_graph(9), [(0, 4, 1)], method="paper", time_limit=1e-9)


def test_progress_only_moves_forward():
    seen = []
    cactoll.solve(
        nx.cycle_graph(9), [(0, 4, 1)], method="paper", progress=lambda _, done: seen.append(done)
    )
    assert seen == sorted(seen)
    assert 0 == seen[0] < seen[-1] < 1
