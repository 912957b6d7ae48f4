"""A leaf's total as docs/reference/branch-and-bound.md defines it, in fractions."""

import math
from fractions import Fraction
from itertools import pairwise


class Book:
    def __init__(self, instance, proof):
        self.instance, self.proof, self.step = instance, proof, proof.step
        self.terms = [instance.terms_of(edge) for edge in range(len(instance.edges))]
        self.directed = any(terms.one_way for terms in self.terms)
        legs = {self.key(leg.source, leg.target): n for n, leg in enumerate(proof.legs)}
        self.trips = [[legs[self.key(*ends)] for ends in pairwise(stops)] for stops in proof.trips]
        trips = {self.key(stops[0], stops[-1]): n for n, stops in enumerate(proof.trips)}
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
        for row, buyer in enumerate(instance.buyers):
            trip = trips.get(self.key(instance.names[buyer.source], instance.names[buyer.target]))
            if trip is not None and buyer.count and (buyer.budget or buyer.unlimited):
                budget = self.dearest(trip, top) if buyer.unlimited else buyer.budget
                self.rows[row] = trip, (budget := down(budget, self.grain)), buyer.count
                for edge in (e for leg in self.trips[trip] for p in self.paths(leg) for e in p):
                    high[edge] = min(top[edge], max(high[edge], up(budget, self.step)))
        closed = {
            (leg, path)
            for leg in range(len(proof.legs))
            for path in self.paths(leg)
            if any(self.cost(path, low) > self.cost(other, high) for other in self.paths(leg))
        }
        costs = [(0, self.dearest(trip, high)) for trip in range(len(self.trips))]
        self.first = closed, set(), costs, list(zip(low, high, strict=True))

    def totals(self):
        """Of each leaf, or None if it needs no weights."""
        stack = [self.first]
        for leaf in self.proof.leaves:
            case = stack.pop()
            for split in leaf.splits:
                stack.append(self.side(case, split, False))
                case = self.side(case, split, True)
            yield self.total(case, leaf)

    def side(self, case, split, first):
        closed, out, costs, prices = (type(part)(part) for part in case)
        if split.buyer is not None:
            trip, budget, _ = self.rows[split.buyer]
            costs[trip] = narrowed(costs[trip], budget, self.grain, first)
            if not first:
                out |= {row for row, (t, b, _) in self.rows.items() if t == trip and b <= budget}
        elif split.steps is not None:
            prices[split.edge] = narrowed(
                prices[split.edge], split.steps * self.step, self.step, first
            )
        else:
            for path in self.paths(split.leg):
                if (split.edge in path) != first:
                    closed |= self.around(split.leg, path)
        return closed, out, costs, prices

    def total(self, case, leaf):
        closed, out, costs, prices = case
        legs = range(len(self.proof.legs))
        left = [[path for path in self.paths(leg) if (leg, path) not in closed] for leg in legs]
        if not all(left) or any(low > high for low, high in prices):
            return None
        least = [min(map(self.fixed, paths)) for paths in left]
        total, flows = 0, []
        for trip, weight in enumerate(leaf.trips):
            fixed = sum(least[leg] for leg in self.trips[trip])
            low, high = max(costs[trip][0], fixed), costs[trip][1]
            if low > high:
                return None
            rows = [(b, n) for row, (t, b, n) in self.rows.items() if t == trip and row not in out]
            total += max(
                leaf.denominator * sum(n for b, n in rows if b >= d) * (d - fixed) - weight * d
                for d in (low, high, *(b for b, _ in rows if low <= b <= high))
            )
        for leg in legs:
            rest = sum(w * over.count(leg) for w, over in zip(leaf.trips, self.trips, strict=True))
            for path, weight in ((self.paths(n)[p], w) for n, p, w in leaf.paths if n == leg):
                flows.append((weight, path, self.fixed(path)))
                rest -= weight
            first = left[leg][0]
            shared = [edge for edge in first if all(edge in path for path in left[leg])]
            flows.append(
                (rest, first, self.fixed(first)) if rest > 0 else (rest, shared, least[leg])
            )
        for edge, ends in enumerate(prices):
            total += max(price * sum(w for w, path, _ in flows if edge in path) for price in ends)
        return total + sum(weight * fixed for weight, _, fixed in flows)

    def around(self, leg, path):
        stretch = self.walk(leg, path)
        stretches = [stretch] if self.directed else [stretch, stretch[::-1]]
        return {
            (other, outer)
            for other in range(len(self.proof.legs))
            for outer in self.paths(other)
            for start in range(2 * len(outer))
            if self.walk(other, outer)[start : start + len(stretch)] in stretches
        }

    def walk(self, leg, path):
        """Its vertices and edges in turn."""
        walk = [self.proof.legs[leg].source]
        for edge in path:
            ends = {self.instance.names[end] for end in self.instance.edges[edge]}
            walk += [edge, *(ends - {walk[-1]})]
        return walk

    def key(self, u, v):
        return (u, v) if self.directed else frozenset((u, v))

    def paths(self, leg):
        return self.proof.legs[leg].paths

    def fixed(self, path):
        return sum(self.terms[edge].fixed_cost for edge in path)

    def cost(self, path, prices):
        return self.fixed(path) + sum(prices[edge] for edge in path)

    def dearest(self, trip, prices):
        return sum(min(self.cost(p, prices) for p in self.paths(leg)) for leg in self.trips[trip])


def narrowed(ends, value, gap, first):
    low, high = ends
    return (low, min(high, value)) if first else (max(low, value + gap), high)


def down(amount, step):
    return amount // step * step if step else amount


def up(amount, step):
    return -down(-amount, step)
