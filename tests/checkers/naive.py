"""The claims of a certificate, tested by listing paths and depths. For a handful of edges only.

This shares no code with the checkers, and is the judge of their verdicts.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations, count, pairwise, product

from cactoll.model.certificate import Level


@cache
def _paths(edges, u, v, seen):
    if u == v:
        return [()]
    steps = [(e, a + b - u) for e, (a, b) in edges if u in (a, b) and a + b - u not in seen]
    return [(e, *rest) for e, w in steps for rest in _paths(edges, w, v, seen | {w})]


def paths(ends, u, v):
    """Every simple path, as edge keys. `ends` maps each edge that may be used to its vertices."""
    return _paths(tuple(ends.items()), u, v, frozenset([u]))


def cost(ends, prices, u, v):
    return min((sum(prices[e] for e in path) for path in paths(ends, u, v)), default=None)


def revenue(ends, prices, buyers):
    """A buyer is (u, v, budget, count)."""
    costs = ((cost(ends, prices, u, v), budget, n) for u, v, budget, n in buyers)
    return sum(c * n for c, budget, n in costs if c is not None and c <= budget)


def vertices(ends):
    return {vertex for pair in ends.values() for vertex in pair}


def rooted_optimum(ends, root, buyers, fixed):
    """The best over all depths from 0, the budgets and the fixed depths that some prices give."""
    return _rooted_optimum(tuple(ends.items()), root, tuple(buyers), tuple(fixed.items()))


@cache
def _rooted_optimum(edges, root, buyers, fixed):
    ends, fixed = dict(edges), {**dict(fixed), root: 0}
    values = {0, *(budget for _, _, budget, _ in buyers), *fixed.values()}
    free, best = sorted(vertices(ends) - set(fixed)), 0
    for choice in product(values, repeat=len(free)):
        depth = {**dict(zip(free, choice, strict=True)), **fixed}
        earned = sum(depth[v] * n for _, v, budget, n in buyers if depth[v] <= budget)
        prices = {e: abs(depth[u] - depth[v]) for e, (u, v) in ends.items()}
        if earned > best and all(cost(ends, prices, root, v) == depth[v] for v in depth):
            best = earned
    return best


class FalseClaimError(Exception):
    pass


def require(condition, claim):
    if not condition:
        raise FalseClaimError(claim)


def same(listed, expected):
    """Equal but for order, repeats included."""
    return sorted(listed) == sorted(expected)


class Definitions:
    """The paper's definitions on one instance."""

    def __init__(self, instance):
        self.names = instance.names
        self.number = {name: vertex for vertex, name in enumerate(instance.names)}
        self.ends = dict(enumerate(instance.edges))
        self.buyers = {
            row: (b.source, b.target, b.budget, b.count) for row, b in enumerate(instance.buyers)
        }

    def within(self, edges):
        return {edge: self.ends[edge] for edge in edges}

    def at(self, edges):
        return vertices(self.within(edges))

    def together(self, fragments):
        held = [self.at(fragment) for fragment in fragments]
        return {r for r, (u, v, *_) in self.buyers.items() if any({u, v} <= h for h in held)}

    def level(self, fragments, following):
        """The required fields that two consecutive decompositions determine."""
        border = self.at(self.ends)
        if following is not None:
            border = {v for a, b in combinations(following, 2) for v in self.at(a) & self.at(b)}
        pairs = combinations(border, 2)
        skeleton = sorted({e for u, v in pairs for path in paths(self.ends, u, v) for e in path})
        segments = [(frozenset(self.ends[edge]), (edge,)) for edge in skeleton]
        while following is not None and self._compress(segments, border, following):
            pass
        return Level(
            tuple(map(tuple, fragments)),
            tuple(self.names[vertex] for vertex in sorted(border)),
            tuple(sorted(self.together(fragments) - self.together(following or ()))),
            tuple(skeleton),
            tuple(tuple(sorted(edges)) for _, edges in segments),
        )

    def levels(self, decompositions):
        return tuple(self.level(a, b) for a, b in pairwise([*decompositions, None]))

    @staticmethod
    def _compress(segments, border, following):
        for first, second in combinations(segments, 2):
            edges, shared = first[1] + second[1], first[0] & second[0]
            degree = sum(bool(shared & ends) for ends, _ in segments)
            parallel = len(shared) == 2 and any(set(edges) <= set(part) for part in following)
            if parallel or (len(shared) == 1 and degree == 2 and not shared & border):
                segments.remove(first)
                segments.remove(second)
                segments.append((shared if parallel else first[0] ^ second[0], edges))
                return True
        return False

    def connected(self, edges):
        return all(paths(self.within(edges), *pair) for pair in combinations(self.at(edges), 2))

    def vector(self, prices, edges=None):
        edges = self.ends if edges is None else edges
        require(len(prices) == len(edges) and all(p >= 0 for p in prices), "a price vector")
        return dict(zip(edges, prices, strict=True))


