"""What `--columns` settles, lists that look like matrices, and names that do not match."""

import json
import re

import networkx as nx
import pytest

from cactoll import InputError, read_instance, read_prices
from tests.formats.samples import buyers_of, edges_of, said

LINE = "Ash,Bay\nBay,Cove\nCove,Dam"
TRIPS = [("Ash", "Bay", 40), ("Ash", "Cove", 10), ("Cove", "Bay", 5)]


@pytest.fixture
def counted(save):
    """The trips that a table gives as `--counts`, beside a matrix of budgets."""

    def counted(table, **columns):
        fares = save("f.csv", ",Ash,Bay,Cove\nAsh,,2,3\nBay,,,2")
        counts = save("t.csv", table)
        instance = read_instance(save("e.csv", LINE), budgets=fares, counts=counts, columns=columns)
        return [(source, target, count) for source, target, _, count in buyers_of(instance)]

    return counted


@pytest.mark.parametrize(
    "table",
    [
        "Ash,Ash,-\nAsh,Bay,40\nAsh,Cove,10\nCove,Bay,5",
        "Ash,Ash,\nAsh,Bay,40\nAsh,Cove,10\nCove,Bay,5",
        "Ash,Ash,NA\nAsh,Dam,NA\nAsh,Bay,40\nAsh,Cove,10\nCove,Bay,5",
        "Ash,Dam,-\nBay,Dam,-\nAsh,Bay,40\nAsh,Cove,10\nCove,Bay,5",
        "Elm,Ash,0\nAsh,Bay,40\nAsh,Cove,10\nCove,Bay,5",
        "Bay,Cove\nAsh,40,10\nCove,5,-",
        "Ash,Bay,40,\nAsh,Cove,10,\nCove,Bay,5,",
        "From,Via,To,Trips\nAsh,,Bay,40\nAsh,Bay,Cove,10\nCove,,Bay,5",
        "Trips at,Ash\nFrom,To,Trips\nAsh,Bay,40\nAsh,Cove,10\nCove,Bay,5",
        "Origin,Destination\n,Bay,Cove\nAsh,40,10\nCove,5,",
        ",,Ash,Bay,Cove\nDam,Ash,,40,10\nDam,Cove,,5,",
    ],
)
def test_a_list_and_a_matrix_are_told_apart(counted, table):
    assert counted(table) == TRIPS


BESIDE = "Ash,Dam,1,,Ash,Bay,40\nBay,Dam,2,,Ash,Cove,10\n"


@pytest.mark.parametrize(
    "table",
    [
        BESIDE + ",,,,Cove,Bay,5",
        BESIDE + "Total,,3,,Cove,Bay,5",
        "From,To,Trips,,From,To,Trips\n" + BESIDE + "Dam,Ash,1,,Cove,Bay,5\nDam,Bay,1,,Total,,55",
        "From,To,Trips\nDam,Cove,7,,In,Out,Sunday\n" + BESIDE + ",,,,Cove,Bay,5",
        BESIDE.replace(",,", ",x,") + "Dam,Bay,3,x\nDam,Ash,1,x,Cove,Bay,5",
    ],
)
def test_columns_settle_which_list_is_meant(counted, table):
    assert counted(table, source=5, target=6, count=7) == TRIPS


def test_the_count_is_found_beside_the_chosen_ends(counted):
    table = "From,To,Trips,,From,To,Trips\n" + BESIDE + ",,,,Cove,Bay,5"
    assert counted(table, source=5, target=6) == TRIPS
    with pytest.raises(InputError, match=r"could both be the count column.*--columns"):
        counted(table)


def test_ends_that_are_chosen_for_one_table_leave_the_other_alone(save):
    edges, columns = save("e.csv", "1,2\n2,3"), {"source": 1, "target": 2}
    matrix = save("m.csv", ",3,2,1\n1,3,2,\n2,1,,2")
    instance = read_instance(edges, budgets=matrix, counts=save("t.csv", "1,3,9"), columns=columns)
    assert buyers_of(instance) == [("1", "3", 3, 9)]
    fares, trips = save("f.csv", "from,to,fare\n1,3,4"), save("t.csv", "x,y,z,1,3,9")
    columns = {"source": 4, "target": 5, "count": 6}
    instance = read_instance(edges, budgets=fares, counts=trips, columns=columns)
    assert buyers_of(instance) == [("1", "3", 4, 9)]


def test_a_chosen_column_is_not_also_guessed_to_be_the_count(save):
    columns = {"source": 2, "target": 3, "budget": 4}
    instance = read_instance(save("e.csv", LINE), save("b.csv", "x,Ash,Bay,3"), columns=columns)
    assert buyers_of(instance) == [("Ash", "Bay", 3, 1)]


def test_edges_may_stand_beside_another_list(save):
    table = save("e.csv", "From,To,Fare,,From,To\nA,C,3,,A,B\nB,C,2,,B,C\nA,B,1")
    assert edges_of(read_instance(table, columns={"u": 5, "v": 6})) == [("A", "B"), ("B", "C")]


@pytest.mark.parametrize(
    "header", ["From,To,Fixed Cost,Max Price,One-way", "Here,There,fixedCost,MAX-PRICE ($),oneway"]
)
def test_a_header_that_spells_a_term_is_read(save, header):
    (terms,) = read_instance(save("e.csv", f"{header}\nA,B,2,5,yes")).terms
    assert (terms.fixed_cost, terms.max_price, terms.one_way) == (2, 5, True)


