"""The faults that can be planted in a source file, each under a name that has no line number."""

import ast
import copy
import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import CodeType

SOURCE = Path("src")
PROBE = "__probe__"

_NEIGHBOUR = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
}
_EXTREMES = {"min": "max", "max": "min"}
_UNTOUCHED_FIELDS = {"annotation", "returns", "decorator_list", "pattern"}
_CONTEXT_WIDTH = 60
_CONSUMERS = {"any", "all", "sum", "min", "max", "map", "filter"}
_SET_TESTS = {"intersection", "isdisjoint", "issuperset"}
_MEANINGS = {
    "first": "__import__('itertools').islice(HOLE, 1)",
    "kept": "(_kept_ := _kept_ if '_kept_' in locals() else HOLE)",
}
"""A mutant's name shows `first(items)` or `kept(value)`. This is the code that each stands for."""


@dataclass(frozen=True)
class Site:
    """An expression in a source file."""

    source: "Source"
    node: ast.expr
    ancestors: tuple[ast.AST, ...]
    scope: str
    """The file and the function, as a record of equivalence names them."""
    function: ast.FunctionDef | None
    """The outermost function whose body holds it. Without one it is evaluated on import."""

    def replace(self, old: ast.expr, new: ast.expr) -> None:
        parent = self.ancestors[-1]
        for field, value in ast.iter_fields(parent):
            if value is old:
                setattr(parent, field, new)
            elif isinstance(value, list):
                value[:] = [new if item is old else item for item in value]

    def describe(self, new: ast.expr) -> str:
        """The change, in as much of the code around it as fits a short line."""
        change = f"«{ast.unparse(self.node)} → {ast.unparse(new)}»"
        if _wraps(new, self.node):
            return f"«{ast.unparse(new)}»"
        if isinstance(self.node, ast.Compare):
            return change
        hole, text = ast.Name("\0"), "\0"
        self.replace(self.node, hole)
        for ancestor in reversed(self.ancestors):
            wider = ast.unparse(ancestor).strip()
            if "\n" in wider or (len(wider) > _CONTEXT_WIDTH and text != "\0"):
                break
            text = wider
        self.replace(hole, self.node)
        return text.replace("\0", change)


@dataclass(frozen=True)
class Mutant:
    site: Site
    new: ast.expr
    change: str
    probe: str
    """Names the site. It is the same for all the mutants there."""
    digest: str
    """Of the function that holds it, or else of the file."""

    @property
    def name(self) -> str:
        return f"{self.site.scope}: {self.change}"

    def compile(self) -> CodeType:
        """The faulty module. This spoils the syntax tree, so it is for a forked process."""
        new = self.new
        if _wraps(new, self.site.node):
            code = _MEANINGS[new.func.id].replace("HOLE", f"({ast.unparse(self.site.node)})")
            new = ast.parse(code, mode="eval").body
        for node in ast.walk(new) if new is not self.new else [new]:
            ast.copy_location(node, self.site.node)
        self.site.replace(self.site.node, new)
        return self.site.source.compile()


