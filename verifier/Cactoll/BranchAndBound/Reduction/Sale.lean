import Cactoll.BranchAndBound.Outcome

/-!
# What it means for the model to stand for the instance

Each kind of proof must show two things: that whatever a buyer of the instance pays, her row pays in
the model (`Serves`), and that routes can be chosen consistently (`Routable`). All amounts here are
in the model's units.
-/

namespace Cactoll.BranchAndBound

namespace Model

variable (m : Model) (I : Instance) (price : Nat → Rat)

def fixedCost (e : Nat) : Rat := m.fixedCosts.getD e 0

/-- The fixed cost of a walk in the network. -/
def fixedAlong (walk : List Nat) : Int := sumOf (m.fixedCosts.getD · 0) walk

theorem cast_fixedAlong (walk : List Nat) : m.fixedAlong walk = total m.fixedCost walk := cast_sumOf

/-- What a walk in the network costs its buyer. -/
def walkCost (walk : List Nat) : Rat := total price walk + total m.fixedCost walk

/-- No amount is negative, and only tolls have a price. -/
structure Tariff : Prop where
  nonneg : ∀ e, 0 ≤ price e
  fixed : ∀ e, 0 ≤ m.fixedCost e
  free : ∀ e, isToll I e = false → price e = 0

/-- `walk` leads from `a` to `b` in the network, and no walk that does so costs less. -/
structure Cheapest (a : Nat) (walk : List Nat) (b : Nat) : Prop where
  leads : I.Walk a walk b
  least : ∀ other, I.Walk a other b → m.walkCost price walk ≤ m.walkCost price other

/-- `m.Sale price subpaths cost paid`: some choice of a cheapest path on each of the subpaths
costs `cost` in all, of which the seller gets `paid`. -/
inductive Sale : List Nat → Rat → Rat → Prop
  | nil : Sale [] 0 0
  | cons {l subpaths cost paid} {path : Path} (listed : path ∈ (m.subpath l).paths)
      (cheapest : ∀ other ∈ (m.subpath l).paths, path.cost price ≤ other.cost price)
      (rest : Sale subpaths cost paid) :
      Sale (l :: subpaths) (path.cost price + cost) (total price path.edges + paid)

/-- Whenever the buyer pays something, her row can pay as much for its pair, within its limit. -/
def Serves (buyer : Buyer) (row : Option Row) : Prop :=
  ∀ price walk, m.Tariff I price → m.Cheapest I price buyer.source walk buyer.target →
    (∀ budget ∈ buyer.budget, m.walkCost price walk ≤ budget * m.scale) →
    buyer.count = 0 ∨ total price walk ≤ 0 ∨ ∃ row' ∈ row, ∃ cost paid,
      m.Sale price (m.pair row'.pair) cost paid ∧ total price walk ≤ paid ∧
        ∀ limit ∈ row'.limit, cost ≤ limit

/-- Under any prices, the subpaths have routes that the tree's branchings can rely on. -/
def Routable : Prop :=
  ∀ price, (∀ e, 0 ≤ price e ∧ 0 ≤ m.fixedCost e) → ∃ route, Outcome.Routed ⟨price, route⟩ m I

/-- The model stands for the instance. -/
structure StandsFor : Prop where
  routable : m.Routable I
  serves : ∀ entry ∈ I.buyers.zip m.rows.toList, m.Serves I entry.1 entry.2

variable {m I price}

theorem Tariff.paid_le_cost (h : m.Tariff I price) (walk : List Nat) :
    total price walk ≤ m.walkCost price walk := by
  have : 0 ≤ total m.fixedCost walk := sum_nonneg fun e _ => h.fixed e
  grind [walkCost]

/-- A buyer who is already at her target pays nothing. -/
theorem Cheapest.stays {a walk} (h : m.Cheapest I price a walk a) (tariff : m.Tariff I price) :
    total price walk ≤ 0 :=
  Rat.le_trans (tariff.paid_le_cost walk) (by simpa [walkCost, Rat.add_zero] using h.least [] rfl)

end Model

/-- A choice for each subpath, as a function. -/
theorem exists_routes {n : Nat} {P : Nat → Path → Prop} (h : ∀ l < n, ∃ path, P l path) :
    ∃ route : Nat → Path, ∀ l < n, P l (route l) :=
  ⟨fun l => if lt : l < n then (h l lt).choose else default, fun l lt => by
    simpa [lt] using (h l lt).choose_spec⟩

end Cactoll.BranchAndBound
