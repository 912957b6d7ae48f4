import Cactoll.Basics.Decimal
import Cactoll.BranchAndBound.Tree.Flows
import Cactoll.BranchAndBound.Tree.PairRange
import Cactoll.BranchAndBound.Tree.PairTerm

/-! # A leaf holds no outcome, or its multipliers bound the revenue: weak Lagrangian duality -/

namespace Cactoll.BranchAndBound

variable (m : Model) (node : Node) (leaf : Leaf)

/-- Some subpath has no path left, or some range is empty. -/
def Node.isEmpty (subpaths : Array SubpathRange) (pairs : Array PairRange) : Bool :=
  anyBelow m.subpaths.size (fun l => (subpaths.getD l default).unclosed.isEmpty) ||
  anyBelow m.pairs.size (fun t => (pairs.getD t default).most < (pairs.getD t default).least) ||
  anyBelow m.low.size (fun e => node.high.getD e 0 < node.low.getD e 0)

/-- At least the denominator times the revenue of any outcome in the node. -/
def Leaf.total (subpaths : Array SubpathRange) (pairs : Array PairRange) : Int :=
  m.crowd * (leaf.flows node m subpaths).largest node.low node.high +
    sumBelow m.pairs.size fun t =>
      let range := pairs.getD t default
      pairTerm leaf.denominator (m.crowd * leaf.pairs.getD t 0) range.fixed range.above range.least
        0 range.most (m.demand.getD t [])

/-- The most that a multiplier or a denominator may be in size. It only limits the time. -/
def maxWeight : Nat := 10 ^ 600

/-- Refuses a leaf that does not show that its node is empty or earns at most `bound`, which is
in the instance's money. -/
def Leaf.check (bound : Rat) : Except String Unit :=
  let subpaths := Array.ofFn (n := m.subpaths.size) fun l => node.subpathRange m l
  let pairs := Array.ofFn (n := m.pairs.size) fun t => node.pairRange m subpaths t
  if node.isEmpty m subpaths pairs then pure () else do
    require (leaf.pairs.size = m.pairs.size) "it needs one weight for each pair"
    require (∀ path ∈ leaf.paths,
        path.subpath < m.subpaths.size ∧ path.path < (m.subpath path.subpath).paths.length)
      "it names a path that is not listed"
    require (0 ≤ leaf.denominator ∧ ∀ path ∈ leaf.paths, 0 ≤ path.weight)
      "only the weights of pairs may be negative"
    require (leaf.denominator.natAbs ≤ maxWeight ∧ leaf.pairs.all (·.natAbs ≤ maxWeight) ∧
      leaf.paths.all (·.weight.natAbs ≤ maxWeight)) "one of its numbers is too large"
    let total := leaf.total m node subpaths pairs
    if leaf.denominator = 0 then
      require (total < 0) "its weights do not show that the node is infeasible"
    else
      require (total ≤ leaf.denominator * (bound * m.scale * m.crowd))
        s!"it gives {decimal (total / (leaf.denominator * m.scale * m.crowd))}, \
          more than the bound {decimal bound}"

variable {m node leaf} {I : Instance} {o : Outcome} {subpaths : Array SubpathRange}
  {pairs : Array PairRange}

theorem Model.WellFormed.mem_demand (h : m.WellFormed) {t row} (lt : t < m.pairs.size)
    (mem : row ∈ m.demand.getD t []) : row ∈ m.paying := by
  rw [h.demand, demandOf_eq lt, List.mem_mergeSort] at mem
  exact (List.mem_filter.mp mem).1

private theorem weak_duality {denominator buyers cost least fixed weight term : Rat}
    (h : (0 + denominator * buyers) * (cost - least) - weight * cost ≤ term)
    (le : denominator * buyers * least ≤ denominator * buyers * fixed) :
    denominator * (buyers * (cost - fixed)) ≤ weight * cost + term := by
  grind only

private theorem pairTerm_sound {t} {range : PairRange} (feasible : o.Feasible m I)
    (lt : t < m.pairs.size) (h : range.Holds o (m.pair t)) {denominator : Int}
    (nonneg : 0 ≤ denominator) (weight : Int) :
    denominator * o.pairRevenue m t ≤ weight * o.pairCost (m.pair t) +
      pairTerm denominator weight range.fixed range.above range.least 0 range.most
        (m.demand.getD t []) := by
  have counts row mem := (feasible.rows row (feasible.mem_demand lt mem)).2
  have sorted : (m.demand.getD t []).Pairwise fun a b => b.budget ≤ a.budget := by
    rw [feasible.demand, demandOf_eq lt]
    exact (List.pairwise_mergeSort (by grind) (by grind) _).imp of_decide_eq_true
  have term := le_pairTerm (sold := 0) (weight := weight) sorted counts nonneg h.fixed_le h.above
    h.least h.most
  have fixed := Rat.mul_le_mul_of_nonneg_left h.fixed
    (Rat.mul_nonneg (Rat.intCast_nonneg.mpr nonneg)
      (buying_nonneg (d := o.pairCost (m.pair t)) counts))
  rw [Rat.intCast_zero] at term
  exact weak_duality term fixed

