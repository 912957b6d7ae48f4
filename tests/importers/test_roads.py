"""Edge terms, unlimited budgets, coordinates and parallel edges, in every kind of file."""

import json
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

from cactoll import (
    InputError,
    Instance,
    read_instance,
    read_prices,
    write_instance,
    write_result,
)
from cactoll.documents.instance import instance_document
from cactoll.documents.output import RESULT_SUFFIXES
from cactoll.documents.result import result_document
from tests.formats.samples import INSTANCE, result_with, said
from tests.importers.test_graphs import WRITERS
from tests.support import DATA, ROAD_CASES, load_case, needs_data, run_cactoll

ROADS = [
    ("A", "B", {"fixed_cost": 2.5, "min_price": 1, "max_price": 4}),
    ("A", "B", {"fixed_cost": 9, "max_price": 0}),
    ("B", "C", {"one_way": True}),
    ("C", "D", {}),
]
NETWORK = Instance.of(ROADS)
TABLE = (
    "u,v,one_way,fixed_cost,min_price,max_price\nA,B,,2.5,1,4\nA,B,no,9,,0\nB,C,yes,,,\nC,D,,,,\n"
)

SAME_TABLES = {
    "clean": TABLE,
    "capitals": TABLE.upper(),
    "decimal commas": TABLE.replace(",", ";").replace("2.5", "2,50 €"),
    "unknown names for the ends": TABLE.replace("u,v", "skąd,dokąd"),
    "marks for nothing": TABLE.replace("C,D,,,,", "C,D,NA,-,NULL,inf"),
    "a repeat": TABLE + "B,A,0,9,0,0\n",
}


@pytest.mark.parametrize("path", ROAD_CASES, ids=lambda path: path.stem)
def test_the_road_cases_read_as_python_builds_them_and_survive_saving(path, tmp_path):
    instance = read_instance(path)
    assert instance == load_case(path)[0]
    write_instance(instance, tmp_path / "i.json")
    assert read_instance(tmp_path / "i.json") == instance
    tag = None if instance.is_plain else "cactoll-instance/2"
    assert instance_document(instance).get("format") == tag


@pytest.mark.parametrize("form", SAME_TABLES)
def test_terms_in_a_table_read_the_same(save, form):
    assert read_instance(save("e.csv", SAME_TABLES[form])) == NETWORK


@pytest.mark.parametrize("name", WRITERS)
def test_terms_in_a_graph_file_read_the_same(save, name):
    WRITERS[name](nx.MultiGraph(ROADS), name)
    assert read_instance(name) == NETWORK


@pytest.mark.parametrize("name", WRITERS)
def test_lengths_and_directions_are_read_only_on_request(save, name):
    WRITERS[name](nx.DiGraph([("A", "B", {"length": 2}), ("B", "A", {"length": 3})]), name)
    assert read_instance(name) == Instance.of([("A", "B")])
    expected = [("A", "B", {"fixed_cost": 2}), ("B", "A", {"fixed_cost": 3})]
    instance = read_instance(name, columns={"fixed_cost": "Length"}, directed=True)
    assert instance == Instance.of(expected, directed=True)
    with pytest.raises(InputError, match='no edge has a "lenght"'):
        read_instance(name, columns={"fixed_cost": "lenght"})


@pytest.mark.parametrize(("text", "column"), [("from,to,km\nA,B,2", "km"), ("A B 2", 3)])
def test_a_column_becomes_a_term_on_request(save, text, column):
    assert read_instance(save("e.txt", text)).is_plain
    assert read_instance("e.txt", columns={"fixed_cost": column}).terms[0].fixed_cost == 2


def test_a_term_can_be_switched_off(save):
    path = save("e.csv", "u,v,fixed_cost\nA,B,2")
    assert read_instance(path, columns={"fixed_cost": ""}).is_plain


@pytest.mark.parametrize("name", ["g.graphml", "g.gml", "g.json"])
def test_a_file_that_says_it_is_undirected_has_no_directions_to_keep(save, name):
    WRITERS[name](nx.Graph([("A", "B")]), name)
    instance = read_instance(name, directed=True)
    assert instance.is_plain
    assert "undirected" in said(instance)


def test_a_term_that_is_marked_as_missing_or_named_loosely_gets_a_notice(save):
    instance = read_instance(save("e.csv", "u,v,fixed_cost,Price cap (EUR)\nA,B,NA,4"))
    assert instance.is_plain
    assert 'line 2: read "NA" as no fixed_cost' in said(instance)
    assert '--columns max_price="Price cap (EUR)"' in said(instance)


def test_a_misspelled_term_gets_a_notice(save):
    instance = read_instance(save("i.json", '{"edges": [{"u": 1, "v": 2, "maxPrice": 0}]}'))
    assert instance.is_plain
    assert '--columns max_price="maxPrice"' in said(instance)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("A,B,maybe,,,", "line 2, one_way: expected true or false"),
        ("A,B,,-1,,", "line 2, fixed_cost.*negative"),
        ("A,B,,,2,1", "line 2: min_price 2 is above max_price 1"),
        ("A,B,,,,-", "line 2, max_price: a dash could mean"),
    ],
)
def test_a_bad_term_gets_its_place_and_cause(save, row, message):
    with pytest.raises(InputError, match=message):
        read_instance(save("e.csv", f"{TABLE.split()[0]}\n{row}"))


