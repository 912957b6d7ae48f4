"""How long the exact optimisers take.

python -m benchmarks.exact [cacti | networks | steps] [--seeds N] [--time-limit S]
"""

import argparse
from collections.abc import Iterable
from fractions import Fraction
from statistics import median

from benchmarks.harness import measure, print_header, print_row, real_instance
from cactoll.bruteforce.optimise import ENGINES, EngineName, optimise
from cactoll.generators.choices import BUDGET_MODELS, FAMILIES, NETWORK_FAMILIES
from cactoll.generators.networks import family_instance
from cactoll.generators.small import small_instance
from cactoll.model.instance import Instance
from cactoll.model.numbers import format_number
from cactoll.model.problem import Optimum, Problem

SOLVERS: tuple[EngineName, ...] = ("ortools", "z3")
NARROW_MODELS = [model for model in BUDGET_MODELS if model != "wide"]
"""OR-Tools leaves wide budgets to Z3."""


def drawn(edges: int, rows: int, family: str, models: Iterable[str], seeds: int) -> list[Instance]:
    return [
        family_instance(edges, rows, family, model, seed).instance
        for model in models
        for seed in range(seeds)
    ]


def columns(engine: EngineName, size: str = "") -> tuple[str, ...]:
    return f"{ENGINES[engine].title}{size}: median s", "slowest s", "solved"


def timed(
    problems: list[Problem], engine: EngineName, limit: float
) -> tuple[list[Optimum], tuple[str, ...]]:
    """The answers, and the cells under `columns`. A run that is stopped counts as the limit."""
    runs = []
    for problem in problems:
        optimise(Problem(Instance.of([(0, 1)], [(0, 1, 1)])), engine)  # Loading is not timed.
        runs.append(measure(optimise, problem, engine, limit))
    seconds, answers = [run.seconds for run in runs], [run.value for run in runs]
    solved = sum(answer.status == "optimal" for answer in answers)
    return answers, (f"{median(seconds):.2f}", f"{max(seconds):.2f}", f"{solved}/{len(runs)}")


def compare(name: str, problems: list[Problem], limit: float) -> None:
    (first, cells), (second, more) = (timed(problems, engine, limit) for engine in SOLVERS)
    conflicts = sum(
        one.revenue > other.upper_bound or other.revenue > one.upper_bound
        for one, other in zip(first, second, strict=True)
    )
    print_row((name, *cells, *more, conflicts))


def cacti(seeds: int, limit: float) -> None:
    sizes = ", 20 edges and 30 rows", ", 10 and 15"
    print_header("Cacti", *columns("ortools", sizes[0]), *columns("z3", sizes[1]))
    for family in FAMILIES:
        large = list(map(Problem, drawn(20, 30, family, NARROW_MODELS, seeds)))
        small = list(map(Problem, drawn(10, 15, family, BUDGET_MODELS, seeds)))
        print_row((family, *timed(large, "ortools", limit)[1], *timed(small, "z3", limit)[1]))
    print()
    if instance := real_instance("ap68_2007"):
        (answer,), (seconds, *_) = timed([Problem(instance)], "ortools", limit)
        print(f"AP-68 by OR-Tools: {format_number(answer.revenue)}, {answer.status}, {seconds} s")


def networks(seeds: int, limit: float) -> None:
    print_header("10 edges and 10 rows", *columns("ortools"), *columns("z3"), "Conflicts")
    for name, fields in (("any shape", False), ("any shape, with all fields", True)):
        made = (small_instance(10, 10, seed, fields=fields) for seed in range(10 * seeds))
        compare(name, list(map(Problem, made)), limit)
    for family in NETWORK_FAMILIES:
        compare(family, list(map(Problem, drawn(10, 10, family, NARROW_MODELS, 2 * seeds))), limit)


def steps(seeds: int, limit: float) -> None:
    print_header("Step, 8 edges and 8 rows", *columns("ortools"), *columns("z3"), "Conflicts")
    made = [small_instance(8, 8, seed, fields=seed % 2 == 1) for seed in range(10 * seeds)]
    for step in ("1", "0.01"):
        compare(step, [Problem(instance, step=Fraction(step)) for instance in made], limit)


def main() -> None:
    tables = {table.__name__: table for table in (cacti, networks, steps)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", nargs="?", choices=tables, help="all, if none is named")
    parser.add_argument("--seeds", type=int, default=1, help="multiplies the number of instances")
    parser.add_argument("--time-limit", type=float, default=15, help="seconds for each run")
    options = parser.parse_args()
    for name in [options.table] if options.table else tables:
        tables[name](options.seeds, options.time_limit)


if __name__ == "__main__":
    main()
