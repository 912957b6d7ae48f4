"""Small solvers and programs that the grading tests share."""

import sys
import time
from fractions import Fraction
from pathlib import Path

import cactoll
from cactoll.grading import Case
from cactoll.grading.judging.answer import returned_answer
from cactoll.grading.judging.judge import judge
from cactoll.reference.blocks import block_tree
from tests.support import ROOT, numbered

EXAMPLES = ROOT / "examples" / "solvers"

ONE_EDGE = Case("one", "given", numbered([(0, 1)], [(0, 1, 5)]), Fraction(5), (Fraction(5),))


def python(code):
    """The command that runs `code` in a bare interpreter, which starts quickly."""
    return [sys.executable, "-SE", "-c", code]


def example(name):
    return [sys.executable, "-SE", str(EXAMPLES / name)]


def judged(case, answer, min_ratio=None, **options):
    return judge(case, returned_answer(answer, case.instance), min_ratio, **options)


def reproduced(caught):
    """The variables that the code in a failure's message defines."""
    names = {"cactoll": cactoll}
    for line in str(caught.value).partition("To reproduce:\n")[2].splitlines():
        exec(line.strip(), names)
    return names


def free(instance):
    return [0] * len(instance.edges)


def uniform(instance):
    return cactoll.solve(instance, method="uniform").prices


def has_cycle(instance):
    return any(block.is_cycle for block in block_tree(instance).blocks)


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def is_gone(pid):
    """Whether the process has ended. It may linger as a zombie if nobody reaps orphans."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] in "ZX"
    except OSError:
        return True
