"""The dual simplex method for a piecewise linear objective (Fourer, 1985), in whole numbers.

It maximises the sum of the concave `curves[i]` at the linear `forms[i] · x`, with a long-step ratio
test and fraction-free pivots (Bareiss, 1968). The forms have small coefficients, so the tableau
stays small however large the amounts are. Nothing is rounded, and there is no tolerance.

Every form has a dual weight, and the weighted forms sum to zero. So the sum of the largest
`curve(t) - weight · t` over the forms is a bound at every step, and no step raises it. As many
forms as there are variables are *active*: held at breakpoints of their curves, which fixes x.
"""

import math
import random
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress
from operator import neg
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

_LARGEST_ENTRY = 2**26
"""Of a tableau in 64 bits, so that sums of products of two cannot overflow."""


@dataclass(frozen=True, slots=True)
class Concave:
    """A concave, piecewise linear function on the range from its first breakpoint to its last."""

    points: tuple[int, ...]
    """The breakpoints."""
    slopes: tuple[int, ...]
    heights: tuple[int, ...]

    @staticmethod
    def flat(low: int, high: int) -> "Concave":
        return Concave((low, high), (0,), (0, 0)) if low < high else Concave((low,), (), (0,))

    def at(self, value: int, scale: int) -> int:
        """The height at `value / scale`, times `scale`."""
        point = bisect_right(self.points, value // scale) - 1
        past = value - self.points[point] * scale
        return self.heights[point] * scale + (self.slopes[point] * past if past else 0)


class DualSimplex:
    """The first forms are the variables. Only those of the `objective`, next, have heights."""

    def __init__(self, boxes: Sequence[tuple[int, int]], objective: int) -> None:
        """One variable for each range. `add` brings the other forms."""
        size = len(boxes)
        self.curves = [Concave.flat(*box) for box in boxes]
        self.objective = range(size, size + objective)
        self.tableau: Array = np.eye(size, dtype=np.int64)
        """Entry (j, i) is the change in form i, times `scale`, per unit of the jth active form."""
        self.scale = 1
        self.active = list(range(size))
        self.active_weights = [0] * size
        """Times `scale`."""
        self.weights = [0] * size
        """Of the forms that are not active, and 0 for the others."""
        self.first, self.last = [0] * size, [0] * size
        """The points between which each form's weight would have it lie."""
        # No point lies past the sum of the ranges. A value adds up `size` entries times points,
        # and a pivot multiplies it by another entry.
        largest = (size + 1) * (sum(high for _, high in boxes) + 1)
        self._safe_entry = min(math.isqrt(2**60 // largest), _LARGEST_ENTRY)
        kind = np.int64 if self._safe_entry else object
        self.values: Array = np.array([low for low, _ in boxes], kind)
        """Times `scale`."""
        self._lows, self._highs = self.values.copy(), self.values.copy()
        self._ray: dict[int, int] | None = None

    def add(self, forms: Sequence[tuple[dict[int, int], Concave]]) -> None:
        """Each is the coefficients of some variables, 1 or -1, and a curve. Their weights are 0."""
        if not forms:
            return
        start = len(self.curves)
        terms = [(list(form), np.array(list(form.values()))) for form, _ in forms]
        columns = [self.tableau[:, variables] @ signs for variables, signs in terms]
        self.tableau = np.column_stack((self.tableau, *columns))
        self._widen()
        sums = [self.values[variables] @ self._wide(signs) for variables, signs in terms]
        values = np.array(sums, self.values.dtype)
        self._convert(lambda array: np.concatenate((array, values)))
        for column in (self.weights, self.first, self.last):
            column += [0] * len(forms)
        self.curves += (curve for _, curve in forms)
        for number, (_, curve) in enumerate(forms, start):
            self.reshape(number, curve)

    def keep(self, forms: list[int]) -> None:
        """Drop the others, which must have no weight and not be active, and number these anew."""
        number = {form: new for new, form in enumerate(forms)}
        self.active = [number[form] for form in self.active]
        self.tableau = self.tableau[:, forms].copy()
        self._convert(lambda array: array[forms])
        self.curves = [self.curves[form] for form in forms]
        self.weights, self.first, self.last = (
            [column[form] for form in forms] for column in (self.weights, self.first, self.last)
        )

    def copy(self) -> "DualSimplex":
        """It shares the tableau, which a pivot replaces and never changes."""
        twin = object.__new__(DualSimplex)
        twin.__dict__ = self.__dict__.copy()
        for name in ("curves", "active", "active_weights", "weights", "first", "last"):
            setattr(twin, name, getattr(self, name).copy())
        twin._lows, twin._highs = self._lows.copy(), self._highs.copy()
        return twin

    def pack(self) -> None:
        """Take less memory until `unpack`."""
        if abs(self.tableau).max(initial=0) < 128:
            self.tableau = self.tableau.astype(np.int8)

    def unpack(self) -> None:
        if self.tableau.dtype == np.int8:
            self.tableau = self.tableau.astype(np.int64)

    def reshape(self, form: int, curve: Concave) -> None:
        """Give `form` another curve. All weights stay, so the bound is still one."""
        before = self.curves[form].points[self.first[form]]
        self.curves[form] = curve
        if form not in self.active:
            slope, slopes = -self.weights[form], curve.slopes
            first, last = bisect_left(slopes, slope, key=neg), bisect_right(slopes, slope, key=neg)
            self._place(form, first, last)
            return
        place = self.active.index(form)
        weight = self.active_weights[place]
        point = sum(slope * self.scale > weight for slope in curve.slopes)
        if point < len(curve.slopes) and curve.slopes[point] * self.scale == weight:
            point += before >= curve.points[point + 1]
        self._place(form, point, point)
        if change := curve.points[point] - before:
            self.values = self.values + self._wide(self.tableau[place]) * change

    def bound(self) -> Fraction:
        return Fraction(self._scaled_bound(), self.scale)

    def proof(self) -> tuple[dict[int, int], int]:
        """The weights that are not 0 and their denominator, which is 0 if no x is feasible."""
        if self._ray is not None:
            return self._ray, 0
        weights = {form: self.weights[form] * self.scale for form in self.objective}
        weights.update(zip(self.active, self.active_weights, strict=True))
        return {form: weight for form, weight in weights.items() if weight}, self.scale

    def solve(self, cutoff: Fraction, may_step: Callable[[], bool], stalled: int) -> bool:
        """Go to the optimum, or as far as `may_step` allows.

        False if that is cut short because the bound is down to `cutoff`, or no x is feasible.
        After `stalled` steps for each variable, the violated form is drawn by lot.
        """
        numerator, denominator = cutoff.as_integer_ratio()
        steps = 0
        while self._scaled_bound() * denominator > numerator * self.scale:
            lows, highs = self._lows, self._highs
            if self.scale != 1:
                lows, highs = lows * self.scale, highs * self.scale
            excess = np.maximum(lows - self.values, self.values - highs)
            violated = (excess > 0).nonzero()[0]
            if not len(violated) or not may_step():
                return True
            if steps > stalled * len(self.active):
                form = int(violated[random.Random(steps).randrange(len(violated))])
            elif len(violated) == 1:
                form = int(violated[0])
            else:
                columns = self.tableau[:, violated]
                lengths = (columns * columns).sum(axis=0).astype(float) + 1
                form = int(violated[(excess[violated].astype(float) ** 2 / lengths).argmax()])
            steps += 1
            side = 1 if self.values[form] > highs[form] else -1
            if not self._step(form, int(excess[form]), side):
                break
        return False

    def _scaled_bound(self) -> int:
        total, span = 0, slice(self.objective.start, self.objective.stop)
        columns = self.curves[span], self.first[span], self.weights[span]
        for curve, point, weight, value in zip(*columns, self.values[span].tolist(), strict=True):
            total += (curve.heights[point] - weight * curve.points[point]) * self.scale
            total += weight * value
        return total

    def _step(self, form: int, excess: int, side: int) -> bool:
        """Move the weight of `form`, which lies past its range on `side`, while the bound falls.

        The active weights move with it. Whenever a weight passes a slope of its curve, the form
        belongs at the next point, which takes up some of `excess`. False if some is left for good.
        """
        scale, column = self.scale, self.tableau[:, form].tolist()
        own = self.last[form] if side > 0 else self.first[form]
        # Each is (place, form, rate of its weight, weight, point). `form` has the place -1.
        movers = [(-1, form, -side * scale, self.weights[form] * scale, own)]
        for place in compress(range(len(column)), column):
            held, rate = self.active[place], side * column[place]
            movers.append((place, held, rate, self.active_weights[place], self.first[held]))
        fine = max(scale, max(column), -min(column)) ** 2
        events = []
        for place, mover, rate, weight, point in movers:
            curve, speed = self.curves[mover], abs(rate)
            points, slopes = curve.points, curve.slopes
            for piece in range(point - 1, -1, -1) if rate > 0 else range(point, len(slopes)):
                when = abs(slopes[piece] * scale - weight) * fine // speed
                taken = speed * (points[piece + 1] - points[piece])
                events.append((when, mover, piece, place, taken, piece + (rate < 0)))
        events.sort()
        passed: dict[int, int] = {}
        for _, mover, piece, place, taken, point in events:  # noqa: B007
            if (excess := excess - taken) <= 0:
                break
            passed[place] = point
        else:
            self._ray = {moved: rate for _, moved, rate, _, _ in movers}
            return False

        own = passed.pop(-1, own)
        for other, point in passed.items():
            held = self.active[other]
            change = self.curves[held].points[point] - self.curves[held].points[self.first[held]]
            self.values = self.values + self._wide(self.tableau[other]) * change
            self._place(held, point, point)
        slope = self.curves[mover].slopes[piece]
        if place < 0:
            change = slope - self.weights[form]
            for other, *_ in movers[1:]:
                self.active_weights[other] -= change * column[other]
        else:
            self._exchange(place, form, own, slope, column)
        self.weights[mover] = slope
        self._place(mover, piece, piece + 1)
        return True

    def _exchange(self, place: int, form: int, point: int, slope: int, column: list[int]) -> None:
        """Make `form` active at `point` in `place`, whose form leaves with weight `slope`."""
        scale, pivot = self.scale, column[place]
        size, sign = abs(pivot), 1 if pivot > 0 else -1
        change = (self.active_weights[place] - slope * scale) * sign
        self.active_weights = [
            (weight * size - change * entry) // scale
            for weight, entry in zip(self.active_weights, column, strict=True)
        ]
        self.active_weights[place] = self.weights[form] * size + change
        self.weights[form] = 0
        miss = (int(self.values[form]) - self.curves[form].points[point] * scale) * sign
        shift = self._wide(self.tableau[place]) * miss
        if size == scale == 1:
            self.values = self.values - shift
        else:
            self.values = (self.values * size - shift) // scale
        self.tableau, self.scale = _pivoted(self.tableau, scale, place, form), size
        self.active[place] = form
        self._place(form, point, point)
        self._widen()

    def _widen(self) -> None:
        """Change to Python's integers before 64 bits could overflow."""
        largest = abs(self.tableau).max(initial=1)
        if largest > _LARGEST_ENTRY:
            self.tableau = self.tableau.astype(object)
        if largest > self._safe_entry and self.values.dtype != object:
            self._convert(lambda array: array.astype(object))

    def _convert(self, change: Callable[[Array], Array]) -> None:
        self.values, self._lows, self._highs = map(change, (self.values, self._lows, self._highs))

    def _place(self, form: int, first: int, last: int) -> None:
        points = self.curves[form].points
        self.first[form], self.last[form] = first, last
        self._lows[form], self._highs[form] = points[first], points[last]

    def _wide(self, row: Array) -> Array:
        return row.astype(self.values.dtype, copy=False)


def _pivoted(tableau: Array, scale: int, place: int, form: int) -> Array:
    """The tableau with `form` active in `place`, by Bareiss's rule: every division is exact."""
    column = tableau[:, form]
    pivot = int(column[place])
    row = tableau[place] if pivot > 0 else -tableau[place]
    if abs(pivot) == scale:
        result, touched = tableau.copy(), column.nonzero()[0]
        change = column[touched, None] * row
        result[touched] -= change if scale == 1 else change // scale
    else:
        result = (tableau * abs(pivot) - column[:, None] * row) // scale
    result[place] = row
    return result
