"""The tuning values of branch and bound."""

from dataclasses import dataclass


@dataclass(frozen=True)
class BranchAndBoundParams:
    """None affects soundness. benchmarks/optimality.py and benchmarks/tolls.py measure them."""

    strong_candidates: int = 6
    """The most branchings whose children are solved at one node. More give a smaller tree."""
    reliability: int = 4
    """A branching that has been tried so often is judged by its pseudocosts alone."""
    plunge: float = 0.5
    """A child is explored at once while it has this share of the best open node's gap."""
    spatial_candidates: int = 6
    """With so many other candidates, a node of a reduced network branches on a price, which
    settles many pairs at once. With fewer all compete, as only the others reach an exact tie."""
    rows_per_subpath: int = 3
    """Past so many generated constraints for each subpath, the inactive ones are dropped."""
    stalled_pivots: int = 20
    """After so many pivots for each variable, the next is chosen by lot, to break any cycle."""
    memory: int = 400_000_000
    """Bytes for open nodes. Past that the search goes depth first, which needs few."""
    tableau_entries: int = 4_000_000
    """A larger LP is declined, since one pivot would then take a good part of a second."""
    small_edges: int = 30
    small_pairs: int = 250
    small_paths: int = 500
    """Within these three, a few seconds have a fair chance to prove the optimum."""
    few_tolls: int = 20
    """Up to so many among free roads, the reduced network's tree soon beats the Lagrangian bound.
    Half as many count if most edges are tolls, since subpaths then make the smaller LP."""
