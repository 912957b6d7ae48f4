import Cactoll.BranchAndBound.Reduction.Sale

/-!
# The model's numbers are the instance's

Amounts are scaled exactly. With a step, price limits are rounded inwards to it, and budgets down to
a whole number. An unlimited budget is replaced by the most that the pair can cost.
-/

namespace Cactoll.BranchAndBound

/-- `bound` is no less than `x`, or with a step than the largest multiple of it up to `x`. -/
def RoundsDown : Option Int → Rat → Int → Prop
  | none, x, bound => x ≤ bound
  | some step, x, bound => step ∣ bound ∧ x < (bound + step : Int)

instance {step x bound} : Decidable (RoundsDown step x bound) := by
  cases step <;> unfold RoundsDown <;> infer_instance

theorem RoundsDown.le {step x bound} {y : Rat} (h : RoundsDown step x bound) (le : y ≤ x)
    (multiple : ∀ s ∈ step, 0 < s ∧ ∃ k : Int, y = (k * s : Int)) : y ≤ bound := by
  cases step with
  | none => exact Rat.le_trans le h
  | some s =>
    obtain ⟨⟨j, rfl⟩, lt⟩ := h
    obtain ⟨pos, k, rfl⟩ := multiple s rfl
    have lt := Rat.intCast_lt_intCast.mp (Std.lt_of_le_of_lt le lt)
    have : k < j + 1 := Int.lt_of_mul_lt_mul_right (a := s) (by grind) (Int.le_of_lt pos)
    rw [Rat.intCast_le_intCast, Int.mul_comm]
    exact Int.mul_le_mul_of_nonneg_left (by omega) (Int.le_of_lt pos)

namespace Model

variable (m : Model) (I : Instance)

/-- The step, the edges' terms and the buyers' counts are those of the instance. -/
structure Scales (step : Option Rat) : Prop where
  steps : step.map (· * m.scale) = m.step.map Int.cast
  sizes : m.fixedCosts.size = I.edges.size ∧ m.low.size = I.edges.size ∧
    m.limits.size = I.edges.size
  terms : ∀ e (lt : e < I.edges.size),
    m.fixedCost e = I.edges[e].fixedCost * m.scale ∧
    RoundsDown m.step (-(I.edges[e].minPrice * m.scale)) (-m.low.getD e 0) ∧
    ∀ limit ∈ m.limits.getD e none,
      ∃ most ∈ I.edges[e].maxPrice, RoundsDown m.step (most * m.scale) limit
  rows : I.buyers.length = m.rows.size
  counts : ∀ entry ∈ I.buyers.zip m.rows.toList, ∀ row ∈ entry.2,
    row.count = entry.1.count * m.crowd

instance {step} : Decidable (m.Scales I step) :=
  decidable_of_iff (_ ∧ _ ∧ _ ∧ _ ∧ _)
    ⟨fun ⟨a, b, c, d, e⟩ => ⟨a, b, c, d, e⟩, fun ⟨a, b, c, d, e⟩ => ⟨a, b, c, d, e⟩⟩

/-- The instance's prices in the model's units. -/
def convert (p : Prices) (e : Nat) : Rat :=
  if e < I.edges.size then p e * m.scale else 0

/-- The prices are within the model's limits, and on its step. They are not yet capped. -/
structure Admits (price : Nat → Rat) : Prop where
  nonneg : ∀ e, 0 ≤ price e
  low : ∀ e, m.low.getD e 0 ≤ price e
  limit : ∀ e, ∀ limit ∈ m.limits.getD e none, price e ≤ limit
  step : ∀ step ∈ m.step, ∀ e, ∃ k : Int, price e = (k * step : Int)

/-- What each subpath can cost at most, if some path of it has a limit on every price. -/
def dearest : Array (Option Int) :=
  let highest := m.limits.map (·.getD 0)
  Array.ofFn (n := m.subpaths.size) fun l =>
    let limited := (m.subpath l).paths.filter (·.edges.all fun e => (m.limits.getD e none).isSome)
    if limited.isEmpty then none else some (minOf (·.costAt highest) limited)

