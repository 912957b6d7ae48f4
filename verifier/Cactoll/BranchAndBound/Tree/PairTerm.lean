import Cactoll.BranchAndBound.Outcome

/-!
# A pair's term in the Lagrangian bound

It is the largest value of `denominator * buyers(d) * (d - fixed) - weight * d` over the pair's
range of costs `d`. Between two budgets that is linear, and just past a budget it drops. So the
largest value is at a budget or at an end of the range.
-/

namespace Cactoll.BranchAndBound

open Outcome (buying)

/-- The value at one cost, if `sold` is the number of buyers there times the denominator. -/
def valueAt (weight fixed sold cost : Int) : Int :=
  sold * (cost - fixed) - weight * cost

/-- The term of a pair whose cost is over `above`, and from `least` to `most`. The rows go from
the richest down, and `sold` counts the buyers before them, times the denominator. -/
def pairTerm (denominator weight fixed above least sold most : Int) : List Row → Int
  | [] => max (valueAt weight fixed sold least) (valueAt weight fixed sold most)
  | row :: rest =>
    if row.budget ≤ above ∨ row.budget < least then
      max (valueAt weight fixed sold least) (valueAt weight fixed sold most)
    else if row.budget < most then
      max (valueAt weight fixed sold most) (pairTerm denominator weight fixed above least
        (sold + denominator * row.count) row.budget rest)
    else pairTerm denominator weight fixed above least (sold + denominator * row.count) most rest

private theorem cast_valueAt (weight fixed sold cost : Int) :
    (valueAt weight fixed sold cost : Rat) = sold * ((cost : Rat) - fixed) - weight * cost := by
  simp only [valueAt, Rat.intCast_sub, Rat.intCast_mul]

private theorem linear_le (sold weight fixed : Rat) {a d b : Rat} (ha : a ≤ d) (hb : d ≤ b) :
    sold * (d - fixed) - weight * d ≤ sold * (a - fixed) - weight * a ∨
    sold * (d - fixed) - weight * d ≤ sold * (b - fixed) - weight * b := by
  rcases Rat.le_total (a := sold) (b := weight) with h | h <;>
    have slope := (Rat.le_iff_sub_nonneg ..).mp h
  · have := Rat.mul_le_mul_of_nonneg_left ha slope; exact .inl (by grind only)
  · have := Rat.mul_le_mul_of_nonneg_left hb slope; exact .inr (by grind only)

private theorem more_buyers {sold extra margin charge : Rat} (h : 0 ≤ extra * margin) :
    sold * margin - charge ≤ (sold + extra) * margin - charge := by
  grind only

private theorem le_cast_max {a b : Int} {x : Rat} (h : x ≤ a ∨ x ≤ b) : x ≤ (max a b : Int) :=
  h.elim (Rat.le_trans · (Rat.intCast_le_intCast.mpr (Int.le_max_left ..)))
    (Rat.le_trans · (Rat.intCast_le_intCast.mpr (Int.le_max_right ..)))

variable {rows : List Row} {d : Rat}

theorem buying_nonneg (counts : ∀ row ∈ rows, 0 ≤ row.count) : 0 ≤ buying rows d :=
  sum_nonneg fun row h => by
    split
    · exact Rat.intCast_nonneg.mpr (counts row h)
    · exact Rat.le_refl

private theorem buying_eq_zero {row : Row} (sorted : ∀ other ∈ rows, other.budget ≤ row.budget)
    (over : ¬ d ≤ row.budget) : buying (row :: rows) d = 0 :=
  (sum_congr (List.forall_mem_cons.mpr ⟨if_neg over, fun other h =>
    if_neg fun le => over (Rat.le_trans le (Rat.intCast_le_intCast.mpr (sorted other h)))⟩)).trans
    sum_zero

theorem le_pairTerm {denominator weight fixed above least sold most : Int}
    (sorted : rows.Pairwise fun a b => b.budget ≤ a.budget) (counts : ∀ row ∈ rows, 0 ≤ row.count)
    (nonneg : 0 ≤ denominator) (fixed_le : fixed ≤ least)
    (over : above < d) (ge : least ≤ d) (le : d ≤ most) :
    (sold + denominator * buying rows d) * (d - fixed) - weight * d ≤
      pairTerm denominator weight fixed above least sold most rows := by
  have ends {sold a b : Int} {d : Rat} (ha : a ≤ d) (hb : d ≤ b) :
      (sold + denominator * 0) * (d - fixed) - weight * d ≤ valueAt weight fixed sold a ∨
      (sold + denominator * 0) * (d - fixed) - weight * d ≤ valueAt weight fixed sold b := by
    rw [Rat.mul_zero, Rat.add_zero, cast_valueAt, cast_valueAt]; exact linear_le _ _ _ ha hb
  induction rows generalizing sold most d with
  | nil => exact le_cast_max (ends ge le)
  | cons row rest ih =>
    obtain ⟨richest, sorted⟩ := List.pairwise_cons.mp sorted
    -- At a cost that this row can afford, it counts as sold.
    have onward {d : Rat} {most : Int} (over : above < d) (ge : least ≤ d) (le : d ≤ most)
        (buys : d ≤ row.budget) :
        (sold + denominator * buying (row :: rest) d) * (d - fixed) - weight * d ≤
          pairTerm denominator weight fixed above least
            (sold + denominator * row.count) most rest := by
      have := ih (sold := sold + denominator * row.count) sorted
        (fun other mem => counts other (.tail _ mem)) over ge le
      rwa [Rat.intCast_add, Rat.intCast_mul, Rat.add_assoc, ← Rat.mul_add,
        show row.count + buying rest d = buying (row :: rest) d by simp [buying, buys]] at this
    rw [pairTerm]
    by_cases buys : d ≤ row.budget
    · have := Rat.intCast_lt_intCast.mp (Std.lt_of_lt_of_le over buys)
      have := Rat.intCast_le_intCast.mp (Rat.le_trans ge buys)
      rw [if_neg (by omega)]; split
      · exact le_cast_max (.inr (onward over ge buys buys))
      · exact onward over ge le buys
    rw [buying_eq_zero richest buys]; split
    · exact le_cast_max (ends ge le)
    -- Between this budget and `most` the value is linear, and at the budget it only jumps up.
    have past := Rat.not_le.mp buys
    rw [if_pos (Rat.intCast_lt_intCast.mp (Std.lt_of_lt_of_le past le))]
    refine le_cast_max ((ends (Rat.le_of_lt past) le).symm.imp_right fun atBudget => ?_)
    refine Rat.le_trans atBudget (Rat.le_trans ?_ (onward (Rat.intCast_lt_intCast.mpr (by omega))
      (Rat.intCast_le_intCast.mpr (by omega)) Rat.le_refl Rat.le_refl))
    have jump := Rat.mul_nonneg
      (Rat.mul_nonneg (Rat.intCast_nonneg.mpr nonneg) (buying_nonneg (d := row.budget) counts))
      ((Rat.le_iff_sub_nonneg fixed row.budget).mp (Rat.intCast_le_intCast.mpr (by omega)))
    rw [cast_valueAt]
    exact more_buyers jump

end Cactoll.BranchAndBound
