import Cactoll.Basics.Decimal
import Cactoll.BranchAndBound.Tree.Flows
import Cactoll.BranchAndBound.Tree.TripRange
import Cactoll.BranchAndBound.Tree.TripTerm

/-! # A leaf holds no outcome, or its multipliers bound the revenue: weak Lagrangian duality -/

namespace Cactoll.BranchAndBound

variable (m : Market) (node : Node) (leaf : Leaf)

/-- Some leg has no path left, or some range is empty. -/
def Node.isEmpty (legs : Array LegRange) (trips : Array TripRange) : Bool :=
  anyBelow m.legs.size (fun l => (legs.getD l default).unclosed.isEmpty) ||
  anyBelow m.trips.size (fun t => (trips.getD t default).most < (trips.getD t default).least) ||
  anyBelow m.low.size (fun e => node.high.getD e 0 < node.low.getD e 0)

/-- At least the denominator times the revenue of any outcome in the node. -/
def Leaf.total (legs : Array LegRange) (trips : Array TripRange) : Int :=
  m.crowd * (leaf.flows node m legs).largest node.low node.high +
    sumBelow m.trips.size fun t =>
      let range := trips.getD t default
      tripTerm leaf.denominator (m.crowd * leaf.trips.getD t 0) range.fixed range.above range.least
        0 range.most (m.demand.getD t [])

/-- The most that a multiplier or a denominator may be in size. It only limits the time. -/
def maxWeight : Nat := 10 ^ 600

/-- Refuses a leaf that does not show that its node is empty or earns at most `bound`, which is in
the instance's money. -/
def Leaf.check (bound : Rat) : Except String Unit :=
  let legs := Array.ofFn (n := m.legs.size) fun l => node.legRange m l
  let trips := Array.ofFn (n := m.trips.size) fun t => node.tripRange m legs t
  if node.isEmpty m legs trips then pure () else do
    require (leaf.trips.size = m.trips.size) "it needs one weight for each trip"
    require (∀ path ∈ leaf.paths, path.leg < m.legs.size ∧ path.path < (m.leg path.leg).paths.length)
      "it names a path that is not listed"
    require (0 ≤ leaf.denominator ∧ ∀ path ∈ leaf.paths, 0 ≤ path.weight)
      "only the weights of trips may be negative"
    require (leaf.denominator.natAbs ≤ maxWeight ∧ leaf.trips.all (·.natAbs ≤ maxWeight) ∧
      leaf.paths.all (·.weight.natAbs ≤ maxWeight)) "one of its numbers is too large"
    let total := leaf.total m node legs trips
    if leaf.denominator = 0 then
      require (total < 0) "its weights do not show that the node is infeasible"
    else
      require (total ≤ leaf.denominator * (bound * m.scale * m.crowd))
        s!"it gives {decimal (total / (leaf.denominator * m.scale * m.crowd))}, \
          more than the bound {decimal bound}"

variable {m node leaf} {I : Instance} {o : Outcome} {legs : Array LegRange} {trips : Array TripRange}

theorem Market.WellFormed.mem_demand (h : m.WellFormed) {t row} (lt : t < m.trips.size)
    (mem : row ∈ m.demand.getD t []) : row ∈ m.paying := by
  rw [h.demand, demandOf_eq lt, List.mem_mergeSort] at mem
  exact (List.mem_filter.mp mem).1

private theorem weak_duality {denominator buyers cost least fixed weight term : Rat}
    (h : (0 + denominator * buyers) * (cost - least) - weight * cost ≤ term)
    (le : denominator * buyers * least ≤ denominator * buyers * fixed) :
    denominator * (buyers * (cost - fixed)) ≤ weight * cost + term := by
  grind only

private theorem tripTerm_sound {t} {range : TripRange} (feasible : o.Feasible m I)
    (lt : t < m.trips.size) (h : range.Holds o (m.trip t)) {denominator : Int}
    (nonneg : 0 ≤ denominator) (weight : Int) :
    denominator * o.tripRevenue m t ≤ weight * o.tripCost (m.trip t) +
      tripTerm denominator weight range.fixed range.above range.least 0 range.most
        (m.demand.getD t []) := by
  have counts row mem := (feasible.rows row (feasible.mem_demand lt mem)).2
  have sorted : (m.demand.getD t []).Pairwise fun a b => b.budget ≤ a.budget := by
    rw [feasible.demand, demandOf_eq lt]
    exact (List.pairwise_mergeSort (by grind) (by grind) _).imp of_decide_eq_true
  have term := le_tripTerm (sold := 0) (weight := weight) sorted counts nonneg h.fixed_le h.above
    h.least h.most
  have fixed := Rat.mul_le_mul_of_nonneg_left h.fixed
    (Rat.mul_nonneg (Rat.intCast_nonneg.mpr nonneg) (buying_nonneg (d := o.tripCost (m.trip t)) counts))
  rw [Rat.intCast_zero] at term
  exact weak_duality term fixed

