import Cactoll.BranchAndBound.Arithmetic

/-!
# The model: a pricing problem on lists of paths, in whole numbers

A buyer row belongs to an origin-destination *pair*, which is a chain of *subpaths*. On each subpath
she takes a cheapest of its listed paths, its *route*. Unproved code builds the model from an
instance and a proof, and Check.lean says what is checked of it.
-/

namespace Cactoll.BranchAndBound

/-- Whether the edge may have a price above 0. -/
def isToll (I : Instance) (e : Nat) : Bool :=
  if h : e < I.edges.size then I.edges[e].maxPrice != some 0 else false

/-- A path as a buyer sees it. -/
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

/-- Two vertices, and the paths among which buyers choose between them. -/
structure Subpath where
  source : Nat
  target : Nat
  paths : List Path
  /-- No row whose pair has this subpath has a larger budget. -/
  richest : Int
  deriving Inhabited

/-- A buyer row of the instance, as the model has it. -/
structure Row where
  pair : Nat
  /-- The most that she spends on her pair, before rounding, or `none` if there is no such limit. -/
  limit : Option Rat
  /-- A whole budget with which she buys whenever she does with `limit`. -/
  budget : Int
  count : Int
  deriving DecidableEq

/-- Edges, subpaths, pairs and buyer rows are numbered as in the proof. -/
structure Model where
  /-- So many of the model's units make one of the instance's money. -/
  scale : Rat
  /-- So many of the model's buyers make one of the instance's. -/
  crowd : Int
  step : Option Int
  tollsOnly : Bool
  /-- No edge is one-way. -/
  undirected : Bool
  subpaths : Array Subpath
  /-- The subpaths of each pair. -/
  pairs : Array (List Nat)
  /-- For each buyer row of the instance, `none` if she never pays. -/
  rows : Array (Option Row)
  /-- The rows of each pair, from the richest down. -/
  demand : Array (List Row)
  /-- Each edge's fixed cost. -/
  fixedCosts : Array Int
  /-- Each edge's lowest price. -/
  low : Array Int
  /-- Each edge's highest price, if the instance sets one. -/
  limits : Array (Option Int)
  /-- Each edge's highest price that is of any use to the seller. -/
  high : Array Int

/-- Sorts rows by their pairs, and within each pair from the richest down. -/
def demandOf (pairs : Nat) (rows : List Row) : Array (List Row) :=
  (rows.foldr (fun row table => table.modify row.pair (row :: ·)) (Array.replicate pairs [])).map
    (·.mergeSort fun a b => b.budget ≤ a.budget)

theorem demandOf_eq {pairs t : Nat} {rows : List Row} (h : t < pairs) :
    (demandOf pairs rows).getD t [] =
      (rows.filter (·.pair = t)).mergeSort fun a b => b.budget ≤ a.budget := by
  have : (rows.foldr (fun row table => table.modify row.pair (row :: ·))
      (Array.replicate pairs []))[t]? = some (rows.filter (·.pair = t)) := by
    induction rows <;> grind
  rw [demandOf, Array.getD_eq_getD_getElem?, Array.getElem?_map, this]; rfl

namespace Model

variable (m : Model)

def subpath (l : Nat) : Subpath := m.subpaths.getD l default

def pair (t : Nat) : List Nat := m.pairs.getD t []

/-- Whether the proof speaks of this edge's price. -/
def hasPrice (I : Instance) (e : Nat) : Bool := if m.tollsOnly then isToll I e else e < I.edges.size

/-- The rows that may pay. -/
def paying : List Row := m.rows.toList.filterMap id

/-- The model's parts fit together. -/
structure WellFormed : Prop where
  scale : 0 < m.scale
  crowd : 0 < m.crowd
  step : ∀ step ∈ m.step, 0 < step
  paths : ∀ l < m.subpaths.size, (m.subpath l).paths ≠ [] ∧ ∀ path ∈ (m.subpath l).paths,
    0 ≤ path.fixed ∧ path.edges.Nodup ∧ ∀ e ∈ path.edges, e < m.low.size
  pairs : ∀ t < m.pairs.size, ∀ l ∈ m.pair t, l < m.subpaths.size
  rows : ∀ row ∈ m.paying, row.pair < m.pairs.size ∧ 0 ≤ row.count
  demand : m.demand = demandOf m.pairs.size m.paying

instance : Decidable m.WellFormed :=
  decidable_of_iff (_ ∧ _ ∧ _ ∧ _ ∧ _ ∧ _ ∧ _)
    ⟨fun ⟨a, b, c, d, e, f, g⟩ => ⟨a, b, c, d, e, f, g⟩,
      fun ⟨a, b, c, d, e, f, g⟩ => ⟨a, b, c, d, e, f, g⟩⟩

end Model

end Cactoll.BranchAndBound
