"""Origin and destination matrices."""

import pytest

from cactoll import InputError, evaluate, read_instance
from tests.formats.samples import buyers_of, said
from tests.support import DATA, needs_data

FARES = ",A,B,C\nA,,2,5\nB,2,,3\nC,5,3,\n"
TRIPS = ",A,B,C\nA,0,10,2000\nB,30,0,0\nC,40,0,0\n"
EXPECTED = [("A", "B", 2, 10), ("A", "C", 5, 2000), ("B", "A", 2, 30), ("C", "A", 5, 40)]

SAME_TRIPS = {
    "clean": TRIPS,
    "another order": "O/D,C,A,B\nC,,40,\nA,2000,,10\nB,,30,\n",
    "no corner": "A B C\nA 0 10 2000\nB 30 0 0\nC 40 0 0\n",
    "labels on the right": "A,B,C,from\n0,10,2000,A\n30,0,0,B\n40,0,0,C\n",
    "a title, dashes and a note": 'Trips,2016\n,A,B,C\nA,-,10,"2,000"\nB,30,-,-\nC,40,-,-\nGates\n',
    "named totals": ",A,B,C,Total\nA,0,10,2000,1\nB,30,0,0,1\nC,40,0,0,1\nGrand total,1,1,1,1\n",
    "rounded sums": ",A,B,C,Out\nA,0,10,2000,2011\nB,30,0,0,30\nC,40,0,0,40\nIn,70,10,2001,2081\n",
    "one word for sums": ",A,B,C,Σ\nA,0,10,2000,2010\nB,30,,,30\nC,40,,,40\nΣ,70,10,2000,2080\n",
    "unlabelled sums": ",A,B,C\nA,0,10,2000,2010\nB,30,0,0,30\nC,40,0,0,40\n,70,10,2000,2080\n",
    "a station not yet open": ",A,B,C,D\nA,0,10,2000,0\nB,30,0,0,-\nC,40,0,0,\nD,0,0,0,0\n",
    "a diagonal": ",A,B,C\nA,7,10,2000\nB,30,x,0\nC,40,0,9\n",
    "R's write.table": '"A" "B" "C"\n"A" NA 10 2000\n"B" 30 NA NA\n"C" 40 NA NA\n',
    "marks for nothing": ",A,B,C\nA,NULL,10,2000\nB,30,#N/A,nan\nC,40,n/a,NA\n",
    "a pivot table": "Sum of Trips,Column Labels\nRow Labels" + TRIPS + "Grand Total,70,10,2000\n",
    "cells past the totals": (
        ",A,B,C,Exits,,,\nA,0,10,2000,2010,,North,85\nB,30,0,0,30,,South,6.5%\nC,40,0,0,40,,A,1\n"
    ),
    "cells past a gap": ",A,B,C,,East,West\nA,0,10,2000,,1,2\nB,30,0,0,,3,4\nC,40,0,0\n",
    "shares beside": ",A,B,C,Total,%\nA,0,10,2000,2010,97\nB,30,0,0,30,1\nC,40,0,0,40,2",
    "a summary under the totals": TRIPS + "Entries,70,10,2000\nEast,5,6,7\n,1,2\nA,2010\n",
    "a summary under a gap": TRIPS + "\nBusiest,2010\nA,2010\nShare,97%,1%,2%\n",
    "a summary with its own scale": TRIPS + "\nRegions (in thousands)\nEast,2\n",
    "totals first": ",Sum,A,B,C\nSum,2080,70,10,2000\nA,2010,0,10,2000\nB,30,30,0,0\nC,40,40,0,0",
    "a subtotal and a repeated header": TRIPS.replace("\nC,", "\nSubtotal,30,10,2000\n,A,B,C\nC,"),
    "a blank line after each": TRIPS.replace("\n", "\n\n") + "Total,70,10,2000",
    "a scale in the title": "Trips (in thousands)\n,A,B,C\nA,0,0.01,2\nB,0.03,0,0\nC,0.04,0,0\n",
    "a scale in the corner": "x 10,A,B,C\nA,0,1,200\nB,3,0,0\nC,4,0,0\n",
    "a scale in a note": ",A,B,C\nA,0,0.01,2\nB,0.03,0,0\nC,0.04,0,0\nFigures in '000s",
    "large numbers in the title": "Top 1000 of 118 million in MN in 2000 (Jan '10)\n" + TRIPS,
    "a title like a header": "Exit station,Entry station\n" + TRIPS,
    "a list": "origin,destination,trips\nA,B,10\nA,C,2000\nB,A,30\nC,A,40\nC,C,9\nC,Dell,0",
    "a list by the hour": "hour,to,from,trips\n7,B,A,4\n8,B,A,6\n7,C,A,2000\n7,A,B,30\n7,A,C,40",
    "a list with no header": "A,B,10\nA,C,2000\nB,A,30\nC,A,40",
    "names and remarks": "Name,,A,B,C,Note\nAsh,A,0,10,2000,ok\nBay,B,30,0,0,\nCove,C,40,0,0,\n",
}


