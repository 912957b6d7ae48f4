"""The pytest plugin: a test that takes `cactoll_case` runs once for each case of a suite.

pytest loads this module in every project that has cactoll installed. So it imports the rest of
cactoll only once such a test is collected, and evaluates no annotation, since pytest 6 lacks
their names. PYTEST_DONT_REWRITE keeps pytest from warning where this was imported before it began.
"""

from __future__ import annotations

from functools import partial

import pytest

from .choices import SUITES


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("cactoll")
    group.addoption("--cactoll-suite", choices=SUITES, help="the suite behind cactoll_case")
    group.addoption("--cactoll-seed", type=int, metavar="N", help="draw fresh cases from this seed")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        "cactoll(suite='quick', seed=None, families=(), task=None): the cases behind cactoll_case",
    )


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if "cactoll_case" not in metafunc.fixturenames:
        return
    from ..model.errors import CactollError
    from .suite.loading import load_suite
    from .tasks.loading import load_task

    marker = metafunc.definition.get_closest_marker("cactoll")
    try:
        chosen = _choice(*marker.args, **marker.kwargs) if marker else _choice()
        suite, seed, families, task = chosen
        suite = metafunc.config.getoption("cactoll_suite") or suite
        if (given := metafunc.config.getoption("cactoll_seed")) is not None:
            seed = given
        load = load_suite if task is None else partial(load_task, task)
        cases = load(suite, seed=seed, families=families)
    except (CactollError, TypeError) as error:
        pytest.fail(f"{metafunc.definition.name}, the cactoll marker: {error}", pytrace=False)
    metafunc.parametrize("cactoll_case", cases, ids=[case.name for case in cases])


def _choice(
    suite: str = "quick",
    seed: int | None = None,
    families: tuple[str, ...] = (),
    task: str | None = None,
) -> tuple[str, int | None, tuple[str, ...], str | None]:
    return suite, seed, families, task
