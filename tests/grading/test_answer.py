import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cactoll
from cactoll.documents.certificate import certificate_document
from cactoll.documents.result import result_document
from cactoll.grading.judging.answer import Answer, printed_answer, printed_json, returned_answer
from cactoll.grading.judging.outcome import Rejection

PATH = cactoll.Instance.of([("a", "b"), ("b", "c")], [("a", "c", 3)])
PRICES = (Fraction(1, 10), Fraction(2))


def records(*rows):
    return [dict(zip(("u", "v", "price"), row, strict=True)) for row in rows]


@pytest.mark.parametrize(
    "prices", [[0.1, 2], ["1/10", "2e0"], records(("c", "b", 2), ("a", "b", "0.1"))]
)
def test_printed_numbers_are_read_as_written(prices):
    output = json.dumps({"prices": prices, "revenue": 2.1, "note": "ignored"}).encode()
    assert printed_answer(output, PATH) == Answer(PRICES, Fraction(21, 10))


@pytest.mark.parametrize(
    "value",
    [
        PRICES,
        np.array([0.1, 2]),
        [Decimal("0.1"), "2"],
        {("b", "a"): 0.1, ("b", "c"): 2},
        {"prices": PRICES},
    ],
)
def test_a_function_may_return_prices_in_any_form(value):
    assert returned_answer(value, PATH) == Answer(PRICES)


def test_results_and_certificates_carry_their_claims():
    result = cactoll.solve(PATH, method="paper")
    whole = Answer(result.prices, result.revenue, result.certificate)
    assert returned_answer(result, PATH) == whole
    assert returned_answer(certificate_document(result.certificate), PATH) == whole
    assert returned_answer(result.certificate, PATH).certificate == result.certificate
    assert returned_answer(result_document(result), PATH) == Answer(result.prices, result.revenue)


@pytest.mark.parametrize(
    "output",
    [
        b"",
        b"\x89PNG\r\n\x00\xff",
        b"\x00" * 9,
        b"[1, 2]",
        b'{"revenue": 1}',
        b'{"prices": {"a": 1}}',
        b'{"prices": [1, 2]} and more',
        b'{"prices": [NaN, 1]}',
        b'{"prices": ["Infinity", 1]}',
        b'{"prices": [1/0, 1]}',
        b'{"prices": ["1/0", 1]}',
        b'{"prices": [true, 1]}',
        b'{"prices": [null, 1]}',
        b'{"prices": [1e999999999, 1]}',
        b'{"prices": [{"u": "a", "v": "b"}, 1]}',
        b'{"prices": [1, 2], "revenue": "much"}',
        b'{"prices": [1, 2], "certificate": 5}',
        b'{"prices": [1, 2], "certificate": {"format": "cactoll-certificate/1"}}',
        pytest.param(b"[" * 100_000, id="deep"),
        pytest.param(b'{"prices": ["1/%s", "1/1%s"]}' % (b"7" * 9000, b"0" * 9000), id="fine"),
    ],
)
def test_unreadable_output_is_malformed(output):
    with pytest.raises(Rejection) as caught:
        printed_answer(output, PATH)
    assert caught.value.verdict == "malformed"


@pytest.mark.parametrize(
    "prices",
    [
        [],
        [1, 2, 3],
        [1, "-1e-30"],
        records(("a", "b", 1)),
        records(("a", "b", 1), ("a", "c", 1)),
        records(("a", "b", 1), ("b", "c", 1), ("b", "a", 2)),
    ],
)
def test_numbers_that_are_no_price_vector_are_invalid(prices):
    with pytest.raises(Rejection) as caught:
        printed_answer(json.dumps({"prices": prices}).encode(), PATH)
    assert caught.value.verdict == "invalid"


@pytest.mark.parametrize("value", [None, 3, "12", [float("nan"), 1], np.ones((2, 2)), np.array(1)])
def test_a_function_that_returns_no_prices_is_malformed(value):
    with pytest.raises(Rejection) as caught:
        returned_answer(value, PATH)
    assert caught.value.verdict == "malformed"


KEYS = st.sampled_from(["prices", "revenue", "certificate", "format", "u", "v", "price"])
JSON = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 3) | st.floats() | st.sampled_from("abc1"),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=6,
)


@given(st.fixed_dictionaries({"prices": st.lists(JSON, max_size=3)}, optional={"revenue": JSON}))
def test_any_document_gives_prices_or_a_verdict(document):
    try:
        outcome = len(printed_answer(json.dumps(document).encode(), PATH).prices)
    except Rejection as rejection:
        outcome = rejection.verdict
    assert outcome in (2, "malformed", "invalid")


@pytest.mark.parametrize(
    ("output", "is_advised"),
    [(b'debug\n{"prices": []}\n', True), (b'{"prices": []}\ndone', True), (b'{\n"a",\n}', False)],
)
def test_stray_lines_are_sent_to_standard_error(output, is_advised):
    with pytest.raises(Rejection) as caught:
        printed_json(output)
    assert ("to standard error" in caught.value.message) == is_advised
