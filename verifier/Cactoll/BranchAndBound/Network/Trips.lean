import Cactoll.BranchAndBound.Network.Legs

/-! # Trips whose stops no walk can avoid, so that a cheapest walk falls apart into legs -/

namespace Cactoll.BranchAndBound

variable (I : Instance) (m : Market) (exits : Hints.Adjacency)

/-- A set of vertices whose only ways out lead into `gate`: those that `start` reaches without it.
The search is not proved. If its result fails the check, the set is empty. -/
def nearSide (start gate : Nat) : Array Bool :=
  let side := (Hints.flood exits (fun _ b => b != gate) #[start]).map (· == 0)
  if I.allArcs fun _ a b => !side.getD a false || side.getD b false || b == gate then side else #[]

/-- For each leg, the side of its source and the side of its target. -/
def nearSides : Array (Array Bool × Array Bool) :=
  Array.ofFn (n := m.legs.size) fun l =>
    (nearSide I exits (m.leg l).source (m.leg l).target,
      nearSide I exits (m.leg l).target (m.leg l).source)

/-- The legs lead from `a` to `target`, and every walk that does so passes their ends in order. -/
def mustPass (sides : Array (Array Bool × Array Bool)) (target a : Nat) : List Nat → Bool
  | [] => a == target
  | l :: rest =>
    let leg := m.leg l
    let (forward, backward) := sides.getD l (#[], #[])
    let unavoidable (side : Array Bool) (b : Nat) :=
      b == target || (side.getD a false && !side.getD target false)
    if leg.source = a then unavoidable forward leg.target && mustPass sides target leg.target rest
    else m.undirected && leg.target == a && unavoidable backward leg.source &&
      mustPass sides target leg.source rest

/-- The buyer never pays, or her row has her budget and a trip between her two ends. -/
def hasTrip (sides : Array (Array Bool × Array Bool)) (buyer : Buyer) : Option Row → Bool
  | none => buyer.count == 0 || buyer.budget == some 0 || buyer.source == buyer.target ||
    deadEnd I exits buyer.target [] buyer.source
  | some row => row.limit == buyer.budget.map (· * m.scale) &&
    (mustPass m sides buyer.target buyer.source (m.trip row.trip) ||
      m.undirected && mustPass m sides buyer.source buyer.target (m.trip row.trip))

variable {I m exits} {price : Nat → Rat} {a b start gate target : Nat} {walk legs : List Nat}

/-- A cheapest walk consists of a cheapest walk to a vertex that it cannot avoid, and one from it. -/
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
  · have := h.least _ (hw.append h₂); grind [Market.walkCost, total_append]
  · have := h.least _ (h₁.append hw); grind [Market.walkCost, total_append]

private theorem mustPass_sound (undirected : m.undirected → I.Undirected)
    (complete : ∀ l ∈ legs, l < m.legs.size ∧ (m.leg l).Complete m I) (tariff : m.Tariff I price)
    (h : mustPass m (nearSides I m exits) target a legs)
    (cheapest : m.Cheapest I price a walk target) :
    ∃ cost paid, m.Sale price legs cost paid ∧ cost ≤ m.walkCost price walk ∧
      total price walk ≤ paid := by
  induction legs generalizing a walk with
  | nil =>
    obtain rfl : a = target := by simpa [mustPass] using h
    exact ⟨0, 0, .nil, Rat.le_trans (sum_nonneg fun e _ => tariff.nonneg e) (tariff.paid_le_cost _),
      cheapest.stays tariff⟩
  | cons l legs ih =>
    obtain ⟨⟨lt, leg⟩, complete⟩ := List.forall_mem_cons.mp complete
    have sides : (nearSides I m exits).getD l (#[], #[]) =
        (nearSide I exits (m.leg l).source (m.leg l).target,
          nearSide I exits (m.leg l).target (m.leg l).source) := by simp [nearSides, lt]
    rw [mustPass, sides] at h
    dsimp only at h
    split at h <;> simp only [Bool.and_eq_true, Bool.or_eq_true, beq_iff_eq, Bool.not_eq_true'] at h
    · subst a
      obtain ⟨first, rest, rfl, h₁, h₂⟩ := splits_at cheapest h.1
      obtain ⟨path, listed, least, _⟩ := leg.offers tariff h₁
      obtain ⟨_, _, sale, _⟩ := ih complete h.2 h₂
      refine ⟨_, _, sale.cons listed least, ?_⟩
      clear ih h sides complete least; grind [Market.walkCost, total_append]
    · obtain ⟨⟨⟨both, rfl⟩, unavoidable⟩, onward⟩ := h
      obtain ⟨first, rest, rfl, h₁, h₂⟩ := splits_at cheapest unavoidable
      obtain ⟨path, listed, least, _⟩ := leg.offers tariff (h₁.reverse (undirected both))
      obtain ⟨_, _, sale, _⟩ := ih complete onward h₂
      refine ⟨_, _, sale.cons listed least, ?_⟩
      clear ih unavoidable sides complete least; grind [Market.walkCost, total_append, total_reverse]

theorem hasTrip_sound {buyer row} (wf : m.WellFormed) (undirected : m.undirected → I.Undirected)
    (complete : ∀ l < m.legs.size, (m.leg l).Complete m I) (mem : row ∈ m.rows.toList)
    (h : hasTrip I m exits (nearSides I m exits) buyer row) : m.Serves I buyer row := by
  intro price walk tariff cheapest affords
  cases row <;> simp only [hasTrip, Bool.or_eq_true, Bool.and_eq_true, beq_iff_eq] at h
  case none =>
    rcases h with ((nobody | poor) | there) | apart
    · exact .inl nobody
    · exact .inr (.inl (Rat.le_trans (tariff.paid_le_cost _) (by simpa using affords 0 poor)))
    · exact .inr (.inl ((there ▸ cheapest).stays tariff))
    · exact absurd cheapest.leads (deadEnd_no_walk apart)
  case some row =>
    have legs l (hl : l ∈ m.trip row.trip) : l < m.legs.size ∧ (m.leg l).Complete m I :=
      have lt := wf.trips _ (wf.rows row (List.mem_filterMap.mpr ⟨_, mem, rfl⟩)).1 l hl
      ⟨lt, complete l lt⟩
    obtain ⟨cost, paid, sale, spent, pays⟩ : ∃ cost paid, m.Sale price (m.trip row.trip) cost paid ∧
        cost ≤ m.walkCost price walk ∧ total price walk ≤ paid := by
      rcases h.2 with forward | ⟨both, backward⟩
      · exact mustPass_sound undirected legs tariff forward cheapest
      · simpa [Market.walkCost] using
          mustPass_sound undirected legs tariff backward (cheapest.reverse (undirected both))
    refine .inr (.inr ⟨row, rfl, cost, paid, sale, pays, fun limit mem => ?_⟩)
    obtain ⟨budget, finite, rfl⟩ := Option.map_eq_some_iff.mp (h.1.symm.trans mem)
    exact Rat.le_trans spent (affords budget finite)

end Cactoll.BranchAndBound
