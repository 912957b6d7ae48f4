/-! # Finite sums of rationals, and common denominators -/

namespace Cactoll

variable {α β : Type} {f g : α → Rat} {xs ys : List α}

theorem sum_le_sum (h : ∀ x ∈ xs, f x ≤ g x) : (xs.map f).sum ≤ (xs.map g).sum := by
  induction xs with
  | nil => simp
  | cons x xs ih =>
    have := h x (by simp)
    have := ih fun y hy => h y (by simp [hy])
    simp only [List.map_cons, List.sum_cons]; grind

theorem sum_congr (h : ∀ x ∈ xs, f x = g x) : (xs.map f).sum = (xs.map g).sum := by
  rw [List.map_congr_left h]

@[simp] theorem sum_zero : (xs.map fun _ => (0 : Rat)).sum = 0 := by
  induction xs <;> simp [*, Rat.add_zero]

theorem sum_nonneg (h : ∀ x ∈ xs, 0 ≤ f x) : 0 ≤ (xs.map f).sum := by
  simpa using sum_le_sum h

theorem sum_add : (xs.map fun x => f x + g x).sum = (xs.map f).sum + (xs.map g).sum := by
  induction xs <;> simp only [List.map_cons, List.sum_cons, List.map_nil, List.sum_nil] <;> grind

theorem sum_sub : (xs.map fun x => f x - g x).sum = (xs.map f).sum - (xs.map g).sum := by
  induction xs <;> simp only [List.map_cons, List.sum_cons, List.map_nil, List.sum_nil] <;> grind

theorem sum_mul (c : Rat) : (xs.map fun x => f x * c).sum = (xs.map f).sum * c := by
  induction xs <;> simp only [List.map_cons, List.sum_cons, List.map_nil, List.sum_nil] <;> grind

theorem mul_sum (c : Rat) : (xs.map fun x => c * f x).sum = c * (xs.map f).sum := by
  simpa only [Rat.mul_comm] using sum_mul (f := f) (xs := xs) c

theorem sum_append : ((xs ++ ys).map f).sum = (xs.map f).sum + (ys.map f).sum := by
  induction xs with
  | nil => simp [Rat.zero_add]
  | cons x xs ih => simp only [List.cons_append, List.map_cons, List.sum_cons, ih, Rat.add_assoc]

theorem sum_perm (h : xs.Perm ys) : (xs.map f).sum = (ys.map f).sum := by
  induction h with
  | nil => rfl
  | cons _ _ ih => simp [ih]
  | swap => simp [Rat.add_left_comm]
  | trans _ _ ih₁ ih₂ => exact ih₁.trans ih₂

theorem sum_flatMap {parts : β → List α} {bs : List β} :
    ((bs.flatMap parts).map f).sum = (bs.map fun b => ((parts b).map f).sum).sum := by
  induction bs with
  | nil => rfl
  | cons b bs ih => rw [List.flatMap_cons, sum_append, ih]; rfl

theorem natCast_sum {f : α → Nat} : ((xs.map f).sum : Nat) = (xs.map fun x => (f x : Rat)).sum := by
  induction xs <;> simp [*]

/-- The least positive number that makes all these amounts whole when multiplied by it. -/
def commonDenominator (amounts : List Rat) : Nat :=
  amounts.foldr (fun x scale => if scale % x.den = 0 then scale else scale.lcm x.den) 1

theorem commonDenominator_pos (amounts : List Rat) : 0 < commonDenominator amounts := by
  induction amounts with
  | nil => decide
  | cons x xs ih =>
    simp only [commonDenominator, List.foldr_cons] at *
    split
    · exact ih
    · exact Nat.lcm_pos ih x.den_pos

theorem den_dvd_commonDenominator {amounts : List Rat} {x : Rat} (h : x ∈ amounts) :
    x.den ∣ commonDenominator amounts := by
  induction amounts with
  | nil => cases h
  | cons y ys ih =>
    simp only [commonDenominator, List.foldr_cons] at *
    rcases List.mem_cons.mp h with rfl | h <;> split
    · exact Nat.dvd_of_mod_eq_zero ‹_›
    · exact Nat.dvd_lcm_right ..
    · exact ih h
    · exact Nat.dvd_trans (ih h) (Nat.dvd_lcm_left ..)

/-- `x * scale`, provided that this is whole and not negative. -/
def scaled (scale : Nat) (x : Rat) : Nat :=
  x.num.toNat * (scale / x.den)

theorem mul_den (x : Rat) : x * x.den = x.num := by
  have h : (x.den : Rat) ≠ 0 := by simpa using x.den_nz
  have := Rat.div_mul_cancel (a := x.num) h
  rwa [← Rat.mkRat_eq_div, Rat.mkRat_self] at this

theorem cast_scaled {scale : Nat} {x : Rat} (h0 : 0 ≤ x) (h : x.den ∣ scale) :
    (scaled scale x : Rat) = x * scale := by
  obtain ⟨k, rfl⟩ := h
  rw [scaled, Nat.mul_div_cancel_left _ x.den_pos, Rat.natCast_mul, Rat.natCast_mul,
    ← Rat.mul_assoc, mul_den, ← Rat.intCast_natCast, Int.toNat_of_nonneg (Rat.num_nonneg.mpr h0)]

end Cactoll
