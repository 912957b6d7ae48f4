"""Tables of edges, buyers and prices, as people save them."""

from fractions import Fraction

import pytest

from cactoll import InputError, read_instance, read_prices
from tests.formats.samples import BUYERS, EDGES, INSTANCE, PAIRS, edges_of, said

HEADER, ROWS = BUYERS.split("\n", 1)

SAME_BUYERS = {
    "tabs": BUYERS.replace(",", "\t"),
    "bars": BUYERS.replace(",", " | "),
    "spaces": BUYERS.replace(",", "   "),
    "semicolons and decimal commas": BUYERS.replace(",", ";").replace(".", ","),
    "the same with no header": ROWS.replace(",", ";").replace(".", ","),
    "a separator hint": "sep=;\n" + BUYERS.replace(",", ";"),
    "padding with tabs": ROWS.replace(",", " ,\t"),
    "padding round quotes": HEADER + '\n "NA" , "007" ,3.6,1200\n\t"NA","Zürich"\t,1234.5,2',
    "dollars": HEADER + '\nNA,007,$3.60,"1,200"\nNA,Zürich,"$ 1,234.50",2',
    "euros": "from;to;fare;trips\nNA;007;3,60 €;1.200\nNA;Zürich;1.234,50\u00a0EUR;2",
    "francs": "from;to;fare;trips\nNA;007;CHF 3.60;1’200\nNA;Zürich;CHF 1'234.50;2",
    "narrow spaces": "from;to;fare;trips\nNA;007;3,6;1\u202f200\nNA;Zürich;1 234,5;2",
    "exponents and fractions": HEADER + "\nNA,007,18/5,1.2E+03\nNA,Zürich,1.2345e3,2.0",
    "blank rows": f"\n{HEADER}\n,,,\n  \n{ROWS},,,\n\n",
    "a title": f"Demand; October, 2016\nExported,2016-11-01\n\n{BUYERS}",
    "a title and no header": f"Demand\n{ROWS}",
    "units": f"{HEADER}\n,,(EUR),(per day)\n{ROWS}",
    "a total and a note": f"{BUYERS}Total,,1238.1,1202\nSource: ticket gates\n",
    "comments": f"# by day, in euros\n{HEADER}\n# peak, only\n{ROWS}",
    "a repeated header": BUYERS.replace("\nNA,Z", f"\n{HEADER}\nNA,Z"),
    "trailing separators": BUYERS.replace("\n", ",\n"),
    "a margin and no header": "".join(f",{row}\n" for row in ROWS.split()),
    "other columns in another order": (
        ",TRIPS,Note,Fare ($),Destination,Origin,source\n"
        '0,1200,"a, b",3.6,007,NA,gates\n1,2,,1234.5,Zürich,NA,survey'
    ),
    "long names": "FromStation,to_stop_id,Avg. fare USD,Number of trips\n" + ROWS,
    "numbered by pandas": ",0,1,2,3\n" + "".join(f"{i},{r}\n" for i, r in enumerate(ROWS.split())),
    "unknown names for the ends": "skąd,dokąd,budget,count\n" + ROWS,
    "a budget beside a fare": f"{HEADER},fare\n" + ROWS.replace("\n", ",1\n"),
    "json": '[["NA", "007", 3.6, 1200], ["NA", "Zürich", 1234.5, 2]]',
}

SAME_EDGES = {
    "no header": EDGES[4:],
    "usual names": "FROM,To" + EDGES[3:],
    "numbered names": "Node 1,Node 2" + EDGES[3:],
    "lettered names": "Station A,Station B" + EDGES[3:],
    "a title": "Valley lines, 2016\n\n" + EDGES,
    "a title and no header": "Valley lines\n" + EDGES[4:],
    "extra columns": "km;to;from\n1,5;007;NA\n2,5;Zürich;007\nTotal;;",
    "an edge list": "# by stop, in order\nNA 007 # first\n007\tZürich\n",
    "weights": "NA 007 1.5\n007 Zürich 2\n",
    "networkx attributes": "NA 007 {'a': 1, 'b': 2}\n007 Zürich {'a': 1, 'b': 2}\n",
    "a commented header": "# u,v" + EDGES[3:],
    "a code fence": f"```csv\n{EDGES}```\n",
    "json": '[["NA", "007"], ["007", "Zürich"]]',
}


@pytest.fixture
def read(save):
    return lambda buyers, **options: read_instance(
        save("edges.csv", EDGES), save("buyers.csv", buyers), **options
    )


@pytest.mark.parametrize("form", SAME_BUYERS)
def test_buyers_read_the_same(read, form):
    assert read(SAME_BUYERS[form]) == INSTANCE


