"""The paper's algorithm in eight steps, with nothing but the standard library.

    cactoll grade --task all -- python steps.py
    cactoll grade --require paper -- python steps.py

Each task is one function from the network and "given" to the answer. Without a task, `run` chains
them into a certificate. It is written to be read: several steps take quadratic time.
"""

import json
import sys
from collections import Counter, defaultdict
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count, pairwise, product
from math import ceil, inf


class Network:
    """The instance, with a depth-first tree from each root that finds the blocks."""

    def __init__(self, question, roots=()):
        self.edges = [tuple(edge) for edge in question["edges"]]
        self.buyers = [
            (row["source"], row["target"], Fraction(row["budget"]), Fraction(row["count"]))
            for row in question["buyers"]
        ]
        self.every = range(len(self.edges))
        self.roots, self.blocks = self.hang(self.every, roots)
        self.associated, self.height = {}, dict.fromkeys(self.roots, 0)
        for walk, edges in self.blocks:
            if len(edges) > 1:
                self.associated |= {edges[0]: edges[-1], edges[-1]: edges[0]}
            for place, vertex in enumerate(walk):
                self.height[vertex] = self.height[walk[0]] + min(place, len(walk) - place)

    def around(self, edges):
        """The (neighbour, edge) pairs at each vertex of these edges."""
        at = defaultdict(list)
        for edge in edges:
            u, v = self.edges[edge]
            at[u].append((v, edge))
            at[v].append((u, edge))
        return at

    def vertices(self, edges):
        return {vertex for edge in edges for vertex in self.edges[edge]}

    def hang(self, edges, roots):
        """The roots, and the blocks from the top down, each as (vertices from its top, edges)."""
        at, above, found, cycles = self.around(edges), {}, [], {}
        for root in [*roots, *at]:
            stack = [] if root in above else [(root, None, None)]
            found += [root] * len(stack)
            while stack:
                vertex, parent, edge = stack.pop()
                if vertex not in above:
                    above[vertex] = parent, edge
                    stack += [(u, vertex, e) for u, e in at[vertex] if u not in above]
                    continue
                walk, ring = [vertex], [edge]  # The edge from `parent` closes a cycle.
                while walk[-1] != parent:
                    ring.append(above[walk[-1]][1])
                    walk.append(above[walk[-1]][0])
                cycles |= dict.fromkeys(ring) | {ring[-1]: (walk[::-1], ring[::-1])}
        blocks = (cycles.get(e, ([u, v], [e])) for v, (u, e) in above.items() if u is not None)
        return found, [block for block in blocks if block]

    def links(self, edges, prices):
        return [(*self.edges[edge], price) for edge, price in zip(edges, prices, strict=True)]

    def revenue(self, prices, rows):
        """What these buyers pay."""
        costs = Costs(self.links(self.every, prices))
        return sum(paid(costs[u].get(v, inf), *rest) for u, v, *rest in self.rows(rows))

    def rows(self, rows):
        return [self.buyers[row] for row in rows]


class Costs(dict):
    """`costs[u][v]` is the distance over some links (u, v, length), by Dijkstra's method."""

    def __init__(self, links):
        self.at = defaultdict(list)
        for u, v, length in links:
            self.at[u].append((v, length))
            self.at[v].append((u, length))

    def __missing__(self, source):
        self[source], queue = {}, [(0, source)]
        while queue:
            cost, vertex = heappop(queue)
            if vertex not in self[source]:
                self[source][vertex] = cost
                for other, length in self.at[vertex]:
                    if other not in self[source]:
                        heappush(queue, (cost + length, other))
        return self[source]


def paid(cost, budget, crowd):
    return cost * crowd if cost <= budget else 0


def groups(items, keys):
    """The items in groups: two that share a key are in one."""
    leader = {}

    def find(item):
        while leader.setdefault(item, item) != item:
            item = leader[item]
        return item

    holder, found = {}, defaultdict(list)
    for item in items:
        for key in keys(item):
            leader[find(item)] = find(holder.setdefault(key, item))
    for item in items:
        found[find(item)].append(item)
    return list(found.values())


def owners(parts):
    return {edge: number for number, part in enumerate(parts) for edge in part}


def shared(net, parts):
    times = Counter(vertex for part in parts for vertex in net.vertices(part))
    return {vertex for vertex in times if times[vertex] > 1}


# 1. The decomposition.


