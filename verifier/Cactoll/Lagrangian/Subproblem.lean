import Cactoll.Lagrangian.Spans

/-!
# The subproblem of one length

At the length t, its buyers pay at most (t − fixed cost) × (the count of those who can afford t).
Less the multipliers, that is largest at a breakpoint, at a budget or at an end of the span. One
sweep down these points finds the largest value. All amounts are scaled to whole numbers.
-/

namespace Cactoll.Lagrangian

/-- Buyers of one length, with their budget unless that is unlimited. -/
structure Row where
  budget : Option Nat
  count : Nat

/-- Goes down the `points`, each with the count of those who start to buy there, and keeps the
largest `value` of a point and of the count so far. -/
@[specialize] def sweep (wanted : Nat → Bool) (value : Nat → Nat → Rat) :
    (points : List (Nat × Nat)) → (count : Nat) → (best : Rat) → Rat
  | [], _, best => best
  | (t, more) :: rest, count, best =>
    sweep wanted value rest (count + more)
      (if wanted t then max best (value t (count + more)) else best)

/-- `paid`, less `unit` times the multiplier at `t`. -/
def Grid.net (G : Grid) (unit : Nat) (table : Table) (t paid : Nat) : Rat :=
  let place := G.place t
  let width := place.left + place.right
  let net := Int.subNatNat (paid * width) (unit * place.weighted table)
  if width = 1 then net else mkRat net width

/-- The largest length that matters: past it, if there is anything, nothing changes. -/
def Span.top (span : Span) (G : Grid) (rows : List Row) : Nat :=
  span.high.getD ((G.last :: span.low :: rows.filterMap (·.budget)).max?.getD 0)

/-- The most that the `rows` can pay, less `unit` times the multiplier, over the span. -/
def Span.kept (span : Span) (G : Grid) (unit : Nat) (table : Table) (rows : List Row) : Rat :=
  let top := span.top G rows
  let points := (span.low :: top :: G.points).map (·, 0) ++
    rows.map fun row => (row.budget.getD top, row.count)
  sweep (fun t => span.low ≤ t && t ≤ top)
    (fun t count => G.net unit table t ((t - span.fixed) * count))
    (points.mergeSort fun a b => b.1 ≤ a.1) 0 (G.net unit table span.low 0)

/-- A length's term of the bound. Without a walk it is infinite, and nobody buys. -/
def subproblem (G : Grid) (unit : Nat) (table : Table) (rows : List Row) :
    Option Span → Except String Rat
  | none => pure (G.net unit table G.last 0)
  | some span => do
    require (span.high.isSome ∨ ∀ row ∈ rows, row.budget.isSome ∨ row.count = 0)
      "the revenue has no limit: each path of an unlimited buyer has an edge without a max_price"
    return span.kept G unit table rows

variable {G : Grid} {unit : Nat} {table : Table} {rows : List Row} {span : Span}

private theorem net_eq (hG : G.Valid) (t paid : Nat) :
    G.net unit table t paid = paid - unit * G.multiplier table t := by
  obtain ⟨pos, exact⟩ := hG.place_sound table t
  have := Rat.natCast_pos.mpr pos
  simp only [Grid.net]
  generalize (G.place t).left + (G.place t).right = width at *
  simp only [Int.subNatNat_eq_coe, Rat.mkRat_eq_div, Rat.intCast_sub, Rat.intCast_natCast,
    Rat.natCast_mul, ← exact]
  split
  next one => rw [one, show ((1 : Nat) : Rat) = 1 from rfl]; grind
  next => grind

/-- The count of those who buy at the length `t`. -/
private def demand (points : List (Nat × Nat)) (t : Rat) : Nat :=
  (points.map fun (point, count) => if t ≤ (point : Nat) then count else 0).sum

private theorem demand_le {points : List (Nat × Nat)} {s t : Rat}
    (h : ∀ point ∈ points, s ≤ point.1 → t ≤ point.1) : demand points s ≤ demand points t := by
  induction points <;> grind [demand]

private theorem le_sweep {wanted value points count best} :
    best ≤ sweep wanted value points count best := by
  fun_induction sweep <;> grind

