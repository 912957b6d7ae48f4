"""The work budget, on a clock that the tests move."""

import math

import pytest

from cactoll.optimise.budget import Budget, OutOfTime


class FakeClock:
    """Moves by `tick` at each reading."""

    def __init__(self, tick=0.0):
        self.now, self.tick = 100.0, tick

    def __call__(self):
        self.now += self.tick
        return self.now


def test_without_a_time_limit_only_work_counts():
    clock = FakeClock()
    part = Budget.of(None, clock).share(0.5, reserve=3).part(4)
    clock.now += 1e9
    assert (part.used(1), part.is_spent(3.9), part.is_spent(4)) == (0.25, False, True)
    assert part.seconds_left == math.inf


def test_under_a_time_limit_a_part_is_on_the_clock_and_ends_with_the_whole():
    clock = FakeClock()
    whole = Budget.of(10, clock)
    part = whole.part(4)
    clock.now += 1
    assert part.used(1e9) == 0.25
    assert (whole.part(50).size, whole.share(0.5, reserve=1).size) == (9, 4)
    clock.now += 3
    assert (part.expired, whole.expired) == (True, False)
    with pytest.raises(OutOfTime):
        part.check()


def test_work_under_a_time_limit_ends_with_whichever_comes_first():
    clock = FakeClock()
    budget = Budget.of(10, clock).with_work(2)
    clock.now += 5
    assert (budget.used(0.5), budget.used(1.5)) == (0.5, 0.75)


def test_a_stop_ends_every_related_budget_but_an_extended_one_later():
    clock = FakeClock()
    whole = Budget.of(None, clock)
    part, overtime = whole.part(5), whole.extended(1)
    whole.stop()
    assert (part.expired, overtime.expired, whole.interrupted) == (True, False, False)
    clock.now += 1
    assert overtime.expired


def until_expired(budget):
    while not budget.expired:
        pass
    return "best so far"


def test_ctrl_c_lets_the_job_finish_with_what_it_has():
    budget = Budget()

    def press_once():
        if not budget.interrupted:
            raise KeyboardInterrupt

    assert budget.run(lambda: until_expired(budget), press_once) == "best so far"
    assert budget.interrupted


@pytest.mark.parametrize("error", [KeyboardInterrupt, ValueError])
def test_a_second_ctrl_c_or_an_error_in_the_tick_ends_the_job_and_is_raised(error):
    def tick():
        raise error

    budget = Budget()
    with pytest.raises(error):
        budget.run(lambda: until_expired(budget), tick)
