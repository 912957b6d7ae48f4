import Cactoll.Basics.Require
import Cactoll.BranchAndBound.Outcome
import Cactoll.BranchAndBound.Proof

/-!
# Nodes and branching

A node is a set of outcomes. The root holds every feasible outcome, and each outcome of a node lies
in one of its two children.
-/

namespace Cactoll.BranchAndBound

/-- What the branchings on the way to a node say. -/
structure Node where
  /-- For each subpath, the paths that may still be its route. -/
  unclosed : Array (List Path)
  /-- Each pair costs more than this... -/
  costAbove : Array Int
  /-- ...and at most this. -/
  costAtMost : Array Int
  low : Array Int
  high : Array Int
  /-- Each price is more than this. Where it equals `low`, that end of the range is excluded. -/
  priceAbove : Array Int

/-- The node holds the outcome. -/
structure Node.Holds (node : Node) (m : Model) (o : Outcome) : Prop where
  route : ∀ l < m.subpaths.size, o.route l ∈ node.unclosed.getD l []
  listed : ∀ l < m.subpaths.size, node.unclosed.getD l [] ⊆ (m.subpath l).paths
  costAbove : ∀ t < m.pairs.size, node.costAbove.getD t (-1) < o.pairCost (m.pair t)
  costAtMost : ∀ t < m.pairs.size, o.pairCost (m.pair t) ≤ node.costAtMost.getD t 0
  low : ∀ e, node.low.getD e 0 ≤ o.price e
  high : ∀ e, o.price e ≤ node.high.getD e 0
  priceAbove : ∀ e, node.priceAbove.getD e (-1) < o.price e

/-- What a subpath costs at the prices in a table. -/
def Subpath.costAt (subpath : Subpath) (prices : Array Int) : Int :=
  minOf (·.costAt prices) subpath.paths

/-- At the root, a path is closed only if it costs more than another at all prices. -/
def Model.root (m : Model) : Node :=
  let dearest := m.subpaths.map (·.costAt m.high)
  { unclosed := m.subpaths.mapIdx fun l subpath =>
      subpath.paths.filter (·.costAt m.low ≤ dearest.getD l 0)
    costAbove := Array.replicate m.pairs.size (-1)
    costAtMost := m.pairs.map (sumOf (dearest.getD · 0))
    low := m.low
    high := m.high
    priceAbove := Array.replicate m.low.size (-1) }

namespace Node

variable (I : Instance) (m : Model) (node : Node)

/-- Supposes that the route of subpath `l` takes edge `e`, or that it does not. This closes every
path, of any subpath, which tells the opposite. -/
def routed (l e : Nat) (takes : Bool) : Node :=
  { node with
    unclosed := node.unclosed.mapIdx fun k => List.filter (m.tells I l e k · != some !takes) }

def priceAtMost (e : Nat) (amount : Int) : Node :=
  { node with high := node.high.modify e (min · amount) }

def priceAtLeast (e : Nat) (amount : Int) : Node :=
  { node with low := node.low.modify e (max · amount) }

def priceOver (e : Nat) (amount : Int) : Node :=
  { node.priceAtLeast e amount with priceAbove := node.priceAbove.modify e (max · amount) }

/-- The child in which the statement holds, and the one in which it fails. There are none if the
statement is not about this model. -/
def divide : Branching → Option (Node × Node)
  | .buyer row => (m.rows.getD row none).map fun row =>
    ({ node with costAtMost := node.costAtMost.modify row.pair (min · row.budget) },
      { node with costAbove := node.costAbove.modify row.pair (max · row.budget) })
  | .route l e =>
    if l < m.subpaths.size then some (node.routed I m l e true, node.routed I m l e false) else none
  | .steps e k => m.step.bind fun step =>
    if m.hasPrice I e then
      some (node.priceAtMost e (k * step), node.priceAtLeast e ((k + 1) * step))
    else none
  | .price e amount =>
    let amount := (amount * m.scale).floor
    if m.hasPrice I e ∧ m.tollsOnly ∧ m.step.isNone then
      some (node.priceAtMost e amount, node.priceOver e amount)
    else none
  | .meaningless => none

end Node

variable {I : Instance} {m : Model} {o : Outcome} {node : Node} {l e : Nat} {amount : Int}

theorem Outcome.Feasible.subpathCost_le (h : o.Feasible m I) {prices : Array Int}
    (high : ∀ e, o.price e ≤ prices.getD e 0) (lt : l < m.subpaths.size) :
    o.subpathCost l ≤ (m.subpath l).costAt prices := by
  obtain ⟨path, listed, least⟩ := minOf_mem (Path.costAt · prices) (h.paths l lt).1
  rw [Subpath.costAt, ← least, Path.cast_costAt]
  exact Rat.le_trans ((h.best l lt).cheapest _ listed) (path.cost_le fun e _ => high e)