def false_claim(instance, certificate):
    """The first false claim, or None. Claims about optima other than rooted ones are not judged."""
    try:
        _judge(Definitions(instance), instance, certificate)
    except FalseClaimError as error:
        return str(error)
    except KeyError:
        return "a number or name that refers to nothing"
    return None


def _judge(net, instance, certificate):
    require(certificate.instance in (None, instance.fingerprint), "fingerprint")
    if certificate.edges is not None:
        named = [{net.names[u], net.names[v]} for u, v in instance.edges]
        require(list(map(set, certificate.edges)) == named, "edge names")
    prices = net.vector(certificate.prices)
    require(certificate.revenue == revenue(net.ends, prices, net.buyers.values()), "revenue")
    if certificate.upper_bound is not None:
        require(certificate.upper_bound >= certificate.revenue, "upper bound")
    if certificate.allocation is not None:
        require(len(certificate.allocation) == len(net.buyers), "allocation")
        for (u, v, budget, _), path in zip(
            net.buyers.values(), certificate.allocation, strict=True
        ):
            least = cost(net.ends, prices, u, v)
            best = [p for p in paths(net.ends, u, v) if sum(map(prices.get, p)) == least <= budget]
            require(path in (best or [None]), "allocation")
    if certificate.levels is None:
        return
    _judge_decomposition(net, certificate)
    following = [level.fragments for level in certificate.levels[1:]]
    for level, parts in zip(certificate.levels, [*following, None], strict=True):
        due = net.level(level.fragments, parts)
        for field in ("border", "buyers", "skeleton"):
            require(same(getattr(level, field), getattr(due, field)), field)
        require(same(map(sorted, level.segments), map(list, due.segments)), "segments")
        judge = _LevelJudge(net, level, parts)
        if level.non_skeleton_solution:
            judge.non_skeleton(level.non_skeleton_solution)
        if level.skeleton_solution:
            judge.skeleton(level.skeleton_solution)
        if judge.solutions:
            require(min(judge.solutions)[1] <= certificate.revenue, "best level")