class Source:
    """A file under `src`, and its mutants."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = path.relative_to(SOURCE).as_posix()
        self.tree = ast.parse(path.read_text(encoding="utf-8"))
        self.mutants: list[Mutant] = []
        seen: Counter[tuple[str, str]] = Counter()
        digests: dict[ast.AST, str] = {}
        for site in self._sites():
            first, holder = None, site.function or self.tree
            for new in _faults(site.node, site.ancestors):
                change = site.describe(new)
                seen[site.scope, change] += 1
                if (repeat := seen[site.scope, change]) > 1:
                    change += f" #{repeat}"
                first = first or digest(f"{site.scope}: {change}")
                if holder not in digests:
                    digests[holder] = digest(ast.dump(holder))
                self.mutants.append(Mutant(site, new, change, first, digests[holder]))

    def compile(self) -> CodeType:
        return compile(ast.fix_missing_locations(self.tree), str(self.path.resolve()), "exec")

    def compile_with_probes(self) -> CodeType:
        """The module, calling `PROBE` whenever it evaluates a site. This spoils the tree."""
        for probe, site in {m.probe: m.site for m in self.mutants if m.site.function}.items():
            call = ast.Call(ast.Name(PROBE, ast.Load()), [ast.Constant(probe)], [])
            probed = ast.BoolOp(ast.Or(), [call, site.node])
            site.replace(site.node, ast.copy_location(probed, site.node))
        return self.compile()

    def _sites(self) -> Iterator[Site]:
        """Every expression outside annotations, decorators and f-strings, in reading order."""
        stack = [(self.tree, (), (), None)]
        while stack:
            node, ancestors, names, function = stack.pop()
            if isinstance(node, ast.JoinedStr) or _is_zip_flag(node):
                continue
            if isinstance(node, ast.expr):
                scope = f"{self.name}: {'.'.join(names) or 'module'}"
                yield Site(self, node, ancestors, scope, function)
            if _number(node) is not None:
                continue
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                names = (*names, node.name)
            children = []
            for field, value in ast.iter_fields(node):
                enters = isinstance(node, ast.FunctionDef) and field == "body"
                inside = function or (node if enters else None)
                for child in value if isinstance(value, list) else [value]:
                    if isinstance(child, ast.AST) and field not in _UNTOUCHED_FIELDS:
                        children.append((child, (*ancestors, node), names, inside))
            stack += reversed(children)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def _faults(node: ast.expr, ancestors: tuple[ast.AST, ...]) -> Iterator[ast.expr]:
    yield from _slips(node, ancestors)
    if _is_iterated(node, ancestors[-1]):
        yield ast.Call(ast.Name("first", ast.Load()), [node], [])
    if _is_assigned_in_a_loop(node, ancestors):
        yield ast.Call(ast.Name("kept", ast.Load()), [node], [])


def _wraps(new: ast.expr, node: ast.expr) -> bool:
    return isinstance(new, ast.Call) and new.args == [node]


def _is_iterated(node: ast.expr, parent: ast.AST) -> bool:
    """Whether a loop, a comprehension or a call such as `any` runs through it."""
    match parent:
        case ast.For(iter=items) | ast.comprehension(iter=items):
            return items is node
        case ast.Call(ast.Name(name), arguments) if name in _CONSUMERS:
            is_whole = name in ("map", "filter") or len(arguments) == 1
            is_plain = not isinstance(node, ast.GeneratorExp | ast.Starred)
            return is_whole and is_plain and arguments[-1] is node
        case ast.Call(ast.Attribute(attr=name), [items]) if name in _SET_TESTS:
            return items is node and not isinstance(node, ast.Starred)
    return False


def _is_assigned_in_a_loop(node: ast.expr, ancestors: tuple[ast.AST, ...]) -> bool:
    """Whether each round of a loop gives a variable this value, which is no constant."""
    parent = ancestors[-1]
    if not isinstance(parent, ast.Assign | ast.AnnAssign) or parent.value is not node:
        return False
    varies = any(isinstance(part, ast.Name) for part in ast.walk(node))
    return varies and any(isinstance(outer, ast.For | ast.While) for outer in ancestors)


def _slips(node: ast.expr, ancestors: tuple[ast.AST, ...]) -> Iterator[ast.expr]:
    """Faults in a constant, an operator or a factor."""
    parent = ancestors[-1]
    if (number := _number(node)) is not None:
        half = number // 2 if isinstance(number, int) else number / 2
        others = dict.fromkeys([number + 1, number - 1, number * 2, half])
        yield from (ast.Constant(other) for other in others if other != number)
        return
    match node:
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Compare():
            yield from _comparisons(node, _is_guard(ancestors))
        case ast.Name(name) if name in _EXTREMES and getattr(parent, "func", None) is node:
            yield ast.Name(_EXTREMES[name], ast.Load())
        case ast.BinOp(left, ast.Mult() | ast.Div() | ast.FloorDiv() as operator, right):
            if _is_quantity(left) and _is_quantity(right):
                yield from (left, right) if isinstance(operator, ast.Mult) else (left,)
    if isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Mult):
        other = parent.left if parent.right is node else parent.right
        is_length = isinstance(node, ast.Call) and ast.unparse(node.func) == "len"
        if (is_length and _is_quantity(other)) or (
            _number(other) is not None and _is_quantity(node)
        ):
            yield ast.BinOp(node, ast.Add(), ast.Constant(1))


def _comparisons(node: ast.Compare, is_guard: bool) -> Iterator[ast.Compare]:
    """Each operator's neighbour. A guard is also made one-sided, or has its limit moved by one."""
    operands = [node.left, *node.comparators]
    for place, operator in enumerate(node.ops):
        if type(operator) not in _NEIGHBOUR:
            continue
        left, right = operands[place : place + 2]
        variants = [(_NEIGHBOUR[type(operator)](), right)]
        if is_guard and isinstance(operator, ast.NotEq):
            variants += [(ast.Lt(), right), (ast.Gt(), right)]
        elif (
            is_guard and not isinstance(operator, ast.Eq) and all(map(_is_quantity, (left, right)))
        ):
            limits = (ast.BinOp(right, sign, ast.Constant(1)) for sign in (ast.Add(), ast.Sub()))
            variants += [(operator, limit) for limit in limits]
        for variant in variants:
            new = copy.deepcopy(node)
            new.ops[place], new.comparators[place] = variant
            yield new


def _is_guard(ancestors: tuple[ast.AST, ...]) -> bool:
    """Whether these lead into the condition of a branch that ends in a finding or an exception."""
    statement = next(a for a in reversed(ancestors) if isinstance(a, ast.stmt))
    if not isinstance(statement, ast.If):
        return False
    match statement.body[-1]:
        case ast.Raise() | ast.Expr(ast.Yield(ast.Call())):
            return True
        case ast.Return(ast.Call(ast.Name("violation"))):
            return True
    return False


def _number(node: ast.AST) -> int | float | None:
    match node:
        case ast.Constant(value) if type(value) in (int, float):
            return value
        case ast.UnaryOp(ast.USub(), ast.Constant(value)) if type(value) in (int, float):
            return -value
    return None


def _is_quantity(node: ast.expr) -> bool:
    """Whether it may be a number, and is not a literal one."""
    displays = ast.Constant | ast.List | ast.Tuple | ast.Set | ast.SetComp | ast.ListComp
    return _number(node) is None and not isinstance(node, displays)


def _is_zip_flag(node: ast.AST) -> bool:
    return isinstance(node, ast.keyword) and node.arg == "strict"
