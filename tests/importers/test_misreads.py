"""Tables in which something only looks like an amount, a vertex or an edge."""

from fractions import Fraction

import pytest

from cactoll import InputError, Instance, read_instance, write_result
from cactoll.documents.output import RESULT_SUFFIXES
from tests.formats.samples import buyers_of, edges_of, result_with, said

LINE = "from,to\nA,B\nB,C\n"
PATH = [("A", "B"), ("B", "C")]


@pytest.fixture
def read(save):
    def read(buyers=None, edges=LINE, **options):
        return read_instance(save("e.csv", edges), buyers and save("b.csv", buyers), **options)

    return read


@pytest.mark.parametrize(
    "key",
    [
        *("fare_id", "FareID", "id_fare", "Fare code", "Fare zone", "Toll plaza", "price_name"),
        *("Fare No.", "Fare #", "Fare (zone)", "Tariff number", "budget_code", "Count of Fare"),
        *("Fare (zone id)", "Toll [plaza no.]", "Fare (category)"),
    ],
)
def test_a_key_is_never_a_budget(read, key):
    with pytest.raises(InputError, match="no budget column"):
        read(f"{key},origin_id,destination_id\n50,A,C")
    instance = read(f"{key},origin,destination,amount,trips\n101,A,C,2.50,10")
    assert buyers_of(instance) == [("A", "C", 2.5, 10)]


@pytest.mark.parametrize(
    "key", ["count_id", "Traffic zone", "Flow no.", "demand code", "Count station", "Stop count"]
)
def test_a_key_is_never_a_count(read, key):
    assert buyers_of(read(f"from,to,fare,{key}\nA,C,2,77")) == [("A", "C", 2, 1)]


def test_a_first_column_that_numbers_the_rows_is_no_count(read):
    assert [b.count for b in read("Number,from,to,fare\n1,A,C,2\n2,A,B,2").buyers] == [1, 1]
    assert [b.count for b in read("Number,from,to,fare\n7,A,C,2\n2,A,B,2").buyers] == [7, 2]


@pytest.mark.parametrize(
    "names",
    [
        "Average of Fare,Sum of Trips",
        "AVERAGE of fare,SUM of passengers",
        "Max - Fare,Sum - Riders",
        "avg(fare),sum(trips)",
        "fare_mean,trips_sum",
        "Min of Fare,Count of ticket_id",
        "Zone fare,Freq",
        "Plaza toll,Vehicle count",
        "Ticket price,No. of passengers",
        "Fare,Trip count",
        "Average of Fare (CHF),Boardings",
        "Fare,Total riders",
        "Fare (2000),Trips #",
        "Fare (second class),Trips 2019",
        "Toll (per plaza),Estimated ridership",
    ],
)
def test_an_amount_may_have_a_longer_name(read, names):
    assert buyers_of(read(f"from,to,{names}\nA,C,2,7")) == [("A", "C", 2, 7)]


def test_a_sum_of_fares_is_a_budget_only_on_request(read):
    text = "from,to,Sum of Fare,Sum of Trips\nA,C,20,10"
    with pytest.raises(InputError, match=r'"Sum of Fare" is a budget only if.*budget=3'):
        read(text)
    assert read(text, columns={"budget": 3}).buyers[0].budget == 20


@pytest.mark.parametrize(
    "rows",
    ["A,B,2,10\nA,C,5,40", "A,B,2,10\n,C,5,40\nA Total,,3.5,50", "A,,3.5,50\n,B,2,10\n,C,5,40"],
)
def test_a_pivot_table_is_read_without_its_totals(read, rows):
    text = f"Origin,Destination,Average of Fare,Sum of Trips\n{rows}\nGrand Total,,3.5,50"
    assert buyers_of(read(text)) == [("A", "B", 2, 10), ("A", "C", 5, 40)]


@pytest.mark.parametrize(
    ("name", "scale"),
    [
        *((f"Passengers {unit}", 1000) for unit in ("(thousands)", "in thousands", "('000)")),
        *((f"Trips {unit}", 1000) for unit in ("[000s]", "(x1000)", "(k)", "(10³)", "(in 1.000)")),
        ("trips_000", 1000),
        ("Thousands of riders", 1000),
        ("Anzahl (Tsd.)", 1000),
        ("Trips (millions per year)", 10**6),
        ("Trips (1e6)", 10**6),
        ("Trips (100s)", 100),
        ("Trips (2000)", 1),
        ("Trips (May 10)", 1),
        ("Trips (07:00-10:00)", 1),
        ("Trips (0700-1000)", 1),
        ("Trips (Oct '10)", 1),
        ("Sum of Trips (1000 a week)", 1000),
    ],
)
def test_a_scale_in_a_header_is_applied(read, name, scale):
    instance = read(f"origin,destination,fare,{name}\nA,C,2.5,12")
    assert buyers_of(instance) == [("A", "C", 2.5, 12 * scale)]
    assert ("multiplied each count" in said(instance)) == (scale > 1)


