"""Costs by Dijkstra, optima by Z3, and exact expectations: none by the solver's code."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

import networkx as nx

from cactoll.bruteforce.optimise import optimise
from cactoll.model.problem import Problem

# No time limit, so that a loaded machine cannot turn a proof into a skip.
exact_optimiser = partial(optimise, engine="z3")


def optimum(instance, rows=None, fixed_prices=None, fixed_distances=()):
    """The proved optimum from the buyers in `rows`, by default all."""
    problem = Problem(only(instance, rows), fixed_prices or {}, tuple(fixed_distances))
    answer = exact_optimiser(problem)
    assert (answer.status, answer.arithmetic) == ("optimal", "exact"), answer
    return answer


def only(instance, rows):
    if rows is None:
        return instance
    return replace(instance, buyers=tuple(instance.buyers[row] for row in rows))


def network(instance, prices, edges=None):
    graph = nx.Graph()
    for edge in range(len(instance.edges)) if edges is None else edges:
        graph.add_edge(*instance.edges[edge], weight=prices[edge], number=edge)
    return graph


def costs(instance, prices, rows):
    """What a cheapest path costs for each of `rows`, whose ends must be connected."""
    graph, buyers = network(instance, prices), only(instance, rows).buyers
    return [nx.dijkstra_path_length(graph, buyer.source, buyer.target) for buyer in buyers]


def revenue(instance, prices, rows):
    trips = zip(only(instance, rows).buyers, costs(instance, prices, rows), strict=True)
    return sum((buyer.count * cost for buyer, cost in trips if cost <= buyer.budget), Fraction(0))


def expectation(experiment):
    """The mean of `experiment(rng)`, from one call for every way that its draws can fall."""
    mean, pending = Fraction(0), [()]
    while pending:
        rng = _Scripted(pending.pop())
        value = experiment(rng)
        mean += rng.chance * value
        pending += rng.untried
    return mean


class _Scripted(Random):
    """Replays some draws, then draws 0 and notes what else it could have drawn."""

    def __init__(self, script):
        super().__init__(0)
        self.script, self.drawn, self.untried, self.chance = script, (), [], Fraction(1)

    def randrange(self, values):
        place = len(self.drawn)
        if place >= len(self.script):
            self.untried += [(*self.drawn, value) for value in range(1, values)]
        self.drawn += self.script[place : place + 1] or (0,)
        self.chance /= values
        return self.drawn[-1]