@pytest.fixture
def read(save):
    def read(fares=FARES, trips=TRIPS, edges="A,B\nB,C"):
        counts = trips and save("trips.csv", trips)
        return read_instance(save("e.csv", edges), budgets=save("fares.csv", fares), counts=counts)

    return read


@pytest.mark.parametrize("form", SAME_TRIPS)
def test_counts_read_the_same(read, form):
    assert sorted(buyers_of(read(trips=SAME_TRIPS[form]))) == EXPECTED


@pytest.mark.parametrize("fares", [",A,B,C\nA,,2,5\nB,,,3\n", ",A,B,C\nB,2,-,-\nC,5,3,-\n"])
def test_half_a_matrix_of_budgets_serves_both_directions(read, fares):
    instance = read(fares)
    assert buyers_of(instance) == EXPECTED
    assert "both directions" in said(instance)


def test_budgets_may_be_a_list_beside_counts(read):
    assert buyers_of(read("from,to,fare\nA,B,2\nC,A,5")) == EXPECTED


def test_cells_beside_the_totals_are_skipped_with_a_notice(read):
    trips = (
        ",A,B,C,Exits,,,,,,\nA,-,10,40,50,,North,85,,Centre,60\nB,30,-,5,35,,South,20,,,\n"
        "C,20,-,-,20,,,,,,\nEntries,50,10,45,105,,,,,,\n"
    )
    instance = read(trips=trips)
    assert sum(buyer.count for buyer in instance.buyers) == 105
    assert 'line 2: skipped the cells beside the matrix, here and wherever else: "North' in said(
        instance
    )


def test_an_na_is_an_empty_cell(read):
    instance = read('"","A","B","C"\n"A",NA,2,5\n"B",NA,NA,3\n"C",NA,NA,NA\n', None)
    assert buyers_of(instance) == [("A", "B", 2, 1), ("A", "C", 5, 1), ("B", "C", 3, 1)]
    assert 'read "NA" as an empty cell' in said(instance)


def test_counts_alone_serve_buyers_who_always_travel(save):
    instance = read_instance(
        save("e.csv", "A,B\nB,C"),
        counts=save("t.csv", TRIPS),
        columns={"budget": ""},
        max_price=1,
        directed=True,
    )
    assert [(b.unlimited, b.count) for b in instance.buyers] == [(True, n) for *_, n in EXPECTED]
    assert "rows are taken to be origins" in said(instance)


def test_budgets_that_differ_by_direction_are_paired_cell_by_cell(read):
    instance = read(",B,A\nB,,7\nA,2,\n", ",A,B\nA,,10\nB,30,\n")
    assert buyers_of(instance) == [("A", "B", 2, 10), ("B", "A", 7, 30)]
    assert "both origins, or both destinations" in said(instance)


def test_half_a_matrix_filled_with_zeros_gets_a_notice(read):
    assert "a budget of 0" in said(read(",A,B,C\nA,0,2,5\nB,0,0,3\nC,0,0,0\n"))


def test_without_counts_each_filled_cell_is_a_buyer(read):
    assert buyers_of(read(",A,B,C\nA,0,2,\nB,2,0,3\n", None)) == [
        ("A", "B", 2, 1),
        ("B", "A", 2, 1),
        ("B", "C", 3, 1),
    ]


