import Cactoll.BranchAndBound.Market
import Cactoll.BranchAndBound.Network.Stretch

/-! # Prices in the market, the routes that buyers then take, and what they pay -/

namespace Cactoll.BranchAndBound

/-- Whether the route of leg `l` takes edge `e`, if that can be told from the supposition that
`path` is the route of leg `k`. -/
def Market.tells (m : Market) (I : Instance) (l e k : Nat) (path : Path) : Option Bool :=
  if k = l then some (path.edges.contains e)
  else if m.tollsOnly then none
  else (stretch I m.undirected (m.leg l).source (m.leg l).target (m.leg k).source path.edges).map
    (·.contains e)

/-- `path` is a cheapest of `paths`, and of those it has the least fixed cost. -/
structure IsBest (price : Nat → Rat) (paths : List Path) (path : Path) : Prop where
  listed : path ∈ paths
  cheapest : ∀ other ∈ paths, path.cost price ≤ other.cost price
  tie : ∀ other ∈ paths, path.cost price = other.cost price → path.fixed ≤ other.fixed

/-- A price for each edge, and a route for each leg. -/
structure Outcome where
  price : Nat → Rat
  route : Nat → Path

namespace Outcome

variable (o : Outcome) (m : Market)

def legCost (l : Nat) : Rat := (o.route l).cost o.price

def tripCost (legs : List Nat) : Rat := total o.legCost legs

def tripFixed (legs : List Nat) : Rat := total (fun l => (o.route l).fixed) legs

/-- How many buyers of these rows can afford `cost`. -/
def buying (rows : List Row) (cost : Rat) : Rat :=
  (rows.map fun row => if cost ≤ row.budget then (row.count : Rat) else 0).sum

/-- What the buyers of trip `t` pay. -/
def tripRevenue (t : Nat) : Rat :=
  buying (m.demand.getD t []) (o.tripCost (m.trip t)) *
    (o.tripCost (m.trip t) - o.tripFixed (m.trip t))

def revenue : Rat := ((List.range m.trips.size).map (o.tripRevenue m)).sum

/-- Each route is a best path of its leg, and ties are broken in the same way on all legs. -/
structure Routed (I : Instance) : Prop where
  best : ∀ l < m.legs.size, IsBest o.price (m.leg l).paths (o.route l)
  consistent : ∀ l < m.legs.size, ∀ k < m.legs.size, ∀ e,
    ∀ takes ∈ m.tells I l e k (o.route k), takes = (o.route l).edges.contains e

end Outcome

/-- The prices are in the market's ranges, and on its step. -/
structure Market.Priced (m : Market) (price : Nat → Rat) : Prop where
  nonneg : ∀ e, 0 ≤ price e
  low : ∀ e, m.low.getD e 0 ≤ price e
  high : ∀ e, price e ≤ m.high.getD e 0
  step : ∀ step ∈ m.step, ∀ e, ∃ k : Int, price e = (k * step : Int)

/-- An outcome that the branch-and-bound tree must account for. -/
structure Outcome.Feasible (o : Outcome) (m : Market) (I : Instance) : Prop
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

variable {o : Outcome} {m : Market} {I : Instance} (h : o.Feasible m I)
include h

theorem fixed_le_legCost (l : Nat) : (o.route l).fixed ≤ o.legCost l := by
  have : 0 ≤ total o.price (o.route l).edges := sum_nonneg fun e _ => h.priced.nonneg e
  grind [legCost, Path.cost]

theorem tripFixed_le (legs : List Nat) : o.tripFixed legs ≤ o.tripCost legs :=
  sum_le_sum fun l _ => h.fixed_le_legCost l

theorem tripCost_nonneg {t : Nat} (lt : t < m.trips.size) : 0 ≤ o.tripCost (m.trip t) := by
  refine Rat.le_trans (sum_nonneg fun l hl => ?_) (h.tripFixed_le _)
  have lt := h.trips t lt l hl
  exact Rat.intCast_nonneg.mpr ((h.paths l lt).2 _ (h.best l lt).listed).1

/-- With a step, every cost is a whole number. -/
theorem tripCost_whole (stepped : m.step.isSome) (legs : List Nat) :
    ∃ k : Int, o.tripCost legs = k := by
  obtain ⟨step, hs⟩ := Option.isSome_iff_exists.mp stepped
  exact total_whole fun l _ => Path.cost_whole _ fun e _ =>
    (h.priced.step step hs e).elim fun _ hk => ⟨_, hk⟩

end Outcome.Feasible

end Cactoll.BranchAndBound
