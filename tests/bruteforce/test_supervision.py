"""Limits, interrupts and faulty solvers, and the life of the worker process."""

import math
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import cactoll
from cactoll.bruteforce import optimise as supervisor
from cactoll.bruteforce import worker
from cactoll.bruteforce.claims import Finished, Found
from cactoll.bruteforce.optimise import ENGINES, Interrupted, optimise
from cactoll.generators.cacti import random_instance
from cactoll.model.problem import FixedDistance, Problem
from tests.bruteforce.faulty import FAULTS, FLAT, OPTIMUM, PAIR_BOUND, STREAMED, instance_for
from tests.bruteforce.problems import assert_sound, random_problem
from tests.support import ROOT

FAULTY = "tests.bruteforce.faulty"
HANGS = instance_for("hangs")
PATIENCE = 120


def spoil(monkeypatch, engine):
    monkeypatch.setitem(ENGINES, engine, replace(ENGINES[engine], module=FAULTY))


def after_streamed_prices(monkeypatch, action):
    """Act once the hanging engine's last prices are in, so that no test depends on timing."""

    def claims_of(*arguments):
        claims = worker.claims_of(*arguments)
        for claim in claims:
            yield claim
            if claim == Found((130, 20)):
                action(claims)

    monkeypatch.setattr(supervisor, "claims_of", claims_of)


def no_solver_is_running():
    return worker._alive == set(worker._idle)


def run_script(folder, text):
    script = folder / "script.py"
    script.write_text(text)
    options = {"capture_output": True, "text": True, "timeout": PATIENCE, "check": True}
    return subprocess.run([sys.executable, script], cwd=folder, **options)


def test_a_solver_that_hangs_is_killed_at_the_limit(monkeypatch):
    spoil(monkeypatch, "z3")
    answer = optimise(Problem(HANGS), "z3", time_limit=0.5)
    assert (answer.status, answer.upper_bound) == ("limit", PAIR_BOUND)
    assert answer.revenue >= FLAT
    assert no_solver_is_running()
    assert optimise(Problem(HANGS), "enumeration").revenue == OPTIMUM


def test_prices_found_before_the_limit_are_kept(monkeypatch):
    spoil(monkeypatch, "z3")
    late = time.monotonic() + 2 * PATIENCE
    after_streamed_prices(
        monkeypatch, lambda _: monkeypatch.setattr(time, "monotonic", lambda: late)
    )
    answer = optimise(Problem(HANGS), "z3", time_limit=PATIENCE)
    assert (answer.status, answer.revenue) == ("limit", STREAMED)


def test_ctrl_c_kills_the_solver_and_keeps_its_prices(monkeypatch):
    spoil(monkeypatch, "z3")
    after_streamed_prices(monkeypatch, lambda claims: claims.throw(KeyboardInterrupt))
    with pytest.raises(Interrupted) as caught:
        optimise(Problem(HANGS), "z3")
    assert (caught.value.best.status, caught.value.best.revenue) == ("limit", STREAMED)
    result = cactoll.exact(HANGS, engine="z3")
    assert (result.status, result.revenue, result.upper_bound) == ("limit", STREAMED, PAIR_BOUND)
    assert no_solver_is_running()


@pytest.mark.parametrize("fault", FAULTS[1:])
def test_z3_takes_over_from_a_solver_that_lies_or_crashes(monkeypatch, capfd, fault):
    spoil(monkeypatch, "ortools")
    answer = optimise(Problem(instance_for(fault)), "ortools", PATIENCE)
    assert (answer.status, answer.revenue, answer.arithmetic) == ("optimal", OPTIMUM, "exact")
    assert answer.engine == "z3"
    assert answer.notices[0].startswith("Z3 took over from OR-Tools: ")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("fault", FAULTS[1:])
def test_a_faulty_solver_with_no_successor_leaves_the_question_open(monkeypatch, fault):
    spoil(monkeypatch, "z3")
    problem = Problem(instance_for(fault))
    answer = optimise(problem, "z3", PATIENCE)
    assert (answer.status, answer.upper_bound) == ("limit", PAIR_BOUND)
    assert answer.notices[0].startswith("Z3 could not finish: ")
    assert_sound(problem, answer)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_hard_instance_stops_with_a_true_bound(engine):
    planted = random_instance(60, 300, "ring", "planted")
    problem = Problem(planted.instance)
    answer = optimise(problem, engine, time_limit=0.7)
    assert answer.status == "limit"
    assert 0 < answer.revenue < planted.optimum <= answer.upper_bound
    assert_sound(problem, answer)


