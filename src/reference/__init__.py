"""Turko and Byrka's algorithm, in exact arithmetic. `algorithm.py` shows all of it on one screen.

The steps, in the paper's order:

1. `blocks`: the rooted tree of biconnected components, and associated edges.
2. `split_edges`, `split_border`, `decomposition`: fragments, border vertices, buyers' levels.
3. `skeleton`: the skeleton, representatives and non-skeleton components.
4. `rooted`: the dynamic program for rooted instances.
5. `non_skeleton`: rooted instances merged by a black and white colouring.
6. `segments`, `grids`, `rounding`, `strategies`: the terms of the skeleton subproblem.
7. `options`, `single_fragment`: prices for one fragment under one strategy.
8. `merge`: open and closed subproblems.
9. `search_full`: the paper's search. `search_exhaustive`, `search_certified` and `pair_bound` are
   short cuts with its guarantee, and `skeleton_subproblem` chooses among them.

`derandomise`, `distances`, `groups` and `single_price` serve several steps.
"""
