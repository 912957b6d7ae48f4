"""A workbook's cell is what the spreadsheet shows: its type, format, escapes and formula."""

import zipfile
from datetime import time
from fractions import Fraction

import openpyxl
import pytest

from cactoll import InputError, read_instance, read_prices
from cactoll.importers.workbook import parts
from tests.formats.samples import buyers_of, edges_of, said

HEADER = ["From", "To", "Fare", "Trips"]
SHEET, BOOK, STYLES = "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml"


@pytest.fixture
def book(save):
    """A cell is a value, or a value and its number format. Each edit is (part, old, new)."""
    save("e.csv", "A,B\nB,C")

    def book(rows, *edits):
        workbook = openpyxl.Workbook()
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row, 1):
                value, code = cell if isinstance(cell, tuple) else (cell, "General")
                workbook.active.cell(number, column, value).number_format = code
        workbook.save("b.xlsx")
        with zipfile.ZipFile("b.xlsx") as archive:
            members = {name: archive.read(name).decode() for name in archive.namelist()}
        for part, old, new in edits:
            assert old in members[part]
            members[part] = members[part].replace(old, new, 1)
        with zipfile.ZipFile("b.xlsx", "w") as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        return "b.xlsx"

    return book


@pytest.mark.parametrize(
    ("value", "code", "name"),
    [
        (7, "000_ ", "007"),
        (7, "[Blue]000;[Red]-000;000;@", "007"),
        (1234, "000", "1234"),
        (7, "#00", "07"),
        (7, '"S"000', "S007"),
        (7, r"\S\-00", "S-07"),
        (1207, "00-000", "01-207"),
        (7, '"Zone "General', "Zone 7"),
        (7, '[<10]"0"0;0', "07"),
        (1, '[=1]"North";"South"', "North"),
        (1234, "#,##0.00", "1234"),
        (7, "@", "7"),
        (1.1, "0.00", "1.10"),
        (7.125, "00.0", "07.125"),
        (7, '"R"000', "R007"),
        ("Mill", '@" Lane"', "Mill Lane"),
        ("Mill", '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)', "Mill"),
        (True, "General", "TRUE"),
        ("Z_x00fc_rich_x0020__xD83D__xDE89_", "General", "Zürich 🚉"),
        ("a_x005F_x0020_b", "General", "a_x0020_b"),
        ("a_xD83D_b", "General", "a\ufffdb"),
    ],
)
def test_a_name_is_what_its_cell_shows(book, value, code, name):
    assert edges_of(read_instance(book([["A", (value, code)]]))) == [("A", name)]


def test_a_padded_id_also_finds_the_vertex_that_is_named_by_its_number(book, save):
    path = book([HEADER, [(7, "000"), (12, "000"), 3, 1]])
    assert buyers_of(read_instance(save("n.csv", "7,12"), path)) == [("7", "12", 3, 1)]


@pytest.mark.parametrize(
    "code",
    [
        "0",
        "000",
        '0.0" days"',
        r"0\ \h",
        '0" trips"',
        "[$€-407] #,##0.00",
        "[$-409]0.00",
        "0.00E+00",
        "#,##0.00 USD",
        "# ?/?",
        ";;;",
        "[Red]General",
    ],
)
def test_an_amount_is_the_stored_number_however_it_is_rounded_or_adorned(book, code):
    path = book([HEADER, ["A", "B", (3.456, code), (12, code)]])
    assert buyers_of(read_instance("e.csv", path)) == [("A", "B", Fraction("3.456"), 12)]


@pytest.mark.parametrize(
    ("title", "header", "code", "count", "notice"),
    [
        (None, "Trips (thousands)", "#,##0", 2_500_000_000, "multiplied each count by 1,000"),
        (None, "Trips (thousands)", '#,##0.0,"k";-0,;"-"', 2_500_000, "already shows"),
        (None, "Trips (thousands)", "#,##0,.0", 2_500_000, "already shows"),
        (None, "Trips (millions)", "0.0,,_)", 2_500_000, "already shows"),
        ("Trips in thousands", "Trips", "0,", 2_500_000, "already shows"),
        (None, "Trips", "#,##0,", 2_500_000, "at another scale"),
        (None, "Trips (thousands)", '0"."000', 2_500_000, "already shows"),
        (None, "Trips", r"0\.00", 2_500_000, "at another scale"),
        (None, "Trips", "0%", 2_500_000, "at another scale"),
    ],
)
def test_a_scale_speaks_of_what_is_shown(book, title, header, code, count, notice):
    rows = [[title], [*HEADER[:3], header], ["A", "B", 3, (2_500_000, code)], ["A", "C", 3, 0]]
    instance = read_instance("e.csv", book(rows))
    assert instance.buyers[0].count == count
    assert notice in said(instance)


