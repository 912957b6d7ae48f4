"""Rules of the source that import-linter, which sees packages, leaves open."""

import ast
from collections import defaultdict
from graphlib import TopologicalSorter

import grimp

from tests.support import ROOT

INDEPENDENT = {"reference", "checkers", "bruteforce"}


def test_no_file_imports_in_a_circle():
    graph = grimp.build_graph("cactoll", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # It raises, and names the circle.
    assert order.index("cactoll.model.instance") < order.index("cactoll.api.solve")


def test_no_two_classes_share_a_name_outside_the_independent_packages():
    homes = defaultdict(list)
    for path in (ROOT / "src").rglob("*.py"):
        if (place := path.relative_to(ROOT / "src")).parts[0] not in INDEPENDENT:
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.ClassDef):
                    homes[node.name.lstrip("_")].append(str(place))
    assert homes["Instance"] == ["model/instance.py"]
    assert {name: places for name, places in homes.items() if len(places) > 1} == {}