def test_amounts_are_not_taken_for_numbered_vertices(read):
    instance = read("Zone,2\n,1,2,3\n1,,3,2\n2,1,,\n", None, "1,2\n2,3")
    assert buyers_of(instance) == [("1", "2", 3, 1), ("1", "3", 2, 1), ("2", "1", 1, 1)]


def test_a_vertex_called_total_is_a_vertex(read):
    instance = read(",A,Total\nA,,4\n", None, "A,Total")
    assert buyers_of(instance) == [("A", "Total", 4, 1)]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"trips": TRIPS.replace("C", "Cove")}, 'line 1: no vertex "Cove"'),
        ({"trips": TRIPS.replace("30", "-30")}, 'line 3, column "A".*negative'),
        ({"trips": TRIPS.replace("30", "#REF!")}, "not a number"),
        ({"trips": TRIPS + "\n" + TRIPS}, 'a second row for "A"'),
        ({"trips": f"Weekday\n{TRIPS}Total,1,1,1\n\nSunday\n{TRIPS}"}, "line 10.*several matrices"),
        ({"trips": ",A,B,C\nA,0,1,2\n,C,B,A\nB,3,0,4\n"}, "line 3.*several matrices"),
        ({"trips": ",A,B,,,A,B\nA,0,1,,A,0,2\nB,3,0,,B,4,0\n"}, "several matrices"),
        ({"trips": "from,to,Liczba\nA,B,5"}, "no count column"),
        ({"trips": ",A,B\nA,,1\nB,2,\n\n,A,B\nA,,3\nB,4,\n"}, "line 6.*several matrices"),
        ({"trips": TRIPS + "Dell,5,0,0\n"}, 'no vertex "Dell"'),
        ({"trips": ",A,B,Dell\nA,0,1,7\nB,2,0,0\n"}, 'no vertex "Dell"'),
        ({"trips": "Trips per 1,000 residents;\n" + TRIPS.replace(",", ";")}, "scale.*unclear"),
        ({"fares": "from,to,fare\nA,B,2\nA,B,3"}, "line 3.*already has the budget 2"),
        ({"trips": ",A,B,B\nA,0,1,2\n"}, 'a second column for "B"'),
        ({"fares": FARES.replace("C,5", "C,")}, 'from "C" to "A", but fares.csv has no budget'),
        ({"fares": "0,2,5\n2,0,3\n5,3,0\n"}, "a matrix needs vertices"),
        ({"fares": "0,1,2\n1,0,3\n2,3,0\n", "edges": "0,1\n1,2"}, "a matrix needs vertices"),
        ({"fares": "from,to,fare\nA,B,2\nB,C,3\n", "trips": None}, "fares.csv"),
    ],
)
def test_a_bad_matrix_gets_its_place_and_cause(read, files, message):
    with pytest.raises(InputError, match=message):
        read(**files)


def test_sources_of_buyers_do_not_mix(save):
    with pytest.raises(InputError, match="not both"):
        read_instance("e.csv", "b.csv", budgets="f.csv")
    with pytest.raises(InputError, match="--counts needs --budgets"):
        read_instance(save("e.csv", "A,B\nB,C"), counts=save("t.csv", TRIPS))


@needs_data
def test_barts_sheet_with_summaries_beside_it_is_read():
    network = DATA / "bart_2016_10_matrices"
    instance = read_instance(
        network / "edges.csv",
        budgets=network / "fares.csv",
        counts=DATA / "bart_2001_01" / "ridership.csv",
    )
    assert sum(buyer.count for buyer in instance.buyers) == 320_077


@needs_data
def test_barts_own_export_earns_what_the_clean_tables_do():
    clean, raw = DATA / "bart_2016_10", DATA / "bart_2016_10_matrices"
    tables = read_instance(clean / "edges.csv", clean / "buyers.csv")
    matrices = read_instance(
        raw / "edges.csv", budgets=raw / "fares.csv", counts=raw / "ridership.csv"
    )
    assert len(matrices.buyers) == len(tables.buyers) == 1980
    for price in ("0.2", "0.45", "1.95"):
        first, second = (evaluate(each, prices=[price] * 46) for each in (tables, matrices))
        assert first.revenue == second.revenue > 0