def test_a_scale_serves_any_amount_in_any_place(read):
    text = "from,to,Fare (thousand VND),Liczba\n,,,(thousands)\nA,C,2.5,12"
    assert buyers_of(read(text, columns={"count": "Liczba"})) == [("A", "C", 2500, 12000)]
    instance = read(edges="u,v,cost (000s),m\nA,B,2,3", columns={"fixed_cost": 3})
    assert instance.terms[0].fixed_cost == 2000


@pytest.mark.parametrize(
    "top",
    [
        "from,to,fare,Trips (m)",
        "from,to,Budget ($m),trips",
        "from,to,fare,Trips (per 1000 residents)",
        "from,to,fare,Trips (10 thousand)",
        "Figures in thousands\nfrom,to,fare,trips",
    ],
)
def test_a_scale_that_is_unclear_is_refused(read, top):
    with pytest.raises(InputError, match=r"line 1.*scale"):
        read(f"{top}\nA,C,2.5,12")


GAPS = "from,to\nA,B\nB,{0}\nC,D\nD,{0}\n"


@pytest.mark.parametrize(
    "edges",
    [
        '"from","to"\n"A","B"\n"B",NA\n"C","D"\n"D",NA\n',
        '"from" "to"\n"1" "A" "B"\n"2" "B" NA\n"3" "NA" "D"\n',
        "from,to\n1,2\n2,NA\nNA,3\n",
        *map(
            GAPS.format,
            ("NA", "None", "-", "#N/A", '"#N/A"', "NULL", "\\N", "nan", "<NA>", "#REF!"),
        ),
    ],
)
def test_a_mark_for_a_missing_value_is_no_vertex(read, edges):
    with pytest.raises(InputError, match=r"line 3: no vertex in column \d, only the mark"):
        read("A,B,6\nA,D,18", edges)


@pytest.mark.parametrize(
    ("edges", "buyers"),
    [
        ('"from","to"\n"A","NA"\n"B","NA"\n', "A,B,5"),
        ("A,NA\nNA,B", "A,B,5"),
        ("A,NA\nB,NA", "A,NA,5"),
        ("RM,NA\n12,NA", "RM,12,5"),
        ('"Portland, OR",NA\nNA,"Salem, OR"', 'NA,"Salem, OR",5'),
        ('A,"NULL"\nB,"NULL"', "A,NULL,5"),
    ],
)
def test_a_station_may_really_be_called_so(read, edges, buyers):
    instance = read(buyers, edges)
    assert (len(instance.labels), len(instance.edges), len(instance.buyers)) == (3, 2, 1)


@pytest.mark.parametrize(("row", "role"), [('"A",NA,5,1', "vertex"), ('"A","NA",5,NA', "count")])
def test_a_bare_na_among_quoted_buyers_is_missing(read, row, role):
    with pytest.raises(InputError, match=f'line 2: no {role} in column ., only the mark "NA"'):
        read(f'"from","to","budget","count"\n{row}', "A,NA")


def test_a_melted_matrix_needs_no_budget_where_nobody_travels(read):
    instance = read('"Var1","Var2","fare","Freq"\n"A","A",NA,3\n"A","B",NA,0\n"A","C",5,2')
    assert buyers_of(instance) == [("A", "C", 5, 2)]


@pytest.mark.parametrize(
    "note",
    [
        "\nSource: operator, 2024",
        "Source: operator, 2024\nNote: closed in May, B, and C",
        "* closed on Sundays, and in August",
        "(1) provisional, see below",
        "Last updated, 2024-03-01",
        "\nCompiled by the planning office, Leeds",
        "\nOperator, 2024",
        "Total,2",
        "Data: operator, 2024\nMap: city, 2024",
    ],
)
@pytest.mark.parametrize("table", [LINE, LINE[8:]])
def test_a_footnote_is_no_edge(read, table, note):
    instance = read(edges=table + note)
    assert edges_of(instance) == PATH
    assert "skipped" in said(instance)


@pytest.mark.parametrize("row", ["X,Y", "\nX,Y", "\nNew York,Boston", "7,8"])
def test_a_last_edge_that_stands_apart_stays_with_a_notice(read, row):
    instance = read(edges=LINE + row)
    assert len(instance.edges) == 3
    assert "touches no other" in said(instance)


@pytest.mark.parametrize("note", ["Source: operator, 2024", "Counted at the gates, in May"])
def test_a_footnote_is_no_buyer(read, note):
    assert buyers_of(read(f"from,to,fare\nA,C,5\n{note}")) == [("A", "C", 5, 1)]


def test_a_first_column_that_may_be_row_numbers_gets_a_notice(read):
    text = "0,1,3\n1,3,2\n2,3,4\n"
    assert "may be row numbers. If so, give --columns u=2,v=3." in said(read(edges=text))
    instance = read(edges=text, columns={"u": 2, "v": 3})
    assert edges_of(instance) == [("1", "3"), ("3", "2"), ("3", "4")]
    assert "--columns source=2,target=3,budget=4." in said(read("0,1,3,5\n1,3,2,4", text))
    assert "row numbers" in said(read(edges="1,Ash\n2,Bay\n"))
    assert "row numbers" not in said(read(edges="0,1,2.5\n1,2,3.5\n"))


