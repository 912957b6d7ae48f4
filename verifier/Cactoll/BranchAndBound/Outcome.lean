import Cactoll.BranchAndBound.Model
import Cactoll.BranchAndBound.Network.Stretch

/-! # Prices in the model, the routes that buyers then take, and what they pay -/

namespace Cactoll.BranchAndBound

/-- Whether the route of subpath `l` takes edge `e`, if that can be told from the supposition
that `path` is the route of subpath `k`. -/
def Model.tells (m : Model) (I : Instance) (l e k : Nat) (path : Path) : Option Bool :=
  if k = l then some (path.edges.contains e)
  else if m.tollsOnly then none
  else
    let ends := m.subpath l
    (stretch I m.undirected ends.source ends.target (m.subpath k).source path.edges).map
      (·.contains e)

/-- `path` is a cheapest of `paths`, and of those it has the least fixed cost. -/
structure IsBest (price : Nat → Rat) (paths : List Path) (path : Path) : Prop where
  listed : path ∈ paths
  cheapest : ∀ other ∈ paths, path.cost price ≤ other.cost price
  tie : ∀ other ∈ paths, path.cost price = other.cost price → path.fixed ≤ other.fixed

/-- A price for each edge, and a route for each subpath. -/
structure Outcome where
  price : Nat → Rat
  route : Nat → Path

namespace Outcome

variable (o : Outcome) (m : Model)

/-- What the route of subpath `l` costs. -/
def subpathCost (l : Nat) : Rat := (o.route l).cost o.price

def pairCost (subpaths : List Nat) : Rat := total o.subpathCost subpaths

/-- The part of a pair's cost that does not go to the seller. -/
def pairFixed (subpaths : List Nat) : Rat := total (fun l => (o.route l).fixed) subpaths

/-- How many buyers of these rows can afford `cost`. -/
def buying (rows : List Row) (cost : Rat) : Rat :=
  (rows.map fun row => if cost ≤ row.budget then (row.count : Rat) else 0).sum

/-- What the buyers of pair `t` pay. -/
def pairRevenue (t : Nat) : Rat :=
  buying (m.demand.getD t []) (o.pairCost (m.pair t)) *
    (o.pairCost (m.pair t) - o.pairFixed (m.pair t))

def revenue : Rat := ((List.range m.pairs.size).map (o.pairRevenue m)).sum

/-- Each route is a best path of its subpath, and ties are broken in the same way on all
subpaths. -/
structure Routed (I : Instance) : Prop where
  best : ∀ l < m.subpaths.size, IsBest o.price (m.subpath l).paths (o.route l)
  consistent : ∀ l < m.subpaths.size, ∀ k < m.subpaths.size, ∀ e,
    ∀ takes ∈ m.tells I l e k (o.route k), takes = (o.route l).edges.contains e

end Outcome

/-- The prices are in the model's ranges, and on its step. -/
structure Model.Priced (m : Model) (price : Nat → Rat) : Prop where
  nonneg : ∀ e, 0 ≤ price e
  low : ∀ e, m.low.getD e 0 ≤ price e
  high : ∀ e, price e ≤ m.high.getD e 0
  step : ∀ step ∈ m.step, ∀ e, ∃ k : Int, price e = (k * step : Int)

/-- An outcome that the branch-and-bound tree must account for. -/
structure Outcome.Feasible (o : Outcome) (m : Model) (I : Instance) : Prop
  extends m.WellFormed, o.Routed m I where
  priced : m.Priced o.price

theorem total_whole {w : Nat → Rat} {walk : List Nat} (h : ∀ e ∈ walk, ∃ k : Int, w e = k) :
    ∃ k : Int, total w walk = k := by
  induction walk with
  | nil => exact ⟨0, rfl⟩
  | cons e rest ih =>
    obtain ⟨⟨a, ha⟩, h⟩ := List.forall_mem_cons.mp h
    obtain ⟨b, hb⟩ := ih h
    exact ⟨a + b, by simp [ha, hb]⟩

theorem Path.cost_whole (path : Path) {price : Nat → Rat}
    (h : ∀ e ∈ path.edges, ∃ k : Int, price e = k) : ∃ k : Int, path.cost price = k := by
  obtain ⟨k, hk⟩ := total_whole h
  exact ⟨path.fixed + k, by simp [Path.cost, hk]⟩

namespace Outcome.Feasible

variable {o : Outcome} {m : Model} {I : Instance} (h : o.Feasible m I)
include h

theorem fixed_le_subpathCost (l : Nat) : (o.route l).fixed ≤ o.subpathCost l := by
  have : 0 ≤ total o.price (o.route l).edges := sum_nonneg fun e _ => h.priced.nonneg e
  grind [subpathCost, Path.cost]

theorem pairFixed_le (subpaths : List Nat) : o.pairFixed subpaths ≤ o.pairCost subpaths :=
  sum_le_sum fun l _ => h.fixed_le_subpathCost l

theorem pairCost_nonneg {t : Nat} (lt : t < m.pairs.size) : 0 ≤ o.pairCost (m.pair t) := by
  refine Rat.le_trans (sum_nonneg fun l hl => ?_) (h.pairFixed_le _)
  have lt := h.pairs t lt l hl
  exact Rat.intCast_nonneg.mpr ((h.paths l lt).2 _ (h.best l lt).listed).1

/-- With a step, every cost is a whole number. -/
theorem pairCost_whole (stepped : m.step.isSome) (subpaths : List Nat) :
    ∃ k : Int, o.pairCost subpaths = k := by
  obtain ⟨step, hs⟩ := Option.isSome_iff_exists.mp stepped
  exact total_whole fun l _ => Path.cost_whole _ fun e _ =>
    (h.priced.step step hs e).elim fun _ hk => ⟨_, hk⟩

end Outcome.Feasible

end Cactoll.BranchAndBound
