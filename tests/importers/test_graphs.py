"""GraphML, GML and node-link JSON."""

import json
from pathlib import Path

import networkx as nx
import pytest

from cactoll import InputError, generate, read_instance, read_prices
from tests.formats.samples import BUYERS, INSTANCE, PAIRS, buyers_of, edges_of, said
from tests.support import DATA, needs_data

WRITERS = {
    "g.graphml": nx.write_graphml,
    "g.gml": nx.write_gml,
    "g.json": lambda graph, path: Path(path).write_text(json.dumps(nx.node_link_data(graph))),
    "links.json": lambda graph, path: Path(path).write_text(
        json.dumps(nx.node_link_data(graph, edges="links"))
    ),
    "g.edgelist": nx.write_edgelist,
}

REPEATS = """graph [
  node [ id 0 label "Hub" ] node [ id 1 label "Hub" ] node [ id 2 label "K&#246;ln" ]
  edge [ source 0 target 1 ] edge [ source 1 target 0 ] edge [ source 1 target 2 ]
]"""


def graphml(body, before=""):
    key = '<key id="d0" for="node" attr.name="label"/>'
    return f"{before}<graphml>{key}<graph>{body}</graph></graphml>"


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_what_networkx_writes_is_read_whatever_the_file_is_called(save, name, kind):
    WRITERS[name](kind(PAIRS), name)
    for path in (name, save("network", Path(name).read_bytes())):
        assert read_instance(path, save("b.csv", BUYERS)) == INSTANCE


@pytest.mark.parametrize("name", ["g.graphml", "g.gml", "g.json"])
def test_a_graph_file_can_hold_prices(save, name):
    WRITERS[name](nx.Graph(PAIRS), name)
    with pytest.raises(InputError, match='has no "price"'):
        read_prices(name, INSTANCE)
    WRITERS[name](nx.Graph([(*PAIRS[1], {"price": 2}), (*PAIRS[0], {"price": 0.5})]), name)
    assert read_prices(name, INSTANCE) == (0.5, 2)


def test_repeated_labels_stay_apart_and_parallel_edges_merge(save):
    instance = read_instance(save("g.gml", REPEATS))
    assert edges_of(instance) == [("Hub#0", "Hub#1"), ("Hub#1", "Köln")]
    assert "2 repeated labels" in said(instance)
    assert "1 repeated edge" in said(instance)


def test_buyers_may_use_labels_or_ids_but_not_a_repeated_label(save):
    network = save("g.gml", REPEATS)
    instance = read_instance(network, save("b.csv", "Hub#0,Köln,1\n0,2,1"))
    assert buyers_of(instance) == [("Hub#0", "Köln", 1, 1)] * 2
    with pytest.raises(InputError, match=r'2 vertices.*called "Hub".*"Hub#0" or "Hub#1"'):
        read_instance(network, save("b.csv", "Hub,Köln,1"))


def test_ids_that_are_also_labels_are_never_mixed_with_them(save):
    nx.write_gml(nx.Graph([(1, 2), (2, 3)]), "g.gml")  # Its ids are 0, 1 and 2.
    assert buyers_of(read_instance("g.gml", save("b.csv", "1,2,5"))) == [("1", "2", 5, 1)]
    with pytest.raises(InputError, match='no vertex "0"'):
        read_instance("g.gml", save("b.csv", "0,1,5"))


@pytest.mark.parametrize(("ids", "names"), [(("n0", "n1"), ("Ash", "Bay")), (("A", "B"),) * 2])
def test_graphml_labels_replace_serial_ids_only(save, ids, names):
    nodes = "".join(
        f'<node id="{key}"><data key="d0">{label}</data></node>'
        for key, label in zip(ids, ("Ash", "Bay"), strict=True)
    )
    network = save("g.graphml", graphml(nodes + '<edge source="{}" target="{}"/>'.format(*ids)))
    instance = read_instance(network, save("b.csv", f"Ash,{ids[1]},1"))
    assert buyers_of(instance) == [(*names, 1, 1)]


