"""The summaries and tables with which an analyst finishes a study."""

import csv
import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

import cactoll
from cactoll.api import solve as solving
from cactoll.api import study as studies
from cactoll.cli.main import main
from tests.support import ROOT

# The bridge saves 10.006, and its toll is exactly that. Drivers to C have no use for it.
ROADS = "u,v,fixed_cost,max_price\nA,B,1,\nA,C,5,0\nC,B,6.006,0\n"
DRIVERS = "from,to,budget,count\nA,B,unlimited,100\nA,C,unlimited,300\n"
LINE = "u,v\nA,B\nB,C\n"
RIDERS = "from,to,fare,trips\nA,B,2,30\nB,C,2,10\nA,C,3,10\n"
NAMES = [
    "=1+1",
    "007",
    "@SUM(A1)",
    "1/2",
    "#N/A",
    "#1",
    "'q",
    " pad",
    "a_x000D_b",
    "bell\a",
    "TRUE",
]


def run(*arguments):
    return CliRunner().invoke(main, list(arguments), catch_exceptions=False)


@pytest.fixture
def evaluate(save):
    def with_files(edges, buyers, prices, *options):
        files = save("e.csv", edges), save("b.csv", buyers)
        return run("evaluate", *files, "--prices", save("p.csv", "u,v,price\n" + prices), *options)

    return with_files


def test_a_toll_on_a_tie_is_warned_of_with_a_cure_that_works(evaluate):
    summary = evaluate(ROADS, DRIVERS, "A,B,10.006").stdout
    assert "to the nearest 0.01, these prices earn 0 (100% less)" in summary
    assert "by 0.01 each, these prices earn 0 (100% less)" in summary
    assert "--step 0.01" in summary
    assert "a discount of 0.1% and round down to 0.01.\n  Those prices earn 999 (0.2% " in summary
    cured = evaluate(ROADS, DRIVERS, "A,B,9.99").stdout
    assert cured.endswith("revenue  999\n")


def test_json_gives_the_trials_exactly(evaluate):
    document = json.loads(evaluate(ROADS, DRIVERS, "A,B,10.004", "--json").stdout)
    discount = {"share": "0.001", "revenue": "999", "raised": "1000"}
    expected = {"unit": "0.01", "rounded": "1000", "raised": "0", "discount": discount}
    assert document["sensitivity"] == expected


def test_solve_and_exact_print_and_save_the_same_figures(save):
    files = save("e.csv", ROADS), save("b.csv", DRIVERS)
    for command in ("solve", "exact"):
        printed = json.loads(run(command, *files, "--json", "-o", "r.json").stdout)
        assert printed == json.loads(Path("r.json").read_text())
        assert (printed["totals"]["paying"], printed["sensitivity"]["rounded"]) == ("100", "0")


@pytest.mark.parametrize(("lost", "warned"), [("1", False), ("1.01", True)])
def test_only_a_loss_of_over_one_percent_is_mentioned(evaluate, lost, warned):
    # The rise of 0.01 on 1.00 brings in 1% more from those who stay.
    staying = Fraction(99 * 100) / 101 + 1 - Fraction(lost)
    buyers = f"from,to,budget,count\nA,B,9,{staying}\nA,B,1,{100 - staying}\n"
    assert ("Raised" in evaluate("u,v\nA,B\n", buyers, "A,B,1").stdout) is warned


def test_prices_that_are_all_under_a_cent_are_tried_on_a_finer_unit(evaluate):
    summary = evaluate("u,v\nA,B\n", "from,to,fare\nA,B,0.004\n", "A,B,0.004").stdout
    assert "Raised by 0.0001 each" in summary
    assert "Rounded" not in summary


def test_a_trial_stays_within_the_limits(evaluate):
    summary = evaluate(ROADS, DRIVERS, "A,B,10.006", "--max-price", "10.006").stdout
    assert summary.endswith("revenue  1000.6\n")


