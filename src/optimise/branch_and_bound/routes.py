"""Domain propagation: the paths that may still be a subpath's route, as a bit mask over all."""

from functools import cache, lru_cache, reduce
from operator import and_, or_
from typing import NamedTuple

import numpy as np

from ...model.instance import Instance
from .problem import ListedPath, PathModel
from .subpaths import PathTable


class KnownRoute(NamedTuple):
    path: ListedPath | None
    """If only one is open."""
    edges: list[int]
    shared: frozenset[int]
    """The edges that some open path takes, and those that all take."""
    fixed: int
    """The least fixed cost."""
    forks: dict[int, int]
    """One edge for each way to divide the open paths, with the mask of those that take it."""


class PriceBox(NamedTuple):
    low: tuple[int, ...]
    high: tuple[int, ...]
    strict: tuple[bool, ...]
    """Whether each price is over its `low`."""


class OpenPaths:
    def __init__(self, instance: Instance, table: PathTable, model: PathModel) -> None:
        self._model, directed = model, any(terms.one_way for terms in instance.terms)
        self.masks: list[int] = []
        """The paths of each subpath."""
        self._taking: list[dict[int, int]] = []
        """For each subpath, its paths through each edge."""
        self._arcs: list[list[tuple[int, int]]] = []
        self._along: dict[tuple[int, int], int] = {}
        for (source, _), paths in zip(table.ends, model.paths, strict=True):
            self.masks.append(((1 << len(paths)) - 1) << len(self._arcs))
            self._taking.append(taking := dict[int, int]())
            for path in paths:
                bit, tail, arcs = 1 << len(self._arcs), source, []
                for edge in path.edges:
                    arcs.append(arc := (edge, tail if directed else 0))
                    self._along[arc] = self._along.get(arc, 0) | bit
                    taking[edge] = taking.get(edge, 0) | bit
                    tail = sum(instance.edges[edge]) - tail
                self._arcs.append(arcs)
        self.among = lru_cache(50_000)(self._among)
        self.closed_by = cache(self._closed_by)

    def of(self, closed: int, subpath: int) -> KnownRoute:
        return self.among(subpath, self.masks[subpath] & ~closed)

    def _among(self, subpath: int, unclosed: int) -> KnownRoute:
        used = {e: some for e, paths in self._taking[subpath].items() if (some := paths & unclosed)}
        shared = frozenset(edge for edge, some in used.items() if some == unclosed)
        forks: dict[int, tuple[int, int]] = {}
        for edge, some in used.items():
            if some != unclosed:
                forks.setdefault(min(some, unclosed ^ some), (edge, some))
        first = self._model.all_paths[(unclosed & -unclosed).bit_length() - 1]
        only = None if forks else first
        return KnownRoute(only, list(used), shared, first.fixed, dict(forks.values()))

    def _closed_by(self, subpath: int, edge: int, takes: bool) -> int:
        """The paths that contradict the statement, and those of which one of them is a stretch."""
        taking, mask = self._taking[subpath][edge], self.masks[subpath]
        refuted = mask & ~taking if takes else taking
        if self._model.tolls_only:
            return refuted
        paths = range((mask & -mask).bit_length() - 1, mask.bit_length())
        stretches = (self._arcs[path] for path in paths if refuted >> path & 1)
        return reduce(or_, (reduce(and_, map(self._along.__getitem__, s)) for s in stretches))


class Dominance:
    """Interval arithmetic on a reduced network: what a box of prices says of paths and costs.

    Amounts are multiplied by `_fine`, so that 1 can stand for the margin of a strict limit.
    """

    def __init__(self, model: PathModel) -> None:
        self._model, self._fine = model, len(model.low) + 2
        self._beyond = (sum(model.high) + model.most_fixed + 1) * self._fine
        self._kind = np.int64 if self._beyond < 2**62 else object
        self._fixed = model.fixed.astype(self._kind) * self._fine
        owners = np.arange(len(model.paths)).repeat(model.sizes)
        self._paths, rivals = (owners[:, None] == owners).nonzero()
        sides = model.incidence[self._paths] - model.incidence[rivals]
        self._sides = np.hstack((np.maximum(sides, 0), np.minimum(sides, 0)))
        leads = self._fixed[self._paths] - self._fixed[rivals]
        self._leads = leads + (leads > 0)

    def within(self, box: PriceBox, closed: int) -> tuple[int, list[tuple[int, bool, int]]]:
        """The closed paths. For each pair: its least cost, whether that is strict, and its most."""
        model, fine, count = self._model, self._fine, len(self._fixed)
        low = np.array(box.low, self._kind) * fine + np.array(box.strict, bool)
        high = np.array(box.high, self._kind) * fine
        bits = np.frombuffer(closed.to_bytes(count // 8 + 1, "little"), np.uint8)
        shut = np.unpackbits(bits, count=count, bitorder="little")
        shut[self._paths[self._leads + self._sides @ np.concatenate((low, high)) > 0]] = 1
        at_low, at_high = (self._fixed + model.incidence @ prices for prices in (low, high))
        at_low[shut > 0] = self._beyond
        least, most = (np.minimum.reduceat(at, model.starts).tolist() for at in (at_low, at_high))
        costs = [(a // fine, a % fine > 0, b // fine) for a, b in zip(least, most, strict=True)]
        return int.from_bytes(np.packbits(shut, bitorder="little").tobytes(), "little"), costs