def test_no_time_gives_the_fallback_if_the_conditions_allow_it():
    assert optimise(Problem(HANGS), time_limit=0).revenue == FLAT
    answer = optimise(Problem(HANGS, {}, (FixedDistance(0, 2, Fraction(1)),)), time_limit=0)
    assert (answer.status, answer.prices, answer.upper_bound) == ("limit", None, PAIR_BOUND)


def test_the_worker_is_reused_and_replaced_if_it_has_died():
    optimise(Problem(HANGS), "enumeration")
    first = worker._idle[-1]
    optimise(Problem(HANGS), "enumeration")
    assert worker._idle[-1] is first
    first.process.kill()
    first.process.wait()
    assert optimise(Problem(HANGS), "enumeration").status == "optimal"


def test_threads_get_their_own_answers():
    problems = [random_problem(seed) for seed in range(12)]
    with ThreadPoolExecutor(3) as pool:
        answers = list(pool.map(optimise, problems, ["enumeration"] * 12))
    assert answers == [optimise(problem, "enumeration") for problem in problems]


def test_a_script_needs_no_main_guard_and_its_neighbours_shadow_nothing(tmp_path):
    for name in ("reference", "bruteforce", "model", "z3", "worker"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('the wrong module')")
    script = "import cactoll\nprint(cactoll.exact([(0, 1)], [(0, 1, 5)], engine='z3').notices)"
    done = run_script(tmp_path, script)
    assert (done.stdout, done.stderr) == ("()\n", "")


def test_a_forked_copy_leaves_the_worker_to_its_owner(tmp_path):
    script = """
import os, cactoll
def ask(budget):
    result = cactoll.exact([(0, 1)], [(0, 1, budget)], engine="enumeration")
    print(result.revenue, *result.notices, flush=True)
ask(1)
if os.fork():
    os.wait()
    ask(3)
else:
    ask(2)
"""
    assert run_script(tmp_path, script).stdout == "1\n2\n3\n"


def has_ended(pid):
    try:
        return "zombie" in Path(f"/proc/{pid}/status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True


reads_proc = pytest.mark.skipif(sys.platform != "linux", reason="looks at processes in /proc")


@reads_proc
def test_an_ended_worker_leaves_no_process_or_thread():
    worker.end_idle_workers()
    threads = threading.active_count()
    optimise(Problem(HANGS), "enumeration")
    (used,) = worker._idle
    worker.end_idle_workers()
    assert [has_ended(process.pid) for process in (used.process, used.guard)] == [True, True]
    assert threading.active_count() <= threads


@reads_proc
@pytest.mark.parametrize("engine", ["ortools", "z3"])
def test_a_solver_leaves_ctrl_c_to_its_caller(engine):
    """A terminal signals the worker and its guard as well as the caller."""
    problem = Problem(random_instance(8, 12, "ring").instance)
    signalled = 0
    for claim in worker.claims_of(ENGINES[engine].module, problem, None, math.inf):
        last, (busy,) = claim, worker._alive - set(worker._idle)
        time.sleep(0.005)  # Lets the solver get back to work.
        for process in (busy.process, busy.guard):
            process.send_signal(signal.SIGINT)
        signalled += 1
    assert signalled > 1
    assert isinstance(last, Finished)
    assert busy.is_alive()


def test_what_an_interpreter_prints_as_it_starts_is_no_answer(monkeypatch, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("print('welcome', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    worker.end_idle_workers()
    assert optimise(Problem(HANGS), "enumeration").status == "optimal"


@reads_proc
def test_a_hanging_solver_does_not_outlive_a_killed_caller():
    script = f"""
import math
from cactoll.bruteforce import worker
from cactoll.model.problem import Problem
from {FAULTY} import instance_for
for claim in worker.claims_of("{FAULTY}", Problem(instance_for("hangs")), None, math.inf):
    print(*(w.process.pid for w in worker._alive), flush=True)
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE
    ) as caller:
        solver = int(caller.stdout.readline())
        time.sleep(0.2)
        assert not has_ended(solver)
        caller.kill()
    give_up = time.monotonic() + PATIENCE
    while not has_ended(solver):
        if time.monotonic() > give_up:
            os.kill(solver, signal.SIGKILL)
            pytest.fail("the solver is still running")
        time.sleep(0.05)
