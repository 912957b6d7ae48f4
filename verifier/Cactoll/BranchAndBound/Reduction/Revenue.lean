import Cactoll.BranchAndBound.Reduction.Caps

/-! # Whatever the instance earns, some feasible outcome of the model earns as much -/

namespace Cactoll.BranchAndBound

variable {I : Instance} {m : Model} {o : Outcome} {step : Option Rat} {p : Prices}

/-- What the buyers of one row pay. -/
private def rowRevenue (m : Model) (o : Outcome) (row : Row) : Rat :=
  (if o.pairCost (m.pair row.pair) ≤ row.budget then (row.count : Rat) else 0) *
    (o.pairCost (m.pair row.pair) - o.pairFixed (m.pair row.pair))

private theorem sum_by_pair {f : Row → Rat} {n : Nat} {rows : List Row}
    (h : ∀ row ∈ rows, row.pair < n) :
    ((List.range n).map fun t => ((rows.filter (·.pair = t)).map f).sum).sum =
      (rows.map f).sum := by
  induction rows with
  | nil => simp
  | cons row rest ih =>
    have single := sum_single n row.pair fun _ => f row
    rw [if_pos (h row (.head _))] at single
    rw [List.map_cons, List.sum_cons, ← ih fun r hr => h r (.tail _ hr), ← single, ← sum_add]
    exact sum_congr fun t _ => by by_cases same : row.pair = t <;> simp [same, Rat.zero_add]

private theorem revenue_by_row (wf : m.WellFormed) :
    o.revenue m = (m.rows.toList.map (·.elim 0 (rowRevenue m o))).sum := by
  have skip (rows : List (Option Row)) : (rows.map (·.elim 0 (rowRevenue m o))).sum =
      ((rows.filterMap id).map (rowRevenue m o)).sum := by
    induction rows with
    | nil => rfl
    | cons row _ ih => cases row <;> simp [ih, Rat.zero_add]
  rw [skip, ← Model.paying, ← sum_by_pair fun row mem => (wf.rows row mem).1]
  refine sum_congr fun t ht => ?_
  rw [Outcome.pairRevenue, wf.demand, demandOf_eq (List.mem_range.mp ht), Outcome.buying,
    sum_perm (List.mergeSort_perm ..), ← sum_mul]
  exact sum_congr fun row mem => by rw [rowRevenue, of_decide_eq_true (List.mem_filter.mp mem).2]

private theorem rowRevenue_nonneg {row} (feasible : o.Feasible m I) (mem : row ∈ m.paying) :
    0 ≤ rowRevenue m o row := by
  refine Rat.mul_nonneg ?_ ((Rat.le_iff_sub_nonneg ..).mp (feasible.pairFixed_le _))
  split
  · exact Rat.intCast_nonneg.mpr (feasible.rows row mem).2
  · exact Rat.le_refl

/-- Everything that is checked of the model, besides its tree. -/
structure Model.Faithful (m : Model) (I : Instance) (step : Option Rat) : Prop
  extends m.StandsFor I where
  wellFormed : m.WellFormed
  scales : m.Scales I step
  capped : m.Capped
  budgeted : ∀ row ∈ m.paying, m.Budgeted m.dearest row

