"""Every checker, in the order in which they run, with the checks that each takes as premises.

A checker is stopped at its first violation, so it may rely on whatever it has not yet refuted.
Premises are kept few: a lemma is tested on what the certificate says, even if a definition that
would imply it has already failed.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from . import theorem
from .common.claims import Claims, LevelClaims
from .common.optima import Findings
from .off_skeleton import non_skeleton
from .on_skeleton import argument, options, rounding, strategies
from .results import bound, outcome
from .structure import decomposition, form, segments, skeleton


def _names_the_paper(run: Claims) -> bool:
    certificate = run.certificate
    if certificate.levels is not None:
        return True
    if certificate.method is None:
        return certificate.k is not None and certificate.root is not None
    return certificate.method.strip().lower() == "paper"


def _has_bound(run: Claims) -> bool:
    claims = run.certificate.upper_bound, run.certificate.bound_proof, run.certificate.case_proof
    return any(claim is not None for claim in claims)


def _always(_: object) -> bool:
    return True


def _is_split(level: LevelClaims) -> bool:
    return not level.is_last


def _is_priced(level: LevelClaims) -> bool:
    return bool(level.skeleton_buyers or level.claimed.skeleton_solution)


@dataclass(frozen=True)
class Checker:
    """One claim, and the way to test it."""

    name: str
    needs: tuple[str, ...]
    """It is skipped if one of these failed or was skipped for that reason, and on each level where
    the run stopped before what one of them reads."""
    test_run: Callable[[Claims], Findings] | None = None
    test_level: Callable[[LevelClaims], Findings] | None = None
    """Each checker has one of the two tests."""
    is_claimed: Callable[[Claims], bool] = _names_the_paper
    applies: Callable[[LevelClaims], bool] = _always
    step: str = "result"


def of_run(
    name: str,
    test: Callable[[Claims], Findings],
    *needs: str,
    when: Callable[[Claims], bool] = _names_the_paper,
) -> Checker:
    return Checker(name, needs, test_run=test, is_claimed=when)


def of_levels(
    name: str,
    test: Callable[[LevelClaims], Findings],
    *needs: str,
    on: Callable[[LevelClaims], bool] = _always,
) -> Checker:
    return Checker(name, needs, test_level=test, applies=on)


def _in_steps(*entries: str | Checker) -> Iterator[Checker]:
    """Each checker, with the step that was last named before it."""
    for entry in entries:
        if isinstance(entry, str):
            step = entry
        else:
            yield replace(entry, step=step)


_of_splits = partial(of_levels, on=_is_split)
_of_pricings = partial(of_levels, on=_is_priced)

_FRAGMENTS = ("fragment-partition",)
_SKELETON = ("prices", "connected-fragments", "border", "buyer-levels", "skeleton")
_COMPONENTS = (*_SKELETON, "representatives")
_SEGMENTS = (*_SKELETON, "segments", "fragment-skeletons")

# fmt: off
CHECKERS = tuple(_in_steps(
    "result",
    of_run("instance", outcome.check_instance, when=_always),
    of_run("prices", outcome.check_prices, "instance", when=_always),
    of_run("revenue", outcome.check_revenue, "prices", when=_always),
    of_run("envy-free", outcome.check_envy_free, "prices", when=_always),
    of_run("upper-bound", bound.check_upper_bound, "prices", when=_has_bound),

    "fragments",
    of_run("cactus", form.check_cactus, "instance"),
    of_run("parameters", form.check_parameters, "cactus"),
    of_levels("well-formed", form.check_well_formed, "parameters"),
    of_levels("fragment-partition", decomposition.check_fragment_partition, "well-formed"),
    _of_splits("part-count", decomposition.check_part_count, *_FRAGMENTS),
    _of_splits("part-size", decomposition.check_part_size, *_FRAGMENTS),
    of_levels("border-count", decomposition.check_border_count, *_FRAGMENTS),
    of_levels("associated-edges", decomposition.check_associated_edges, *_FRAGMENTS),
    of_levels("connected-fragments", decomposition.check_connected_fragments, *_FRAGMENTS),
    of_run("level-count", decomposition.check_level_count, *_FRAGMENTS),
    _of_splits("shared-vertices", decomposition.check_shared_vertices, *_FRAGMENTS),
    of_levels("old-border-count", decomposition.check_old_border_count, *_FRAGMENTS),

    "border",
    of_levels("border", decomposition.check_border, *_FRAGMENTS),

    "buyers",
    of_levels("buyer-levels", decomposition.check_buyer_levels, *_FRAGMENTS),
    of_levels("border-paths", decomposition.check_border_paths, "well-formed"),

    "skeleton",
    of_levels("skeleton", skeleton.check_skeleton, "well-formed"),
    of_levels("skeleton-paths", skeleton.check_skeleton_paths, "well-formed"),
    _of_splits("representatives", skeleton.check_representatives, *_FRAGMENTS),
    of_levels("subproblem-split", skeleton.check_subproblem_split, "well-formed", "prices"),

    "segments",
    of_levels("segment-partition", segments.check_segment_partition, "well-formed"),
    of_levels("segments", segments.check_segments, "segment-partition", "border", "skeleton"),
    of_levels("fragment-skeletons", segments.check_fragment_skeletons,
              "segment-partition", "connected-fragments"),
    of_levels("segment-count", segments.check_segment_count, "fragment-skeletons"),
    of_levels("single-involvement", segments.check_single_involvement, "segment-partition"),

    "non_skeleton_solution",
    _of_splits("rooted-optimum", non_skeleton.check_rooted_optimum, *_COMPONENTS),
    _of_splits("rooted-depths", non_skeleton.check_rooted_depths, *_COMPONENTS),
    _of_splits("non-skeleton-revenue", non_skeleton.check_non_skeleton_revenue, *_COMPONENTS),
    _of_splits("colouring-expectation", non_skeleton.check_colouring_expectation, *_COMPONENTS),
    _of_splits("non-skeleton-share", non_skeleton.check_non_skeleton_share, *_COMPONENTS),

    "skeleton_solution",
    _of_pricings("strategies", strategies.check_strategies, *_SEGMENTS),
    _of_pricings("valid-combination", strategies.check_valid_combination, "strategies"),
    _of_pricings("implements-strategies", strategies.check_implements_strategies, "strategies"),
    _of_pricings("segment-options", options.check_segment_options, "implements-strategies"),
    _of_pricings("scores", strategies.check_scores, "strategies"),
    _of_pricings("skeleton-revenue", strategies.check_skeleton_revenue, *_SKELETON),
    _of_pricings("overpricing", strategies.check_overpricing, "implements-strategies"),
    _of_pricings("option-expectation", options.check_option_expectation, "implements-strategies"),
    _of_pricings("fragment-share", options.check_fragment_share, "implements-strategies"),

    "rounding",
    _of_pricings("rounding", rounding.check_rounding, "strategies"),
    _of_pricings("approximate-revenue", rounding.check_approximate_revenue, "rounding"),

    "skeleton_solution",
    _of_pricings("search-argument", argument.check_search_argument, "strategies"),
    _of_pricings("skeleton-share", theorem.check_skeleton_share, *_SKELETON),

    "theorem",
    of_levels("level-share", theorem.check_level_share, *_COMPONENTS),
    of_levels("best-level", theorem.check_best_level, *_COMPONENTS),
    of_run("theorem", theorem.check_theorem, *_COMPONENTS),
))
# fmt: on
