"""A file that cannot be read gets status 2, and a message that names the place."""

import json

import pytest

import cactoll
from tests.verifier import support
from tests.verifier.support import needs_verifier, run_verifier, verify_files

pytestmark = needs_verifier

BUYER = {"source": "A", "target": "é𝔸", "budget": "2", "count": "1"}
INSTANCE = {"edges": [["A", "é𝔸"]], "buyers": [BUYER]}
CERTIFICATE = {"format": "cactoll-certificate/1", "prices": ["2"], "revenue": "2"}


@pytest.fixture
def verify(save):
    def run(instance=INSTANCE, certificate=CERTIFICATE):
        texts = (json.dumps(x) if isinstance(x, dict) else x for x in (instance, certificate))
        return verify_files(*map(save, ("i.json", "c.json"), texts))

    return run


@pytest.mark.parametrize("price", ["2", "2.0", "0.2e1", '"4/2"', '" 4 / 2 "', '"+20E-1"', '"2."'])
def test_a_number_may_be_written_in_any_exact_way(verify, price):
    assert verify(certificate=json.dumps(CERTIFICATE).replace('["2"]', f"[{price}]"))["optimal"]


def test_names_may_be_escaped_or_not_and_unknown_keys_of_a_certificate_are_ignored(verify):
    prices = [{"u": "é𝔸", "v": "A", "price": 2, "remark": None}]
    document = CERTIFICATE | {"prices": prices, "provenance": [{}], "upper_bound": None}
    text = "\ufeff" + json.dumps(document, ensure_ascii=False, indent=1).replace("\n", "\r\n")
    assert verify(certificate=text)["status"] == 0


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "line 1: not valid JSON: it ends too soon"),
        ("{}\n{}", "line 2: not valid JSON: more follows"),
        ('{"revenue": 1, "revenue": 2}', 'the key "revenue" twice'),
        ('{"revenue": NaN}', "expected a value"),
        ('"\\ud800"', "surrogate"),
        (b'"\xff"', "not UTF-8"),
        pytest.param("[" * 10**6, "nested at most 100", id="deep"),
        pytest.param("9" * 10**6, "at most 10000 digits", id="long"),
        ("[]", "expected an object, found a list"),
        (INSTANCE, '"format" is missing'),
        (CERTIFICATE | {"format": "cactoll-certificate/99"}, "format: expected"),
        (CERTIFICATE | {"revenue": "1e999999999"}, "revenue: expected a number"),
        (CERTIFICATE | {"revenue": "1/0"}, "revenue: expected a number"),
        (CERTIFICATE | {"prices": [True]}, "prices[0]: expected a number, found true"),
        (CERTIFICATE | {"bound_proof": {"knots": [0.5]}}, "bound_proof.knots[0]: expected a whole"),
        (CERTIFICATE | {"bound_proof": {"relations": [{"kind": "chord"}]}}, 'found "chord"'),
        (CERTIFICATE | {"revenue": "\x1b[2J"}, "\\x1b[2J"),
        (
            CERTIFICATE | {"prices": [f"1/{10**4000 + n}" for n in range(3)]},
            "common denominator of the prices",
        ),
    ],
)
def test_a_malformed_certificate(verify, content, message):
    answer = verify(certificate=content)
    assert answer["status"] == 2
    assert answer["reason"].startswith("error: c.json")
    assert message in answer["reason"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"directed": True}, 'the key "directed" is unknown'),
        ({"edges": [{"u": "A", "v": "B", "oneway": True}]}, 'edges[0]: the key "oneway"'),
        ({"edges": [["A", "B", 3]]}, "edges[0]: expected a pair"),
        ({"edges": [{"u": "A", "v": "B", "min_price": 2, "max_price": 1}]}, "above max_price"),
        ({"buyers": [BUYER | {"count": "-1"}]}, "buyers[0].count: expected a number that is not"),
        ({"buyers": [BUYER | {"target": "C"}]}, 'a vertex of the network, found "C"'),
        # `cactoll` would read each of these as another instance.
        ({"edges": [["A", "é𝔸"], ["A", 1.0]]}, "edges[1]: expected text"),
        ({"access_edges": [{"station": "é𝔸", "gate": "A"}]}, "buyers[0]: with"),
        ({"access_edges": [{"station": "A", "gate": "é𝔸"}]}, "buyers[0]: with"),
    ],
)
def test_an_instance_that_convert_would_not_write(verify, change, message):
    answer = verify(INSTANCE | change)
    assert answer["status"] == 2
    assert message in answer["reason"]


@pytest.mark.parametrize("dropped", [["A", "A"], ["é𝔸", "A"]])
def test_an_edge_that_convert_would_drop_needs_a_price(verify, dropped):
    instance = INSTANCE | {"edges": [*INSTANCE["edges"], dropped]}
    answer = verify(instance)
    assert answer["status"] == 1
    assert "`cactoll convert` did not write" in answer["reason"]
    assert verify(instance, CERTIFICATE | {"prices": [2, 2]})["optimal"]


def test_a_buyer_who_goes_nowhere_needs_no_gate():
    rows = [("A", "B", 2), ("C", "C", 1)]
    instance = cactoll.Instance.of([("A", "B"), ("B", "C")], rows, access_charges=True)
    assert support.verify(instance, cactoll.exact(instance).certificate)["optimal"]


@pytest.mark.parametrize(("origins", "status"), [(1, 0), (25_001, 2)])
def test_a_long_path_is_refused_only_if_it_needs_too_many_searches(verify, origins, status):
    buyers = [{"source": v % origins, "target": v + 1, "budget": 1} for v in range(25_001)]
    instance = {"edges": [[v, v + 1] for v in range(40_000)], "buyers": buyers}
    prices = [1] + [0] * 39_999
    answer = verify(instance, CERTIFICATE | {"prices": prices, "revenue": 25_001})
    assert answer["status"] == status
    assert answer.get("optimal") or "too large" in answer["reason"]


def test_revenue_without_a_limit_has_no_bound(verify):
    instance = INSTANCE | {"buyers": [BUYER | {"budget": "unlimited"}]}
    answer = verify(instance, CERTIFICATE | {"upper_bound": "1e1000"})
    assert (answer["status"], answer["revenue"]) == (1, "2")
    assert "no limit" in answer["reason"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "give two files"),
        (("--fast", "a", "b"), "no option --fast"),
        (("absent", "absent"), "absent: there is no such file"),
        ((".", "."), ".: it is not a file"),
        (("huge", "huge"), "at most 512 MiB"),
    ],
)
def test_bad_usage(save, tmp_path, arguments, message):
    with (tmp_path / save("huge", "")).open("wb") as file:
        file.truncate(2**30)
    run = run_verifier(*arguments)
    assert (run.returncode, run.stdout) == (2, "")
    assert message in run.stderr