/-- The row's budget is its limit rounded down, or is enough at all prices. -/
abbrev Budgeted (dearest : Array (Option Int)) (row : Row) : Prop :=
  (∃ limit ∈ row.limit, RoundsDown (m.step.map fun _ => 1) limit row.budget) ∨
  (∀ l ∈ m.pair row.pair, (dearest.getD l none).isSome) ∧
    sumOf (fun l => (dearest.getD l none).getD 0) (m.pair row.pair) ≤ row.budget

variable {m I} {step : Option Rat} {p : Prices} {price : Nat → Rat}
variable {subpaths : List Nat} {cost paid : Rat}

theorem tariff_convert (h : m.Scales I step) (wf : m.WellFormed) (hI : I.Valid)
    (hp : I.Allowed step p) : m.Tariff I (m.convert I p) := by
  obtain ⟨_, ⟨size, _⟩, terms, _⟩ := h
  have scale := Rat.le_of_lt wf.scale
  refine ⟨fun e => ?_, fun e => ?_, fun e free => ?_⟩ <;> by_cases lt : e < I.edges.size
  · simpa [convert, lt] using Rat.mul_nonneg (hp.nonneg hI e lt) scale
  · simp [convert, lt]
  · exact (terms e lt).1 ▸ Rat.mul_nonneg (hI.1 _ (Array.getElem_mem lt)).1 scale
  · simp [fixedCost, size, lt]
  · have := (hp e _ (Array.getElem?_eq_getElem lt)).2.1 0 (by simpa [isToll, lt] using free)
    simp [convert, Rat.le_antisymm this (hp.nonneg hI e lt)]
  · simp [convert, lt]

theorem admits_convert (h : m.Scales I step) (wf : m.WellFormed) (hI : I.Valid)
    (hp : I.Allowed step p) : m.Admits (m.convert I p) := by
  have nonneg := (tariff_convert h wf hI hp).nonneg
  obtain ⟨steps, ⟨_, lowSize, limitsSize⟩, terms, _⟩ := h
  have scaled {a b : Rat} (le : a ≤ b) := Rat.mul_le_mul_of_nonneg_right le (Rat.le_of_lt wf.scale)
  have allowed {e} (lt : e < I.edges.size) := hp e _ (Array.getElem?_eq_getElem lt)
  have multiple s (hs : s ∈ m.step) e : ∃ k : Int, m.convert I p e = (k * s : Int) := by
    by_cases lt : e < I.edges.size
    · rw [hs, Option.map_some, Option.map_eq_some_iff] at steps
      obtain ⟨real, mem, eq⟩ := steps
      obtain ⟨k, hk⟩ := (allowed lt).2.2 real mem
      exact ⟨k, by simp [convert, lt, hk, Rat.mul_assoc, eq]⟩
    · exact ⟨0, by simp [convert, lt]⟩
  refine ⟨nonneg, fun e => ?_, fun e limit mem => ?_, multiple⟩ <;> by_cases lt : e < I.edges.size
  · refine Rat.neg_le_neg_iff.mp (Rat.intCast_neg _ ▸ (terms e lt).2.1.le ?_ fun s hs => ?_)
    · simpa [convert, lt] using scaled (allowed lt).1
    · obtain ⟨k, hk⟩ := multiple s hs e
      exact ⟨wf.step s hs, -k, by simp [hk, Rat.neg_mul]⟩
  · simpa [lowSize, lt] using nonneg e
  · obtain ⟨most, hm, rounds⟩ := (terms e lt).2.2 limit mem
    exact rounds.le (by simpa [convert, lt] using scaled ((allowed lt).2.1 most hm))
      fun s hs => ⟨wf.step s hs, multiple s hs e⟩
  · simp [limitsSize, lt] at mem

theorem total_convert {a b walk} (hw : I.Walk a walk b) :
    total (m.convert I p) walk = total p walk * m.scale :=
  (hw.total_eq fun _ lt => if_pos lt).trans (total_mul _)