def test_prices_and_terms_are_scaled_as_counts_are(book):
    instance = read_instance("e.csv")
    path = book([["Price (thousands)"], [(2000, "0,")], [(3000, "0,")]])
    assert read_prices(path, instance) == (2000, 3000)
    path = book([["From", "To", "Max price (thousands)"], ["A", "B", (2000, "0,")]])
    assert read_instance(path).terms[0].max_price == 2000


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ((4000, "0,,"), (5000, "0,,"), 'row 2: the number format "0,," scales'),
        ((4000, "0,"), 5, 'row 2: the number format "0," scales'),
        ((4000, "0,"), "5", 'row 2: the number format "0," scales'),
        ((4000, "[>999]0,;0"), (5, "[>999]0,;0"), "row 2: the number format"),
        ((4, '0"k"'), 5, '"4k" is not a number'),
        ((4, '0.00" €"'), (5, "$0.00"), 'row 3: "\\$ 5" is not in the currency of "€ 4"'),
        ((4, "[$CHF] 0"), "5 EUR", 'row 3: "5 EUR" is not in the currency of "CHF 4"'),
        ((4, r"_-* 0\ _€_-"), (time(0, 5), "h:mm"), "row 3: C3 holds a date or a time"),
        ((4, '0" SGD"'), (5, '0" HKD"'), '"HKD 5" is not in the currency of "SGD 4"'),
        ((40, '0"p"'), (5, "£0.00"), '"£ 5" is not in the currency of "p 40"'),
        ((4, '0" € a trip"'), (5, '0" £/trip"'), '"£ 5" is not in the currency of "€ 4"'),
        (4, (5, '[$-411]ggge"年"'), "row 3: C3 holds a date or a time"),
        (4, (5, "aaaa"), "row 3: C3 holds a date or a time"),
        (4, (5, "[h]:mm"), "row 3: C3 holds a date or a time"),
        (4, "#DIV/0!", 'row 3: C3 holds the error "#DIV/0!"'),
    ],
)
def test_amounts_that_cannot_be_compared_are_refused(book, first, second, message):
    rows = [["From", "To", "Fare (thousands)"], ["A", "B", first], ["A", "C", second]]
    with pytest.raises(InputError, match=message):
        read_instance("e.csv", book(rows))


@pytest.mark.parametrize(("code", "sign"), [("EUR", "€"), ("PLN", "zł"), ("CHF", "Fr.")])
def test_one_currency_may_have_several_spellings(book, code, sign):
    rows = [
        ["A", "B", (4, f"[${code}] 0")],
        ["A", "C", (5, f'0 "{sign}"')],
        ["B", "C", f"6 {sign}"],
    ]
    assert [buyer.budget for buyer in read_instance("e.csv", book(rows)).buyers] == [4, 5, 6]


@pytest.mark.parametrize("number", [14, 27, 36, 50, 58, 71, 81])
def test_a_built_in_date_of_any_language_is_no_vertex(book, number):
    edit = STYLES, '<xf numFmtId="2"', f'<xf numFmtId="{number}"'
    with pytest.raises(InputError, match="row 1: B1 holds a date"):
        read_instance(book([["A", (46085, "0.00")], ["A", "C"]], edit))


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ('<c r="C2" t="e"><v>#BEZUG!</v></c>', "the error"),
        ('<c r="C2" t="d"><v>2026-03-04</v></c>', "a date"),
        ('<c r="C2" t="str"><f>D9</f></c>', "the formula"),
        ('<c r="C2" t="str"><f>D9</f><v></v></c>', "the formula"),
        ('<c r="C2"><f t="shared" si="0"/><v>0</v></c>', "the formula"),
    ],
)
def test_a_cell_without_a_value_is_refused_only_where_it_is_read(book, cell, message):
    edit = SHEET, '<c r="C2" t="n"><v>9</v></c>', cell
    with pytest.raises(InputError, match=f"row 2: C2 holds {message}"):
        read_instance("e.csv", budgets=book([[None, "B", "C"], ["A", 2, 9]], edit))
    with pytest.raises(InputError, match=f"row 2: C2 holds {message}"):
        read_instance(book([["u", "v", "fixed_cost"], ["A", "B", 9]], edit))
    assert read_instance(book([["u", "v", "remark"], ["A", "B", 9]], edit)).is_plain