def test_limits_serve_the_edges_that_lack_their_own(save):
    instance = read_instance(save("e.csv", TABLE), min_price="0.5", max_price=7)
    limits = [(terms.min_price, terms.max_price) for terms in instance.terms]
    assert limits == [(1, 4), (0, 0), (0.5, 7), (0.5, 7)]
    with pytest.raises(InputError, match="--min-price and --max-price: min_price 2 is above"):
        read_instance("e.csv", min_price=2, max_price=1)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("from,to,budget,trips\nA,B,Unlimited,3", {}),
        ("from,to,trips\nA,B,3", {"budget": ""}),
        ("from,to,fare,trips\nA,B,1,3", {"budget": ""}),
        ("A,B,3", {"budget": ""}),
        ('[{"source": "A", "target": "B", "count": 3}]', {"budget": ""}),
    ],
)
def test_buyers_may_always_travel(save, text, columns):
    instance = read_instance(save("e.csv", TABLE), save("b", text), columns=columns)
    assert instance == Instance.of(ROADS, [("A", "B", "unlimited", 3)])


def test_revenue_without_a_limit_is_refused_at_its_buyer(save):
    with pytest.raises(InputError, match=r"b\.csv, line 3: the revenue has no limit"):
        read_instance(
            save("e.csv", TABLE), save("b.csv", "from,to\nA,B\nC,D"), columns={"budget": ""}
        )


@pytest.mark.parametrize("suffix", RESULT_SUFFIXES)
def test_results_keep_parallel_edges_apart(save, suffix):
    write_result(result_with(NETWORK, [3, 0, "7/3", 1]), f"r{suffix}")
    assert read_prices(f"r{suffix}", NETWORK) == (3, 0, Fraction(7, 3), 1)


def test_only_results_with_parallel_edges_number_them():
    document = result_document(result_with(NETWORK, [3, 0, 2, 1]))
    assert document["format"] == "cactoll-result/2"
    assert document["prices"][1] == {"u": "A", "v": "B", "price": "0", "edge": 1}
    assert "edge" not in result_document(result_with(INSTANCE, [0, 0]))["prices"][0]


def test_a_result_in_graphml_is_the_same_network(save):
    write_result(result_with(NETWORK, [3, 0, 2, 1]), "r.graphml")
    assert read_instance("r.graphml") == read_instance("r.graphml", directed=True) == NETWORK
    assert nx.read_graphml("r.graphml").number_of_edges() == 4


@pytest.mark.parametrize(
    "text", ["edge,u,v,price\n,D,C,1\n1,B,A,0\n0,A,B,3\n2,B,C,2", "A,B,3\nB,A,0\nB,C,2\nC,D,1"]
)
def test_parallel_edges_go_by_their_numbers_or_their_order(save, text):
    assert read_prices(save("p.csv", text), NETWORK) == (3, 0, 2, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("C,D,1\nA,B,3\nA,B,0\nB,C,2", 'line 2: 2 edges join "A" - "B"'),
        ("u,v,price,edge\nA,B,3,2", "edge number 2 is not"),
        ("u,v,price,edge\nA,B,3,-1", "expected a number from 0"),
    ],
)
def test_prices_that_leave_the_edge_in_doubt_are_refused(save, text, message):
    with pytest.raises(InputError, match=message):
        read_prices(save("p.csv", text), NETWORK)


@pytest.mark.parametrize("name", ["g.graphml", "g.gml", "g.json"])
@pytest.mark.parametrize("axes", [("Longitude", "Latitude"), ("x", "y")])
def test_coordinates_are_read_and_kept(save, name, axes):
    graph = nx.Graph([("A", "B")])
    graph.nodes["B"].update(zip(axes, (-0.1, 51.5), strict=True))
    WRITERS[name](graph, name)
    write_instance(read_instance(name), "i.json")
    write_result(result_with(read_instance(name), [1]), "r.graphml")
    for instance in map(read_instance, (name, "i.json", "r.graphml")):
        assert instance.coordinates == (None, (-0.1, 51.5))
        assert instance.geographic == (axes[0] != "x")
    assert "format" not in json.loads(Path("i.json").read_text())


def test_a_netpricing_file_is_read_as_it_is(save):
    arcs = [
        {"src": 1, "dst": 2, "cost": 1.5, "toll": True},
        {"src": 1, "dst": 2, "cost": 4, "toll": False},
    ]
    problem = {"V": 2, "A": arcs, "K": [{"orig": 1, "dest": 2, "demand": 2.5}]}
    edges = [("1", "2", {"fixed_cost": 1.5}), ("1", "2", {"fixed_cost": 4, "max_price": 0})]
    expected = Instance.of(edges, [("1", "2", "unlimited", 2.5)], directed=True)
    assert read_instance(save("p.json", json.dumps({"problem": problem}))) == expected


@needs_data
def test_a_published_netpricing_instance_is_read():
    instance = read_instance(DATA / "netpricing" / "h35-01.json")
    assert (len(instance.labels), len(instance.buyers)) == (144, 35)
    assert instance.terms[0].fixed_cost == Fraction("28.538118362426758")


def test_the_command_takes_the_options(save):
    files = save("e.csv", "from,to,km\nA,B,2"), save("b.csv", "from,to,trips\nA,B,3\nB,A,5")
    options = ["--columns", "fixed_cost=km,budget=", "--directed", "--max-price", "4"]
    run = run_cactoll("evaluate", *files, *options, "--prices", save("p.json", "[4]"), "--json")
    assert json.loads(run.stdout)["revenue"] == "12"
