"""The lemmas that promise a share, in the order of the proof. `--help` loads this file alone."""

from fractions import Fraction

RATIOS = {
    "subproblem-split": "(SKOPT_j + NSKOPT_j) / OPT_j",
    "non-skeleton-share": "non-skeleton revenue / NSKOPT_j",
    "rounding": "rounded revenue / SKOPT_j",
    "approximate-revenue": "halved score / rounded revenue",
    "fragment-share": "score / best score of its strategy",
    "overpricing": "skeleton revenue / score",
    "skeleton-share": "skeleton revenue / SKOPT_j",
    "level-share": "the winner's revenue / OPT_j",
    "theorem": "revenue / OPT",
}
"""What each compares, by the name of its check."""

PROMISES = {
    "subproblem-split": Fraction(1),
    "non-skeleton-share": Fraction(1, 4),
    "rounding": Fraction(511, 1024),
    "approximate-revenue": Fraction(509, 1022),
    "fragment-share": Fraction(1, 32),
    "overpricing": Fraction(1, 2),
}
"""As proved in proofs_notes. The other three depend on the search that the run used."""