@pytest.mark.parametrize("form", SAME_EDGES)
def test_edges_read_the_same(save, form):
    assert read_instance(save("e.csv", SAME_EDGES[form]), save("b.csv", BUYERS)) == INSTANCE


def test_notices_say_what_was_used_and_skipped(read):
    notices = said(read("Demand\nOrigin,To,Fare,Liczba\n" + ROWS + "Total,,,1202"))
    assert 'used columns "Origin" as source, "To" as target, "Fare" as budget' in notices
    assert 'ignored "Liczba". Each row is one buyer, unless you give --columns count=' in notices
    assert 'line 1: skipped 1 row above the table: "Demand"' in notices
    assert 'line 5: skipped 1 row below the table: "Total, 1202"' in notices


@pytest.mark.parametrize(
    ("text", "option", "settled"),
    [
        ("from,to,fare,price,trips\nNA,007,0,3.6,1200", "--columns budget=", {"budget": "PRICE"}),
        ("a,b,c,d\nNA,007,3.6,1200", "budget=NAME", {"budget": "c", "count": "d"}),
        ("a,b,c,d\nNA,007,3.6,1200", "budget=NAME", {"budget": 3, "count": 4}),
        ("NA,007,9,3.6,1200", "no header.*--columns", {"budget": 4, "count": 5}),
    ],
)
def test_unclear_columns_name_the_option_that_settles_them(read, text, option, settled):
    with pytest.raises(InputError, match=option):
        read(text)
    assert read(text, columns=settled).buyers == INSTANCE.buyers[:1]


@pytest.mark.parametrize(
    ("row", "point", "comma"),
    [
        ("NA;007;1.234", "1.234", 1234),
        ("NA;007;1,234", 1234, "1.234"),
        ("NA\t007\t1,234", 1234, "1.234"),
    ],
)
def test_an_unclear_decimal_mark_names_the_option_that_settles_it(read, row, point, comma):
    with pytest.raises(InputError, match=r"line 1.*--decimal"):
        read(row)
    assert read(row, decimal="point").buyers[0].budget == Fraction(point)
    assert read(row, decimal="comma").buyers[0].budget == Fraction(comma)


def test_a_comma_separated_file_has_decimal_points_and_says_so_if_in_doubt(read):
    plain, grouped = read("NA,007,1.234"), read('NA,007,"1,234"')
    assert (plain.buyers[0].budget, grouped.buyers[0].budget) == (Fraction("1.234"), 1234)
    assert "--decimal" not in said(plain)
    assert "--decimal comma" in said(grouped)


def test_a_dash_is_zero_with_a_notice(read):
    instance = read("NA,007,$3,-\nNA,007, $ -  ,2")
    assert [(b.budget, b.count) for b in instance.buyers] == [(3, 0), (0, 2)]
    assert "dash" in said(instance)