def test_a_time_limit_leaves_out_trials_that_would_overrun_it(save, monkeypatch):
    monkeypatch.setattr(studies, "HURRIED_WORK", 1)
    solve = "solve", save("e.csv", ROADS), save("b.csv", DRIVERS), "--method=uniform"
    assert "no time to try" in run(*solve, "--time-limit=9").stdout
    assert "Raised" in run(*solve).stdout


def test_a_toll_road_summary_shows_the_tolls_and_who_pays(save):
    drivers = DRIVERS.replace(",100", ",100.0000000000000000000001")
    summary = run("solve", save("e.csv", ROADS), save("b.csv", drivers), "--method=uniform").stdout
    assert summary.splitlines()[1:3] == ["A  B  10.006  fixed_cost 1", "not shown: 2 free roads"]
    assert "revenue      about 1000.6\n" in summary
    assert "about 100 of about 400 trips (25.0%) pay a toll" in summary
    assert "budgets" not in summary


def test_one_command_takes_tntp_files_to_a_checked_result():
    files = (str(ROOT / "examples" / "estuary" / name) for name in ("net.tntp", "trips.tntp"))
    options = "--tolls=type=2", "--value-of-time=0.25", "--method=uniform", "--check", "--json"
    document = json.loads(run("solve", *files, *options).stdout)
    assert document["check"]["complete"]
    assert f"these prices earn {document['revenue']}" in document["check"]["conclusion"]


def test_checking_exposes_a_solver_that_overstates_its_revenue(save, monkeypatch):
    def boastful(instance, solve=solving.solve, **options):
        result = solve(instance, **options)
        return replace(result, certificate=replace(result.certificate, revenue=result.revenue + 1))

    monkeypatch.setattr(solving, "solve", boastful)
    done = run("solve", save("e.csv", LINE), save("b.csv", RIDERS), "--method=uniform", "--check")
    assert done.exit_code == 1
    assert "the check revenue failed" in done.stderr


def test_solve_never_earns_less_than_its_start_even_with_no_time(save):
    # One price on both edges earns at most 1100, and these earn 1900.
    riders = "from,to,fare,trips\nA,B,9,100\nB,C,1,1000\n"
    solve = "solve", save("e.csv", LINE), save("b.csv", riders), "--time-limit=1e-9", "--json"
    done = run(*solve, "--start", save("p.csv", "u,v,price\nA,B,9\nB,C,1\n"))
    assert json.loads(done.stdout)["revenue"] == "1900"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--method=uniform"], "cannot begin from given prices"),
        (["--step=2"], 'edge "A" - "B", is no multiple'),
        (["--max-price=5"], 'above the max_price of edge "A" - "B"'),
        (["-o", "p.csv"], "would replace a file that is read as input"),
    ],
)
def test_a_start_that_cannot_be_kept_is_refused(save, options, message):
    start = save("p.csv", "u,v,price\nA,B,9\nB,C,2\n")
    done = run("solve", save("e.csv", LINE), save("b.csv", RIDERS), "--start", start, *options)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_revenue_and_trips_are_shares_of_the_budgets(evaluate):
    summary = evaluate(LINE, RIDERS, "A,B,2\nB,C,2").stdout
    assert "40 of 50 trips (80.0%)" in summary
    assert "110 in all, and the revenue is 72.7% of that" in summary
    totals = json.loads(evaluate(LINE, RIDERS, "A,B,2\nB,C,2", "--json").stdout)["totals"]
    assert (totals["revenue_share"], totals["trip_share"]) == ("8/11", "0.8")


def test_with_an_elasticity_today_is_the_rows_as_given(evaluate):
    riders = "from,to,fare,trips\nA,B,10,100\n"
    summary = evaluate("u,v\nA,B\n", riders, "A,B,15", "--elasticity", "-0.5").stdout
    assert "75, against 100 trips today (75.0%)" in summary
    assert "the revenue is 112.5% of today's" in summary


