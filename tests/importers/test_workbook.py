"""xlsx workbooks."""

import zipfile
from datetime import date
from fractions import Fraction
from itertools import pairwise

import openpyxl
import pytest
from openpyxl.utils import get_column_letter

from cactoll import InputError, read_instance
from cactoll.importers import archive
from cactoll.importers.workbook import parts
from tests.formats.samples import EDGES, INSTANCE, PAIRS, buyers_of, edges_of, said

HEADER = ["From", "To", "Fare", "Trips"]
BUYERS = [["Demand"], [], HEADER, ["NA", "007", 3.6, 1200], [" NA ", "Zürich", "1,234.50", 2.0]]


def edit_sheet(path, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    assert old in members[sheet]
    members[sheet] = members[sheet].replace(old, new, 1)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


@pytest.fixture
def read(save):
    return lambda path, **options: read_instance(save("e.csv", EDGES), path, **options)


def test_one_workbook_gives_both_tables_by_their_titles(save):
    path = save("all.xlsx", {"Buyers": BUYERS, "Edges": PAIRS})
    assert read_instance(path, path) == INSTANCE


def test_the_sheet_with_a_fitting_header_is_found_and_named(save, read):
    instance = read(save("b.xlsx", {"About": [["Read me"]], "Empty": [], "Data": BUYERS}))
    assert instance == INSTANCE
    assert 'b.xlsx, sheet "Data": used columns' in said(instance)


def test_two_fitting_sheets_need_the_option(save, read):
    path = save("b.xlsx", {"2015": BUYERS[:4], "2016": BUYERS})
    with pytest.raises(InputError, match=r'"2015", "2016".*--sheet'):
        read(path)
    assert read(path, sheet="2016") == read(path, sheet={"buyers": "2016"}) == INSTANCE
    with pytest.raises(InputError, match='no sheet "2017"'):
        read(path, sheet="2017")


def test_stored_numbers_are_the_decimals_shown_whatever_the_decimal_mark(save, read):
    path = save("b.xlsx", {"S": [HEADER, ["NA", "007", 1.234, 0.1 + 0.2]]})
    (buyer,) = read(path, decimal="comma").buyers
    assert (buyer.budget, buyer.count) == (Fraction("1.234"), Fraction("0.3"))


def test_a_numeric_name_is_plain_text_with_the_zeros_of_its_format(save):
    book = openpyxl.Workbook()
    book.active.append([7, 8.0])
    book.active["A1"].number_format = "000"
    book.save("e.xlsx")
    instance = read_instance("e.xlsx")
    assert edges_of(instance) == [("007", "8")]
    assert {type(label) for label in instance.labels} == {str}


def test_a_formula_needs_its_saved_value(save, read):
    path = save("b.xlsx", {"S": [HEADER, ["NA", "007", "=2*3", 1]]})
    with pytest.raises(InputError, match=r'row 2: C2 holds the formula "=2\*3", which has not'):
        read(path)
    edit_sheet(path, b"</f><v />", b"</f><v>6</v>")
    assert read(path).buyers[0].budget == 6


def test_a_fare_that_became_a_date_is_refused(save, read):
    with pytest.raises(InputError, match="not a number"):
        read(save("b.xlsx", {"S": [HEADER, ["NA", "007", date(2016, 6, 3), 1]]}))


def merged(rows, *ranges):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save("m.xlsx")
    return "m.xlsx"


def test_a_merged_cell_stands_in_each_of_its_rows(read):
    rows = [["Demand"], HEADER, ["NA", "007", 2.5, 5], [None, "Zürich", None, 40], ["Gate counts"]]
    instance = read(merged(rows, "A1:D1", "A3:A4", "C3:C4", "A5:D5"))
    assert buyers_of(instance) == [("NA", "007", 2.5, 5), ("NA", "Zürich", 2.5, 40)]


def test_a_merged_count_is_never_counted_twice(read):
    with pytest.raises(InputError, match="row 3: one count stands in a merged cell"):
        read(merged([HEADER, ["NA", "007", 2, 5], ["NA", "Zürich", 3]], "D2:D3"))
    path = merged([[None, "007", "Zürich"], ["NA", 2]], "B2:C2")
    assert [buyer.budget for buyer in read(None, budgets=path).buyers] == [2, 2]
    with pytest.raises(InputError, match="merged cell"):
        read(None, budgets=path, counts=path)


def test_a_header_that_is_merged_over_its_units_is_no_edge(save):
    rows = [["From", "To", "Length"], [None, None, "km"], *PAIRS]
    assert edges_of(read_instance(merged(rows, "A1:A2", "B1:B2"))) == PAIRS


def test_a_failed_lookup_is_no_vertex(save):
    with pytest.raises(InputError, match='row 2: no vertex in column 2, only the mark "#N/A"'):
        read_instance(save("e.xlsx", {"S": [["A", "B"], ["B", "#N/A"]]}))


def test_text_in_runs_and_cells_without_references_are_read(save):
    path = save("e.xlsx", {"S": [["A", "B"]]})
    runs = b'<c t="inlineStr"><is><r><t>Mi</t></r><r><t>ll</t></r><rPh><t>x</t></rPh></is></c>'
    edit_sheet(path, b"</sheetData>", b"<row>" + runs + b"<c><v>7</v></c></row></sheetData>")
    assert edges_of(read_instance(path)) == [("A", "B"), ("Mill", "7")]


@pytest.mark.parametrize(
    "filler",
    [
        (b"<row>" + b"<c/>" * 99 + b"<c><v>1</v></c></row>") * 101,
        b"<row><c><v>1</v></c></row>" * 700,
        b'<row><c r="XFD9"><v>1</v></c></row>',
    ],
    ids=lambda filler: filler[:25],
)
def test_too_many_cells_are_refused_in_any_shape(save, read, monkeypatch, filler):
    monkeypatch.setattr(parts, "MAX_CELLS", 10_000)
    path = save("b.xlsx", {"S": BUYERS})
    assert read(path) == INSTANCE
    edit_sheet(path, b"</sheetData>", filler + b"</sheetData>")
    with pytest.raises(InputError, match="at most 10,000 cells"):
        read(path)


@pytest.mark.parametrize(
    "filler",
    [
        b"<row>" + b"<c/>" * 2000 + b"</row>",
        b"<row>" + b"<c><v> </v></c>" * 500 + b"</row>",
        b"<row/>" * 1000,
        b'<row><c r="XFD9"><v>1</v></c></row>',
        b'<row a="' + b"x" * 100_000 + b'"/>',
        b"<other/>" * 2000,
        b'</sheetData><mergeCells><mergeCell ref="C4:XFD99"/></mergeCells><sheetData>',
    ],
    ids=lambda filler: filler[:25],
)
def test_too_much_that_holds_nothing_is_refused_in_any_shape(save, read, monkeypatch, filler):
    monkeypatch.setattr(parts, "MAX_IDLE", 1000)
    path = save("b.xlsx", {"S": BUYERS})
    assert read(path) == INSTANCE
    edit_sheet(path, b"</sheetData>", filler + b"</sheetData>")
    with pytest.raises(InputError, match="at most 1,000 cells or other elements"):
        read(path)


def test_values_and_cells_that_only_have_a_style_are_not_idle(save, read, monkeypatch):
    monkeypatch.setattr(parts, "MAX_IDLE", 1000)
    path = save("b.xlsx", {"S": BUYERS})
    styled = "".join(f'<c r="{get_column_letter(c)}9" s="0"/>' for c in range(5, 3000))
    edit_sheet(path, b"</sheetData>", f"<row>{styled}</row></sheetData>".encode())
    assert read(path) == INSTANCE
    monkeypatch.setattr(parts, "MAX_IDLE", 8000)
    rows = [["NA", "007", 1, count] for count in range(1500)]
    assert [b.count for b in read(save("b.xlsx", {"S": rows})).buyers] == list(range(1500))


def test_empty_cells_keep_the_others_in_their_columns(save, read):
    path = save("b.xlsx", {"S": [["From", None, "To", None, None, "Fare"]]})
    row = '<c><v>7</v></c><c r="B2"/><c><v>8</v></c><c r="D2"/><c r="E2"/><c r="F2"><v>5</v></c>'
    edit_sheet(path, b"</sheetData>", f'<row>{row}<c r="G2"/></row></sheetData>'.encode())
    assert buyers_of(read_instance(save("e.csv", "7,8"), path)) == [("7", "8", 5, 1)]


def test_the_shortcuts_change_nothing_that_is_read(save, monkeypatch):
    book = openpyxl.Workbook()
    book.active.append(["From", None, "To", "fixed_cost"])
    names = ["a&b", "<c>", "x]]", "two\nlines", " Zürich ", 7, 2.5, "_x000D_z", "A/B", True]
    for row, (first, second) in enumerate(pairwise(names), 2):
        book.active.append([first, None, second, row / 4 if row % 2 else None])
        book.active.cell(row, 2 + 2 * (row % 3)).number_format = "0.00"
    book.save("e.xlsx")
    instance = read_instance("e.xlsx")
    assert instance.labels[:5] == ("a&b", "<c>", "x]]", "two\nlines", "Zürich")
    monkeypatch.setattr(parts, "simplified", lambda xml: xml)
    assert read_instance("e.xlsx") == instance


def test_sheets_share_the_limit(save, read, monkeypatch):
    monkeypatch.setattr(parts, "MAX_CELLS", 1000)
    sheets = {"S": BUYERS, "T": [[1] * 100] * 5}
    assert read(save("b.xlsx", sheets)) == INSTANCE
    with pytest.raises(InputError, match="at most 1,000 cells"):
        read(save("b.xlsx", sheets | {"U": sheets["T"]}))


def test_entities_are_not_expanded(save, read):
    path = save("b.xlsx", {"S": BUYERS})
    edit_sheet(path, b"<worksheet", b'<!DOCTYPE w [<!ENTITY x "3.6">]><worksheet')
    edit_sheet(path, b"<v>3.6</v>", b"<v>&x;</v>")
    with pytest.raises(InputError, match="not a readable xlsx"):
        read(path)


@pytest.mark.parametrize(
    ("module", "limit", "message"),
    [(archive, "MAX_BYTES", "unpacks"), (parts, "MAX_CELLS", "cells")],
)
def test_limits_apply_to_the_unpacked_workbook(save, read, monkeypatch, module, limit, message):
    monkeypatch.setattr(module, limit, 10)
    with pytest.raises(InputError, match=message):
        read(save("b.xlsx", {"S": BUYERS}))