def cut_off(net, fragment, quota, weight):
    """The first part that the paper's greedy split closes, and the rest. Each may be empty.

    A tree edge weighs what its lower end does.
    """
    inside = set(fragment)
    erased = {e[-1] for _, e in net.blocks if len(e) > 1 and inside.issuperset(e)}
    at = net.around(edge for edge in fragment if edge not in erased)
    order, children = [min(at, key=net.height.get)], {}
    for vertex in order:
        children[vertex] = [(u, edge) for u, edge in at[vertex] if u not in children]
        order += [u for u, _ in children[vertex]]
    below = {}
    for vertex in reversed(order):
        branches = {}
        for child, edge in children[vertex]:
            edges, total = below.pop(child)
            partner, more = branches.pop(net.associated.get(edge), ([], 0))
            branches[edge] = [*edges, edge, *partner], total + weight(child) + more
        edges, total = [], 0
        for branch, more in sorted(branches.values(), key=lambda branch: -branch[1]):
            edges, total = edges + branch, total + more
            if total >= quota:
                part = {*edges, *(e for e in erased if net.associated[e] in edges)}
                return sorted(part), sorted(inside - part)
        below[vertex] = edges, total
    return [], fragment


def split(net, fragment, border, k):
    """Phase one makes the parts small, and phase two halves one with too many border vertices."""
    if len(fragment) <= 2:
        return [fragment]
    quota, parts, rest = ceil(len(fragment) / max(k, 4)), [], fragment
    while rest:
        part, rest = cut_off(net, rest, quota, lambda vertex: 1)
        parts, rest = ([*parts, part], rest) if part else ([*parts, rest], [])
    old, refined = border | shared(net, parts), []
    for part in parts:
        held = len(old & net.vertices(part))
        refined += cut_off(net, part, held // 3, old.__contains__) if held > 18 * k else [part]
    return refined


def decomposition(net, given):
    levels = [level["fragments"] for level in given["levels"]]
    while any(len(fragment) > 2 for fragment in levels[-1]):
        border = shared(net, levels[-1])
        levels.append([part for f in levels[-1] for part in split(net, f, border, given["k"])])
    return {"levels": [{"fragments": fragments} for fragments in levels]}


# 2. The skeleton, and 3. its segments.


def skeleton(net, given):
    parts = given["next_fragments"]
    border = shared(net, parts) if parts else net.vertices(net.every)
    now, later = ([net.vertices(f) for f in level] for level in (given["fragments"], parts))
    buyers = [
        row
        for row, (u, v, _, _) in enumerate(net.buyers)
        if any({u, v} <= held for held in now) and not any({u, v} <= held for held in later)
    ]
    # A block is in the skeleton if border vertices lie behind two of its vertices.
    below, total, edges = Counter(border), {}, []
    for walk, _ in reversed(net.blocks):
        below[walk[0]] += sum(below[vertex] for vertex in walk[1:])
    for walk, block in net.blocks:
        total |= dict.fromkeys(walk, total.get(walk[0], below[walk[0]]))
        behind = [below[vertex] for vertex in walk[1:]]
        if sum(map(bool, [*behind, total[walk[0]] - sum(behind)])) > 1:
            edges += block
    nearest = {vertex: vertex for vertex in sorted(border | net.vertices(edges))}
    at, order = net.around(net.every), list(nearest)
    for vertex in order:
        for other, _ in at[vertex]:
            if other not in nearest:
                nearest[other] = nearest[vertex]
                order.append(other)
    answer = {"border": sorted(border), "buyers": buyers, "skeleton": sorted(edges)}
    return answer | {"representatives": list(nearest.items())}


def segments(net, given):
    """The paper's two operations, for as long as either applies."""
    part_of, border = owners(given["next_fragments"]), set(given["border"])
    links = {(edge,): set(net.edges[edge]) for edge in given["skeleton"]}
    while part_of:
        meeting = defaultdict(list)
        for link, ends in links.items():
            for key in [*(ends - border), (part_of[link[0]], *sorted(ends))]:
                meeting[key].append(link)
        pairs = (pair for pair in meeting.values() if len(pair) == 2)
        if (pair := next(pairs, None)) is None:
            break
        first, second = map(links.pop, pair)
        links[pair[0] + pair[1]] = first ^ second or first
    return {"segments": [list(link) for link in links], "ends": [*map(sorted, links.values())]}


# 4. Rooted instances.


def solve_rooted(net, edges, root, demands, fixed):
    """The best prices of `edges`, and their revenue from demands (vertex, budget, count).

    `best[v][i]` is the most that v and all below it can pay if v is at `depths[i]`.
    """
    depths = sorted({0, *(budget for _, budget, _ in demands), *fixed.values()})
    best = {vertex: [0] * len(depths) for vertex in {root} | net.vertices(edges)}
    for vertex, budget, crowd in demands:
        best[vertex] = [
            x + paid(d, budget, crowd) for x, d in zip(best[vertex], depths, strict=True)
        ]
    for vertex, depth in fixed.items():
        best[vertex] = [
            x if d == depth else -inf for x, d in zip(best[vertex], depths, strict=True)
        ]

    def down(arm):
        """For each depth above a path: the most that it can pay, and its vertices' depths then."""
        row = [(0, ())] * len(depths)
        for vertex in reversed(arm):
            row = [(x + best[vertex][i], (i, *rest)) for i, (x, rest) in enumerate(row)]
            for i in reversed(range(len(row) - 1)):
                row[i] = max(row[i], row[i + 1], key=lambda entry: entry[0])
        return row

    blocks, plans = net.hang(edges, [root])[1], []
    for (top, *lower), block in reversed(blocks):
        plan = [(-inf, ())] * len(depths)
        for unused in range(len(block)) if len(block) > 1 else [1]:
            arms = zip(down(lower[:unused]), down(lower[unused:][::-1]), strict=True)
            for i, ((x, forth), (y, back)) in enumerate(arms):
                plan[i] = max(plan[i], (x + y, forth + back[::-1]), key=lambda entry: entry[0])
        best[top] = [x + y for x, (y, _) in zip(best[top], plan, strict=True)]
        plans.append(plan)
    rank = {root: 0}
    for ((top, *lower), _), plan in zip(blocks, reversed(plans), strict=True):
        rank.update(zip(lower, plan[rank[top]][1], strict=True))
    # The difference of its ends' depths is also a safe price for a cycle's unused edge.
    ends = (net.edges[edge] for edge in edges)
    return [abs(depths[rank[u]] - depths[rank[v]]) for u, v in ends], best[root][0]


def rooted(net, given):
    root, fixed = given["root"], {v: Fraction(depth) for v, depth in given["fixed_depths"]}
    demands = [(v if u == root else u, budget, crowd) for u, v, budget, crowd in net.buyers]
    return {"prices": solve_rooted(net, net.every, root, demands, fixed)[0]}


# 5. The colouring.


def derandomise(choices, terms):
    """A value for each variable, by conditional expectations, and the revenue that they give.

    `terms` are (two variables or None, a function of their values that gives a buyer's payment).
    """
    left = {None: [None], **choices}

    def mean(chosen):
        tables = ([f(x, y) for x, y in product(left[a], left[b])] for a, b, f in chosen)
        return sum(Fraction(sum(table), len(table)) for table in tables)

    for variable, values in choices.items():
        own, means = [term for term in terms if variable in term[:2]], {}
        for value in values:
            left[variable] = [value]
            means[value] = mean(own)
        left[variable] = [max(means, key=means.get)]
    return {variable: left[variable][0] for variable in choices}, mean(terms)


def colouring(net, given):
    part_of, section = owners(given["next_fragments"]), defaultdict(lambda: (None, 0))
    for component in given["components"]:
        links = net.links(component["edges"], map(Fraction, component["prices"]))
        for vertex, depth in Costs(links)[component["representative"]].items():
            if depth:
                section[vertex] = part_of[component["edges"][0]], depth

    def term(u, v, budget, crowd):
        (a, first), (b, second) = section[u], section[v]
        return a, b, lambda x, y: paid(first * bool(x) + second * bool(y), budget, crowd)

    terms = [term(*buyer) for buyer in net.rows(given["buyers"])]
    colours, revenue = derandomise(dict.fromkeys(part_of.values(), (0, 1)), terms)
    return {"black": [part for part in colours if colours[part]], "revenue": revenue}


# 6. Rounding.


def skeleton_buyers(net, given):
    """The rows that can pay for skeleton edges, each as a buyer between her representatives."""
    nearest = dict(given["representatives"])
    rows = zip(given["buyers"], net.rows(given["buyers"]), strict=True)
    return {
        row: (nearest[u], nearest[v], budget, crowd)
        for row, (u, v, budget, crowd) in rows
        if budget and crowd and nearest[u] != nearest[v]
    }


def grid(net, given, power=1):
    """P, or P′ with the power 2, in increasing order. And b_max."""
    amounts = [buyer[2:] for buyer in skeleton_buyers(net, given).values()]
    (top, crowd), m = max(amounts), len(net.edges)
    n = sum(each for _, each in amounts) / min(crowd, 1)
    last = next(t for t in count() if 2**t >= 1024 * m ** (power + 1) * n)
    return [0, *(m**power * top / 2**t for t in range(last, -1, -1))], top


def rounding(net, given):
    lengths, top = grid(net, given)

    def shorten(prices, factor):
        """Scale a cheapest path through each segment down to a length in P."""
        prices = list(prices)
        for edges, (left, right) in zip(given["segments"], given["ends"], strict=True):
            blocks, path = net.hang(edges, [left])[1], []
            for (walk, block), (exit_walk, _) in pairwise([*blocks, ([right], None)]):
                place = walk.index(exit_walk[0])
                arcs = filter(None, (block[:place], block[place:]))
                path += min(arcs, key=lambda arc: sum(prices[edge] for edge in arc))
            if length := sum(prices[edge] for edge in path):
                goal = max(value for value in lengths if value <= length * factor)
                for edge in path:
                    prices[edge] *= goal / length
        return prices

    rounded = shorten([min(Fraction(price), top) for price in given["original"]], 1)
    return {"rounded": rounded, "halved": shorten(rounded, Fraction(1, 2))}


# 7. The four options.


def four_options(net, edges, ends, length, involved):
    """`involved` has (vertex, what she can spend via l and via r, count) for each buyer."""

    def charge(at, price):
        return [price if set(at) & set(net.edges[edge]) else 0 for edge in edges]

    def best(side, part, buyers, fixed):
        held = net.vertices(part)
        demands = [(v, left[side], crowd) for v, left, crowd in buyers if v in held]
        return solve_rooted(net, part, ends[side], [d for d in demands if d[1] > 0], fixed)

    first_two = [charge([end], length) for end in ends]
    if len(edges) >= len(net.vertices(edges)):
        return first_two + [best(s, edges, involved, {ends[1 - s]: length})[0] for s in (0, 1)]
    path = [block[0] for _, block in net.hang(edges, ends[:1])[1]]
    poor = [buyer for buyer in involved if 2 * max(buyer[1]) < length]
    pivots = []
    for place in range(len(path)):
        (forth, x), (back, y) = (
            best(0, path[:place], poor, {}),
            best(1, path[place + 1 :], poor, {}),
        )
        pivots.append((x + y, [*forth, length - sum(forth) - sum(back), *back]))
    prices = dict(zip(path, max(pivots)[1], strict=True))
    return [*first_two, charge(ends, length / 2), [prices[edge] for edge in edges]]


def options(net, given):
    strategy, ends, members = given["strategy"], given["ends"], given["segments"]
    lengths = dict(zip(strategy["inner_segments"], map(Fraction, strategy["lengths"]), strict=True))
    links = [(*ends[segment], length) for segment, length in lengths.items()]
    links += [(*outer["ends"], Fraction(outer["upper"])) for outer in strategy["outer_extensions"]]
    costs, hops = Costs(links), Costs((u, v, 1) for u, v, _ in links)
    inside = {v: s for s in lengths for v in net.vertices(members[s]) - set(ends[s])}
    buyers = [*map(skeleton_buyers(net, given).get, strategy["buyers"])]

    def exits(vertex):
        return ends[inside[vertex]] if vertex in inside else [vertex]

    involved = defaultdict(list)
    for u, v, budget, crowd in buyers:
        for here, there in ((u, v), (v, u)):
            if (segment := inside.get(here)) is not None:
                left = [budget - min(costs[x][y] for y in exits(there)) for x in ends[segment]]
                if len(members[segment]) >= len(net.vertices(members[segment])):
                    near = [hops[x][exits(there)[0]] for x in ends[segment]]
                    left[near.index(max(near))] = 0  # A cyclic segment has one way out for her.
                involved[segment].append((here, left, crowd))
    four = {
        s: four_options(net, members[s], ends[s], lengths[s], involved[s])
        for s in lengths
        if len(members[s]) > 1
    }
    within = {s: [Costs(net.links(members[s], prices)) for prices in four[s]] for s in four}

    def term(u, v, budget, crowd):
        def ways(vertex, option):
            if option is None:
                return [(vertex, 0)]
            return [(end, within[inside[vertex]][option][end][vertex]) for end in exits(vertex)]

        def payment(x, y):
            routes = product(ways(u, x), ways(v, y))
            return paid(min(c + costs[a][b] + d for (a, c), (b, d) in routes), budget, crowd)

        return inside.get(u), inside.get(v), payment

    choice, score = derandomise(dict.fromkeys(four, range(4)), [term(*buyer) for buyer in buyers])
    chosen = [{"options": four.get(s, []), "choice": choice.get(s)} for s in lengths]
    return {"segments": chosen, "score": score}


# 8. The merge.


def holds(interval, length):
    lower, upper = Fraction(interval["lower"]), Fraction(interval["upper"])
    return lower < length <= upper or length == upper == 0


def merge(net, given):
    """A combination is (its score, the strategy of each fragment in it). Cycles go bottom up."""
    cycles, on, below = given["split_cycles"], defaultdict(list), {}
    for number, arcs in enumerate(cycles):
        for arc in arcs:
            on[arc["fragment"]].append((number, arc))

    def best(combinations):
        return max(combinations, key=lambda combination: combination[0], default=(-inf, {}))

    def join(first, second):
        return first[0] + second[0], first[1] | second[1]

    def length(arc, strategy):
        own = dict(zip(given["inner_segments"][arc["fragment"]], strategy["lengths"], strict=True))
        return sum(Fraction(own[segment]) for segment in arc["segments"])

    def extended(fragment):
        """Each strategy with the best that fits it on each cycle that the fragment closes."""
        for number, strategy in enumerate(given["strategies"][fragment]):
            total, above = (Fraction(strategy["score"]), {fragment: number}), None
            for (cycle, arc), outer in zip(on[fragment], strategy["outer_extensions"], strict=True):
                if arc is cycles[cycle][0]:
                    lows = below[cycle][length(arc, strategy)]
                    total = join(total, best(lows[low] for low in lows if holds(outer, low)))
                else:
                    above = length(arc, strategy), outer
            yield above, total

    for number, (upper, *lower) in reversed(list(enumerate(cycles))):
        items = [list(extended(arc["fragment"])) for arc in lower]
        ups = {length(upper, strategy) for strategy in given["strategies"][upper["fragment"]]}
        perimeters, below[number] = ups, {up: {} for up in ups}
        for listed in items:
            perimeters = {total + own for total in perimeters for (own, _), _ in listed}
        for perimeter in perimeters:
            knapsack = {0: (0, {})}
            for listed in items:
                grown = defaultdict(list)
                for (own, outer), item in listed:
                    for low in knapsack if holds(outer, perimeter - own) else ():
                        grown[low + own].append(join(knapsack[low], item))
                knapsack = {low: best(found) for low, found in grown.items()}
            for up in ups:
                if perimeter - up in knapsack:
                    below[number][up][perimeter - up] = knapsack[perimeter - up]
    choice, lower = {}, {arc["fragment"] for arcs in cycles for arc in arcs[1:]}
    for fragment in set(range(len(given["strategies"]))) - lower:
        choice |= best(total for _, total in extended(fragment))[1]
    return {"choice": [choice[fragment] for fragment in sorted(choice)]}


# The whole run.


def off_the_skeleton(net, level):
    """The level's "non_skeleton_solution", and its prices."""
    nearest, part_of = dict(level["representatives"]), owners(level["next_fragments"])
    rest = [e for e in net.every if e not in level["skeleton"] and net.edges[e][0] in nearest]
    components, prices = [], [0] * len(net.edges)
    for edges in groups(rest, lambda edge: [(part_of[edge], v) for v in net.edges[edge]]):
        root = nearest[net.edges[edges[0]][0]]
        held, rows = net.vertices(edges) - {root}, net.rows(level["buyers"])
        demands = [(end, *amounts) for u, v, *amounts in rows for end in (u, v) if end in held]
        own, revenue = solve_rooted(net, edges, root, demands, {})
        components.append(
            {"edges": edges, "representative": root, "prices": own, "revenue": revenue}
        )
    solution = {"components": components} | colouring(net, level | {"components": components})
    for component in components:
        if part_of[component["edges"][0]] in solution["black"]:
            for edge, price in zip(component["edges"], component["prices"], strict=True):
                prices[edge] = price
    return solution, prices


def split_cycles(net, level):
    """As the task `merge` is given them."""
    owner, segment_of = owners(level["fragments"]), owners(level["segments"])
    for walk, edges in net.blocks:
        cuts = [i for i in range(1, len(edges)) if owner[edges[i - 1]] != owner[edges[i]]]
        if cuts:
            yield [
                {
                    "fragment": owner[edges[start]],
                    "ends": [walk[start], walk[end]],
                    "segments": list({segment_of[edges[i]] for i in range(start, end)}),
                }
                for start, end in pairwise([cuts[-1] - len(edges), *cuts])
            ]


def on_the_skeleton(net, level):
    """The level's "skeleton_solution".

    The paper merges every strategy, which is polynomial but far too slow. This tries only the
    combinations in which all segments have one length, and stops once the revenue is 1/2048 of the
    budgets, which proves the share. That has no guarantee: where it falls short, a check fails.
    """
    buyers, held = skeleton_buyers(net, level), [net.vertices(f) for f in level["fragments"]]
    (inner_grid, _), (outer_grid, _) = grid(net, level), grid(net, level, 2)
    cycles, owner = list(split_cycles(net, level)), owners(level["fragments"])
    rows, inner = [[] for _ in held], [[] for _ in held]
    for row, (u, v, _, _) in buyers.items():
        rows[next(f for f in range(len(held)) if {u, v} <= held[f])].append(row)
    for segment, edges in enumerate(level["segments"]):
        inner[owner[edges[0]]].append(segment)

    def solution_at(length):
        outers = [[] for _ in held]
        for arcs in cycles:
            perimeter = length * sum(len(arc["segments"]) for arc in arcs)
            for arc in arcs:
                rest = perimeter - length * len(arc["segments"])
                lower, upper = next(pair for pair in pairwise(outer_grid) if rest <= pair[1])
                outers[arc["fragment"]].append(
                    {"ends": arc["ends"], "lower": lower, "upper": upper}
                )
        prices, pricings, strategies = [0] * len(net.edges), {}, []
        for own, segments, outer in zip(rows, inner, outers, strict=True):
            strategy = {"buyers": own, "outer_extensions": outer}
            lengths = {"inner_segments": segments, "lengths": [length] * len(segments)}
            answer = options(net, level | {"strategy": strategy | lengths})
            strategies.append(strategy | {"score": answer["score"]})
            for segment, pricing in zip(segments, answer["segments"], strict=True):
                pricings[segment] = pricing | {"ends": level["ends"][segment], "length": length}
                chosen = pricing["options"][pricing["choice"]] if pricing["options"] else [length]
                for edge, price in zip(level["segments"][segment], chosen, strict=True):
                    prices[edge] = price
        listed = [pricings[segment] for segment in sorted(pricings)]
        solution = {"prices": prices, "segments": listed, "strategies": strategies}
        return solution | {"revenue": net.revenue(prices, buyers), "argument": "budget-bound"}

    # Try first the lengths that most money could afford on a path of a few segments.
    def promise(length):
        return sum(paid(length, budget / 4, crowd) for _, _, budget, crowd in buyers.values())

    for length in sorted(inner_grid[1:], key=promise, reverse=True):
        solution = solution_at(length)
        if 2048 * solution["revenue"] >= sum(b * crowd for _, _, b, crowd in buyers.values()):
            break
    return solution


def run(question):
    net = Network(question)
    k = question.get("k", next(k for k in count(2) if 2 ** (k * k) >= len(net.edges)))
    first = {"fragments": groups(net.every, net.edges.__getitem__)}
    levels = decomposition(net, {"k": k, "levels": [first]})["levels"]
    candidates = [[0] * len(net.edges)]
    for level, following in pairwise([*levels, {"fragments": []}]):
        level["next_fragments"] = following["fragments"]
        level |= skeleton(net, level)
        level |= segments(net, level)
        if level["next_fragments"]:
            level["non_skeleton_solution"], prices = off_the_skeleton(net, level)
            candidates.append(prices)
        if skeleton_buyers(net, level):
            level["skeleton_solution"] = on_the_skeleton(net, level)
            candidates.append(level["skeleton_solution"]["prices"])
        for key in ("next_fragments", "representatives", "ends"):
            del level[key]
    revenue, prices = max((net.revenue(p, range(len(net.buyers))), p) for p in candidates)
    certificate = {"format": "cactoll-certificate/1", "prices": prices, "revenue": revenue, "k": k}
    certificate |= {"root": net.roots[0], "other_roots": net.roots[1:], "levels": levels}
    return {"prices": prices, "certificate": certificate}


TASKS = (decomposition, skeleton, segments, rooted, colouring, rounding, options, merge)


def answer(question):
    if "task" not in question:
        return run(question)
    given = question["given"]
    net = Network(question, [given["root"], *given.get("other_roots", ())])
    return next(task for task in TASKS if task.__name__ == question["task"])(net, given)


if __name__ == "__main__":
    json.dump(answer(json.load(sys.stdin)), sys.stdout, default=str)
