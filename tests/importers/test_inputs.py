"""Small files that were once misread, each with what its format's specification makes of it."""

from fractions import Fraction
from pathlib import Path

import pytest

from cactoll import InputError, read_instance, solve
from tests.formats.samples import said
from tests.support import ROOT

INPUTS = Path(__file__).parent / "inputs"

READ = {
    "gml_nan_term": (135, 'read "NAN" as no max_price'),
    "graphology_key_and_id": (180, "named by their labels"),
    "graphology_undirected": (120, ""),
    "gtfs_blank_agency_id": (150, ""),
    "gtfs_float_parent": (135, 'line 3: took the parent_station "100.0" for "100"'),
    "gtfs_float_zone_id": (180, 'took the origin_id "1" for "1.0"'),
    "gtfs_inner_quotes": (135, "stops.txt, line 3"),
    "gtfs_no_pickup_fare": (200, ""),
    "gtfs_other_agency_fare": (180, ""),
    "gtfs_parent_placeholder_all": (135, 'line 2: the parent_station "0" names no station'),
    "gtfs_parent_placeholder_some": (165, 'line 4: the parent_station "0" names no station'),
    "gtfs_passing_point": (210, 'nobody can board or alight, such as "Signal box"'),
    "gtfs_platform_zones_pooled": (200, ""),
    "gtfs_route_rule_hides_default": (90, "took the cheapest where fares differ"),
    "gtfs_station_zone": (240, 'the zone_id "far" of the station "S3" stands in'),
    "xlsx_escaped_name": (135, ""),
    "xlsx_filtered_rows": (219, "row 3: a filter hides 2 rows"),
    "xlsx_list_as_matrix": (Fraction("142.5"), ""),
    "xlsx_padded_ids": (135, ""),
    "xlsx_side_by_side_counts": (Fraction("37.5"), "apart from the chosen columns"),
    "xlsx_side_by_side_uneven": (Fraction("37.5"), "apart from the chosen columns"),
    "xlsx_styled_last_row": (135, ""),
    "xlsx_thousands_format_list": (138_000, '"#,##0," already shows'),
    "xlsx_thousands_format_matrix": (258_000, '"#,##0," already shows'),
}
"""The revenue of the best uniform price, and part of a notice."""

REFUSED = {
    "gtfs_blank_stop_id": "stop_times.txt, line 3: the stop_id is empty",
    "gtfs_fare_one_end": 'no fare from "Alder" to "Cedar".*--budgets',
    "matrix_header_case": 'line 1: no vertex "qua".*Did you mean "QUA"',
    "xlsx_cjk_date_format": "row 2: C2 holds a date",
    "xlsx_error_as_vertex": 'row 3: B3 holds the error "#CALC!"',
    "xlsx_formula_as_vertex": 'A3 holds the formula "=B2"',
    "xlsx_formula_saved_as_zero": "C2 holds the formula .* has not been calculated",
    "xlsx_two_currency_formats": 'row 3: "£ 2" is not in the currency of "€ 3"',
}

OPTIONS = {
    "graphology_undirected": {"directed": True},
    "xlsx_side_by_side_counts": {"columns": {"source": 5, "target": 6, "count": 7}},
    "xlsx_side_by_side_uneven": {"columns": {"source": 6, "target": 7, "budget": 8, "count": 9}},
}


def read(name):
    files = {path.stem: path for path in (INPUTS / name).iterdir()}
    networks = (files.get(stem) for stem in ("feed", "network", "edges"))
    return read_instance(
        next(filter(None, networks), ROOT / "examples" / "lakeside" / "feed"),
        files.get("buyers"),
        budgets=files.get("fares"),
        counts=files.get("trips", files.get("ridership")),
        **OPTIONS.get(name, {}),
    )


def test_every_input_has_its_outcome():
    assert {path.name for path in INPUTS.iterdir()} == {*READ, *REFUSED}


@pytest.mark.parametrize("name", READ)
def test_an_input_is_read_as_its_specification_says(name):
    (revenue, notice), instance = READ[name], read(name)
    assert solve(instance, method="uniform").revenue == revenue
    assert notice in said(instance)


@pytest.mark.parametrize("name", REFUSED)
def test_an_input_that_has_no_right_reading_is_refused_at_its_fault(name):
    with pytest.raises(InputError, match=REFUSED[name]):
        read(name)