def test_with_an_elasticity_those_who_pay_a_toll_are_a_share_of_those_who_travel(evaluate):
    # At a third of today's fare 130 cross, by the steps, and the free road draws 150.
    drivers = "from,to,fare,trips\nA,B,9,100\nB,C,9,100\n"
    roads = "u,v,max_price\nA,B,\nB,C,0\n"
    summary = evaluate(roads, drivers, "A,B,3", "--elasticity", "-0.5").stdout
    assert "280, against 200 trips today (140.0%)" in summary
    assert "130 of 280 trips (46.4%) pay a toll" in summary


def test_the_summary_says_what_the_steps_cost_these_prices(evaluate):
    # At 15.5 the line has 72.5 riders, and the steps only the 70 who would pay 16.
    riders = "from,to,fare,trips\nA,B,10,100\n"
    summary = evaluate("u,v\nA,B\n", riders, "A,B,15.5", "--elasticity", "-0.5").stdout
    assert "revenue  1085\n" in summary
    assert "straight lines themselves,\nthese prices earn 1123.75 (3.6% more)" in summary


def test_the_table_has_a_row_for_each_buyer_row(evaluate):
    prices = "A,B,1\nB,C,4/3\nA,A,0.5\nB,B,0\nC,C,0.5"
    for name in ("t.csv", "t.xlsx"):
        assert evaluate(LINE, RIDERS, prices, "--access-charges", "-o", name).exit_code == 0
    assert Path("t.csv").read_text().splitlines() == [
        "source,target,budget,count,cost,buys,revenue,path",
        "A,B,2,30,1.5,true,45,A > B",
        "B,C,2,10,11/6,true,55/3,B > C",
        "A,C,3,10,10/3,false,0,",
    ]
    rows = list(openpyxl.load_workbook("t.xlsx").active.values)
    assert rows[1] == ("A", "B", 2, 30, 1.5, True, 45, "A > B")
    assert rows[2][6] == pytest.approx(55 / 3, rel=1e-14)


def test_the_table_tells_parallel_edges_apart(save):
    files = save("e.csv", "u,v,fixed_cost\nA,B,5\nA,B,1\n"), save("b.csv", "from,to,fare\nB,A,9\n")
    run("evaluate", *files, "--prices", save("p.json", "[1, 1]"), "-o", "t.csv")
    (row,) = csv.DictReader(Path("t.csv").read_text().splitlines())
    assert (row["path"], row["edges"]) == ("B > A", "1")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "t.json"], "Use one of .csv, .tsv, .xlsx"),
        (["-o", "p.csv"], "would replace a file that is read as input"),
        (["-o", "-", "--json"], "standard output holds one document"),
    ],
)
def test_a_bad_destination_for_the_table_is_refused(evaluate, options, message):
    done = evaluate(LINE, RIDERS, "A,B,2\nB,C,2", *options)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_a_workbook_of_prices_keeps_names_as_text_and_amounts_exact(save):
    instance = cactoll.Instance.of([("hub", name) for name in NAMES])
    amounts = ["7/3", "0.1234567890123456789", "1e-400", "1.125", "0", *["2.5"] * 6]
    prices, nothing = tuple(map(Fraction, amounts)), Fraction(0)
    cactoll.write_result(cactoll.Result(instance, "best", prices, nothing, nothing), "p.xlsx")
    assert cactoll.read_prices("p.xlsx", instance) == prices
    _, *rows = openpyxl.load_workbook("p.xlsx").active.rows
    assert {row[1].data_type for row in rows} == {"s"}
    assert [row[1].value for row in rows[:4]] == NAMES[:4]
    assert [row[2].data_type for row in rows[:5]] == ["s", "s", "s", "n", "n"]


def test_a_table_too_large_for_a_worksheet_is_refused_and_not_cut(evaluate):
    name = "x" * 20_000
    edges, buyers = f"u,v\n{name}1,{name}2\n", f"from,to,fare\n{name}1,{name}2,1\n"
    done = evaluate(edges, buyers, f"{name}1,{name}2,1", "-o", "t.xlsx")
    assert done.exit_code == 2
    assert "Save this table as .csv" in done.stderr
    assert not Path("t.xlsx").exists()
