from collections import namedtuple
from fractions import Fraction

import networkx as nx
import pytest

from cactoll import InputError, Instance
from cactoll.model.instance import Buyer

EDGES = [("Fremont", "Hayward")]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_a_graph_keeps_its_labels_and_isolated_vertices(kind):
    graph = kind([((0, 1), "b")])
    graph.add_node(7)
    instance = Instance.of(graph, [("b", 7, 0.1)])
    assert instance == Instance(((0, 1), "b", 7), ((0, 1),), (Buyer(1, 2, Fraction(1, 10)),))


def test_rows_are_tuples_or_mappings_and_count_one_by_default():
    rows = [
        (*EDGES[0], 2),
        (*EDGES[0], "2", 1),
        {"source": "Fremont", "target": "Hayward", "budget": 2},
    ]
    assert Instance.of(EDGES, rows).buyers == (Buyer(0, 1, Fraction(2)),) * 3


def test_an_instance_passes_through_or_gets_new_buyers():
    instance = Instance.of(EDGES, [(*EDGES[0], 2)])
    assert Instance.of(instance) is instance
    assert Instance.of(instance, []) == Instance.of(EDGES)


def test_repeats_and_loops_are_dropped_with_notices():
    instance = Instance.of([(1, 2), (2, 1), (1, 2), (2, 2)])
    assert instance.edges == ((0, 1),)
    assert instance.notices == (
        "2 repeated edges merged with the first listing, starting at edges[1]",
        "1 edge from a vertex to itself left out, starting at edges[3]",
    )


@pytest.mark.parametrize(
    ("edges", "buyers", "message"),
    [
        (EDGES, [("Fremnt", "Hayward", 1)], r'buyers\[0\]: no vertex "Fremnt".*mean "Fremont"'),
        ([(1, 2)], [("1", 2, 1)], "prints the same, but is no str"),
        (EDGES, [(*EDGES[0], 1), (*EDGES[0], True)], r"buyers\[1\], budget: expected a number"),
        (EDGES, [(*EDGES[0], 1, -1)], "count.*negative"),
        (EDGES, [(*EDGES[0], "1e401")], "at most 400 digits"),
        (EDGES, [(*EDGES[0], Fraction(1, 10**300 + n)) for n in range(5)], "common denominator"),
        (EDGES, [EDGES[0]], r"expected \(source, target, budget\)"),
        (EDGES, [{"source": "Fremont"}], '"target" is missing'),
        ([([], 1)], None, "cannot name a vertex"),
        (["ab"], None, "a pair of vertices"),
        ("edges.csv", None, "a networkx graph or a list of edges"),
    ],
)
def test_bad_input_gets_its_place_and_cause(edges, buyers, message):
    with pytest.raises(InputError, match=message):
        Instance.of(edges, buyers)


def test_labels_that_print_alike_get_distinct_names():
    assert Instance.of([(1, "1"), ("1", "1#2")]).names == ("1", "1#3", "1#2")


def test_the_fingerprint_ignores_spelling_but_not_content():
    def fingerprint(edge, budget):
        return Instance.of([edge], [("a", "b", budget)]).fingerprint

    assert fingerprint(("a", "b"), "3.60") == fingerprint(("b", "a"), Fraction(18, 5))
    assert fingerprint(("a", "b"), "3.6") != fingerprint(("a", "b"), "3.61")


def test_data_frames_and_arrays_are_read_by_name_where_they_have_names():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"budget": [1.5, 2], "target": [2, 2], "source": [0, 1]})
    plain = frame[["source", "target", "budget"]].to_numpy()
    expected = Instance.of(nx.path_graph(3), [(0, 2, 1.5), (1, 2, 2)])
    rows = [row for _, row in frame.iterrows()]
    for buyers in (frame, frame.itertuples(), frame.to_records(), rows, plain, pd.DataFrame(plain)):
        assert Instance.of(nx.path_graph(3), buyers) == expected
    assert Instance.of(frame).edges == ((0, 1), (2, 1))
    with pytest.raises(InputError, match='"budget" is missing'):
        Instance.of(nx.path_graph(3), frame.rename(columns={"budget": "colour"}))


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_a_view_of_a_graphs_edges_is_a_network(kind):
    graph = nx.path_graph(3, kind)
    assert Instance.of(graph.edges) == Instance.of(graph.edges(data=True)) == Instance.of(graph)


def test_a_path_in_place_of_a_network_is_sent_to_the_reader():
    with pytest.raises(InputError, match="read_instance"):
        Instance.of("edges.csv")


def test_a_named_tuple_with_other_names_is_read_in_order():
    trip = namedtuple("Trip", "origin destination fare")(*EDGES[0], 2)
    assert Instance.of(EDGES, [trip]).buyers == (Buyer(0, 1, Fraction(2)),)