private theorem paid_le_rowRevenue {buyer row choice} (h : m.Faithful I step) (hI : I.Valid)
    (hp : I.Allowed step p) (feasible : o.Feasible m I) (capped : o.price = m.cap (m.convert I p))
    (entry : (buyer, row) ∈ I.buyers.zip m.rows.toList) (content : I.Content p buyer choice) :
    buyer.count * Instance.paid p choice * m.scale * m.crowd ≤ row.elim 0 (rowRevenue m o) := by
  have paying r (eq : r ∈ row) : r ∈ m.paying :=
    List.mem_filterMap.mpr ⟨row, (List.of_mem_zip entry).2, eq⟩
  have nonneg : 0 ≤ row.elim 0 (rowRevenue m o) := by
    cases row with
    | none => exact Rat.le_refl
    | some r => exact rowRevenue_nonneg feasible (paying r rfl)
  obtain _ | walk := choice
  · simpa [Instance.paid] using nonneg
  obtain ⟨⟨leads, least⟩, affords⟩ := content
  have scaled {a b : Rat} (le : a ≤ b) :=
    Rat.mul_le_mul_of_nonneg_right le (Rat.le_of_lt feasible.scale)
  have count : 0 ≤ buyer.count * m.crowd := Rat.mul_nonneg (hI.2 _ (List.of_mem_zip entry).1).1
    (Rat.intCast_nonneg.mpr (Int.le_of_lt feasible.crowd))
  have admits := Model.admits_convert h.scales h.wellFormed hI hp
  have cost {walk} := Model.walkCost_convert (p := p) (walk := walk) (a := buyer.source)
    (b := buyer.target) h.scales
  rw [show buyer.count * Instance.paid p (some walk) * m.scale * m.crowd =
    buyer.count * m.crowd * total (m.convert I p) walk by
      rw [Model.total_convert leads, Instance.paid]; grind only]
  obtain nobody | nothing | ⟨r, mem, spent, paid, sale, le, within⟩ :=
    h.serves _ entry _ walk (Model.tariff_convert h.scales h.wellFormed hI hp)
      ⟨leads, fun other hw => by rw [cost leads, cost hw]; exact scaled (least other hw)⟩
      fun budget mem => cost leads ▸ scaled (affords budget mem)
  · simpa [show buyer.count = 0 from nobody] using nonneg
  · exact Rat.le_trans (by simpa using Rat.mul_le_mul_of_nonneg_left nothing count) nonneg
  have within := sale.le_budget admits (h.budgeted r (paying r mem)) within
  obtain ⟨buys, pays⟩ := (sale.survives h.capped admits feasible capped
    (feasible.pairs _ (feasible.rows r (paying r mem)).1)).2 fun l hl =>
      Rat.le_trans within (Rat.intCast_le_intCast.mpr (h.capped.richest r (paying r mem) l hl))
  rw [show row = some r from mem, Option.elim_some, rowRevenue, if_pos (Rat.le_trans buys within),
    h.scales.counts _ entry r mem]
  exact Rat.mul_le_mul_of_nonneg_left (Rat.le_trans le pays) count

/-- **A bound on the model's feasible outcomes is a bound on the instance.** -/
theorem Model.Faithful.bound {bound} (h : m.Faithful I step) (hI : I.Valid)
    (tree : ∀ o : Outcome, o.Feasible m I → o.revenue m ≤ bound * m.scale * m.crowd) :
    I.Bound step bound := by
  intro p allocation hp envyFree
  have priced := Model.priced_cap h.capped (Model.admits_convert h.scales h.wellFormed hI hp)
  obtain ⟨route, routed⟩ := h.routable _ fun e =>
    ⟨priced.nonneg e, (Model.tariff_convert h.scales h.wellFormed hI hp).fixed e⟩
  have feasible : Outcome.Feasible ⟨_, route⟩ m I := ⟨h.wellFormed, routed, priced⟩
  refine Rat.le_of_mul_le_mul_right (Rat.le_of_mul_le_mul_right (Rat.le_trans ?_ (tree _ feasible))
    (Rat.intCast_pos.mpr feasible.crowd)) feasible.scale
  have lengths : I.buyers.length = m.rows.toList.length := h.scales.rows
  have rows := sum_le_sum fun (entry : Buyer × Option Row) mem =>
    paid_le_rowRevenue h hI hp feasible rfl
      (buyer := entry.1) (row := entry.2) mem (envyFree _ (List.of_mem_zip mem).1)
  rw [revenue_by_row h.wellFormed, Instance.revenue, ← sum_mul, ← sum_mul]
  conv => lhs; rw [← List.map_fst_zip (Nat.le_of_eq lengths), List.map_map]
  conv => rhs; rw [← List.map_snd_zip (Nat.le_of_eq lengths.symm), List.map_map]
  exact rows

end Cactoll.BranchAndBound