private theorem sweep_sound {wanted value points count best} {t : Nat}
    (sorted : points.Pairwise fun a b => b.1 ≤ a.1) (mem : t ∈ points.map (·.1)) (h : wanted t) :
    ∃ n, count + demand points t ≤ n ∧ value t n ≤ sweep wanted value points count best := by
  fun_induction sweep with
  | case1 => cases mem
  | case2 first more rest count best ih =>
    obtain ⟨highest, sorted⟩ := List.pairwise_cons.mp sorted
    by_cases later : t ∈ rest.map (·.1)
    · obtain ⟨n, le, bound⟩ := ih sorted later
      exact ⟨n, by grind [demand], bound⟩
    obtain rfl : t = first := by grind
    have : demand rest t = 0 := by
      simp only [demand, List.sum_eq_zero_iff_forall_eq_nat, Rat.natCast_le_natCast]; grind
    exact ⟨count + more, by grind [demand], Rat.le_trans (by grind) le_sweep⟩

/-- Up to the top, the sweep finds a value that no length exceeds. -/
private theorem le_kept (hG : G.Valid) {t : Rat} (fixed : span.fixed ≤ span.low)
    (low : span.low ≤ t) (high : t ≤ span.top G rows) :
    (t - span.fixed) *
      demand (rows.map fun row => (row.budget.getD (span.top G rows), row.count)) t -
      unit * G.multiplier table t ≤ span.kept G unit table rows := by
  simp only [Span.kept]
  generalize span.top G rows = top at *
  generalize rows.map _ = budgets
  generalize all : (span.low :: top :: G.points).map (·, 0) ++ budgets = points
  -- Up to the next budget the same buyers buy, so the value is piecewise linear.
  obtain ⟨_, next, -, is_point, -, -, after, before, free⟩ :=
    exists_neighbours (budgets.map (·.1)) low high
  obtain ⟨q, is_candidate, q_low, q_high, larger⟩ :=
    ((PiecewiseLinear.linear (demand budgets t) 0).add
      ((hG.piecewiseLinear table).mul (-unit))).exists_larger low after
  obtain ⟨q, mem, rfl⟩ : ∃ n : Nat, n ∈ points.map (·.1) ∧ (n : Rat) = q := by
    subst all
    rcases is_candidate with rfl | rfl | h
    · exact ⟨_, by simp, rfl⟩
    · rcases is_point with rfl | h
      · exact ⟨_, by simp, rfl⟩
      · obtain ⟨_, _, rfl⟩ := List.mem_map.mp h
        exact ⟨_, by grind, rfl⟩
    · obtain ⟨n, breakpoint, rfl⟩ := List.mem_map.mp h
      exact ⟨n, by simp [breakpoint], rfl⟩
  have perm := points.mergeSort_perm fun a b => b.1 ≤ a.1
  have inside : span.low ≤ q := Rat.natCast_le_natCast.mp (by assumption)
  obtain ⟨n, counted, bound⟩ := sweep_sound (wanted := fun t => span.low ≤ t && t ≤ top)
    (value := fun t count => G.net unit table t ((t - span.fixed) * count)) (count := 0)
    (best := G.net unit table span.low 0)
    (by simpa using points.pairwise_mergeSort (le := fun a b => b.1 ≤ a.1) (by grind) (by grind))
    ((perm.map _).symm.subset mem)
    (by simpa using ⟨inside, Rat.natCast_le_natCast.mp (by grind)⟩)
  refine Rat.le_trans ?_ bound
  have more : demand budgets t ≤ n := by
    have := demand_le (points := budgets) (s := t) (t := q) fun point h _ => by
      have := free _ (List.mem_map_of_mem h); grind
    have : demand (points.mergeSort _) q = demand points q := (perm.map _).sum_nat
    have : demand budgets q ≤ demand points q := by simp [demand, ← all]
    omega
  obtain ⟨toll, rfl⟩ := Nat.exists_eq_add_of_le (Nat.le_trans fixed inside)
  have := Rat.mul_le_mul_of_nonneg_left (Rat.natCast_le_natCast.mpr more) (@Rat.natCast_nonneg toll)
  rw [net_eq hG, Nat.add_sub_cancel_left]
  simp only [Rat.natCast_add, Rat.natCast_mul] at larger ⊢
  grind

/-- A buyer of the length `t` pays nothing, or can afford it and pays it less some fixed cost. -/
def Row.Pays (row : Row) (costs fixedCosts : Costs) (paid : Rat) : Prop :=
  paid = 0 ∨ ∃ t f, costs.Least t ∧ fixedCosts f ∧ paid = t - f ∧ ∀ b ∈ row.budget, t ≤ (b : Nat)

