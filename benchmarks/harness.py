"""What the benchmarks share: the real networks, measuring, and tables."""

import multiprocessing
import os
import platform
import resource
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

import cactoll

T = TypeVar("T")

DATA = Path(os.environ.get("CACTOLL_DATA", Path(__file__).parents[2] / "shared" / "data"))


@dataclass(frozen=True)
class Measured(Generic[T]):
    value: T
    seconds: float
    cpu_seconds: float
    megabytes: float
    """The process's peak so far, which is the call's own only under `measure_alone`."""


def measure(function: Callable[..., T], *arguments: object, **options: object) -> Measured[T]:
    """Time one call in this process."""
    start, cpu_start = time.perf_counter(), time.process_time()
    value = function(*arguments, **options)
    seconds, cpu_seconds = time.perf_counter() - start, time.process_time() - cpu_start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Measured(
        value, seconds, cpu_seconds, peak / (1e6 if platform.system() == "Darwin" else 1e3)
    )


def measure_alone(function: Callable[..., T], *arguments: object, **options: object) -> Measured[T]:
    """Time one call in a new process, imports included. The call and its value must pickle."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(measure, function, *arguments, **options).result()


def real_instance(name: str) -> cactoll.Instance | None:
    """A network from the folder `DATA`, or None, with a line to say so, if it is absent."""
    folder = DATA / name
    if not folder.is_dir():
        print(f"Skipped {name}: set CACTOLL_DATA to a folder that holds it.")
        return None
    return cactoll.read_instance(folder / "edges.csv", folder / "buyers.csv")


def print_header(*columns: str) -> None:
    """Start a Markdown table. Rows follow one at a time, so that a long run shows its progress."""
    print()
    print_row(columns)
    print("|" + "---|" * len(columns))


def print_row(cells: Sequence[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
