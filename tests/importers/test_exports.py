"""What other libraries write, and tables that are given in the wrong place."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from cactoll import InputError, Instance, read_instance, read_prices
from tests.formats.samples import buyers_of, said

LINE = "A,B\nB,C\n"
MATRIX = ",A,B,C\nA,0,1,0\nB,1,0,1\nC,0,1,0\n"


@pytest.mark.parametrize("text", ["from,to,fare,Count\nA,B,3,\nA,C,4,2", "A,B,3\nA,C,4,2"])
def test_an_empty_count_is_one_buyer(save, text):
    instance = read_instance(save("e.csv", LINE), save("b.csv", text))
    assert buyers_of(instance) == [("A", "B", 3, 1), ("A", "C", 4, 2)]
    assert "read an empty count as 1, in 1 row" in said(instance)


def test_empty_trips_could_be_none_and_are_refused(save):
    with pytest.raises(InputError, match="line 2: no count"):
        read_instance(save("e.csv", LINE), save("b.csv", "from,to,fare,trips\nA,B,3,"))


def test_the_numbering_that_pandas_adds_is_not_data(save):
    edges = save("e.csv", ",0,1\n0,1,2\n1,2,0\n")
    instance = read_instance(edges, save("b.csv", ",0,1,2\n0,1,2,5\n1,2,0,4\n"))
    assert instance == Instance.of([("1", "2"), ("2", "0")], [("1", "2", 5), ("2", "0", 4)])


def test_vertices_that_numpy_saved_as_floats_are_found(save):
    edges = save("e.csv", "0,1\n1,20\n")
    np.savetxt("b.txt", [[0, 20, 2.5]])
    assert buyers_of(read_instance(edges, "b.txt")) == [("0", "20", 2.5, 1)]
    np.savetxt("b.txt", [[0, 1.5, 2.5]])
    with pytest.raises(InputError, match="no vertex"):
        read_instance(edges, "b.txt")


def test_attributes_with_commas_may_follow_an_edge(save):
    graph = nx.Graph([("a", "b", {"weight": 1, "name": "x, y"}), ("b", "c", {})])
    nx.write_edgelist(graph, save("e.csv", ""), delimiter=",")
    assert read_instance("e.csv") == Instance.of(graph)


@pytest.mark.parametrize("text", [MATRIX, "0,1,0\n1,0,1\n0,1,0\n"])
def test_an_adjacency_matrix_is_not_taken_for_edges(save, text):
    with pytest.raises(InputError, match="looks like a matrix"):
        read_instance(save("e.csv", text))


def test_a_matrix_and_a_table_in_each_others_place_are_named(save):
    with pytest.raises(InputError, match="Give it with --budgets"):
        read_instance(save("e.csv", LINE), save("b.csv", MATRIX))
    with pytest.raises(InputError, match="give it without --budgets"):
        read_instance("e.csv", budgets=save("b.csv", "from,to,fare\nA,B,3\nB,C,2\n"))


def test_a_triangle_that_spaces_separate_is_read_only_where_its_cells_are_certain(save):
    lower = read_instance(save("e.csv", LINE), budgets=save("m.txt", "x A B C\nB 2\nC 5 3\n"))
    assert buyers_of(lower) == [("B", "A", 2, 1), ("C", "A", 5, 1), ("C", "B", 3, 1)]
    with pytest.raises(InputError, match="line 3: spaces do not show"):
        read_instance("e.csv", budgets=save("m.txt", "x A B C\nA   2 5\nB     3\n"))


@pytest.mark.parametrize("separator", [";", "\t"])
def test_counts_follow_the_decimal_mark_of_budgets_that_are_saved_alike(save, separator):
    fares = save("f.csv", ";A;B\nA;;3,60\n".replace(";", separator))
    trips = save("t.csv", ";A;B\nA;;1.200\n".replace(";", separator))
    instance = read_instance(save("e.csv", LINE), budgets=fares, counts=trips)
    assert buyers_of(instance) == [("A", "B", Fraction("3.6"), 1200)]
    assert "since f.csv has a decimal comma" in said(instance)


def test_counts_that_are_saved_otherwise_stay_in_doubt(save):
    fares, trips = save("f.csv", ",A,B\nA,,3.60\n"), save("t.csv", ";A;B\nA;;1.200\n")
    with pytest.raises(InputError, match="--decimal"):
        read_instance(save("e.csv", LINE), budgets=fares, counts=trips)


def test_one_column_of_prices_may_have_decimal_commas(save):
    instance = read_instance(save("e.csv", LINE))
    assert read_prices(save("p.csv", "Price\n1,5\n2,25\n"), instance) == (1.5, 2.25)