@pytest.mark.parametrize(
    "edges",
    [
        '"from" "to"\n"1" "A" "B"\n"2" "B" "C"\n',
        '"V1"\t"V2"\n"4"\t"A"\t"B"\n"9"\t"B"\t"C"\n',
        '"from","to","km"\n"e1","A","B",NA\n"e2","B","C",2\n',
        '"","skąd","dokąd"\n"1","A","B"\n"2","B","C"\n',
        "from to\n1 A B\n2 B C\n",
        "0,A,B\n1,B,C\n",
    ],
)
def test_row_names_are_no_vertices(read, edges):
    assert edges_of(read(edges=edges)) == PATH


def test_rs_row_names_are_told_from_numbered_vertices(read):
    instance = read('"from" "to" "fare"\n"1" 7 9 2.5\n', '"from" "to"\n"1" 7 8\n"2" 8 9\n')
    assert instance == Instance.of([("7", "8"), ("8", "9")], [("7", "9", Fraction(5, 2))])
    with pytest.raises(InputError, match="more cells than the header"):
        read(edges="from,to\n1,2,5\n2,3,7\n")


@pytest.mark.parametrize("suffix", RESULT_SUFFIXES[1:])
def test_our_own_prices_are_the_same_network(save, suffix):
    names = ["-5", "=1+1", "'s-Hertogenbosch", 'a\t"b"\\', "#1"]
    network = Instance.of([("B", name) for name in names])
    write_result(result_with(network, [1] * len(names)), f"r{suffix}")
    assert read_instance(f"r{suffix}") == network


@pytest.mark.parametrize(
    "top",
    [
        *("trips_k,C", "TripsInThousands,C", "Thousand trips\n,C", "Trips (k)\n,C"),
        *('"Passengers, thousand"\n,C', "Unit: thousand passengers\n,C"),
    ],
)
def test_a_header_above_a_matrix_may_give_its_scale_bare(read, save, top):
    instance = read(budgets=save("f.csv", ",C\nA,2"), counts=save("t.csv", f"{top}\nA,7"))
    assert buyers_of(instance) == [("A", "C", 2, 7000)]


@pytest.mark.parametrize("title", ["Thousand Oaks trips", "Distances (m)", "Line K"])
def test_other_titles_give_no_scale(read, save, title):
    assert buyers_of(read(budgets=save("f.csv", f"{title}\n,C\nA,2"))) == [("A", "C", 2, 1)]


@pytest.mark.parametrize("corner", ["Trips (m)", "Trips (10k)"])
def test_an_unclear_scale_in_a_corner_is_refused(read, save, corner):
    with pytest.raises(InputError, match="is unclear"):
        read(budgets=save("f.csv", ",C\nA,2"), counts=save("t.csv", f"{corner},C\nA,7"))


@pytest.mark.parametrize("mark", ["#n/a", "#N/D", "[NULL]", "N/a", "undefined", "unknown"])
def test_other_programs_marks_join_no_stations(read, mark):
    with pytest.raises(InputError, match="only the mark"):
        read("A,C,5", f"from,to\nA,B\nB,{mark}\nC,{mark}")


@pytest.mark.parametrize("note", ["Prepared by,Planning", "Provisional, not yet audited"])
def test_a_credit_or_a_sentence_is_no_edge(read, note):
    assert edges_of(read(edges=LINE + note)) == PATH


@pytest.mark.parametrize("top", ["V1,V2", "X1,X2", "0,1", "Column1,Column2", "Stop,Next stop"])
def test_the_names_of_unnamed_columns_are_no_edge(read, top):
    assert edges_of(read(edges=f"{top}\nA,B\nB,C")) == PATH


def test_vertices_may_have_such_names(read):
    assert edges_of(read(edges="V1,V2\nV3,V4")) == [("V1", "V2"), ("V3", "V4")]


def test_a_matrix_that_became_a_list_keeps_its_gaps(read, save):
    counts = save("t.csv", '"Var1","Var2","Freq"\n"A","A",NA\n"A","B",NA\n"A","C",7')
    assert buyers_of(read(budgets=save("f.csv", ",C\nA,2"), counts=counts)) == [("A", "C", 2, 7)]
    rows = "from,to,fare,trips\nA,A,,\nB,B,0,NA\nA,B,,0.0\nB,C,NA,NA\nA,C,2,7"
    assert buyers_of(read(rows)) == [("A", "C", 2, 7)]


def test_bare_row_names_may_stand_beside_numbered_vertices(read):
    instance = read("from to fare\n1 10 30 5\n2 20 30 4", "10,20\n20,30")
    assert buyers_of(instance) == [("10", "30", 5, 1), ("20", "30", 4, 1)]
