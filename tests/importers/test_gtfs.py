"""GTFS feeds."""

import zipfile
from fractions import Fraction

import pytest

from cactoll import InputError, read_instance, read_prices
from cactoll.importers import archive
from cactoll.importers.gtfs import feed as feed_module
from tests.formats.samples import buyers_of, edges_of, said
from tests.support import DATA, ROOT, needs_data

EXAMPLE = ROOT / "examples" / "lakeside"
FILES = {path.name: path.read_text() for path in (EXAMPLE / "feed").iterdir()}
FARES = "fare_id,price,currency_type\n"
RULES = "fare_id,route_id,origin_id,destination_id,contains_id\n"


@pytest.fixture
def read(save):
    """The example feed as an archive, with some files replaced or None, and a list of trips."""

    def read(trips=None, files=(), folder="", **options):
        with zipfile.ZipFile("feed.zip", "w", zipfile.ZIP_DEFLATED) as packed:
            for name, text in (FILES | {f"{k}.txt": v for k, v in dict(files).items()}).items():
                if text is not None:
                    packed.writestr(folder + name, text)
        counts = trips and save("trips.csv", f"from,to,trips\n{trips}")
        return read_instance("feed.zip", counts=counts, **options)

    return read


def lines(patterns, positions=None):
    """Files for a route along each word, whose letters are stops. Positions are in kilometres."""
    stops = "stop_id,stop_lon,stop_lat\n"
    for stop in sorted(set("".join(patterns))):
        x, y = positions[stop] if positions else (0, 0)
        stops += f"{stop},{x / 111},{y / 111 + 1}\n" if positions else f"{stop},,\n"
    return {
        "stops": stops,
        "trips": "route_id,trip_id\n" + "".join(f"{p},{p}\n" for p in patterns),
        "stop_times": "trip_id,stop_id,stop_sequence\n"
        + "".join(f"{p},{stop},{i}\n" for p in patterns for i, stop in enumerate(p)),
    }


def test_the_example_gives_stations_track_and_positions():
    instance = read_instance(EXAMPLE / "feed", counts=EXAMPLE / "ridership.csv")
    assert (len(instance.labels), len(instance.edges), len(instance.buyers)) == (10, 10, 90)
    assert instance.geographic
    assert instance.coordinates[instance.labels.index("Central")] == (8.045, 46.01)
    assert "left out 2 express hops" in said(instance)


def test_an_archive_reads_as_its_folder_does_however_it_was_saved(read):
    expected = read_instance(EXAMPLE / "feed")
    header, *calls = FILES["stop_times.txt"].splitlines()
    tens = [call + "0" if call.endswith(("5", "6")) else call for call in calls]
    files = {
        "stops": "\ufeff" + FILES["stops.txt"].replace(",", ", ").replace("\n", "\r\n") + "\r\n",
        "stop_times": "\n".join([header, *reversed(tens)]),
    }
    assert read() == read(folder="feed/") == read(files=files) == expected


@pytest.mark.parametrize("trip", ["10,31", "10,30", "QUA,CEN", "Quay,Central", "Quay,32"])
def test_a_table_names_a_station_by_id_code_or_name(read, trip):
    assert buyers_of(read(f"{trip},7")) == [("Quay", "Central", Fraction("3.2"), 7)]


def test_a_matrix_by_platform_adds_up_counts_and_needs_budgets_to_agree(read, save):
    counts = save("m.csv", ",10,31,32\n10,,1,2\n31,4,,8\n32,16,32,")
    assert buyers_of(read_instance(EXAMPLE / "feed", counts=counts)) == [
        ("Quay", "Central", Fraction("3.2"), 3),
        ("Central", "Quay", Fraction("3.2"), 20),
    ]
    with pytest.raises(InputError, match='"Quay" to "Central" already has the budget 1'):
        read(budgets=counts)


@pytest.mark.parametrize("header", ["boarding_stop_id,alighting_stop_id", "tap_in,tap_out"])
def test_a_list_of_trips_may_have_any_names_for_its_ends(save, header):
    counts = save("t.csv", f"{header},trips\n10,31,7\n10,32,1")
    assert [b.count for b in read_instance(EXAMPLE / "feed", counts=counts).buyers] == [8]


def test_a_matrix_may_have_names_under_its_codes(save):
    counts = save("m.csv", ",,QUA,CEN\n,,Quay,Central\nQUA,Quay,,3\nCEN,Central,4,")
    buyers = buyers_of(read_instance(EXAMPLE / "feed", counts=counts))
    assert [(row[0], row[3]) for row in buyers] == [("Quay", 3), ("Central", 4)]