theorem subproblem_sound {α : Type} {buyers : List α} {row : α → Row} {paid : α → Rat}
    {costs fixedCosts : Costs} {known : Option Span} {length r : Rat} (hG : G.Valid)
    (proper : costs.Proper) (capped : costs.Capped G.last length)
    (described : Span.Describes costs fixedCosts known)
    (pays : ∀ b ∈ buyers, (row b).Pays costs fixedCosts (paid b))
    (h : subproblem G unit table (buyers.map row) known = .ok r) :
    (buyers.map fun b => (row b).count * paid b).sum - unit * G.multiplier table length ≤ r := by
  have nobody (h : ∀ b ∈ buyers, (row b).count * paid b = 0) :
      (buyers.map fun b => (row b).count * paid b).sum = 0 := (sum_congr h).trans sum_zero
  cases known with
  | none =>
    cases h
    have empty : ∀ c, ¬ costs c := described
    rw [nobody (by grind [Row.Pays, Costs.Least]), net_eq hG,
      capped.2.2.resolve_right (empty _)]
    exact Rat.le_refl
  | some span =>
    simp only [subproblem, bind_ok, require_ok, pure_ok, exists_unit] at h
    obtain ⟨limited, rfl⟩ := h
    obtain ⟨ordered, fixed, low, high⟩ := described
    have ordered' := Rat.natCast_le_natCast.mpr ordered
    have bound {t} :=
      le_kept (unit := unit) (table := table) (rows := buyers.map row) (t := t) hG ordered
    by_cases within : ∃ t, costs.Least t ∧ t ≤ span.top G (buyers.map row)
    · obtain ⟨t, least, le⟩ := within
      refine Rat.le_trans ?_ (bound (low t least.1) le)
      have same : G.multiplier table length = G.multiplier table t := by
        have : length = t ∨ (G.last ≤ length ∧ G.last ≤ t) := by grind [Costs.Capped, Costs.Least]
        exact this.elim (· ▸ rfl) fun h => Grid.multiplier_past h.1 h.2
      rw [same, Rat.sub_eq_add_neg, Rat.sub_eq_add_neg (_ * _), Rat.add_le_add_right, demand,
        natCast_sum, List.map_map, List.map_map, ← mul_sum]
      refine sum_le_sum fun b hb => ?_
      simp only [Function.comp]
      rcases pays b hb with zero | ⟨s, f, least', hf, eq, affords⟩
      · rw [zero, Rat.mul_zero]
        exact Rat.mul_nonneg (by have := low t least.1; grind) Rat.natCast_nonneg
      · obtain rfl : s = t := Rat.le_antisymm (least'.2 _ least.1) (least.2 _ least'.1)
        rw [if_pos (by cases h : (row b).budget <;> simp_all), Rat.mul_comm, eq]
        exact Rat.mul_le_mul_of_nonneg_right (by have := fixed f hf; grind) Rat.natCast_nonneg
    -- The length is past the top, so it has no limit, and is past every budget and breakpoint.
    have endless : span.high = none := Option.eq_none_iff_forall_ne_some.mpr fun h eq => by
      obtain ⟨c, hc, le⟩ := high h eq
      obtain ⟨t, least⟩ := proper.least c hc
      exact within ⟨t, least, by simpa [Span.top, eq] using Rat.le_trans (least.2 c hc) le⟩
    have top (x) (h : x ∈ G.last :: span.low :: (buyers.map row).filterMap (·.budget)) :
        (x : Rat) ≤ span.top G (buyers.map row) := by
      rw [Span.top, endless]; exact Rat.natCast_le_natCast.mpr (List.le_max?_getD_of_mem (k := 0) h)
    have last := top G.last (by simp)
    have past : G.last ≤ length := by
      have := proper.least length; grind [Costs.Capped, Costs.Least]
    refine Rat.le_trans ?_ (bound (top span.low (by simp)) Rat.le_refl)
    rw [Grid.multiplier_past past last, nobody, Rat.sub_eq_add_neg, Rat.sub_eq_add_neg (_ * _),
      Rat.add_le_add_right]
    · exact Rat.mul_nonneg (by have := top span.low (by simp); grind) Rat.natCast_nonneg
    intro b hb
    rcases pays b hb with zero | ⟨t, _, least, -, -, affords⟩
    · rw [zero, Rat.mul_zero]
    cases budget : (row b).budget with
    | none => simp [show (row b).count = 0 by grind]
    | some x => exact absurd ⟨t, least, Rat.le_trans (affords x budget) (top x (by grind))⟩ within

end Cactoll.Lagrangian
