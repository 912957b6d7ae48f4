import Cactoll.Basics.Require
import Cactoll.Basics.Sums

/-! # Grouping by a key, and sums whose terms are checked -/

namespace Cactoll

variable {α κ : Type}

/-- The sum of what `term` gives for each item, or its first refusal. -/
@[specialize] def checkedSum (term : α → Except String Rat) (xs : List α) (start : Rat := 0) :
    Except String Rat :=
  match xs with
  | [] => pure start
  | x :: rest => do checkedSum term rest (start + (← term x))

section
variable {term : α → Except String Rat} {xs : List α} {f : α → Rat} {sum : Rat}

private theorem checkedSum_rel {R : Rat → Rat → Prop} {start s : Rat}
    (add : ∀ {a b c d}, R a b → R c d → R (a + c) (b + d)) (h : checkedSum term xs start = .ok sum)
    (first : R s start) (each : ∀ x ∈ xs, ∀ r, term x = .ok r → R (f x) r) :
    R (s + (xs.map f).sum) sum := by
  induction xs generalizing start s with
  | nil => simp_all [checkedSum, Rat.add_zero]
  | cons x xs ih =>
    obtain ⟨r, hr, h⟩ := bind_ok.mp h
    simpa [Rat.add_assoc] using
      ih h (add first (each x (by simp) r hr)) fun y hy => each y (by simp [hy])

theorem checkedSum_le (h : checkedSum term xs = .ok sum)
    (each : ∀ x ∈ xs, ∀ r, term x = .ok r → f x ≤ r) : (xs.map f).sum ≤ sum := by
  simpa [Rat.zero_add] using checkedSum_rel (R := (· ≤ ·)) (by grind) h Rat.le_refl each

theorem checkedSum_eq (h : checkedSum term xs = .ok sum)
    (each : ∀ x ∈ xs, ∀ r, term x = .ok r → f x = r) : (xs.map f).sum = sum := by
  simpa [Rat.zero_add] using checkedSum_rel (R := Eq) (by grind) h rfl each

end

variable [Ord κ] [DecidableEq κ] {key : α → κ} {xs : List α}

private def addToGroups (key : α → κ) (x : α) : List (κ × List α) → List (κ × List α)
  | (k, group) :: rest =>
    if key x = k then (k, x :: group) :: rest else (key x, [x]) :: (k, group) :: rest
  | [] => [(key x, [x])]

/-- Each key, with the items that have it. -/
@[specialize] def groupBy (key : α → κ) (xs : List α) : List (κ × List α) :=
  (xs.mergeSort fun x y => (compare (key x) (key y)).isLE).foldr (addToGroups key) []

theorem groupBy_perm : ((groupBy key xs).flatMap (·.2)).Perm xs := by
  refine .trans (.of_eq ?_) (List.mergeSort_perm xs fun x y => (compare (key x) (key y)).isLE)
  unfold groupBy
  induction xs.mergeSort _ with
  | nil => rfl
  | cons x xs ih =>
    rw [List.foldr_cons]
    generalize xs.foldr _ _ = groups at ih
    fun_cases addToGroups key x groups <;> simpa using ih

theorem mem_groupBy {group : κ × List α} {x : α} (hg : group ∈ groupBy key xs) (hx : x ∈ group.2) :
    x ∈ xs ∧ key x = group.1 := by
  refine ⟨(groupBy_perm (key := key)).subset (List.mem_flatMap.mpr ⟨group, hg, hx⟩), ?_⟩
  unfold groupBy at hg
  generalize xs.mergeSort _ = sorted at hg
  induction sorted generalizing group with
  | nil => cases hg
  | cons y ys ih =>
    rw [List.foldr_cons] at hg
    generalize ys.foldr _ _ = groups at hg ih
    revert hg
    fun_cases addToGroups key y groups with
    | case1 same rest => have := @ih (key y, same); grind
    | _ => grind

theorem exists_mem_of_group {group : κ × List α} (hg : group ∈ groupBy key xs) :
    ∃ x, x ∈ group.2 := by
  refine List.exists_mem_of_ne_nil _ ?_
  unfold groupBy at hg
  generalize xs.mergeSort _ = sorted at hg
  induction sorted with
  | nil => cases hg
  | cons y ys ih =>
    rw [List.foldr_cons] at hg
    generalize ys.foldr _ _ = groups at hg ih
    revert hg
    fun_cases addToGroups key y groups <;> grind

theorem exists_group (key : α → κ) {x : α} (h : x ∈ xs) :
    ∃ group, (key x, group) ∈ groupBy key xs ∧ x ∈ group := by
  obtain ⟨group, hg, hx⟩ := List.mem_flatMap.mp ((groupBy_perm (key := key)).symm.subset h)
  exact ⟨group.2, (mem_groupBy hg hx).2 ▸ hg, hx⟩

theorem sum_groupBy (key : α → κ) {f : α → Rat} :
    (xs.map f).sum = ((groupBy key xs).map fun group => (group.2.map f).sum).sum := by
  rw [← sum_flatMap, sum_perm groupBy_perm]

end Cactoll