def test_an_empty_file_of_rules_has_none(read):
    files = {"fare_attributes": FARES + "flat,2,EUR", "fare_rules": ""}
    assert buyers_of(read("Quay,Park,7", files)) == [("Quay", "Park", 2, 7)]


def test_a_zone_names_a_station_only_if_it_has_no_other(read):
    stops = FILES["stops.txt"].replace("8.000,2", "8.000,west")
    instance = read("west,Park,7", {"stops": stops, "fare_rules": RULES + "103,,west,1,"})
    assert buyers_of(instance) == [("Quay", "Park", 4.5, 7)]
    with pytest.raises(InputError, match=r'2 vertices in feed\.zip are called "3"'):
        read("3,Park,7")


def test_trips_in_the_place_of_buyers_are_sent_to_counts(read, save):
    with pytest.raises(InputError, match=r"no budget column.*--counts"):
        read(buyers=save("b.csv", "from,to,trips\nQUA,CEN,7"))


def test_an_archive_without_a_feed_is_named_so(read):
    with pytest.raises(InputError, match="no xlsx workbook, and no GTFS feed"):
        read(files={name.removesuffix(".txt"): None for name in FILES if name != "agency.txt"})


def test_prices_name_stations_as_trips_do(read, save):
    prices = save("p.csv", "from,to,price\nAIR,PAR,2")
    assert read_prices(prices, read(routes="Air")) == (2,)


def test_stops_of_one_name_are_one_station_only_if_they_are_close(read):
    stops = "stop_id,stop_name,stop_lon,stop_lat\nA,Mill,8,46\nB,Mill,8,46.003\n"
    stops += "C,Mill,8,46.004\nD,Dam,8,47\n"
    instance = read(files=lines(["AD", "DB", "CD"]) | {"stops": stops})
    assert edges_of(instance) == [("Mill#A", "Dam"), ("Mill#C", "Dam")]


STRAIGHT = {stop: (x, 0) for x, stop in enumerate("ABCDE")}
SQUARE = {"A": (0, 0), "B": (0, 1), "C": (1, 1), "D": (1, 0)}


@pytest.mark.parametrize(
    ("patterns", "positions", "expected"),
    [
        (["ABCDE", "ACE", "EA"], None, "AB BC CD DE"),
        (["ABDE", "BCD", "AE"], None, "AB BC CD DE"),
        (["ABC", "CDE", "AE"], STRAIGHT, "AB BC CD DE"),
        (["ABCDA", "ADCBA", "ABCD"], None, "AB AD BC CD"),
        (["ABCD", "AD"], SQUARE, "AB AD BC CD"),
        (["AB", "BC", "AC"], STRAIGHT, "AB AC BC"),
        (["ABC", "ACB", "AB"], STRAIGHT, "AB AC BC"),
        (["ABBC", "CBABC"], None, "AB BC"),
    ],
    ids=["express", "nested", "two lines", "ring", "short cut", "wye", "two orders", "reversals"],
)
def test_express_hops_are_told_from_track(read, patterns, positions, expected):
    edges = edges_of(read(files=lines(patterns, positions)))
    assert sorted("".join(sorted(edge)) for edge in edges) == expected.split()


def test_directions_are_those_served(read):
    instance = read(files=lines(["ABC", "CA"]), directed=True)
    assert edges_of(instance) == [("A", "B"), ("B", "C"), ("C", "A")]
    assert all(terms.one_way for terms in instance.terms)


@pytest.mark.parametrize("routes", ["X,A", ["express", "Park to Airfield"]])
def test_routes_select_lines_and_their_trips(read, routes):
    instance = read("QUA,SUM,5\nQUA,FOU,9", routes=routes)
    assert edges_of(instance) == [("Quay", "Central"), ("Central", "Summit"), ("Park", "Airfield")]
    assert buyers_of(instance) == [("Quay", "Summit", 4.5, 5)]
    assert "left out 1 row of buyers" in said(instance)
    assert "2 separate networks" in said(instance)


def test_routes_must_be_the_feeds(read, save):
    with pytest.raises(InputError, match=r'no route "Shor"\. Did you mean "Shore"'):
        read(routes="Shor")
    with pytest.raises(InputError, match="no GTFS feed"):
        read_instance(save("e.csv", "A,B"), routes="Shore")