@pytest.mark.parametrize(
    ("header", "term"),
    [("Maximum toll", "max_price"), ("price_floor", "min_price"), ("One way", "one_way")],
)
def test_a_header_that_may_mean_a_term_is_named_with_its_option(save, header, term):
    instance = read_instance(save("e.csv", f"From,To,{header}\nA,B,2.5"))
    assert instance.is_plain
    assert f'give --columns {term}="{header}"' in said(instance)


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_edgelist, None])
def test_a_missing_or_infinite_limit_from_networkx_is_no_limit(save, write):
    graph = nx.Graph()
    for u, v, limit in (("A", "B", "nan"), ("B", "C", "inf"), ("C", "D", "4")):
        graph.add_edge(u, v, max_price=float(limit))
    save("network", json.dumps(nx.node_link_data(graph, edges="links")))
    if write:
        write(graph, "network")
    instance = read_instance("network")
    assert [terms.max_price for terms in instance.terms] == [None, None, 4]
    assert "as no max_price" in said(instance)


@pytest.mark.parametrize(
    ("graph", "link", "one_way"),
    [
        ({"options": {"type": "undirected"}}, {}, False),
        ({"options": {"type": "directed"}}, {}, True),
        ({"options": {"type": "mixed"}}, {"attributes": {"undirected": True}}, True),
        ({}, {"undirected": True, "attributes": {"from": "x"}}, False),
        ({"directed": True}, {"directed": False}, False),
    ],
)
def test_an_edge_that_its_file_calls_undirected_stays_so(save, graph, link, one_way):
    nodes = [{"key": "A", "attributes": {"id": "B", "key": "C"}}, {"key": "B", "attributes": None}]
    document = graph | {"nodes": nodes, "edges": [{"source": "A", "target": "B"} | link]}
    instance = read_instance(save("g.json", json.dumps(document)), directed=True)
    assert (edges_of(instance), instance.terms_of(0).one_way) == ([("A", "B")], one_way)


def test_graphology_may_leave_out_its_nodes(save):
    edge = {"source": "A", "target": "B", "attributes": {"max_price": 4}}
    document = {"options": {"type": "undirected"}, "edges": [edge]}
    (terms,) = read_instance(save("g.json", json.dumps(document)), directed=True).terms
    assert (terms.one_way, terms.max_price) == (False, 4)


def mismatches(error):
    return re.findall(r'(?:no vertex|Nor) "(.*?)".*?Did you mean "(.*?)"', str(error.value))


@pytest.mark.parametrize(
    "files",
    [
        {"buyers": "from,to,fare\nASH,Bay,1\nBay,Coves,2\nASH,Coves,3"},
        {"buyers": json.dumps([["ASH", "Bay", 1], ["Bay", "Coves", 2]])},
        {"budgets": ",ASH,Bay,Coves\nBay,1,,2\nDam,3,4,5"},
        {"budgets": ",ASH,Coves\nBay,1,2\nDam,3,5"},
        {"budgets": ",Bay,Dam\nASH,1,2\nCoves,3,5"},
        {"budgets": ",Bay\nAsh,1", "counts": "ASH,Bay,1\nBay,Coves,2"},
        {"budgets": ",Bay\nAsh,1", "counts": "from,to,trips\nASH,Bay,1\nBay,Coves,2\nElm,Bay,0"},
        {"budgets": "from,to,fare\nASH,Bay,1\nBay,Coves,2", "counts": ",Bay\nAsh,1"},
        {"budgets": "from,to,fare\nBay,Coves,2", "counts": "from,to,trips\nASH,Bay,1"},
    ],
)
def test_all_names_that_do_not_match_are_listed_with_their_nearest(save, files):
    with pytest.raises(InputError) as error:
        read_instance(save("e.csv", LINE), **{key: save(key, text) for key, text in files.items()})
    assert mismatches(error) == [("ASH", "Ash"), ("Coves", "Cove")]


def test_prices_list_their_mismatches_too(save):
    instance = read_instance(save("e.csv", LINE))
    with pytest.raises(InputError) as error:
        read_prices(save("p.csv", "u,v,price\nASH,Bay,1\nBay,Coves,1"), instance)
    assert mismatches(error) == [("ASH", "Ash"), ("Coves", "Cove")]


def test_a_long_list_of_mismatches_ends_with_a_count(save):
    rows = "".join(f"Ash,stop {number},1\n" for number in range(250))
    with pytest.raises(InputError, match=r'Nor "stop 199", at line 200\. Nor 50 more names\.$'):
        read_instance(save("e.csv", LINE), save("b.csv", rows))


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("From,To,Cost (fixed)\nA,B,1", 'fixed_cost="Cost (fixed)"'),
        ("From,To,Maximal price\nA,B,1", 'max_price="Maximal price"'),
        ("From,To,Lower limit\nA,B,1", 'min_price="Lower limit"'),
        ("From,To,Directed\nA,B,1", 'one_way="Directed"'),
        ("A B {'weight': 2, 'maxPrice': 1}", 'max_price="maxPrice"'),
    ],
)
def test_a_name_like_a_term_is_given_with_an_option_that_reads_it(save, text, option):
    path = save("e.txt", text)
    assert f"--columns {option}" in said(read_instance(path))
    term, name = option.split("=")
    assert getattr(read_instance(path, columns={term: name.strip('"')}).terms[0], term) == 1


def test_a_term_in_two_spellings_must_have_one_value(save):
    with pytest.raises(InputError, match="line 1: this edge has two values for max_price"):
        read_instance(save("e.txt", "A B {'max_price': 2, 'MAX_PRICE': 1}"))


def test_a_list_without_any_known_name_is_still_a_list(save):
    network, counts = save("e.csv", "Ash,Elm\nElm,Oak"), save("c.csv", "ash,elm,1\nelm,oak,2")
    with pytest.raises(InputError, match=r'"Ash"\?.*"Elm"\?.*"Oak"\?$'):
        read_instance(network, counts=counts, columns={"budget": ""}, max_price=1)
