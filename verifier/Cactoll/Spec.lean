/-!
# The tollbooth problem

This file is the whole specification: it says what "these prices earn R" and "no prices earn more
than B" mean. It imports nothing.

For a reader who knows no Lean:

* `Nat` is 0, 1, 2, … and `Rat` is the rational numbers. All amounts are exact, and **prices range
  over the rationals**. Vertices and edges are numbered from 0.
* `f x y` is f(x, y), and `fun x => …` is x ↦ …. A `Prop` is a statement.
* An `Option` is `some x` or `none`. So `∀ x ∈ limit, …` says nothing if `limit` is `none`.
* `I.edges[e]?` is `some` edge if the instance has one numbered `e`, and otherwise `none`.
* `[]` is the empty list, and `e :: rest` is `e` followed by the list `rest`.
-/

namespace Cactoll

/-- An edge between the vertices `u` and `v`. Several edges may join the same two. -/
structure Edge where
  u : Nat
  v : Nat
  /-- Whether it leads only from `u` to `v`. -/
  oneWay : Bool := false
  /-- What a buyer bears besides the price. The seller gets none of it. -/
  fixedCost : Rat := 0
  minPrice : Rat := 0
  /-- `none` if the price has no upper limit. -/
  maxPrice : Option Rat := none

/-- `count` equal buyers, who want to go from `source` to `target`. -/
structure Buyer where
  source : Nat
  target : Nat
  /-- `none` if the budget is unlimited. -/
  budget : Option Rat
  count : Rat := 1

/-- Any network, not only a cactus, and its buyers. -/
structure Instance where
  edges : Array Edge
  buyers : List Buyer

/-- The price of each edge, by its number. -/
abbrev Prices := Nat → Rat

/-- What each buyer gets: `some` list of edges, or `none`. Equal buyers get the same. -/
abbrev Allocation := Buyer → Option (List Nat)

/-- The sum of `amount e` over the edges `e` of a walk, as often as it takes each. -/
def total (amount : Nat → Rat) (walk : List Nat) : Rat :=
  (walk.map amount).sum

/-- The buyer can afford `cost`. -/
def Buyer.Affords (buyer : Buyer) (cost : Rat) : Prop :=
  ∀ budget ∈ buyer.budget, cost ≤ budget

namespace Instance

variable (I : Instance)

/-- No amount is negative, and each edge's limits are in order. -/
def Valid : Prop :=
  (∀ edge ∈ I.edges,
    0 ≤ edge.fixedCost ∧ 0 ≤ edge.minPrice ∧ ∀ limit ∈ edge.maxPrice, edge.minPrice ≤ limit) ∧
  (∀ buyer ∈ I.buyers, 0 ≤ buyer.count ∧ ∀ budget ∈ buyer.budget, 0 ≤ budget)

/-- Every price is within its edge's limits. If a `step` is given, it is also a multiple of that. -/
def Allowed (step : Option Rat) (p : Prices) : Prop :=
  ∀ e, ∀ edge ∈ I.edges[e]?,
    edge.minPrice ≤ p e ∧
    (∀ limit ∈ edge.maxPrice, p e ≤ limit) ∧
    (∀ s ∈ step, ∃ k : Int, p e = k * s)

/-- Edge number `e` may be taken from `a` to `b`. -/
def Leads (e a b : Nat) : Prop :=
  ∃ edge ∈ I.edges[e]?, (edge.u = a ∧ edge.v = b) ∨ (edge.oneWay = false ∧ edge.v = a ∧ edge.u = b)

/-- `I.Walk a edges c`: these edges, in order, lead from `a` to `c`. They may repeat. -/
def Walk : Nat → List Nat → Nat → Prop
  | a, [], c => a = c
  | a, e :: rest, c => ∃ b, I.Leads e a b ∧ Walk b rest c

/-- The fixed cost of edge number `e`. -/
def fixedCost (e : Nat) : Rat :=
  match I.edges[e]? with
  | some edge => edge.fixedCost
  | none => 0

/-- What a walk costs its buyer: the prices and the fixed costs of its edges. -/
def cost (p : Prices) (walk : List Nat) : Rat :=
  total (fun e => p e + I.fixedCost e) walk

/-- `walk` leads from `a` to `b`, and no walk that does so costs less. -/
def Cheapest (p : Prices) (a : Nat) (walk : List Nat) (b : Nat) : Prop :=
  I.Walk a walk b ∧ ∀ other, I.Walk a other b → I.cost p walk ≤ I.cost p other

/-- The buyer has a cheapest walk and can afford it, or has nothing and can afford no walk. -/
def Content (p : Prices) (buyer : Buyer) : Option (List Nat) → Prop
  | some walk => I.Cheapest p buyer.source walk buyer.target ∧ buyer.Affords (I.cost p walk)
  | none => ∀ walk, I.Walk buyer.source walk buyer.target → ¬ buyer.Affords (I.cost p walk)

/-- Every buyer is content. Supply is unlimited, so buyers do not compete. -/
def EnvyFree (p : Prices) (allocation : Allocation) : Prop :=
  ∀ buyer ∈ I.buyers, I.Content p buyer (allocation buyer)

/-- What the seller gets from one buyer: the prices on her walk, without the fixed costs. -/
def paid (p : Prices) : Option (List Nat) → Rat
  | some walk => total p walk
  | none => 0

/-- What the seller gets from all buyers. -/
def revenue (p : Prices) (allocation : Allocation) : Rat :=
  (I.buyers.map fun buyer => buyer.count * paid p (allocation buyer)).sum

/-- **The prices earn `R`**: some envy-free allocation pays `R`, and none pays more.
So a tie between cheapest walks goes to the seller. -/
def Earns (p : Prices) (R : Rat) : Prop :=
  (∃ allocation, I.EnvyFree p allocation ∧ I.revenue p allocation = R) ∧
  (∀ allocation, I.EnvyFree p allocation → I.revenue p allocation ≤ R)

/-- **No prices earn more than `B`**: under all allowed prices, every envy-free allocation pays at
most `B`. With a `step`, this speaks only of prices that are multiples of it. -/
def Bound (step : Option Rat) (B : Rat) : Prop :=
  ∀ p allocation, I.Allowed step p → I.EnvyFree p allocation → I.revenue p allocation ≤ B

/-- **The prices are optimal**: they are allowed, and no allowed prices earn more than they do. -/
def Optimal (step : Option Rat) (p : Prices) : Prop :=
  I.Allowed step p ∧ ∃ R, I.Earns p R ∧ I.Bound step R

end Instance

end Cactoll
