"""TNTP networks and trips are read as the format defines them."""

import json
from fractions import Fraction

import networkx as nx
import pytest

import cactoll
from cactoll import InputError, read_instance
from cactoll.model.demand.places import place_names
from tests.support import DATA, needs_data

HEADER = "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\tpower\tspeed\ttoll\ttype\t;"
# Zones 1 to 3. The way through zone 2 takes 2, the bridge 4-5 takes 5, and the free road 9.
LINKS = [(1, 2, 1), (2, 3, 1), (1, 4, 1), (4, 5, 3), (5, 3, 1), (1, 3, 9)]
TRIPS = "<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 17.5\n<END OF METADATA>\n\nOrigin \t1\n"
TRIPS += " 1 : 0.0;  2 : 5.0;\n 3 : 10.0; \n\nOrigin 2\n 3 : 2.5;\n"
STUDY = {"tolls": "4-5", "value_of_time": 2}


def network(links=LINKS, first=4, extra="", toll=0):
    rows = (
        f"\t{u}\t{v}\t900\t10\t{t}\t0.15\t4\t0\t{toll if t > 1 else 0}\t{t}\t;\n"
        for u, v, t in links
    )
    return (
        f"<NUMBER OF ZONES> 3\n<FIRST THRU NODE> {first}\n<NUMBER OF LINKS> {len(links)}\n{extra}"
        f"<END OF METADATA>\n\n{HEADER}\n{''.join(rows)}"
    )


@pytest.fixture
def read(save):
    def both(net=None, trips=TRIPS, **options):
        return read_instance(save("net.tntp", net or network()), save("t.tntp", trips), **options)

    return both


def test_no_path_passes_through_a_zone_but_trips_start_and_end_there(read):
    outcome = cactoll.evaluate(read(**STUDY), prices={("4", "5"): 8})
    assert [purchase.cost for purchase in outcome.purchases] == [2, 18, 2]
    assert outcome.revenue == 80
    assert cactoll.evaluate(read(network(first=1), **STUDY), prices={("4", "5"): 8}).revenue == 0


def test_buyers_and_prices_in_other_files_name_a_zone_by_its_number(save):
    buyers = save("b.csv", "origin,destination,budget\n1,2,5\n2,2,5\n3,1,99\n")
    instance = read_instance(save("net.tntp", network()), buyers)
    table = "".join(f"{u},{v},{t}\n" for u, v, t in LINKS)
    prices = cactoll.read_prices(save("p.csv", "u,v,price\n" + table), instance)
    costs = [purchase.cost for purchase in cactoll.evaluate(instance, prices=prices).purchases]
    assert costs == [1, 0, None]


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n\t", "\n"),
        lambda text: text.replace("\t", "  "),
        lambda text: text.replace("\t;", ";"),
        lambda text: text.replace("\t;", ""),
        lambda text: text.replace("\n", "\r"),
        lambda text: "\ufeff~ a remark\n" + text.replace("\n", "\t\t\r\n"),
        lambda text: text.replace(";\n", "; ~ 7 8 9\n~ 1 5 1 1 1 ;\n"),
        lambda text: text.replace("<END", f"<ORIGINAL HEADER>{HEADER}\n<END"),
        lambda text: text.replace(HEADER, ""),
        lambda text: text.replace(" : ", " , ").replace("\t9\t", "\t9.0e0\t"),
        lambda text: text.replace("Origin 2\n", "Origin 02"),
        str.lower,
    ],
)
def test_layout_and_the_extension_do_not_matter(read, save, change):
    files = save("net.txt", change(network())), save("trips.dat", change(TRIPS))
    assert read_instance(*files, **STUDY) == read(**STUDY)


@pytest.mark.parametrize(
    ("tolls", "expected"),
    [
        ("4-5, 1->3", [3, 5]),
        ([(4, 5), "1-4"], [2, 3]),
        ("type=9", [5]),
        ("existing", [3, 5]),
        ("all", [0, 1, 2, 3, 4, 5]),
    ],
)
def test_tolls_names_the_links_that_have_a_price(read, tolls, expected):
    instance = read(network(toll=50), tolls=tolls, value_of_time=1, min_price=1, max_price=7)
    assert all(terms.one_way for terms in instance.terms)
    limits = [(terms.min_price, terms.max_price) for terms in instance.terms]
    assert limits == [(1, 7) if edge in expected else (0, 0) for edge in range(6)]


def test_the_generalised_cost_counts_length_and_the_tolls_that_stay(read):
    factors = "<TOLL FACTOR> 0.02\n<DISTANCE FACTOR> 0.05\n"
    instance = read(network(extra=factors, toll=50), **STUDY)
    assert [terms.fixed_cost for terms in instance.terms] == [3, 3, 3, 7, 3, 21]


def test_trips_are_counts_for_a_table_of_budgets(save):
    budgets = save("fares.csv", "origin,destination,fare\n1,2,3\n1,3,4\n2,3,5\n")
    instance = read_instance(save("n", network()), counts=save("t", TRIPS), budgets=budgets)
    assert [(b.budget, b.count) for b in instance.buyers] == [(3, 5), (4, 10), (5, Fraction(5, 2))]


