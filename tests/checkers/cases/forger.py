"""Alters true proofs at random, to make the checker accept a bound that is under the optimum."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache

from cactoll.bruteforce.optimise import optimise
from cactoll.checkers.bounds.branch_and_bound.tree import tree_violations
from cactoll.model.cases import Leaf, Split
from cactoll.model.instance import Instance
from cactoll.model.problem import Problem
from cactoll.optimise.branch_and_bound import BranchAndBoundParams, prove

HAIR = Fraction(1, 10**30)
ATTEMPTS = 50
"""On one proof, before the forger starts afresh."""

SHAPES = [
    [(0, 1), (1, 2), (2, 3)],
    [(0, 1), (0, 2), (0, 3)],
    [(0, 1), (1, 2), (2, 0)],
    [(0, 1), (1, 2), (2, 3), (3, 0)],
    [(0, 1), (1, 2), (2, 0), (2, 3)],
    [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)],
]


def siblings(seed):
    """A step or None, and three instances on one network that differ in a budget or a term."""
    rng = random.Random(seed)
    edges = [{"u": u, "v": v} for u, v in SHAPES[seed % len(SHAPES)]]
    vertices = range(1 + max(edge["v"] for edge in edges))
    rows = [[*rng.sample(vertices, 2), rng.randint(1, 12), rng.randint(1, 4)] for _ in range(4)]
    if has_terms := rng.random() < 0.6:
        edges.append({**rng.choice(edges), "fixed_cost": rng.randint(4, 9), "max_price": 0})
        for edge in edges[:-1]:
            edge |= {"fixed_cost": rng.randint(0, 2), "one_way": rng.random() < 0.15}
            edge |= {"min_price": rng.choice([0, 0, 1]), "max_price": rng.randint(3, 9)}
        rows[0][2] = rng.choice([rows[0][2], "unlimited"])
    instances = []
    for _ in range(3):
        instances.append(Instance.of(edges, rows))
        if has_terms and rng.random() < 0.5:
            rng.choice(edges[:-1])[rng.choice(["fixed_cost", "max_price"])] = rng.randint(3, 9)
        else:
            rng.choice(rows)[2] = rng.randint(1, 12)
    return rng.choice([None, None, Fraction(3, 2)]), instances


@cache
def optimum(instance, step):
    found = optimise(Problem(instance, step=step), "z3")
    assert found.status == "optimal"
    return found.revenue


def forge(seeds, alterations):
    """How often each alteration was tried. Fails if the checker accepts a false bound, or crashes.

    The forger builds on an alteration unless it makes the checker object at an earlier leaf.
    """
    tried = Counter()
    for seed in seeds:
        rng, (step, instances) = random.Random(seed), siblings(seed)
        params = BranchAndBoundParams(few_tolls=0 if seed % 3 == 1 else 20, spatial_candidates=1)
        proofs = [prove(instance, step=step, params=params).proof for instance in instances]
        for instance, proof in zip(instances, proofs, strict=True):
            assert proof.bound == optimum(instance, step)
            assert not list(tree_violations(instance, proof))
        for attempt in range(alterations // len(seeds)):
            if attempt % ATTEMPTS == 0:
                (instance, proof), reached = rng.choice([*zip(instances, proofs, strict=True)]), 0
            alter = rng.choice([swap_the_instance, *ALTERATIONS])
            target = min(reached, len(proof.leaves) - 1)
            target = target if rng.random() < 0.7 else rng.randrange(len(proof.leaves))
            other = rng.choice(instances) if alter is swap_the_instance else instance
            forged = alter(proof, target, rng)
            forged = replace(forged, bound=optimum(other, forged.step) - HAIR)
            faults = list(tree_violations(other, forged))
            assert faults, f"accepted {forged} for {other}"
            tried[alter.__name__] += 1
            if forged.leaves and faults[0].get("leaf", -1) >= reached:
                instance, proof, reached = other, forged, faults[0]["leaf"]
    return tried


def spliced(items, place, *others):
    return (*items[:place], *others, *items[place + 1 :])


def with_leaf(proof, place, **changes):
    leaf = replace(proof.leaves[place], **changes)
    return replace(proof, leaves=spliced(proof.leaves, place, leaf))


def any_split(rng):
    a, b = rng.randint(-1, 5), rng.randint(-1, 5)
    shapes = [Split(buyer=a), Split(leg=a, edge=b), Split(edge=a, steps=b), Split(a, b), Split()]
    return rng.choices([*shapes, Split(edge=a, price=Fraction(b))], [5, 5, 3, 1, 1, 5])[0]


def swap_the_instance(proof, place, rng):
    return proof


def drop_a_leaf(proof, place, rng):
    return replace(proof, leaves=spliced(proof.leaves, place))


def drop_a_branch(proof, place, rng):
    """Take out a split with one of its sides, so that the tree stays whole."""
    leaf, rest = proof.leaves[place], proof.leaves[place + 1 :]
    if not leaf.splits or not rest:
        return drop_a_leaf(proof, place, rng)
    if rng.random() < 0.5:
        merged = replace(rest[0], splits=leaf.splits[:-1] + rest[0].splits)
    else:
        merged = replace(leaf, splits=leaf.splits[:-1])
    return replace(proof, leaves=(*proof.leaves[:place], merged, *rest[1:]))


def add_a_branch(proof, place, rng):
    leaf = proof.leaves[place]
    sides = [replace(leaf, splits=()), rng.choice([Leaf(), replace(leaf, splits=())])]
    rng.shuffle(sides)
    sides[0] = replace(sides[0], splits=(*leaf.splits, any_split(rng)))
    return replace(proof, leaves=spliced(proof.leaves, place, *sides))


def move_a_split(proof, place, rng):
    splits = [*proof.leaves[place].splits]
    if splits and rng.random() < 0.3:
        rng.shuffle(splits)
    else:
        splits = spliced(splits, rng.randrange(len(splits) or 1), any_split(rng))
    return with_leaf(proof, place, splits=tuple(splits))


def swap_two_leaves(proof, place, rng):
    other = rng.choice(proof.leaves)
    return with_leaf(
        proof, place, trips=other.trips, paths=other.paths, denominator=other.denominator
    )


def change_a_trip_weight(proof, place, rng):
    leaf = proof.leaves[place]
    weights = leaf.trips or (0,) * len(proof.trips or proof.legs) or (0,)
    trip = rng.randrange(len(weights))
    weight = weights[trip] + rng.choice([-1, 1]) * rng.choice([1, leaf.denominator, 10**9])
    return with_leaf(proof, place, trips=spliced(weights, trip, rng.choice([weight, -weight, 0])))


def change_a_path_weight(proof, place, rng):
    leaf = proof.leaves[place]
    flow = rng.randint(-1, 4), rng.randint(-1, 2), rng.randint(-3, 3) * leaf.denominator
    return with_leaf(proof, place, paths=spliced(leaf.paths, rng.randint(0, 2), flow))


def change_a_denominator(proof, place, rng):
    old = proof.leaves[place].denominator
    return with_leaf(proof, place, denominator=rng.choice([0, -old, old + 1, old - 1, 2 * old]))


def change_a_leg(proof, place, rng):
    if not proof.legs:
        return proof
    leg = proof.legs[number := rng.randrange(len(proof.legs))]
    path = tuple(rng.choices(range(-1, 7), k=rng.randint(0, 2)))
    changed = rng.choice(
        [
            [],
            [leg, leg],
            [replace(leg, paths=leg.paths[::-1])],
            [replace(leg, paths=spliced(leg.paths, rng.randrange(len(leg.paths))))],
            [replace(leg, paths=spliced(leg.paths, rng.randint(0, 2), path))],
            [replace(leg, source=leg.target, target=leg.source)],
            [leg, replace(leg, target=str(rng.randint(0, 4)), paths=rng.choice([(), ((),)]))],
        ]
    )
    return replace(proof, legs=spliced(proof.legs, number, *changed))


def change_a_trip(proof, place, rng):
    if not proof.trips:
        return proof
    stops = proof.trips[number := rng.randrange(len(proof.trips))]
    if rng.random() < 0.3:
        leaves = tuple(replace(leaf, trips=spliced(leaf.trips, number)) for leaf in proof.leaves)
        return replace(proof, trips=spliced(proof.trips, number), leaves=leaves)
    by_way_of = (stops[0], str(rng.randint(0, 4)), *stops[1:])
    changed = rng.choice([stops[::-1], stops[1:], (stops[0], stops[-1]), by_way_of])
    return replace(proof, trips=spliced(proof.trips, number, changed))


def change_the_step(proof, place, rng):
    return replace(proof, step=None if proof.step else Fraction(3, 2))


def change_a_price(proof, place, rng):
    """Move the price at which a node branches, in one of the leaves up to this one."""
    splits = proof.leaves[place := rng.randint(0, place)].splits
    moved = (
        s if s.price is None else replace(s, price=s.price + rng.randint(-1, 1)) for s in splits
    )
    return with_leaf(proof, place, splits=tuple(moved))


def change_the_kind(proof, place, rng):
    return replace(proof, tolls_only=not proof.tolls_only, trips=rng.choice([(), proof.trips]))


ALTERATIONS = [
    drop_a_leaf,
    drop_a_branch,
    add_a_branch,
    move_a_split,
    swap_two_leaves,
    change_a_trip_weight,
    change_a_path_weight,
    change_a_denominator,
    change_a_leg,
    change_a_trip,
    change_the_step,
    change_a_price,
    change_the_kind,
]
