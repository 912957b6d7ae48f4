import Cactoll.BranchAndBound.Reduction.Rounding

/-!
# High prices are of no use

Lower each price to its cap. A path with a lowered price still costs at least the budget of everyone
who might take it. So each subpath that somebody bought costs what it did, and as ties go to the
seller, it pays no less.
-/

namespace Cactoll.BranchAndBound.Model

variable (m : Model)

/-- No price within the edge's limits is over its cap. -/
abbrev NeverCapped (e : Nat) : Prop :=
  ∃ limit ∈ m.limits.getD e none, limit ≤ m.high.getD e 0

/-- The caps are prices that the seller may set, and are high enough. -/
structure Capped : Prop where
  size : m.high.size = m.low.size
  allowed : ∀ e < m.low.size, 0 ≤ m.high.getD e 0 ∧
    (m.NeverCapped e ∨ m.low.getD e 0 ≤ m.high.getD e 0) ∧ ∀ step ∈ m.step, step ∣ m.high.getD e 0
  enough : ∀ l < m.subpaths.size, ∀ path ∈ (m.subpath l).paths, ∀ e ∈ path.edges,
    m.NeverCapped e ∨ (m.subpath l).richest ≤ path.fixed + m.high.getD e 0
  richest : ∀ row ∈ m.paying, ∀ l ∈ m.pair row.pair, row.budget ≤ (m.subpath l).richest

instance : Decidable (m.Capped) :=
  decidable_of_iff (_ ∧ _ ∧ _ ∧ _)
    ⟨fun ⟨a, b, c, d⟩ => ⟨a, b, c, d⟩, fun ⟨a, b, c, d⟩ => ⟨a, b, c, d⟩⟩

/-- Each price, lowered to its cap. -/
def cap (price : Nat → Rat) (e : Nat) : Rat :=
  min (price e) (m.high.getD e 0)

variable {m} {price : Nat → Rat}

private theorem cap_cases (admits : m.Admits price) (e : Nat) :
    m.cap price e = price e ∨ m.cap price e = m.high.getD e 0 ∧ ¬ m.NeverCapped e := by
  rw [cap, Rat.min_def]; split
  · exact .inl rfl
  · exact .inr ⟨rfl, fun ⟨limit, mem, le⟩ =>
      ‹¬ _› (Rat.le_trans (admits.limit e limit mem) (Rat.intCast_le_intCast.mpr le))⟩

private theorem cap_le (e : Nat) : m.cap price e ≤ price e ∧ m.cap price e ≤ m.high.getD e 0 := by
  unfold cap; generalize m.high.getD e 0 = high; grind

theorem priced_cap (h : m.Capped) (admits : m.Admits price) : m.Priced (m.cap price) := by
  have terms (e) : 0 ≤ m.high.getD e 0 ∧ (m.NeverCapped e ∨ m.low.getD e 0 ≤ m.high.getD e 0) ∧
      ∀ step ∈ m.step, step ∣ m.high.getD e 0 := by
    by_cases lt : e < m.low.size
    · exact h.allowed e lt
    · simp [h.size, lt]
  refine ⟨fun e => ?_, fun e => ?_, fun e => (cap_le e).2, fun step mem e => ?_⟩ <;>
    rcases cap_cases admits e with eq | ⟨eq, lowered⟩ <;> rw [eq]
  · exact admits.nonneg e
  · exact Rat.intCast_nonneg.mpr (terms e).1
  · exact admits.low e
  · exact Rat.intCast_le_intCast.mpr ((terms e).2.1.resolve_left lowered)
  · exact admits.step step mem e
  · obtain ⟨k, hk⟩ := (terms e).2.2 step mem
    exact ⟨k, by rw [hk, Int.mul_comm]⟩

