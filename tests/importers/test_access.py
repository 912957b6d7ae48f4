"""Access charges, in instances, results and files of prices."""

import json
from pathlib import Path

import networkx as nx
import pytest

from cactoll import (
    InputError,
    Instance,
    evaluate,
    read_instance,
    read_prices,
    write_instance,
    write_result,
)
from cactoll.documents.output import RESULT_SUFFIXES
from cactoll.documents.result import result_document
from tests.formats.samples import buyers_of, edges_of, result_with

SIDE_BY_SIDE = "u,v,fixed_cost\nA,B,1\nA,B,2\nB,C,0"


@pytest.fixture
def read(save):
    def read(edges="A,B\nB,C", buyers="A,C,9,2\nC,A,5,1\nB,B,1,1", access_charges=True, **options):
        paths = save("e.csv", edges), save("b.csv", buyers)
        return read_instance(*paths, access_charges=access_charges, **options)

    return read


def test_each_end_of_a_trip_gets_an_edge_that_is_paid_in_and_out(read):
    instance = read()
    assert edges_of(instance)[2:] == [("A", "A (gate)"), ("C", "C (gate)")]
    assert instance.access_edges == (2, 3)
    assert instance.is_plain
    assert [p.cost for p in evaluate(instance, prices=[1, 0, 2, 4]).purchases] == [7, 7, 0]


def test_a_gate_takes_no_name_that_is_in_use(read):
    assert read("A,A (gate)", "A,A (gate),1").labels[2:] == ("A (gate)'", "A (gate) (gate)")


def test_limits_serve_charges_too_and_directions_do_not(read):
    instance = read(buyers="A,C,unlimited", directed=True, min_price=1, max_price=3)
    assert instance.terms[-1].given() == {"min_price": 1, "max_price": 3}
    assert instance.buyers[0].budget == 12
    with pytest.raises(InputError, match="the revenue has no limit"):
        read("u,v,max_price\nA,C,1", "A,C,unlimited")


def test_a_saved_instance_keeps_its_gates(read, save):
    instance = read()
    write_instance(instance, "i.json")
    for again in (read_instance("i.json"), read_instance("i.json", access_charges=True)):
        assert (again, again.access_edges) == (instance, (2, 3))
    assert not read_instance("i.json", directed=True).terms[2].one_way
    other = read_instance("i.json", save("b.csv", "A,B,1"))
    assert buyers_of(other) == [("A (gate)", "B (gate)", 1, 1)]


def test_a_gate_must_hang_on_its_station_alone(save):
    document = {"edges": [[1, 2], [2, 3]], "access_edges": [{"station": 1, "gate": 2}]}
    with pytest.raises(InputError, match=r"access_edges\[0\]: a station has one gate"):
        read_instance(save("i.json", json.dumps(document)))


def test_a_result_shows_charges_at_stations(read):
    result = result_with(read(), [1, 0, 2, 4])
    document = result_document(result)
    assert (document["format"], len(document["prices"])) == ("cactoll-result/2", 2)
    assert document["access_charges"] == [
        {"station": "A", "price": "2"},
        {"station": "C", "price": "4"},
    ]
    write_result(result, "r.graphml")
    charges = dict(nx.read_graphml("r.graphml").nodes(data="access_charge"))
    assert charges == {"A": "2", "B": None, "C": "4"}


@pytest.mark.parametrize("suffix", RESULT_SUFFIXES)
@pytest.mark.parametrize("edges", ["A,B\nB,C", SIDE_BY_SIDE])
def test_charges_read_back_and_are_never_dropped(read, edges, suffix):
    instance, path = read(edges), f"r{suffix}"
    prices = tuple(range(len(instance.edges)))
    write_result(result_with(instance, prices), path)
    assert read_prices(path, instance) == prices
    assert b"gate" not in Path(path).read_bytes()
    with pytest.raises(InputError, match="Give --access-charges"):
        read_prices(path, read(edges, access_charges=False))


def test_prices_need_every_charge(read, save):
    with pytest.raises(InputError, match='no access charge at "C"'):
        read_prices(save("p.csv", "A,B,1\nB,C,1\nA,A,2"), read())


def test_a_result_as_a_network_is_the_track_alone(read):
    write_result(result_with(read(), [1, 0, 2, 4]), "r.csv")
    assert read_instance("r.csv") == Instance.of([("A", "B"), ("B", "C")])
