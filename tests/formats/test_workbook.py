"""xlsx workbooks."""

import zipfile
from datetime import date
from fractions import Fraction

import openpyxl
import pytest

from cactoll import InputError, read_instance
from cactoll.formats.tables import workbook
from tests.formats.samples import EDGES, INSTANCE, PAIRS, edges_of, said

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
    with pytest.raises(InputError, match=r'row 2, budget: "=2\*3" is not a number'):
        read(path)
    edit_sheet(path, b"</f><v />", b"</f><v>6</v>")
    assert read(path).buyers[0].budget == 6


def test_a_fare_that_became_a_date_is_refused(save, read):
    with pytest.raises(InputError, match="not a number"):
        read(save("b.xlsx", {"S": [HEADER, ["NA", "007", date(2016, 6, 3), 1]]}))


def test_entities_are_not_expanded(save, read):
    path = save("b.xlsx", {"S": BUYERS})
    edit_sheet(path, b"<worksheet", b'<!DOCTYPE w [<!ENTITY x "3.6">]><worksheet')
    edit_sheet(path, b"<v>3.6</v>", b"<v>&x;</v>")
    with pytest.raises(InputError, match="not a readable xlsx"):
        read(path)


@pytest.mark.parametrize(("limit", "message"), [("MAX_BYTES", "unpacks"), ("MAX_CELLS", "cells")])
def test_limits_apply_to_the_unpacked_workbook(save, read, monkeypatch, limit, message):
    monkeypatch.setattr(workbook, limit, 10)
    with pytest.raises(InputError, match=message):
        read(save("b.xlsx", {"S": BUYERS}))
