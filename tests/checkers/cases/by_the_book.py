"""A leaf's total as docs/reference/branch-and-bound.md defines it, in fractions."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from cactoll.checkers.bounds.branch_and_bound.tree import tree_violations
from cactoll.model.cases import Leaf, Split
from tests.checkers.cases.forger import HAIR


class Book:
    """A path is the number of its subpath and its edges."""

    def __init__(self, instance, proof):
        self.instance, self.proof, self.step = instance, proof, proof.step
        self.terms = [instance.terms_of(edge) for edge in range(len(instance.edges))]
        self.directed = any(terms.one_way for terms in self.terms)
        self.paths = [[(n, edges) for edges in leg.paths] for n, leg in enumerate(proof.legs)]
        self.grain = 0
        if self.step:
            amounts = [self.step, *(terms.fixed_cost for terms in self.terms)]
            scale = math.lcm(*(amount.denominator for amount in amounts))
            self.grain = Fraction(math.gcd(*(int(amount * scale) for amount in amounts)), scale)
        low = [up(terms.min_price, self.step) for terms in self.terms]
        top = [
            math.inf if t.max_price is None else down(t.max_price, self.step) for t in self.terms
        ]

        self.rows, high = {}, list(low)
        for row, pair, budget in self.reduced() if proof.tolls_only else self.whole():
            if instance.buyers[row].unlimited:
                budget = min(budget, self.dearest(pair, top))
            self.rows[row] = pair, (budget := down(budget, self.grain)), instance.buyers[row].count
            for path in (path for part in self.pairs[pair] for path in self.paths[part]):
                cap = up(budget - proof.tolls_only * self.fixed[path], self.step)
                for edge in path[1]:
                    high[edge] = min(top[edge], max(high[edge], cap))
        closed = {
            path
            for paths in self.paths
            for path in paths
            if any(self.cost(path, low) > self.cost(other, high) for other in paths)
        }
        costs = [(0, self.dearest(pair, high)) for pair in range(len(self.pairs))]
        self.root = closed, set(), costs, list(zip(low, high, strict=True)), set()

    def whole(self):
        """Each row that might pay, with her pair and budget."""
        proof, names = self.proof, self.instance.names
        parts = {self.key(leg.source, leg.target): n for n, leg in enumerate(proof.legs)}
        self.pairs = [[parts[self.key(*ends)] for ends in pairwise(stops)] for stops in proof.trips]
        self.fixed = {path: self.fixed_cost(path[1]) for paths in self.paths for path in paths}
        pairs = {self.key(stops[0], stops[-1]): n for n, stops in enumerate(proof.trips)}
        for row, buyer in enumerate(self.instance.buyers):
            pair = pairs.get(self.key(names[buyer.source], names[buyer.target]))
            if pair is not None and buyer.count and (buyer.budget or buyer.unlimited):
                yield row, pair, math.inf if buyer.unlimited else buyer.budget

    def reduced(self):
        """The same, on the network reduced to its tolls."""
        vertex = self.instance.names.index
        listed = [self.choice(vertex(leg.source), vertex(leg.target))[0] for leg in self.proof.legs]
        self.pairs = [[n] for n in range(len(listed))]
        self.fixed = {(n, tolls): own[tolls] for n, own in enumerate(listed) for tolls in own}
        for row, buyer in enumerate(self.instance.buyers):
            paths, least, free = self.choice(buyer.source, buyer.target)
            budget = min(math.inf if buyer.unlimited else buyer.budget, free) - least
            if paths and buyer.count and budget > 0:
                yield row, max(n for n, own in enumerate(listed) if own == paths), budget

    def choice(self, source, target):
        walks, found = [((source,), ())], set()
        for vertices, edges in walks:
            if vertices[-1] == target:
                tolls = frozenset(edge for edge in edges if self.terms[edge].max_price != 0)
                found.add((tolls, self.fixed_cost(edges)))
            for u, v, edge in self.instance.arcs():
                if u == vertices[-1] and v not in vertices:
                    walks.append(((*vertices, v), (*edges, edge)))
        kept = {
            tuple(sorted(tolls)): fixed
            for tolls, fixed in found
            if sum(others <= tolls and cost <= fixed for others, cost in found) == 1
        }
        free = kept.pop((), math.inf)
        least = min(kept.values(), default=0)
        return {tolls: fixed - least for tolls, fixed in kept.items()}, least, free

    def totals(self):
        """Of each leaf, or None if it needs no weights."""
        stack = [self.root]
        for leaf in self.proof.leaves:
            node = stack.pop()
            for split in leaf.splits:
                stack.append(self.child(node, split, False))
                node = self.child(node, split, True)
            yield self.total(node, leaf)

    def child(self, node, split, first):
        closed, out, costs, prices, strict = (type(part)(part) for part in node)
        if split.buyer is not None:
            pair, budget, _ = self.rows[split.buyer]
            costs[pair] = narrowed(costs[pair], budget, self.grain, first)
            if not first:
                out |= self.poorer(pair, budget)
        elif split.leg is not None:
            for path in self.paths[split.leg]:
                if (split.edge in path[1]) != first:
                    closed |= {path} if self.proof.tolls_only else self.around(path)
        else:
            price = split.steps * self.step if self.step else split.price
            prices[split.edge] = narrowed(prices[split.edge], price, self.step or 0, first)
            if not first and not self.step and price == prices[split.edge][0]:
                strict.add(split.edge)
        return closed, out, costs, prices, strict

    def total(self, node, leaf):
        closed, out, costs, prices, strict = node
        lows, highs = zip(*prices, strict=True)
        left = [
            [p for p in paths if p not in closed and not self.is_beaten(p, lows, highs, strict)]
            for paths in self.paths
        ]
        if not all(left) or any(low > high for low, high in prices):
            return None
        least = [min(self.fixed[path] for path in paths) for paths in left]
        floors = [min(self.cost(path, lows) for path in paths) for paths in left]
        total, flows = 0, []
        for pair, weight in enumerate(leaf.trips):
            fixed = sum(least[part] for part in self.pairs[pair])
            low, high = max(costs[pair][0], fixed), costs[pair][1]
            if self.proof.tolls_only:
                low, high = max(low, floors[pair]), min(high, self.dearest(pair, highs))
                if all(
                    strict & set(p[1]) for p in left[pair] if self.cost(p, lows) == floors[pair]
                ):
                    out = out | self.poorer(pair, floors[pair])
            if low > high:
                return None
            rows = [(b, n) for row, (t, b, n) in self.rows.items() if t == pair and row not in out]
            total += max(
                leaf.denominator * sum(n for b, n in rows if b >= d) * (d - fixed) - weight * d
                for d in (low, high, *(b for b, _ in rows if low <= b <= high))
            )
        for part, (first, *others) in enumerate(left):
            rest = sum(w * over.count(part) for w, over in zip(leaf.trips, self.pairs, strict=True))
            for path, weight in ((self.paths[n][p], w) for n, p, w in leaf.paths if n == part):
                flows.append((weight, path[1], self.fixed[path]))
                rest -= weight
            shared = set(first[1]).intersection(*(edges for _, edges in others))
            if rest > 0:
                flows.append((rest, first[1], self.fixed[first]))
            elif self.proof.tolls_only:
                flows.append((rest, shared, floors[part] - sum(lows[edge] for edge in shared)))
            else:
                flows.append((rest, shared, least[part]))
        for edge, ends in enumerate(prices):
            total += max(price * sum(w for w, path, _ in flows if edge in path) for price in ends)
        return total + sum(weight * fixed for weight, _, fixed in flows)

    def is_beaten(self, path, lows, highs, strict):
        """At the prices that favour it most, where a strict limit is passed by a hair."""
        hair = Fraction(1, 10**9)
        best = [lows[e] + hair * (e in strict) if e in path[1] else p for e, p in enumerate(highs)]
        return self.proof.tolls_only and any(
            (self.cost(rival, best), self.fixed[rival]) < (self.cost(path, best), self.fixed[path])
            for rival in self.paths[path[0]]
        )

    def poorer(self, pair, budget):
        return {row for row, (t, b, _) in self.rows.items() if t == pair and b <= budget}

    def around(self, path):
        stretch = self.walk(path)
        stretches = [stretch] if self.directed else [stretch, stretch[::-1]]
        return {
            outer
            for outer in self.fixed
            for start in range(2 * len(outer[1]))
            if self.walk(outer)[start : start + len(stretch)] in stretches
        }

    def walk(self, path):
        """Its vertices and edges in turn."""
        walk = [self.proof.legs[path[0]].source]
        for edge in path[1]:
            ends = {self.instance.names[end] for end in self.instance.edges[edge]}
            walk += [edge, *(ends - {walk[-1]})]
        return walk

    def key(self, u, v):
        return (u, v) if self.directed else frozenset((u, v))

    def fixed_cost(self, edges):
        return sum(self.terms[edge].fixed_cost for edge in edges)

    def cost(self, path, prices):
        return self.fixed[path] + sum(prices[edge] for edge in path[1])

    def dearest(self, pair, prices):
        return sum(min(self.cost(p, prices) for p in self.paths[n]) for n in self.pairs[pair])


def narrowed(ends, value, gap, first):
    low, high = ends
    return (low, min(high, value)) if first else (max(low, value + gap), high)


def down(amount, step):
    return amount // step * step if step else amount


def up(amount, step):
    return -down(-amount, step)


def assert_totals(instance, proof):
    """The checker's bound for each leaf is the book's to a hair. Returns how many were compared."""
    totals = list(Book(instance, proof).totals())
    gives = [
        None if total is None else total / Fraction(leaf.denominator)
        for total, leaf in zip(totals, proof.leaves, strict=True)
    ]
    # Without its weights a leaf passes exactly if its node is empty on its face.
    leaves = tuple(
        Leaf(leaf.splits) if give is None else leaf
        for give, leaf in zip(gives, proof.leaves, strict=True)
    )
    bounds = {give - hair for give in gives if give is not None for hair in (0, HAIR)}
    for bound in bounds:
        over = [n for n, give in enumerate(gives) if give is not None and give > bound]
        faults = tree_violations(instance, replace(proof, bound=bound, leaves=leaves))
        assert [found["leaf"] for found in faults] == over[:1]
    return len(bounds)


def random_leaves(book, rng):
    legs = book.proof.legs
    edges = [e for e, t in enumerate(book.terms) if t.max_price != 0 or not book.proof.tolls_only]

    def split():
        leg, edge = rng.randrange(len(legs)), rng.choice(edges)
        by_price = Split(edge=edge, price=Fraction(rng.randint(-1, 3)))
        return rng.choice(
            [Split(buyer=rng.choice([*book.rows]))] * 2
            + [Split(leg=leg, edge=rng.choice(rng.choice(legs[leg].paths)))]
            + [Split(edge=edge, steps=rng.randint(-1, 4))] * bool(book.step)
            + [by_price] * (6 if book.proof.tolls_only and not book.step else 0)
        )

    waiting, spare = 1, 5
    while waiting:
        splits = tuple(split() for _ in range(rng.randint(spare > 4, min(spare, 3))))
        waiting, spare = waiting + len(splits) - 1, spare - len(splits)
        chosen = rng.choices(range(len(legs)), k=rng.randint(0, 2))
        flows = tuple((n, rng.randrange(len(legs[n].paths)), rng.randint(0, 3)) for n in chosen)
        weights = tuple(rng.randint(-4, 4) for _ in book.pairs)
        yield Leaf(splits, weights, flows, rng.randint(1, 3))