theorem root_holds (h : o.Feasible m I) : m.root.Holds m o := by
  have dearest {l} (lt : l < m.subpaths.size) :
      o.subpathCost l ≤ (m.subpaths.map (·.costAt m.high)).getD l 0 := by
    simpa [Model.subpath, lt] using h.subpathCost_le h.priced.high lt
  have unclosed {l} (lt : l < m.subpaths.size) : m.root.unclosed.getD l [] =
      (m.subpath l).paths.filter
        (·.costAt m.low ≤ (m.subpaths.map (·.costAt m.high)).getD l 0) := by
    simp [Model.root, Model.subpath, lt]
  have start (n i : Nat) : (((Array.replicate n (-1)).getD i (-1) : Int) : Rat) = -1 := by
    rw [getD_replicate]; rfl
  refine ⟨fun l lt => ?_, fun l lt => ?_, fun t lt => ?_, fun t lt => ?_, h.priced.low,
    h.priced.high, fun e => ?_⟩
  · rw [unclosed lt, List.mem_filter, decide_eq_true_eq, ← Rat.intCast_le_intCast, Path.cast_costAt]
    exact ⟨(h.best l lt).listed,
      Rat.le_trans (Path.cost_le _ fun e _ => h.priced.low e) (dearest lt)⟩
  · rw [unclosed lt]; exact List.filter_sublist.subset
  · have := h.pairCost_nonneg lt
    simp only [Model.root, start]; grind
  · rw [show m.root.costAtMost.getD t 0 =
        sumOf ((m.subpaths.map (·.costAt m.high)).getD · 0) (m.pair t)
      by simp [Model.root, Model.pair, lt], cast_sumOf]
    exact sum_le_sum fun l hl => dearest (h.pairs t lt l hl)
  · have := h.priced.nonneg e
    simp only [Model.root, start]; grind

namespace Node.Holds

variable (h : node.Holds m o)
include h

theorem routed (feasible : o.Feasible m I) (lt : l < m.subpaths.size) :
    (node.routed I m l e ((o.route l).edges.contains e)).Holds m o := by
  have filtered (k takes) : (node.routed I m l e takes).unclosed.getD k [] =
      (node.unclosed.getD k []).filter (m.tells I l e k · != some !takes) := by
    simp only [Node.routed, Array.getD_eq_getD_getElem?, Array.getElem?_mapIdx]
    cases node.unclosed[k]? <;> rfl
  refine { h with route := fun k hk => ?_, listed := fun k hk => ?_ } <;> rw [filtered]
  · refine List.mem_filter.mpr ⟨h.route k hk, bne_iff_ne.mpr fun wrong => ?_⟩
    exact (Bool.not_eq_self _).mp (feasible.consistent l lt k hk e _ wrong)
  · exact (List.filter_sublist.subset).trans (h.listed k hk)

theorem priceAtMost (le : o.price e ≤ amount) : (node.priceAtMost e amount).Holds m o := by
  refine { h with high := fun f => ?_ }
  have := h.high f
  simp only [Node.priceAtMost, getD_modify]; split <;> grind [cast_min]

theorem priceAtLeast (le : amount ≤ o.price e) : (node.priceAtLeast e amount).Holds m o := by
  refine { h with low := fun f => ?_ }
  have := h.low f
  simp only [Node.priceAtLeast, getD_modify]; split <;> grind [cast_max]

theorem priceOver (lt : amount < o.price e) : (node.priceOver e amount).Holds m o := by
  refine { h.priceAtLeast (Rat.le_of_lt lt) with priceAbove := fun f => ?_ }
  have := h.priceAbove f
  simp only [Node.priceOver, getD_modify]; split <;> grind [cast_max]

/-- A branching loses no outcome. -/
theorem divide (feasible : o.Feasible m I) {branching : Branching} {first second : Node}
    (children : node.divide I m branching = some (first, second)) :
    first.Holds m o ∨ second.Holds m o := by
  cases branching <;> simp only [Node.divide, Option.map_eq_some_iff, Option.bind_eq_some_iff,
    Option.ite_none_right_eq_some, Option.some.injEq, Prod.mk.injEq, reduceCtorEq] at children
  case buyer =>
    obtain ⟨row, _, rfl, rfl⟩ := children
    by_cases affords : o.pairCost (m.pair row.pair) ≤ row.budget
    · refine .inl { h with costAtMost := fun t lt => ?_ }
      have := h.costAtMost t lt
      simp only [getD_modify]; split <;> grind [cast_min]
    · refine .inr { h with costAbove := fun t lt => ?_ }
      have := h.costAbove t lt
      simp only [getD_modify]; split <;> grind [cast_max]
  case route l e =>
    obtain ⟨lt, rfl, rfl⟩ := children
    have := h.routed (e := e) feasible lt
    cases takes : (o.route l).edges.contains e <;> rw [takes] at this <;> simp [this]
  case steps e k =>
    obtain ⟨step, hs, _, rfl, rfl⟩ := children
    obtain ⟨j, hj⟩ := feasible.priced.step step hs e
    have mono {a b : Int} (le : a ≤ b) : ((a * step : Int) : Rat) ≤ (b * step : Int) :=
      Rat.intCast_le_intCast.mpr
        (Int.mul_le_mul_of_nonneg_right le (Int.le_of_lt (feasible.step step hs)))
    by_cases le : j ≤ k
    · exact .inl (h.priceAtMost (hj ▸ mono le))
    · exact .inr (h.priceAtLeast (hj ▸ mono (by omega)))
  case price e amount =>
    obtain ⟨_, rfl, rfl⟩ := children
    exact (Classical.em _).imp h.priceAtMost fun over => h.priceOver (Rat.not_le.mp over)

end Node.Holds

end Cactoll.BranchAndBound
