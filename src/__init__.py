"""Tollbooth pricing on a cactus.

The names in `__all__`, and those of `cactoll.grading`, are the public interface. Each is imported
on first use, so that `import cactoll` loads no solver.

pytest loads our plugin in every project. PYTEST_DONT_REWRITE keeps it from warning where this
package was imported before it began.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .adversary.search import worst_case
    from .api.check import check
    from .api.evaluate import evaluate
    from .api.exact import exact
    from .api.explain import explain
    from .api.generate import generate
    from .api.read import read_instance, read_prices
    from .api.report import draw, write_report
    from .api.solve import solve
    from .documents.read import read_certificate
    from .documents.write import write_certificate, write_instance
    from .exporters.result import write_result
    from .grading.grader import grade
    from .model.certificate import Certificate
    from .model.errors import CactollError, InputError, LimitError, NotACactusError
    from .model.evaluation import Evaluation
    from .model.instance import Instance
    from .model.result import Result
    from .model.verdict import CheckReport

__all__ = [
    "CactollError",
    "Certificate",
    "CheckReport",
    "Evaluation",
    "InputError",
    "Instance",
    "LimitError",
    "NotACactusError",
    "Result",
    "check",
    "draw",
    "evaluate",
    "exact",
    "explain",
    "generate",
    "grade",
    "read_certificate",
    "read_instance",
    "read_prices",
    "solve",
    "worst_case",
    "write_certificate",
    "write_instance",
    "write_report",
    "write_result",
]

_HOMES = {
    ".adversary.search": ("worst_case",),
    ".api.check": ("check",),
    ".api.evaluate": ("evaluate",),
    ".api.exact": ("exact",),
    ".api.explain": ("explain",),
    ".api.generate": ("generate",),
    ".api.report": ("draw", "write_report"),
    ".api.solve": ("solve",),
    ".documents.read": ("read_certificate",),
    ".documents.write": ("write_certificate", "write_instance"),
    ".exporters.result": ("write_result",),
    ".api.read": ("read_instance", "read_prices"),
    ".grading.grader": ("grade",),
    ".model.certificate": ("Certificate",),
    ".model.errors": ("CactollError", "InputError", "LimitError", "NotACactusError"),
    ".model.evaluation": ("Evaluation",),
    ".model.instance": ("Instance",),
    ".model.result": ("Result",),
    ".model.verdict": ("CheckReport",),
}

if not TYPE_CHECKING:  # Hidden from type checkers, which would take it to allow any name.

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(home, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
