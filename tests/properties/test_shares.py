"""Every bound, at every level, against Z3's optimum. Expectations are exact, over all draws."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.properties.runs import runs, small_runs
from tests.properties.shares import LEMMAS
from tests.properties.worst_ratios import worst_share


@pytest.mark.parametrize("name", LEMMAS)
@given(data=st.data())
def test_each_lemma_gives_its_share(name, data):
    lemma = LEMMAS[name]
    share = lemma.worst_share(data.draw(small_runs() if lemma.small else runs()))
    assert share is None or share >= lemma.proved


@pytest.mark.deep
@pytest.mark.parametrize("name", LEMMAS)
def test_steering_towards_the_worst_share_stays_above_the_proved_one(name):
    assert LEMMAS[name].proved <= worst_share(LEMMAS[name]) <= 1