@pytest.mark.parametrize(
    ("net", "trips", "notice"),
    [
        (network(toll=50), TRIPS, "line 12: ignored the toll here and on 1 link in all"),
        (network().replace("<FIRST THRU NODE> 4", ""), TRIPS, "may pass through every node"),
        (network(), "<DEMAND MULTIPLIER> 2\n" + TRIPS, 'ignored "<DEMAND MULTIPLIER>"'),
        (network(), TRIPS[: TRIPS.index("Origin 2")], "add up to 15, but <TOTAL OD FLOW> is 17.5"),
        (network(), TRIPS + "3 : 1;", "line 11: added the flow of a pair that is listed again"),
        (network(), TRIPS + "2 : 4;", "left out the diagonal, whose 4 buyers"),
    ],
)
def test_what_is_left_out_or_assumed_gets_a_notice(read, net, trips, notice):
    assert notice in "\n".join(read(net, trips, **STUDY).notices)


@pytest.mark.parametrize(
    ("net", "trips", "message"),
    [
        (network().rsplit("\t1\t3\t", 1)[0], TRIPS, "5 links, but <NUMBER OF LINKS> is 6"),
        (network().replace("5\t900", "5\t"), TRIPS, "line 10: 9 fields, where the first link has"),
        (network().replace("10\t3", "10\t3,5"), TRIPS, "line 10, free flow time: .* not a number"),
        (network().replace("10\t3", "10\t-3"), TRIPS, "line 10, free flow time: .* is negative"),
        (network().replace("\t4\t5", "\tx\t5"), TRIPS, "line 10, init node: expected a whole"),
        (network().replace("length\tfree_flow_time", "time\tlength"), TRIPS, "standard order"),
        (network().replace("init_node\tterm_node", "Head\tTail"), TRIPS, '"Tail" is field 2'),
        (network().replace("init_node\tterm_node\tcapacity", "id\tfrom\tto"), TRIPS, "field 2"),
        (network(first="x"), TRIPS, "line 2, <FIRST THRU NODE>: expected a whole number"),
        (network(extra="<FIRST THRU NODE> 1\n"), TRIPS, "line 4: .* is given twice"),
        (network() + network(), TRIPS, "line 13: .* belongs at the top"),
        ("Node\tX\tY\t;\n1\t5\t7\t;\n", TRIPS, "line 1: .* is no link"),
        (TRIPS, network(), "these are TNTP trips. Give the network's file first"),
        (network(), network(), "line 7: expected TNTP trips"),
        (network(), TRIPS.replace("ZONES> 3", "ZONES> 4"), "the trips of another network"),
        (network(), TRIPS.replace("0.0;  2", "0.0  2"), 'line 6: expected "destination : flow;"'),
        (network(), TRIPS + "8 : 1;", 'line 11: no vertex "8"'),
    ],
)
def test_a_faulty_file_is_refused_where_the_fault_is(read, net, trips, message):
    with pytest.raises(InputError, match=message):
        read(net, trips, **STUDY)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "have no budgets.*--tolls.*--value-of-time.*--budgets"),
        ({"tolls": "4-5"}, "--value-of-time"),
        ({"tolls": ""}, "name at least one link"),
        (STUDY | {"tolls": "5-4"}, "names no link in net.tntp. The links from 5 are 5-3"),
        (STUDY | {"tolls": "existing"}, "names no link"),
        (STUDY | {"tolls": "bridge"}, "expected a link such as 10-16"),
        (STUDY | {"tolls": "2-3"}, "line 10: the revenue has no limit"),
        (STUDY | {"value_of_time": -1}, "--value-of-time: .* is negative"),
        (STUDY | {"columns": {"fixed_cost": "length"}}, "Use --value-of-time"),
    ],
)
def test_options_that_do_not_make_a_study_are_refused(read, options, message):
    with pytest.raises(InputError, match=message):
        read(**options)


def test_the_options_are_refused_for_other_formats(save):
    with pytest.raises(InputError, match="are for a TNTP network"):
        read_instance(save("edges.csv", "u,v\n4,5\n"), tolls="4-5")


@needs_data
def test_sioux_falls_is_the_instance_that_was_made_from_it_by_other_means():
    files = (DATA / "tntp" / f"SiouxFalls_{part}.tntp" for part in ("net", "trips"))
    instance = read_instance(*files, tolls="10-16,16-10,16-17,17-16", value_of_time=1)
    known = json.loads((DATA / "tntp" / "sioux_falls_4_tolls.json").read_text())
    assert instance == cactoll.Instance.of(known["edges"], known["buyers"])


@needs_data
def test_travel_times_in_anaheim_are_those_of_paths_that_avoid_other_zones():
    net, trips = (DATA / "tntp" / f"Anaheim_{part}.tntp" for part in ("net", "trips"))
    instance = read_instance(net, trips, value_of_time=1, max_price=0)
    rows = [line.split() for line in net.read_text().splitlines() if line.startswith("\t")]
    links = [(u, v, Fraction(time)) for u, v, _, _, time, *_ in rows]
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(link for link in links if link[0] == "7" or int(link[0]) >= 39)
    times, names = nx.single_source_dijkstra_path_length(graph, "7"), place_names(instance)
    found = {names[b.target]: b.budget for b in instance.buyers if names[b.source] == "7"}
    assert found == {str(zone): times[str(zone)] for zone in range(1, 39) if zone != 7}