/-- A subpath that somebody can afford costs no more under the capped prices, and pays no less. -/
private theorem subpath_survives {l} {path route : Path} (h : m.Capped) (admits : m.Admits price)
    (lt : l < m.subpaths.size) (listed : path ∈ (m.subpath l).paths)
    (cheapest : ∀ other ∈ (m.subpath l).paths, path.cost price ≤ other.cost price)
    (afforded : path.cost price ≤ (m.subpath l).richest)
    (best : IsBest (m.cap price) (m.subpath l).paths route) :
    route.cost (m.cap price) ≤ path.cost price ∧
      total price path.edges ≤ route.cost (m.cap price) - route.fixed := by
  have noCheaper : path.cost price ≤ route.cost (m.cap price) := by
    by_cases same : ∀ e ∈ route.edges, m.cap price e = price e
    · exact Rat.le_trans (cheapest _ best.listed)
        (route.cost_le fun e he => same e he ▸ Rat.le_refl)
    obtain ⟨e, mem, ne⟩ : ∃ e ∈ route.edges, m.cap price e ≠ price e := by simpa using same
    obtain ⟨eq, lowered⟩ := (cap_cases admits e).resolve_left ne
    have dear := Rat.intCast_le_intCast.mpr
      ((h.enough l lt _ best.listed e mem).resolve_left lowered)
    have one := total_sublist (List.singleton_sublist.mpr mem) fun e _ =>
      (priced_cap h admits).nonneg e
    rw [Rat.intCast_add, ← eq] at dear
    rw [total_cons, total_nil, Rat.add_zero] at one
    exact Rat.le_trans afforded (Rat.le_trans dear (Rat.add_le_add_left.mpr one))
  have lower := path.cost_le (price := m.cap price) fun e _ => (cap_le e).1
  have noDearer := Rat.le_trans (best.cheapest _ listed) lower
  have fixed := Rat.intCast_le_intCast.mpr
    (best.tie _ listed (Rat.le_antisymm (best.cheapest _ listed) (Rat.le_trans lower noCheaper)))
  refine ⟨noDearer, ?_⟩
  rw [Path.cost] at noCheaper
  clear h; grind

private theorem cost_nonneg {l path} (wf : m.WellFormed) (admits : m.Admits price)
    (lt : l < m.subpaths.size) (listed : path ∈ (m.subpath l).paths) : 0 ≤ path.cost price :=
  Rat.add_nonneg (Rat.intCast_nonneg.mpr ((wf.paths l lt).2 _ listed).1)
    (sum_nonneg fun e _ => admits.nonneg e)

/-- The same of a whole pair. -/
theorem Sale.survives {I subpaths cost paid} {o : Outcome} (sale : m.Sale price subpaths cost paid)
    (h : m.Capped) (admits : m.Admits price) (feasible : o.Feasible m I)
    (capped : o.price = m.cap price) (listed : ∀ l ∈ subpaths, l < m.subpaths.size) :
    0 ≤ cost ∧ ((∀ l ∈ subpaths, cost ≤ (m.subpath l).richest) →
      o.pairCost subpaths ≤ cost ∧ paid ≤ o.pairCost subpaths - o.pairFixed subpaths) := by
  induction sale with
  | nil => simp [Outcome.pairCost, Outcome.pairFixed, Rat.sub_self]
  | cons mem cheapest _ ih =>
    obtain ⟨lt, listed⟩ := List.forall_mem_cons.mp listed
    have first := cost_nonneg feasible.toWellFormed admits lt mem
    obtain ⟨others, ih⟩ := ih listed
    have subpath afforded :=
      subpath_survives h admits lt mem cheapest afforded (capped ▸ feasible.best _ lt)
    refine ⟨Rat.add_nonneg first others, fun afforded => ?_⟩
    obtain ⟨here, there⟩ := List.forall_mem_cons.mp afforded
    clear h cheapest afforded listed
    have subpath := subpath (by clear ih subpath there; grind)
    have ih := ih fun l hl => by have := there l hl; clear ih there; grind
    simp only [Outcome.pairCost, Outcome.pairFixed, total_cons, Outcome.subpathCost, capped] at ih ⊢
    grind

end Cactoll.BranchAndBound.Model