def test_yed_labels_and_a_declared_encoding_are_read(save):
    node = '<node id="n{}"><data key="g"><y:S><y:NodeLabel>{}</y:NodeLabel></y:S></data></node>'
    body = node.format(0, "Łódź") + node.format(1, "Ełk") + '<edge source="n0" target="n1"/>'
    text = graphml(body, '<?xml version="1.0" encoding="windows-1250"?>')
    assert edges_of(read_instance(save("g.graphml", text.encode("cp1250")))) == [("Łódź", "Ełk")]


def test_d3_links_go_by_position_and_isolated_nodes_stay(save):
    nodes = [{"name": name} for name in "ABC"]
    text = json.dumps({"nodes": nodes, "links": [{"source": 2, "target": 0}]})
    instance = read_instance(save("g.json", text))
    assert (instance.labels, edges_of(instance)) == (("A", "B", "C"), [("C", "A")])


def labelled(labels):
    """A path whose nodes have the ids 0, 1, 2 and so on."""
    nodes = [f'<node id="{i}"><data key="d0">{x}</data></node>' for i, x in enumerate(labels)]
    edges = [f'<edge source="{i}" target="{i + 1}"/>' for i in range(len(labels) - 1)]
    return graphml("".join(nodes + edges))


@pytest.mark.parametrize(
    ("option", "text"),
    [("buyers", "1,4,5"), ("buyers", "[[1, 4, 5]]"), ("budgets", ",1,4\n1,,5\n4,,")],
)
def test_a_whole_table_goes_by_ids_or_by_labels(save, option, text):
    instance = read_instance(save("g.graphml", labelled("1234")), **{option: save("b", text)})
    assert [(buyer.source, buyer.target) for buyer in instance.buyers] == [(0, 3)]
    assert "took each vertex by its label" in said(instance)


def test_a_table_that_mixes_clashing_ids_and_labels_is_refused(save):
    with pytest.raises(InputError, match=r'line 2: "4" is the label.*one kind throughout'):
        read_instance(save("g.graphml", labelled("1234")), save("b.csv", "0,1,5\n0,4,5"))


def test_a_table_that_fits_both_ids_and_labels_gets_a_notice(save):
    instance = read_instance(save("g.graphml", labelled("1234")), save("b.csv", "1,3,5"))
    assert buyers_of(instance) == [("1", "3", 5, 1)]
    assert '"1" is also the label of another' in said(instance)


NODES = [{"id": name} for name in "ABC"]
LINKS = [{"source": "A", "target": "B"}, {"source": "B", "target": "C"}]
WRAPPED = {"nodes": [{"data": n} for n in NODES], "edges": [{"data": link} for link in LINKS]}
POSITIONS = [{"source": 0, "target": 1}, {"source": 1, "target": 2}]
SAME_PATH = {
    "by position": {"nodes": NODES, "links": POSITIONS},
    "bare names by position": {"nodes": list("ABC"), "links": POSITIONS},
    "arrays": {"nodes": NODES, "links": [["A", "B"], ["B", "C"]]},
    "arrays of positions": {"nodes": NODES, "edges": [[0, 1, 2.5], [1, 2, {"weight": 1}]]},
    "cytoscape": {"data": {"name": "x"}, "elements": WRAPPED},
    "cytoscape's elements": WRAPPED,
    "cytoscape in one list": {"elements": WRAPPED["edges"] + WRAPPED["nodes"]},
    "cytoscape's bare list": WRAPPED["nodes"] + WRAPPED["edges"],
    "cytoscape by networkx": nx.cytoscape_data(nx.path_graph("ABC")),
    "graphology": {"nodes": [{"key": name} for name in "ABC"], "edges": LINKS},
    "vis": {"nodes": NODES, "edges": [{"from": "A", "to": "B"}, {"from": "B", "to": "C"}]},
    "JSON graph format": {"graph": {"nodes": {name: {} for name in "ABC"}, "edges": LINKS}},
    "an instance with stray nodes": {"nodes": [9], "edges": [["A", "B"], ["B", "C"]]},
}


@pytest.mark.parametrize("form", SAME_PATH)
def test_dialects_of_json_read_the_same(save, form):
    path = save("g.json", json.dumps(SAME_PATH[form]))
    assert edges_of(read_instance(path)) == [("A", "B"), ("B", "C")]