theorem walkCost_convert {a b walk} (h : m.Scales I step) (hw : I.Walk a walk b) :
    m.walkCost (m.convert I p) walk = I.cost p walk * m.scale := by
  rw [walkCost, total_convert hw, Instance.cost_eq, Rat.add_mul, ← total_mul (w := I.fixedCost)]
  exact congrArg _ (hw.total_eq fun e lt => by rw [(h.terms e lt).1, Instance.fixedCost_eq lt])

private theorem Sale.whole (sale : m.Sale price subpaths cost paid)
    (h : ∀ e, ∃ k : Int, price e = k) :
    ∃ k : Int, cost = k := by
  induction sale with
  | nil => exact ⟨0, rfl⟩
  | @cons _ _ _ _ path _ _ _ ih =>
    obtain ⟨a, ha⟩ := path.cost_whole fun e _ => h e
    obtain ⟨b, hb⟩ := ih
    exact ⟨a + b, by simp [ha, hb]⟩

private theorem exists_within_dearest {l most} (h : m.Admits price)
    (known : m.dearest.getD l none = some most) :
    ∃ path ∈ (m.subpath l).paths, path.cost price ≤ most := by
  simp only [dearest, Array.getD_eq_getD_getElem?, Array.getElem?_ofFn] at known
  split at known
  case isFalse => cases known
  simp only [Option.getD_some, Option.ite_none_left_eq_some, List.isEmpty_iff,
    Option.some.injEq] at known
  obtain ⟨path, mem, least⟩ := minOf_mem (Path.costAt · (m.limits.map (·.getD 0))) known.1
  obtain ⟨listed, limited⟩ := List.mem_filter.mp mem
  rw [← known.2, ← least]
  refine ⟨path, listed, path.cast_costAt _ ▸ path.cost_le fun e he => ?_⟩
  have limit := h.limit e
  have limited := List.all_eq_true.mp limited e he
  simp only [Array.getD_eq_getD_getElem?, Array.getElem?_map] at limit limited ⊢
  generalize m.limits[e]? = entry at limit limited
  obtain _ | _ | _ := entry <;> simp at limited
  exact limit _ rfl

private theorem Sale.le_dearest (sale : m.Sale price subpaths cost paid) (h : m.Admits price)
    (known : ∀ l ∈ subpaths, (m.dearest.getD l none).isSome) :
    cost ≤ total (fun l => (m.dearest.getD l none).getD 0) subpaths := by
  induction sale with
  | nil => exact Rat.le_refl
  | cons _ cheapest _ ih =>
    obtain ⟨first, known⟩ := List.forall_mem_cons.mp known
    obtain ⟨most, eq⟩ := Option.isSome_iff_exists.mp first
    obtain ⟨path, listed, le⟩ := exists_within_dearest h eq
    rw [total_cons, eq]
    exact Rat.le_trans (Rat.add_le_add_left.mpr (ih known))
      (Rat.add_le_add_right.mpr (Rat.le_trans (cheapest _ listed) le))

/-- A sale within a row's limit is within its budget. -/
theorem Sale.le_budget {row : Row} (sale : m.Sale price (m.pair row.pair) cost paid)
    (h : m.Admits price) (budgeted : m.Budgeted m.dearest row)
    (within : ∀ limit ∈ row.limit, cost ≤ limit) : cost ≤ row.budget := by
  rcases budgeted with ⟨limit, mem, rounds⟩ | ⟨known, enough⟩
  · refine rounds.le (within limit mem) fun s hs => ?_
    obtain ⟨step, mem, rfl⟩ := Option.map_eq_some_iff.mp hs
    obtain ⟨k, hk⟩ := sale.whole fun e => (h.step step mem e).elim fun _ hk => ⟨_, hk⟩
    exact ⟨by decide, k, by rw [hk, Int.mul_one]⟩
  · rw [← Rat.intCast_le_intCast, cast_sumOf] at enough
    exact Rat.le_trans (sale.le_dearest h known) enough

end Model

end Cactoll.BranchAndBound