def test_counts_can_be_switched_off(read):
    assert read(HEADER + "\nNA,007,3,", columns={"count": ""}).buyers[0].count == 1


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("NA,Zurich,1,1", 'line 2: no vertex "Zurich" in edges.csv. Did you mean "Zürich"'),
        ("NA,7,1,1", 'no vertex "7"'),
        ("NA,007,3,60,5", "line 2: more cells than the header"),
        ("NA,007,,5", "line 2: no budget"),
        ("NA,007,50¢,1", "is not a number"),
        ("NA,007,3,1\nNA", "line 3: no target"),
        ("NA,007,3,1\n,007,3,1", "line 3: no source"),
        ("Total,,3,1\nNA,007,3,1", "line 2: no target"),
        ("NA,007,−3,1", 'line 2, budget: "-3" is negative'),
        ("NA,007,NaN,1", "not a finite number"),
        ("NA,007,1e999999999,1", "exponent"),
        (f"NA,007,{'9' * 20_000},1", "at most 10,000 digits"),
        ("NA,007,10²,1", "not a number"),
        ("NA,007,5%,1", "not a number"),
        ('NA,007,"1,23,4",1', "not a number"),
        ("NA,007,$3,1\nNA,007,€3,1", "line 3.*currency"),
        ('NA,007,3.5,1\nNA,007,"3,5",1', "line 3.*different decimal marks"),
        ('NA,007,3,1\n"NA,007,3,1\nNA,007,3,1', "line 3: a quotation mark is not closed"),
    ],
    ids=lambda value: value[:25],
)
def test_a_bad_row_gets_its_line_and_cause(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(f"{HEADER}\n{rows}\n")


def test_a_bad_first_row_is_not_taken_for_a_header(read):
    with pytest.raises(InputError, match="line 1, budget"):
        read("NA,007,n/a\nNA,007,3")


def test_a_header_alone_means_no_buyers(read):
    assert read(HEADER).buyers == ()


def test_names_may_hold_separators_or_look_like_notes(save):
    text = 'u,v\n"Portland, OR",a;b\n#1,Total\nTotal,-5\n'
    expected = [("Portland, OR", "a;b"), ("#1", "Total"), ("Total", "-5")]
    assert edges_of(read_instance(save("e.csv", text))) == expected
    tabbed = "Portland, OR\tSalem, OR\n"
    assert edges_of(read_instance(save("e.tsv", tabbed))) == [("Portland, OR", "Salem, OR")]


def test_a_header_that_could_be_an_edge_is_announced_and_can_be_overruled(save):
    path = save("e.csv", "u,v\nv,w\n")
    assert "--no-header" in said(read_instance(path))
    assert edges_of(read_instance(path, header=False)) == [("u", "v"), ("v", "w")]


@pytest.mark.parametrize("top", ["skąd dokąd", "3 2"])
def test_an_edge_that_could_be_a_header_is_announced_and_can_be_overruled(save, top):
    path = save("e.txt", f"{top}\nx 2\n2 y\n")
    assert "--header" in said(read_instance(path))
    assert edges_of(read_instance(path, header=True)) == [("x", "2"), ("2", "y")]


def test_an_edge_from_u_to_v_further_down_is_an_edge(save):
    assert len(read_instance(save("e.csv", "s,u\nu,v\nv,t\n")).edges) == 3


def test_unknown_words_above_numbered_vertices_are_a_header(save):
    instance = read_instance(save("e.csv", "i,j\n1,2\n2,3\n"))
    assert edges_of(instance) == [("1", "2"), ("2", "3")]
    assert "--no-header" in said(instance)


@pytest.mark.parametrize(
    "text", ["New York Boston\n", "0 1 2\n1 3\n", "u,v\n,A\n,B\n", "u,v\nA,B\nB;C", "A\nB\n"]
)
def test_what_is_no_list_of_edges_is_refused(save, text):
    with pytest.raises(InputError, match=r"e.txt, line \d"):
        read_instance(save("e.txt", text))


def test_names_that_look_alike_get_a_notice(save):
    assert '"Mill" and "mill" look alike' in said(read_instance(save("e.csv", "A,Mill\nmill,B")))


def test_a_table_may_space_a_name_otherwise(save):
    edges, buyers = save("e.csv", "Old Town,New\u00a0Quay"), "Old\u00a0Town,New Quay,1"
    assert len(read_instance(edges, save("b.csv", buyers)).buyers) == 1


def test_a_repeated_edge_is_one_edge_with_one_price(save):
    instance = read_instance(save("e.csv", "NA,007\n007,NA\n007,Zürich"))
    assert edges_of(instance) == PAIRS
    assert "1 repeated edge merged with the first listing, starting at e.csv, line 2" in said(
        instance
    )
    assert read_prices(save("p.json", "[1, 2]"), instance) == (1, 2)


@pytest.mark.parametrize(
    "text",
    [
        "u,v,price\nNA,007,1.5\n007,Zürich,0\n",
        "Tolls\nToll;To;From\n-;007;Zürich\n1,50 €;NA;007\n",
        "NA 007 3/2\nZürich 007 0\n",
        "price\n1.5\n0\n",
        "1.5\n0\n",
    ],
)
def test_prices_read_the_same(save, text):
    assert read_prices(save("p.txt", text), INSTANCE) == (Fraction(3, 2), 0)


def test_columns_chosen_for_the_edges_do_not_disturb_a_table_of_prices(save):
    path = save("p.csv", "u,v,price\nNA,007,1\n007,Zürich,2\n")
    assert read_prices(path, INSTANCE, columns={"u": "skąd", "v": 3}) == (1, 2)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("NA,007,1", 'no price for edge "007" - "Zürich"'),
        ("Na,007,1", 'Did you mean "NA"'),
        ("NA,Zürich,1", "line 2: the network has no edge"),
        ("NA,007,1\n007,NA,2", "line 3.*already has the price 1"),
    ],
)
def test_prices_must_match_the_edges(save, rows, message):
    with pytest.raises(InputError, match=message):
        read_prices(save("p.csv", "u,v,price\n" + rows), INSTANCE)


def test_numbered_vertices_may_come_back_as_floats(save):
    instance = read_instance(save("e.csv", "1,2"), save("b.csv", "from,to,fare\n1.0,2.0,3"))
    assert (instance.buyers[0].source, instance.buyers[0].target) == (0, 1)


def test_a_row_past_the_limit_on_columns_is_refused(read):
    with pytest.raises(InputError, match="line 2: a table may have at most 16,384 columns"):
        read(HEADER + "\n" + "1," * 20_000)
