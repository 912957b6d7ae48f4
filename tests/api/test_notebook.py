"""Results in a notebook: short to show, and to and from pandas frames."""

import math
import sys
from fractions import Fraction

import networkx as nx
import pytest

import cactoll
from cactoll import InputError, Instance

pd = pytest.importorskip("pandas")


def test_a_repr_is_short_however_large_the_network():
    result = cactoll.solve(nx.path_graph(2001), [(0, 2000, 1)], method="uniform")
    assert repr(result) == "<Result of uniform: 2,000 prices, revenue 1, upper bound 1, gap 0.00%>"
    outcome = cactoll.evaluate(result.instance, prices=result.prices)
    assert repr(outcome) == "<Evaluation: revenue 1, from 1 of 1 buyer row>"


def test_frames_keep_the_labels_and_are_exact_on_request():
    result = cactoll.solve(nx.path_graph(4), [(0, 3, 1, 6)], method="uniform")
    assert result.to_frame().to_dict("records")[0] == {"u": 0, "v": 1, "price": 1 / 3}
    prices = result.to_frame(exact=True)["price"]
    assert list(prices) == [Fraction(1, 3)] * 3
    graph = nx.union(nx.path_graph(4), nx.empty_graph([9]))
    frame = cactoll.evaluate(graph, [(0, 3, 1, 6), (0, 9, 5)], prices=prices).to_frame()
    assert list(frame.iloc[0]) == [0, 3, 1, 6, 1, True, 6, "0 > 1 > 2 > 3"]
    assert math.isnan(frame["cost"][1])
    assert frame["revenue"].sum() == 6


def test_without_pandas_only_frames_are_refused(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    result = cactoll.solve([(0, 1)], [(0, 1, 1)], method="uniform")
    with pytest.raises(ImportError, match="pip install pandas"):
        result.to_frame()


@pytest.mark.parametrize(
    "header",
    [
        "Origin,Destination,Fare,Trips",
        "From Station,To Station,Avg fare ($),Passengers (thousands)",
        "home,work,WTP,ridership",
    ],
)
def test_a_frame_is_read_as_its_csv_file_is(save, header):
    edges = save("e.csv", "line,To,From,fixed_cost,one_way\nred,B,A,1,yes\nred,C,B,,no\n")
    buyers = save("b.csv", header + "\nA,C,2.5,40\nB,C,1.25,0.5\n")
    instance = Instance.of(pd.read_csv(edges), pd.read_csv(buyers))
    assert instance == cactoll.read_instance(edges, buyers)
    assert " as budget" in instance.notices[-1]


def test_a_frames_terms_may_be_spelled_freely():
    frame = pd.DataFrame({"u": [1], "v": [2], "Fixed Cost": [3], "maxPrice ($)": [4]})
    assert Instance.of(frame).terms_of(0).given() == {"fixed_cost": 3, "max_price": 4}


def test_source_and_target_are_a_frames_ends_whatever_else_it_has():
    frame = pd.DataFrame({"from": [2001], "to": [2020], "source": ["A"], "target": ["B"]})
    assert Instance.of(frame).labels == ("A", "B")


def test_a_frame_of_prices_reads_back_in_any_order():
    edges = [("A", "B", {"fixed_cost": 1}), ("A", "B", {"fixed_cost": 2}), ("B", "C")]
    instance = Instance.of(edges, [("A", "C", 20)], access_charges=True)
    prices = tuple(Fraction(n, 3) for n in range(1, 6))
    frame = cactoll.Result(instance, "best", prices, 0, 0).to_frame(exact=True)[::-1]
    assert cactoll.evaluate(instance, prices=frame).prices == prices
    with pytest.raises(InputError, match='prices: "price" is missing'):
        cactoll.evaluate(instance, prices=frame.drop(columns="price"))


def test_two_columns_that_could_be_the_budget_are_refused():
    frame = pd.DataFrame({"from": [0], "to": [1], "fare": [2], "price": [3]})
    with pytest.raises(InputError, match='"fare" and "price" could both be the budget'):
        Instance.of([(0, 1)], frame)


def test_ignored_directions_get_a_notice_that_a_notebook_shows():
    graph, buyers = nx.DiGraph([(0, 1), (1, 2)]), [(2, 0, 4)]
    assert "directed=True" in repr(cactoll.evaluate(graph, buyers, prices=[1, 1]))
    assert "directed=True" in repr(cactoll.solve(graph, buyers, method="uniform"))
    assert not Instance.of(graph, buyers, directed=True).notices
    nx.set_edge_attributes(graph, False, "one_way")
    assert not Instance.of(graph, buyers).notices
