"""A small solver: the best one price to put on every edge. It needs only the standard library.

As a program:   cactoll grade -- python single_price.py
As a function:  pytest test_single_price.py
"""

import json
import sys
from collections import defaultdict
from fractions import Fraction
from functools import cache


def best_price(edges, buyers):
    """The price and its revenue. A buyer is (source, target, budget, count)."""
    neighbours = defaultdict(list)
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)

    @cache
    def hops_from(source):
        hops, queue = {source: 0}, [source]
        for vertex in queue:
            for other in neighbours[vertex]:
                if other not in hops:
                    hops[other] = hops[vertex] + 1
                    queue.append(other)
        return hops

    # Under one price a buyer takes the fewest edges, and buys if the price is at most her limit.
    demand = defaultdict(Fraction)
    for source, target, budget, count in buyers:
        if hops := hops_from(source).get(target):
            demand[budget / hops] += hops * count
    price, revenue, sold = Fraction(0), Fraction(0), 0
    for limit in sorted(demand, reverse=True):
        sold += demand[limit]
        if limit * sold > revenue:
            price, revenue = limit, limit * sold
    return price, revenue


def solve(instance):
    """One price for each edge of a `cactoll.Instance`."""
    buyers = [(b.source, b.target, b.budget, b.count) for b in instance.buyers]
    price, _ = best_price(instance.edges, buyers)
    return [price] * len(instance.edges)


def main():
    given = json.load(sys.stdin)
    buyers = [
        (b["source"], b["target"], Fraction(b["budget"]), Fraction(b["count"]))
        for b in given["buyers"]
    ]
    price, revenue = best_price(given["edges"], buyers)
    print(json.dumps({"prices": [str(price)] * len(given["edges"]), "revenue": str(revenue)}))


if __name__ == "__main__":
    main()