def test_the_built_in_accounting_format_leaves_text_as_it_is(book):
    rows = [["From", "To", ("Fare", "0.00")], ["A", "B", (3, "0.00")]]
    path = book(rows, (STYLES, '<xf numFmtId="2"', '<xf numFmtId="44"'))
    assert 'as target, "Fare" as budget' in said(read_instance("e.csv", path))


@pytest.mark.parametrize("index", [1, 3])
def test_a_row_of_uncalculated_formulas_is_no_row_of_units_or_footnote(book, index):
    rows = [HEADER, ["A", "B", 2, 5], ["A", "C", 3, 5]]
    rows.insert(index, ["=F1 & F2", "=G1", "=H1", "=I1"])
    with pytest.raises(InputError, match=f"A{index + 1} holds the formula"):
        read_instance("e.csv", book(rows))


def test_uncalculated_totals_do_no_harm(book):
    rows = [[None, "B", "C", "Total"], ["A", 2, 9, "=B2+C2"], ["Total", "=B2", "=C2", "=D2"]]
    assert [b.budget for b in read_instance("e.csv", budgets=book(rows)).buyers] == [2, 9]


def test_a_saved_zero_counts_where_something_shows_that_it_was_calculated(book):
    rows = [HEADER, ["A", "B", "=1-1", 5], ["A", "C", "=1+1", 5]]
    zero, two = ((SHEET, "</f><v />", f"</f><v>{value}</v>") for value in (0, 2))
    instance = read_instance("e.csv", book(rows, zero, two))
    assert [buyer.budget for buyer in instance.buyers] == [0, 2]
    assert "marks them as not yet calculated" in said(instance)
    instance = read_instance("e.csv", book(rows[:2], zero, (BOOK, 'fullCalcOnLoad="1"', "")))
    assert instance.buyers[0].budget == 0
    assert "calculated" not in said(instance)


@pytest.mark.parametrize(
    ("old", "new", "notice"),
    [
        ('<row r="2"', '<row r="2" hidden="true"', "row 2: the sheet hides 1 row"),
        ('<row r="2"', '<row r="2" ht="0" customHeight="1"', "row 2: the sheet hides 1 row"),
        ('<row r="2"', '<row r="2" hidden="0"', None),
        ("</sheetData>", '<row r="9" hidden="1"/></sheetData>', None),
        ("<sheetData>", '<cols><col min="4" max="9" hidden="1"/></cols><sheetData>', "too: D"),
        ("<sheetData>", '<cols><col min="5" max="9" hidden="1"/></cols><sheetData>', None),
    ],
)
def test_hidden_values_are_read_with_a_notice(book, old, new, notice):
    instance = read_instance("e.csv", book([HEADER, ["A", "B", 3, 5]], (SHEET, old, new)))
    assert buyers_of(instance) == [("A", "B", 3, 5)]
    assert notice in said(instance) if notice else "hid" not in said(instance)


@pytest.mark.parametrize("row", ['<row r="{0}" s="0"/>', '<row r="{0}"><c r="XFD{0}"/></row>'])
def test_rows_that_only_have_a_style_count_toward_no_limit(book, monkeypatch, row):
    monkeypatch.setattr(parts, "MAX_CELLS", 100)
    monkeypatch.setattr(parts, "MAX_IDLE", 1000)
    rows = "".join(map(row.format, range(9, 3000)))
    assert read_instance(book([["A", "B"]], (SHEET, "</sheetData>", f"{rows}</sheetData>"))).edges


@pytest.mark.parametrize(("flag", "date"), [("0", "2026-03-04"), ("1", "2030-03-05")])
def test_a_date_is_quoted_by_the_calendar_of_its_workbook(book, flag, date):
    edit = BOOK, "<workbookPr", f'<workbookPr date1904="{flag}"'
    with pytest.raises(InputError, match=date):
        read_instance(book([["A", (46085, "d-mmm")]], edit))