private theorem total_sound (holds : node.Holds m o) (feasible : o.Feasible m I)
    (onSubpaths : ∀ l < m.subpaths.size, (subpaths.getD l default).Holds node m o l)
    (onPairs : ∀ t < m.pairs.size, (pairs.getD t default).Holds o (m.pair t))
    (weights : ∀ path ∈ leaf.paths,
      path.subpath < m.subpaths.size ∧ path.path < (m.subpath path.subpath).paths.length ∧
      0 ≤ path.weight)
    (nonneg : 0 ≤ leaf.denominator) :
    leaf.denominator * o.revenue m ≤ leaf.total m node subpaths pairs := by
  rw [Outcome.revenue, ← mul_sum, Leaf.total, Rat.intCast_add, Rat.intCast_mul, cast_sumBelow]
  refine Rat.le_trans (sum_le_sum fun t ht => pairTerm_sound feasible (List.mem_range.mp ht)
    (onPairs t (List.mem_range.mp ht)) nonneg (m.crowd * leaf.pairs.getD t 0)) ?_
  simp only [sum_add, Rat.intCast_mul, Rat.mul_assoc, mul_sum, Rat.add_le_add_right]
  exact Rat.mul_le_mul_of_nonneg_left
    (Rat.le_trans (Leaf.flows_sound holds feasible onSubpaths weights)
      (Linear.eval_le_largest _ holds))
    (Rat.intCast_nonneg.mpr (Int.le_of_lt feasible.crowd))

private theorem not_isEmpty (holds : node.Holds m o)
    (onSubpaths : ∀ l < m.subpaths.size, (subpaths.getD l default).Holds node m o l)
    (onPairs : ∀ t < m.pairs.size, (pairs.getD t default).Holds o (m.pair t)) :
    ¬ node.isEmpty m subpaths pairs := by
  have ordered {a b : Int} {d : Rat} (ha : a ≤ d) (hb : d ≤ b) : ¬ b < a :=
    Int.not_lt.mpr (Rat.intCast_le_intCast.mp (Rat.le_trans ha hb))
  simp only [Node.isEmpty, Bool.or_eq_true, anyBelow_iff, decide_eq_true_eq, List.isEmpty_iff]
  rintro ((⟨l, lt, none⟩ | ⟨t, lt, empty⟩) | ⟨e, _, empty⟩)
  · exact List.ne_nil_of_mem (onSubpaths l lt).route none
  · exact ordered (onPairs t lt).least (onPairs t lt).most empty
  · exact ordered (holds.low e) (holds.high e) empty

theorem Leaf.check_sound {bound} (h : leaf.check m node bound = .ok ()) (holds : node.Holds m o)
    (feasible : o.Feasible m I) : o.revenue m ≤ bound * m.scale * m.crowd := by
  unfold Leaf.check at h
  extract_lets subpaths pairs total at h
  have onSubpaths l (lt : l < m.subpaths.size) : (subpaths.getD l default).Holds node m o l := by
    simpa [subpaths, lt] using holds.subpathRange feasible lt
  have onPairs t (lt : t < m.pairs.size) : (pairs.getD t default).Holds o (m.pair t) := by
    simpa [pairs, lt] using holds.pairRange feasible onSubpaths lt
  rw [if_neg (not_isEmpty holds onSubpaths onPairs)] at h
  simp only [bind_ok, require_ok, exists_unit] at h
  obtain ⟨_, listed, ⟨nonneg, signs⟩, _, h⟩ := h
  have le : _ ≤ (total : Rat) := total_sound holds feasible onSubpaths onPairs
    (fun path hp => ⟨(listed path hp).1, (listed path hp).2, signs path hp⟩) nonneg
  split at h <;> rw [require_ok] at h
  · rw [‹leaf.denominator = 0›, Rat.intCast_zero, Rat.zero_mul, Rat.intCast_nonneg] at le
    omega
  · exact Rat.le_of_mul_le_mul_left (Rat.le_trans le h) (Rat.intCast_pos.mpr (by omega))

end Cactoll.BranchAndBound
