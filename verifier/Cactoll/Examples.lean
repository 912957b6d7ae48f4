import Cactoll.Revenue

/-!
# The specification means what it should

A specification under which no allocation were envy-free would make every bound true. These theorems
rule out that and other ways of being vacuous. They use the definitions, and not the verifier.
-/

namespace Cactoll.Examples

open Instance

/-- Under any allowed prices an envy-free allocation exists, and the prices earn some amount. -/
theorem earns_something {I : Instance} {p step} (hI : I.Valid) (hp : I.Allowed step p) :
    (∃ allocation, I.EnvyFree p allocation) ∧ ∃ R, I.Earns p R := by
  obtain ⟨allocation, best⟩ := Classical.axiomOfChoice (exists_bestForSeller hI hp)
  exact ⟨⟨allocation, fun buyer _ => (best buyer).1⟩, _, earns_of_bestForSeller hI best⟩

/-- They earn only one amount. -/
theorem earns_unique {I : Instance} {p R R'} (h : I.Earns p R) (h' : I.Earns p R') : R = R' := by
  obtain ⟨⟨_, envyFree, rfl⟩, most⟩ := h
  obtain ⟨⟨_, envyFree', rfl⟩, most'⟩ := h'
  exact Rat.le_antisymm (most' _ envyFree) (most _ envyFree')

/-- No allowed prices earn more than a bound. -/
theorem earns_le_bound {I : Instance} {p step R B} (hp : I.Allowed step p) (h : I.Earns p R)
    (bound : I.Bound step B) : R ≤ B := by
  obtain ⟨⟨_, envyFree, rfl⟩, -⟩ := h
  exact bound _ _ hp envyFree

/-! ## A toll road beside a free road

Edge 0 has a fixed cost of 1 and may be priced. Edge 1 is free, and has a fixed cost of 3. Both lead
only from vertex 0 to vertex 1. One buyer, whose budget is unlimited, goes that way.
-/

def commuter : Buyer := { source := 0, target := 1, budget := none }

def bypass : Instance where
  edges := #[{ u := 0, v := 1, oneWay := true, fixedCost := 1 },
    { u := 0, v := 1, oneWay := true, fixedCost := 3, maxPrice := some 0 }]
  buyers := [commuter]

/-- The price `x` on the toll road. -/
def toll (x : Rat) : Prices := fun e => if e = 0 then x else 0

private theorem leads {e a b} : bypass.Leads e a b ↔ (e = 0 ∨ e = 1) ∧ a = 0 ∧ b = 1 := by
  match e with
  | 0 | 1 | _ + 2 => simp [Leads, bypass] <;> grind

/-- Each road is a walk, and there is no other. -/
theorem walks {walk} : bypass.Walk 0 walk 1 ↔ walk = [0] ∨ walk = [1] := by
  match walk with
  | [] | [_] | _ :: _ :: _ => simp [Walk, leads] <;> grind

/-- A one-way edge cannot be taken backwards. -/
theorem no_way_back {walk} : ¬ bypass.Walk 1 walk 0 := by
  cases walk <;> simp [Walk, leads]

private theorem envyFree {p allocation} : bypass.EnvyFree p allocation ↔
    (allocation commuter = some [0] ∧ p 0 + 1 ≤ p 1 + 3) ∨
    (allocation commuter = some [1] ∧ p 1 + 3 ≤ p 0 + 1) := by
  have first : bypass.cost p [0] = p 0 + 1 := Rat.add_zero _
  have second : bypass.cost p [1] = p 1 + 3 := Rat.add_zero _
  rw [show bypass.EnvyFree p allocation ↔ bypass.Content p commuter (allocation commuter) from
    List.forall_mem_singleton]
  cases allocation commuter with
  | none => simpa using fun h : bypass.Content p commuter none => h [0] (walks.mpr (.inl rfl)) nofun
  | some walk => simp [Content, Cheapest, commuter, walks, Buyer.Affords]; grind

private theorem revenue {p allocation} :
    bypass.revenue p allocation = paid p (allocation commuter) := by
  simp [Instance.revenue, bypass, commuter, Rat.add_zero]

private theorem allowed {step p} : bypass.Allowed step p ↔
    0 ≤ p 0 ∧ p 1 = 0 ∧ ∀ s ∈ step, ∃ k : Int, p 0 = k * s := by
  refine ⟨fun h => ⟨(h 0 _ rfl).1, Rat.le_antisymm ((h 1 _ rfl).2.1 _ rfl) (h 1 _ rfl).1,
    (h 0 _ rfl).2.2⟩, fun ⟨low, free, steps⟩ e edge h => ?_⟩
  match e, h with
  | 0, rfl => exact ⟨low, nofun, steps⟩
  | 1, rfl => exact ⟨by simp [free, bypass], by simp [free, bypass], fun s _ => ⟨0, by simp [free]⟩⟩

/-- At a toll of 2 the roads tie. She is content on the free road, and yet **the tie goes to the
seller**, who gets the toll and not the fixed cost. -/
theorem tie_goes_to_the_seller :
    bypass.EnvyFree (toll 2) (fun _ => some [1]) ∧ bypass.Earns (toll 2) 2 := by
  refine ⟨?_, ⟨fun _ => some [0], ?_⟩, fun allocation => ?_⟩ <;>
    simp only [envyFree, revenue] <;> grind [toll, paid, total_cons, total_nil]

/-- Any higher toll drives her away. -/
theorem higher_toll_earns_nothing {x} (h : 2 < x) : bypass.Earns (toll x) 0 := by
  refine ⟨⟨fun _ => some [1], ?_⟩, fun allocation => ?_⟩ <;>
    simp only [envyFree, revenue] <;> grind [toll, paid, total_cons, total_nil]

/-- So the toll of 2 is optimal. -/
theorem two_is_optimal : bypass.Optimal none (toll 2) := by
  refine ⟨allowed.mpr (by simp [toll]; grind), 2, tie_goes_to_the_seller.2, fun p allocation => ?_⟩
  simp only [allowed, envyFree, revenue]; grind [paid, total_cons, total_nil]

/-- **A false bound is false**, however near it is. -/
theorem lower_bound_is_false {B} (h : B < 2) : ¬ bypass.Bound none B := fun bound =>
  Rat.not_le.mpr h (earns_le_bound two_is_optimal.1 tie_goes_to_the_seller.2 bound)

/-- A step matters: among the multiples of 3, nothing can be earned. -/
theorem step_lowers_the_bound : bypass.Bound (some 3) 0 := by
  intro p allocation hp
  obtain ⟨_, _, steps⟩ := allowed.mp hp
  obtain ⟨k, _⟩ := steps 3 rfl
  have : (k : Rat) ≤ 0 ∨ 1 ≤ (k : Rat) := by norm_cast; omega
  simp only [envyFree, revenue]; grind [paid, total_cons, total_nil]

/-- A buyer with a budget of 2 stays at home under that toll of 2: the fixed cost counts against her
budget. -/
theorem budget_covers_fixed_costs :
    bypass.Content (toll 2) { commuter with budget := some 2 } none := by
  intro walk h affords
  have := affords 2 rfl
  rcases walks.mp h with rfl | rfl <;> revert this <;> decide +kernel

end Cactoll.Examples
