import Cactoll.BranchAndBound.Network.Subpaths

/-! # Pairs whose stops no walk can avoid, so that a cheapest walk falls apart into subpaths -/

namespace Cactoll.BranchAndBound

variable (I : Instance) (m : Model) (exits : Hints.Adjacency)

/-- A set of vertices whose only ways out lead into `gate`: those that `start` reaches without
it. The search is not proved. If its result fails the check, the set is empty. -/
def nearSide (start gate : Nat) : Array Bool :=
  let side := (Hints.flood exits (fun _ b => b != gate) #[start]).map (· == 0)
  if I.allArcs fun _ a b => !side.getD a false || side.getD b false || b == gate then side else #[]

/-- For each subpath, the side of its source and the side of its target. -/
def nearSides : Array (Array Bool × Array Bool) :=
  Array.ofFn (n := m.subpaths.size) fun l =>
    (nearSide I exits (m.subpath l).source (m.subpath l).target,
      nearSide I exits (m.subpath l).target (m.subpath l).source)

/-- The subpaths lead from `a` to `target`, and every walk that does so passes their ends in
order. -/
def mustPass (sides : Array (Array Bool × Array Bool)) (target a : Nat) : List Nat → Bool
  | [] => a == target
  | l :: rest =>
    let subpath := m.subpath l
    let (forward, backward) := sides.getD l (#[], #[])
    let unavoidable (side : Array Bool) (b : Nat) :=
      b == target || (side.getD a false && !side.getD target false)
    if subpath.source = a then
      unavoidable forward subpath.target && mustPass sides target subpath.target rest
    else m.undirected && subpath.target == a && unavoidable backward subpath.source &&
      mustPass sides target subpath.source rest

/-- The buyer never pays, or her row has her budget and a pair between her two ends. -/
def hasPair (sides : Array (Array Bool × Array Bool)) (buyer : Buyer) : Option Row → Bool
  | none => buyer.count == 0 || buyer.budget == some 0 || buyer.source == buyer.target ||
    deadEnd I exits buyer.target [] buyer.source
  | some row => row.limit == buyer.budget.map (· * m.scale) &&
    (mustPass m sides buyer.target buyer.source (m.pair row.pair) ||
      m.undirected && mustPass m sides buyer.source buyer.target (m.pair row.pair))

variable {I m exits} {price : Nat → Rat} {a b start gate target : Nat} {walk subpaths : List Nat}

/-- A cheapest walk falls into two cheapest walks at a vertex that it cannot avoid. -/
private theorem splits_at (h : m.Cheapest I price a walk target)
    (unavoidable : gate = target ∨ (nearSide I exits start gate).getD a false = true ∧
      (nearSide I exits start gate).getD target false = false) :
    ∃ first rest, walk = first ++ rest ∧ m.Cheapest I price a first gate ∧
      m.Cheapest I price gate rest target := by
  obtain ⟨first, rest, rfl, h₁, h₂⟩ :
      ∃ first rest, walk = first ++ rest ∧ I.Walk a first gate ∧ I.Walk gate rest target := by
    rcases unavoidable with rfl | ⟨inside, outside⟩
    · exact ⟨walk, [], by simp, h.leads, rfl⟩
    unfold nearSide at inside outside
    dsimp only at inside outside
    generalize (Hints.flood exits _ _).map _ = side at inside outside
    split at inside
    case isFalse => simp at inside
    rename_i closed
    rw [if_pos closed] at outside
    obtain ⟨_, first, rest, rfl, parts⟩ := h.leads.passes (inside := (side.getD · false = true))
      (gate := (· = gate)) inside (by simp only [outside]; decide) fun e x y leads hx => by
        simpa only [hx, Bool.not_true, Bool.false_or, Bool.or_eq_true, beq_iff_eq]
          using Instance.allArcs_sound closed leads
    exact ⟨first, rest, parts⟩
  clear unavoidable
  refine ⟨first, rest, rfl, ⟨h₁, fun other hw => ?_⟩, h₂, fun other hw => ?_⟩
  · have := h.least _ (hw.append h₂); grind [Model.walkCost, total_append]
  · have := h.least _ (h₁.append hw); grind [Model.walkCost, total_append]

private theorem mustPass_sound (undirected : m.undirected → I.Undirected)
    (complete : ∀ l ∈ subpaths, l < m.subpaths.size ∧ (m.subpath l).Complete m I)
    (tariff : m.Tariff I price) (h : mustPass m (nearSides I m exits) target a subpaths)
    (cheapest : m.Cheapest I price a walk target) :
    ∃ cost paid, m.Sale price subpaths cost paid ∧ cost ≤ m.walkCost price walk ∧
      total price walk ≤ paid := by
  induction subpaths generalizing a walk with
  | nil =>
    obtain rfl : a = target := by simpa [mustPass] using h
    exact ⟨0, 0, .nil, Rat.le_trans (sum_nonneg fun e _ => tariff.nonneg e) (tariff.paid_le_cost _),
      cheapest.stays tariff⟩
  | cons l subpaths ih =>
    obtain ⟨⟨lt, subpath⟩, complete⟩ := List.forall_mem_cons.mp complete
    have sides : (nearSides I m exits).getD l (#[], #[]) =
        (nearSide I exits (m.subpath l).source (m.subpath l).target,
          nearSide I exits (m.subpath l).target (m.subpath l).source) := by simp [nearSides, lt]
    rw [mustPass, sides] at h
    dsimp only at h
    split at h <;> simp only [Bool.and_eq_true, Bool.or_eq_true, beq_iff_eq, Bool.not_eq_true'] at h
    · subst a
      obtain ⟨first, rest, rfl, h₁, h₂⟩ := splits_at cheapest h.1
      obtain ⟨path, listed, least, _⟩ := subpath.offers tariff h₁
      obtain ⟨_, _, sale, _⟩ := ih complete h.2 h₂
      refine ⟨_, _, sale.cons listed least, ?_⟩
      clear ih h sides complete least; grind [Model.walkCost, total_append]
    · obtain ⟨⟨⟨both, rfl⟩, unavoidable⟩, onward⟩ := h
      obtain ⟨first, rest, rfl, h₁, h₂⟩ := splits_at cheapest unavoidable
      obtain ⟨path, listed, least, _⟩ := subpath.offers tariff (h₁.reverse (undirected both))
      obtain ⟨_, _, sale, _⟩ := ih complete onward h₂
      refine ⟨_, _, sale.cons listed least, ?_⟩
      clear ih unavoidable sides complete least; grind [Model.walkCost, total_append, total_reverse]

theorem hasPair_sound {buyer row} (wf : m.WellFormed) (undirected : m.undirected → I.Undirected)
    (complete : ∀ l < m.subpaths.size, (m.subpath l).Complete m I) (mem : row ∈ m.rows.toList)
    (h : hasPair I m exits (nearSides I m exits) buyer row) : m.Serves I buyer row := by
  intro price walk tariff cheapest affords
  cases row <;> simp only [hasPair, Bool.or_eq_true, Bool.and_eq_true, beq_iff_eq] at h
  case none =>
    rcases h with ((nobody | poor) | there) | apart
    · exact .inl nobody
    · exact .inr (.inl (Rat.le_trans (tariff.paid_le_cost _) (by simpa using affords 0 poor)))
    · exact .inr (.inl ((there ▸ cheapest).stays tariff))
    · exact absurd cheapest.leads (deadEnd_no_walk apart)
  case some row =>
    have subpaths l (hl : l ∈ m.pair row.pair) : l < m.subpaths.size ∧ (m.subpath l).Complete m I :=
      have lt := wf.pairs _ (wf.rows row (List.mem_filterMap.mpr ⟨_, mem, rfl⟩)).1 l hl
      ⟨lt, complete l lt⟩
    obtain ⟨cost, paid, sale, spent, pays⟩ : ∃ cost paid, m.Sale price (m.pair row.pair) cost paid ∧
        cost ≤ m.walkCost price walk ∧ total price walk ≤ paid := by
      rcases h.2 with forward | ⟨both, backward⟩
      · exact mustPass_sound undirected subpaths tariff forward cheapest
      · simpa [Model.walkCost] using
          mustPass_sound undirected subpaths tariff backward (cheapest.reverse (undirected both))
    refine .inr (.inr ⟨row, rfl, cost, paid, sale, pays, fun limit mem => ?_⟩)
    obtain ⟨budget, finite, rfl⟩ := Option.map_eq_some_iff.mp (h.1.symm.trans mem)
    exact Rat.le_trans spent (affords budget finite)

end Cactoll.BranchAndBound
