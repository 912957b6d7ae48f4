import Cactoll.BranchAndBound.Arithmetic

/-!
# The market: a pricing problem on lists of paths, in whole numbers

A buyer row makes a *trip*, which is a list of *legs*, and on each leg she takes a cheapest of its
listed paths. Unproved code builds the market from an instance and a proof. `Network/` and `Tolls/`
check that it earns at least what the instance does, and `Tree/` bounds what it earns.
-/

namespace Cactoll.BranchAndBound

/-- Whether the edge may have a price above 0. -/
def isToll (I : Instance) (e : Nat) : Bool :=
  if h : e < I.edges.size then I.edges[e].maxPrice != some 0 else false

structure Path where
  /-- The edges whose prices it pays. -/
  edges : List Nat
  fixed : Int
  deriving Inhabited, DecidableEq, Hashable

/-- What a path costs its buyer. -/
def Path.cost (path : Path) (price : Nat → Rat) : Rat :=
  path.fixed + total price path.edges

/-- The same, at prices that stand in a table. -/
def Path.costAt (path : Path) (prices : Array Int) : Int :=
  path.fixed + sumOf (prices.getD · 0) path.edges

theorem Path.cast_costAt (path : Path) (prices : Array Int) :
    (path.costAt prices : Rat) = path.cost fun e => prices.getD e 0 := by
  rw [costAt, Rat.intCast_add, cast_sumOf]; rfl

theorem Path.cost_le (path : Path) {price price' : Nat → Rat}
    (h : ∀ e ∈ path.edges, price e ≤ price' e) : path.cost price ≤ path.cost price' :=
  Rat.add_le_add_left.mpr (sum_le_sum h)

structure Leg where
  source : Nat
  target : Nat
  paths : List Path
  /-- No row whose trip has this leg has a larger budget. -/
  richest : Int
  deriving Inhabited

/-- A buyer row of the instance, as the market has it. -/
structure Row where
  trip : Nat
  /-- The most that she spends on her trip, before rounding, or `none` if there is no such limit. -/
  limit : Option Rat
  /-- A whole budget with which she buys whenever she does with `limit`. -/
  budget : Int
  count : Int
  deriving DecidableEq

structure Market where
  /-- So many of the market's units make one of the instance's money. -/
  scale : Rat
  /-- So many of the market's buyers make one of the instance's. -/
  crowd : Int
  step : Option Int
  tollsOnly : Bool
  undirected : Bool
  legs : Array Leg
  /-- The legs of each trip. -/
  trips : Array (List Nat)
  /-- For each buyer row of the instance, `none` if she never pays. -/
  rows : Array (Option Row)
  /-- The rows of each trip, from the richest down. -/
  demand : Array (List Row)
  /-- Each edge's fixed cost. -/
  fixedCosts : Array Int
  /-- Each edge's lowest price. -/
  low : Array Int
  /-- Each edge's highest price, if the instance sets one. -/
  limits : Array (Option Int)
  /-- Each edge's highest price that is of any use to the seller. -/
  high : Array Int

/-- Sorts rows by their trips, and within each trip from the richest down. -/
def demandOf (trips : Nat) (rows : List Row) : Array (List Row) :=
  (rows.foldr (fun row table => table.modify row.trip (row :: ·)) (Array.replicate trips [])).map
    (·.mergeSort fun a b => b.budget ≤ a.budget)

theorem demandOf_eq {trips t : Nat} {rows : List Row} (h : t < trips) :
    (demandOf trips rows).getD t [] =
      (rows.filter (·.trip = t)).mergeSort fun a b => b.budget ≤ a.budget := by
  have : (rows.foldr (fun row table => table.modify row.trip (row :: ·))
      (Array.replicate trips []))[t]? = some (rows.filter (·.trip = t)) := by
    induction rows <;> grind
  rw [demandOf, Array.getD_eq_getD_getElem?, Array.getElem?_map, this]; rfl

namespace Market

variable (m : Market)

def leg (l : Nat) : Leg := m.legs.getD l default

def trip (t : Nat) : List Nat := m.trips.getD t []

/-- Whether the proof speaks of this edge's price. -/
def hasPrice (I : Instance) (e : Nat) : Bool := if m.tollsOnly then isToll I e else e < I.edges.size

/-- The rows that may pay. -/
def paying : List Row := m.rows.toList.filterMap id

/-- The market's parts fit together. -/
structure WellFormed : Prop where
  scale : 0 < m.scale
  crowd : 0 < m.crowd
  step : ∀ step ∈ m.step, 0 < step
  paths : ∀ l < m.legs.size, (m.leg l).paths ≠ [] ∧ ∀ path ∈ (m.leg l).paths,
    0 ≤ path.fixed ∧ path.edges.Nodup ∧ ∀ e ∈ path.edges, e < m.low.size
  trips : ∀ t < m.trips.size, ∀ l ∈ m.trip t, l < m.legs.size
  rows : ∀ row ∈ m.paying, row.trip < m.trips.size ∧ 0 ≤ row.count
  demand : m.demand = demandOf m.trips.size m.paying

instance : Decidable m.WellFormed :=
  decidable_of_iff (_ ∧ _ ∧ _ ∧ _ ∧ _ ∧ _ ∧ _)
    ⟨fun ⟨a, b, c, d, e, f, g⟩ => ⟨a, b, c, d, e, f, g⟩,
      fun ⟨a, b, c, d, e, f, g⟩ => ⟨a, b, c, d, e, f, g⟩⟩

end Market

end Cactoll.BranchAndBound