@pytest.mark.parametrize(
    ("rules", "fare"),
    [
        ("103,,2,1,\n101,,1,2,\n102,,1,1,", "4.5"),
        ("103,,2,,\n101,,3,,", "4.5"),
        ("102,,,1,\n101,,,2,", "3.2"),
        ("103,S,,,\n101,R,,,", "4.5"),
        ("103,S,2,1,\n102,S,2,1,", "3.2"),
        ("101,A,,,\n102,A,,,", "4.5"),
        (None, "2"),
    ],
)
def test_the_cheapest_fare_that_holds_is_the_budget(read, rules, fare):
    (buyer,) = read("QUA,FOU,1", {"fare_rules": rules and RULES + rules}).buyers
    assert buyer.budget == Fraction(fare)


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"fare_attributes": None}, "has no fares"),
        ({"fare_attributes": None, "fare_leg_rules": "fare_product_id"}, "needs fare_products"),
        ({"fare_rules": RULES + "101,,1,1,\n102,,1,2,\n103,,1,3,"}, 'no fare from "Quay"'),
        ({"fare_rules": RULES + "101,,,,1\n101,,,,2"}, "zones passed"),
        ({"fare_rules": RULES + "101,S,,,\n102,R,,,"}, "on each route of the way"),
        ({"fare_rules": RULES + "9,,,,"}, 'line 2: the fare_id "9" names no fare'),
        ({"fare_rules": None, "fare_attributes": FARES + "1,2,EUR\n2,3,CHF"}, '"CHF" and "EUR"'),
        ({"fare_attributes": FARES + "101,free,EUR"}, "line 2, price"),
    ],
)
def test_fares_that_cannot_be_read_ask_for_budgets(read, save, files, cause):
    with pytest.raises(InputError, match=f"{cause}.*--budgets"):
        read("QUA,PAR,3", files)
    instance = read("QUA,PAR,3", files, budgets=save("f.csv", ",Park\nQuay,9"))
    assert buyers_of(instance) == [("Quay", "Park", 9, 3)]


CALLS = "trip_id,stop_id,stop_sequence\n"


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"stop_times": None}, "needs stop_times.txt"),
        ({"stops": "id,name\n"}, 'stops.txt, line 1: the field "stop_id" is missing'),
        ({"stops": "stop_id,stop_name\n1,A\n1,B"}, "line 3: a second stop"),
        ({"stops": "stop_id,stop_name\n1,A, B"}, "line 2: more cells"),
        ({"stops": 'stop_id,stop_name\n1,"A\n2,B'}, "line 2: a quotation mark"),
        ({"stop_times": CALLS + "S1,11,1"}, 'line 2: the stop_id "11" names no stop'),
        ({"stop_times": CALLS + "S9,10,1"}, 'line 2: the trip_id "S9" names no trip'),
        ({"stop_times": CALLS + "S1,10,first"}, "not a whole number"),
        ({"stop_times": CALLS + "S1,10,1\nS1,20,1"}, "line 3.*two stops"),
        ({"stop_times": CALLS}, "no trip calls at two stations"),
        ({"stop_times": CALLS + "," * 70_000}, "line 2: passes 65,536 characters"),
    ],
)
def test_a_bad_feed_gets_its_place_and_cause(read, files, message):
    with pytest.raises(InputError, match=f"^feed.zip.*{message}"):
        read(files=files)


@pytest.mark.parametrize(
    ("module", "limit", "size", "message"),
    [(archive, "MAX_BYTES", 3000, "unpacks to"), (feed_module, "MAX_FEED_LINES", 99, "99 lines")],
)
def test_limits_apply_to_the_files_that_are_read(read, monkeypatch, module, limit, size, message):
    monkeypatch.setattr(module, limit, size)
    assert read(files={"shapes": "\n" * 3000}).edges
    with pytest.raises(InputError, match=message):
        read(files={"trips": FILES["trips.txt"] + "\n" * 3000})


@needs_data
def test_barts_feed_gives_its_track_and_fares():
    folder = DATA / "bart_2023_05"
    tables = read_instance(folder / "edges.csv", folder / "buyers.csv")
    feed = read_instance(DATA / "gtfs" / "bart_2023.zip", counts=folder / "buyers.csv")
    code = {name: text for kind, text, name in feed.other_names if kind == "zone"}
    assert [(code[s], code[t], *rest) for s, t, *rest in buyers_of(feed)] == buyers_of(tables)
    track = {frozenset(map(code.get, edge)) for edge in edges_of(feed)}
    assert track == set(map(frozenset, edges_of(tables)))


@needs_data
def test_caltrains_feed_is_a_line_with_fares_by_zone(save):
    trips = save("t.csv", "from,to,trips\n70011,70322,5\n70061,70142,2")
    feed = read_instance(
        DATA / "gtfs" / "caltrain.zip", counts=trips, routes="Local,Limited,Bullet"
    )
    assert (len(feed.labels), len(feed.edges)) == (31, 30)
    assert [buyer.budget for buyer in feed.buyers] == [15, 3.75]