def _judge_decomposition(net, certificate):
    """On a connected network. It is too small for the bounds on border vertices to matter."""
    k, root = certificate.k, net.number[certificate.root]
    require(k is not None and 2 <= k <= 10**9 and not certificate.other_roots, "parameters")
    decompositions = [level.fragments for level in certificate.levels]
    require(decompositions and len(decompositions[0]) == 1, "first level")
    hops = {v: min(map(len, paths(net.ends, root, v))) for v in net.at(net.ends)}
    cycles = [
        p + q for u, v in net.ends.values() for p, q in combinations(paths(net.ends, u, v), 2)
    ]
    for number, fragments in enumerate(decompositions, 1):
        require(same([e for f in fragments for e in f], net.ends) and all(fragments), "partition")
        require(all(map(net.connected, fragments)), "connected")
        require((max(map(len, fragments)) <= 2) == (number == len(decompositions)), "last level")
        for cycle in cycles:
            top = min(net.at(cycle), key=hops.get)
            pair = {edge for edge in cycle if top in net.ends[edge]}
            require(any(pair <= set(fragment) for fragment in fragments), "associated edges")
    for fragments, following in pairwise(decompositions):
        for fragment in fragments:
            parts, size = [part for part in following if set(part) & set(fragment)], len(fragment)
            require(sum(map(len, parts)) == size and len(parts) <= 3 * k, "parts")
            require(size <= 2 or max(map(len, parts)) <= min(size - 1, 4 * -(-size // k)), "sizes")


class _LevelJudge:
    def __init__(self, net, level, parts):
        self.net, self.level, self.parts, self.solutions = net, level, parts, []
        self.border = {net.number[name] for name in level.border}
        self.on_skeleton = self.border | net.at(level.skeleton)
        self.off = [edge for edge in net.ends if edge not in level.skeleton]
        self.buyers = [net.buyers[row] for row in level.buyers]
        moved = {
            r: (*map(self.representative, net.buyers[r][:2]), *net.buyers[r][2:])
            for r in level.buyers
        }
        self.riders = {row: b for row, b in moved.items() if b[0] != b[1] and b[2] and b[3]}

    def representative(self, vertex):
        return next(v for v in self.on_skeleton if paths(self.net.within(self.off), vertex, v))

    def earns(self, prices, claimed):
        require(claimed == revenue(self.net.ends, prices, self.buyers), "a level's revenue")
        self.solutions.append((-claimed, revenue(self.net.ends, prices, self.net.buyers.values())))

    def rooted(self, prices, root, buyers, fixed):
        ends = self.net.within(prices)
        depths = {vertex: cost(ends, prices, root, vertex) for vertex in vertices(ends)}
        allowed = {0, *(budget for _, _, budget, _ in buyers), *fixed.values()}
        require(allowed >= set(depths.values()), "depth set")
        earned = revenue(ends, prices, buyers)
        require(earned == rooted_optimum(ends, root, buyers, fixed), "rooted optimum")
        return earned

    def non_skeleton(self, solution):
        net = self.net
        require(self.parts is not None, "the last level is all skeleton")
        due = set()
        for part in self.parts:
            ends = net.within(edge for edge in part if edge in self.off)
            due |= {
                tuple(sorted(e for e in ends if paths(ends, u, ends[e][0])))
                for u, _ in ends.values()
            }
        require(same((tuple(sorted(c.edges)) for c in solution.components), due), "components")
        require(len(set(solution.black)) == len(solution.black), "black")
        black = {edge for part in solution.black for edge in dict(enumerate(self.parts))[part]}
        prices = dict.fromkeys(net.ends, 0)
        for component in solution.components:
            own, root = (
                net.vector(component.prices, component.edges),
                net.number[component.representative],
            )
            require({root} == net.at(own) & self.on_skeleton, "representative")
            inside = net.at(own) - {root}
            copies = [(root, end, *b[2:]) for b in self.buyers for end in b[:2] if end in inside]
            require(component.revenue == self.rooted(own, root, copies, {}), "rooted revenue")
            prices |= {edge: price for edge, price in own.items() if edge in black}
        self.earns(prices, solution.revenue)

    def grid(self, power):
        m, values = len(self.net.ends), [0]
        for t in count():
            values.insert(1, m**power * self.richest / 2**t)
            if 2**t >= 1024 * m ** (power + 1) * self.crowd:
                return values
        return None

    def skeleton_vector(self, prices):
        prices = self.net.vector(prices)
        require(not any(prices[edge] for edge in self.off), "free off the skeleton")
        return prices

    def lengths(self, prices):
        pairs = zip(self.level.segments, self.segment_ends, strict=True)
        return [cost(self.net.within(edges), prices, *ends) for edges, ends in pairs]

    def assumed(self, fragment, prices):
        """The fragment with one edge for each outer extension, its prices, and the intervals."""
        net, intervals = self.net, {}
        outside = net.within(edge for edge in net.ends if edge not in fragment)
        for pair in combinations(sorted(net.at(fragment) & self.on_skeleton), 2):
            if (length := cost(outside, prices, *pair)) is not None:
                fits = [(a, b) for a, b in pairwise(self.grid(2)) if a < length <= b]
                intervals[pair] = fits[0] if length else (0, 0)
        ends = net.within(fragment) | {pair: pair for pair in intervals}
        return ends, prices | {pair: upper for pair, (_, upper) in intervals.items()}, intervals

    def skeleton(self, solution):
        net, level = self.net, self.level
        require(self.riders, "no skeleton buyers")
        self.richest = max(budget for _, _, budget, _ in self.riders.values())
        self.unit = min(
            1, max(n for _, _, budget, n in self.riders.values() if budget == self.richest)
        )
        self.crowd = sum(n for *_, n in self.riders.values()) / self.unit
        prices = self.skeleton_vector(solution.prices)
        self.earns(prices, solution.revenue)
        require(len(solution.segments) == len(level.segments), "one entry per segment")
        require(len(solution.strategies) == len(level.fragments), "one entry per fragment")
        self.segment_ends = [[net.number[name] for name in s.ends] for s in solution.segments]
        for edges, ends in zip(level.segments, self.segment_ends, strict=True):
            shared = self.border | net.at(set(level.skeleton) - set(edges))
            require(same(ends, net.at(edges) & shared), "segment ends")
        require([s.length for s in solution.segments] == self.lengths(prices), "lengths")
        require(set(self.lengths(prices)) <= set(self.grid(1)), "lengths in P")
        require(same([row for s in solution.strategies for row in s.buyers], self.riders), "buyers")
        for fragment, strategy in zip(level.fragments, solution.strategies, strict=True):
            buyers = [self.riders[row] for row in strategy.buyers]
            require(all(set(b[:2]) <= net.at(fragment) for b in buyers), "assignment")
            ends, assumed, intervals = self.assumed(fragment, prices)
            listed = [
                (tuple(sorted(net.number[name] for name in o.ends)), (o.lower, o.upper))
                for o in strategy.outer_extensions
            ]
            require(same(listed, intervals.items()), "outer extensions")
            require(strategy.score == revenue(ends, assumed, buyers), "score")
            for number, edges in enumerate(level.segments):
                if edges[0] in fragment:
                    self.options(number, solution.segments[number], buyers, ends, assumed)
        require(solution.argument in ("budget-bound", "exhaustive"), "argument")
        if solution.argument == "budget-bound":
            budgets = sum(budget * n for _, _, budget, n in self.riders.values())
            require(2048 * solution.revenue >= budgets, "budget bound")
        if solution.rounding:
            self.rounding(solution.rounding, solution.strategies)

    def exits(self, vertex):
        for edges, ends in zip(self.level.segments, self.segment_ends, strict=True):
            if vertex in self.net.at(edges) and vertex not in ends:
                return ends
        return [vertex]

    def options(self, number, pricing, buyers, fragment, assumed):
        net, edges, c = self.net, self.level.segments[number], pricing.length
        if len(edges) == 1:
            require(not pricing.options and pricing.choice is None, "a single edge")
            return
        ends, (left, right) = net.within(edges), self.segment_ends[number]
        require(len(pricing.options) == 4, "four options")
        options = {n: net.vector(option, edges) for n, option in enumerate(pricing.options)}
        require(options[pricing.choice] == {edge: assumed[edge] for edge in edges}, "choice")
        require(all(cost(ends, option, left, right) == c for option in options.values()), "length")
        for n, end in enumerate((left, right)):
            require(options[n] == {e: c * (end in ends[e]) for e in edges}, "first two options")
        inside = vertices(ends) - {left, right}
        involved = [(u, v, *b[2:]) for b in buyers for u, v in (b[:2], b[1::-1]) if u in inside]

        def spare(end, v, budget):
            return budget - min(cost(fragment, assumed, end, w) for w in self.exits(v))

        if len(paths(ends, left, right)) > 1:
            for n, (end, other) in enumerate(((left, right), (right, left)), 2):
                copies = [
                    (end, u, spare(end, v, budget), crowd)
                    for u, v, budget, crowd in involved
                    if spare(end, v, budget) > 0
                    and all(end in net.at(p) for p in paths(net.ends, u, v))
                ]
                self.rooted(options[n], end, copies, {other: c})
            return
        require(
            options[2] == {e: c / 2 * bool({left, right} & set(ends[e])) for e in edges}, "halves"
        )
        poor = [
            (end, u, spare(end, v, budget), crowd)
            for u, v, budget, crowd in involved
            for end in (left, right)
            if spare(end, v, budget) > 0
            and max(spare(left, v, budget), spare(right, v, budget)) < c / 2
        ]
        (path,) = paths(ends, left, right)
        best = 0
        for pivot in range(len(path)):
            sides = (left, net.within(path[:pivot])), (right, net.within(path[pivot + 1 :]))
            best = max(
                best,
                sum(
                    rooted_optimum(
                        side, end, [b for b in poor if b[0] == end and b[1] in vertices(side)], {}
                    )
                    for end, side in sides
                ),
            )
        require(revenue(ends, options[3], poor) == best, "pivot")

    def rounding(self, witness, strategies):
        ends = self.net.ends
        original, rounded, halved = map(
            self.skeleton_vector, (witness.original, witness.rounded, witness.halved)
        )
        had, kept = (revenue(ends, prices, self.buyers) for prices in (original, rounded))
        require(had >= self.richest * self.unit and 4 * kept >= had, "the revenue of rounding")
        require(
            all(halved[e] <= rounded[e] <= min(original[e], self.richest) for e in ends), "down"
        )
        grid = self.grid(1)
        require(set(self.lengths(rounded)) <= set(grid), "rounded lengths")
        halves = [length / 2 if length > grid[1] else 0 for length in self.lengths(rounded)]
        require(self.lengths(halved) == halves, "halved lengths")
        slack, score = Fraction(self.richest, 1024 * self.crowd), 0
        for fragment, strategy in zip(self.level.fragments, strategies, strict=True):
            local, assumed, _ = self.assumed(fragment, halved)
            score += revenue(local, assumed, [self.riders[row] for row in strategy.buyers])
            for u, v, budget, _ in map(self.riders.get, strategy.buyers):
                costs = (
                    cost(ends, original, u, v),
                    cost(ends, rounded, u, v),
                    cost(local, assumed, u, v),
                )
                for before, after in pairwise(costs):
                    require(
                        before > budget or before / 2 - slack <= after <= before, "a buyer's cost"
                    )
        require(4 * score >= kept, "the approximate revenue of halving")