private theorem total_sound (holds : node.Holds m o) (feasible : o.Feasible m I)
    (onLegs : ∀ l < m.legs.size, (legs.getD l default).Holds node m o l)
    (onTrips : ∀ t < m.trips.size, (trips.getD t default).Holds o (m.trip t))
    (weights : ∀ path ∈ leaf.paths,
      path.leg < m.legs.size ∧ path.path < (m.leg path.leg).paths.length ∧ 0 ≤ path.weight)
    (nonneg : 0 ≤ leaf.denominator) :
    leaf.denominator * o.revenue m ≤ leaf.total m node legs trips := by
  rw [Outcome.revenue, ← mul_sum, Leaf.total, Rat.intCast_add, Rat.intCast_mul, cast_sumBelow]
  refine Rat.le_trans (sum_le_sum fun t ht => tripTerm_sound feasible (List.mem_range.mp ht)
    (onTrips t (List.mem_range.mp ht)) nonneg (m.crowd * leaf.trips.getD t 0)) ?_
  simp only [sum_add, Rat.intCast_mul, Rat.mul_assoc, mul_sum, Rat.add_le_add_right]
  exact Rat.mul_le_mul_of_nonneg_left
    (Rat.le_trans (Leaf.flows_sound holds feasible onLegs weights) (Linear.eval_le_largest _ holds))
    (Rat.intCast_nonneg.mpr (Int.le_of_lt feasible.crowd))

private theorem not_isEmpty (holds : node.Holds m o)
    (onLegs : ∀ l < m.legs.size, (legs.getD l default).Holds node m o l)
    (onTrips : ∀ t < m.trips.size, (trips.getD t default).Holds o (m.trip t)) :
    ¬ node.isEmpty m legs trips := by
  have ordered {a b : Int} {d : Rat} (ha : a ≤ d) (hb : d ≤ b) : ¬ b < a :=
    Int.not_lt.mpr (Rat.intCast_le_intCast.mp (Rat.le_trans ha hb))
  simp only [Node.isEmpty, Bool.or_eq_true, anyBelow_iff, decide_eq_true_eq, List.isEmpty_iff]
  rintro ((⟨l, lt, none⟩ | ⟨t, lt, empty⟩) | ⟨e, _, empty⟩)
  · exact List.ne_nil_of_mem (onLegs l lt).route none
  · exact ordered (onTrips t lt).least (onTrips t lt).most empty
  · exact ordered (holds.low e) (holds.high e) empty

theorem Leaf.check_sound {bound} (h : leaf.check m node bound = .ok ()) (holds : node.Holds m o)
    (feasible : o.Feasible m I) : o.revenue m ≤ bound * m.scale * m.crowd := by
  unfold Leaf.check at h
  extract_lets legs trips total at h
  have onLegs l (lt : l < m.legs.size) : (legs.getD l default).Holds node m o l := by
    simpa [legs, lt] using holds.legRange feasible lt
  have onTrips t (lt : t < m.trips.size) : (trips.getD t default).Holds o (m.trip t) := by
    simpa [trips, lt] using holds.tripRange feasible onLegs lt
  rw [if_neg (not_isEmpty holds onLegs onTrips)] at h
  simp only [bind_ok, require_ok, exists_unit] at h
  obtain ⟨_, listed, ⟨nonneg, signs⟩, _, h⟩ := h
  have le : _ ≤ (total : Rat) := total_sound holds feasible onLegs onTrips
    (fun path hp => ⟨(listed path hp).1, (listed path hp).2, signs path hp⟩) nonneg
  split at h <;> rw [require_ok] at h
  · rw [‹leaf.denominator = 0›, Rat.intCast_zero, Rat.zero_mul, Rat.intCast_nonneg] at le
    omega
  · exact Rat.le_of_mul_le_mul_left (Rat.le_trans le h) (Rat.intCast_pos.mpr (by omega))

end Cactoll.BranchAndBound
