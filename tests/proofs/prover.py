"""Ask Z3 whether a claim follows from its assumptions, for all values of the variables."""

import z3

# Z3's own count of work, which unlike a time-out does not depend on the machine's load.
WORK_LIMIT = 50_000_000


def counterexample(assumptions, claim):
    """Values that meet the assumptions and break the claim, or None if provably there are none."""
    solver = z3.Solver()
    solver.set(rlimit=WORK_LIMIT)
    solver.add(*assumptions, z3.Not(claim))
    answer = solver.check()
    assert answer != z3.unknown, f"Z3 could not decide {claim}: {solver.reason_unknown()}"
    return solver.model() if answer == z3.sat else None


def prove(assumptions, claim, *, too_strong):
    """Prove `claim`, and refute `too_strong`, which also shows that the assumptions can be met."""
    model = counterexample(assumptions, claim)
    assert model is None, f"{claim} fails at {model}"
    assert counterexample(assumptions, too_strong) is not None, f"{too_strong} holds as well"


def least(first, *others):
    for other in others:
        first = z3.If(first <= other, first, other)
    return first


def most(first, *others):
    return -least(-first, *(-other for other in others))


def payment(cost, budget):
    """What one buyer pays when her cheapest path costs `cost`."""
    return z3.If(cost <= budget, cost, 0)