def test_numbers_in_links_are_ids_if_they_all_can_be(save):
    text = json.dumps(nx.cytoscape_data(nx.path_graph([2, 0, 1])))
    assert edges_of(read_instance(save("g.json", text))) == [("2", "0"), ("0", "1")]
    text = json.dumps({"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": POSITIONS})
    assert edges_of(read_instance(save("g.json", text))) == [("1", "2"), ("2", "3")]


@pytest.mark.parametrize(
    "value",
    [
        '<data key="label">{}</data>',
        '<data key="d0"><b>{}</b></data>',
        '<data key="d0">{}</data><data key="x"><g><s:node/><s:edge/><s:data/><graph/></g></data>',
    ],
)
def test_graphml_may_have_undeclared_keys_and_foreign_elements(save, value):
    nodes = "".join(f'<node id="{i}">{value.format(name)}</node>' for i, name in enumerate("AB"))
    path = save("g.graphml", graphml(nodes + '<edge source="0" target="1"/>'))
    assert read_instance(path).labels == ("A", "B")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.graphml", graphml('<node id="&e;"/>', '<!DOCTYPE g [<!ENTITY e "A">]>'), "entities"),
        ("g.graphml", graphml("", '<!DOCTYPE g [<!ENTITY e SYSTEM "e.txt">]>'), "entities"),
        ("g.graphml", graphml('<node id="a&e;"/>', '<!DOCTYPE g SYSTEM "g.dtd">'), "entities"),
        ("g.graphml", graphml("<a>" * 200 + "</a>" * 200), "nested at most 100"),
        ("g.graphml", graphml("<hyperedge/>"), "hyperedge"),
        ("g.graphml", graphml("</graph><graph>"), "one <graph>, found 2"),
        ("g.graphml", graphml("\n<node/>"), 'line 2: this <node> has no "id"'),
        ("g.graphml", graphml('<node id="a"/><node id="a"/>'), "a second node"),
        ("g.graphml", graphml('<node id="a"/><edge source="a" target="b"/>'), "no node has"),
        ("g.graphml", graphml("")[:-3], "not valid XML"),
        ("g.graphml", "<html></html>", "not GraphML"),
        ("g.gml", "graph [" + " a [" * 200, "nested at most 100"),
        ("g.gml", REPEATS[:-1], "line 1.*never closed"),
        ("g.gml", "graph [\nedge [ source 0 ] ]", 'line 2: this edge has no "target"'),
        ("g.gml", "graph [ node [ id 0 id 1 ] ]", "two values"),
        ("g.gml", "A B", 'one "graph'),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_graph_file_gets_its_place_and_cause(save, name, text, message):
    with pytest.raises(InputError, match=message):
        read_instance(save(name, text))


@needs_data
@pytest.mark.parametrize(
    ("name", "vertices", "edges"),
    [
        ("Bren", 37, 38),
        ("Sanren", 7, 7),
        ("Spiralight", 15, 16),
        ("Ulaknet", 82, 82),
        ("UniC", 25, 27),
        ("Vinaren", 25, 26),
    ],
)
def test_the_zoos_cacti_are_the_same_in_both_formats(name, vertices, edges):
    both = [read_instance(DATA / "topology_zoo" / f"{name}.{end}") for end in ("gml", "graphml")]
    first, second = (set(map(frozenset, edges_of(network))) for network in both)
    assert first == second
    for network in both:
        instance = generate(network=network, buyers=9)
        assert (len(instance.labels), len(instance.edges)) == (vertices, edges)
        assert len(instance.buyers) == 9


@needs_data
@pytest.mark.parametrize("end", ["gml", "graphml"])
def test_the_zoos_coordinates_are_degrees(end):
    instance = read_instance(DATA / "topology_zoo" / f"Abilene.{end}")
    assert instance.geographic
    assert instance.coordinates[instance.labels.index("New York")] == (-74.00597, 40.71427)


@pytest.mark.parametrize(
    "text",
    [
        '[{"from": "a", "to": "b"}]',
        '[{"data": {"id": "a", "source": "survey"}}, {"data": {"id": "b"}},'
        ' {"data": {"source": "a", "target": "b"}}]',
    ],
)
def test_a_list_of_records_gives_edges(save, text):
    assert edges_of(read_instance(save("g.json", text))) == [("a", "b")]
