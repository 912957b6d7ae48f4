import Cactoll.Basics.Distances
import Cactoll.Basics.Groups

/-!
# What given prices earn

Each buyer takes a cheapest walk, and among those one of least fixed cost, since that pays the
seller most. Two shortest-path searches from her source find it: one by cost, and one by a weight
that has the cost as its upper digit and the fixed cost as its lower.
-/

namespace Cactoll

instance {buyer : Buyer} {cost : Rat} : Decidable (buyer.Affords cost) := by
  unfold Buyer.Affords; infer_instance

namespace Instance

/-- The buyer is content with `choice`, and with nothing that pays the seller more. -/
def BestForSeller (I : Instance) (p : Prices) (buyer : Buyer) (choice : Option (List Nat)) : Prop :=
  I.Content p buyer choice ∧ ∀ other, I.Content p buyer other → paid p other ≤ paid p choice

variable {I : Instance} {p : Prices} {step : Option Rat}

theorem exists_bestForSeller (hI : I.Valid) (hp : I.Allowed step p) (buyer : Buyer) :
    ∃ choice, I.BestForSeller p buyer choice := by
  by_cases buys : ∃ walk, I.Walk buyer.source walk buyer.target ∧ buyer.Affords (I.cost p walk)
  · obtain ⟨walk, hw, affords⟩ := buys
    obtain ⟨_, cheapest⟩ := hw.exists_cheapest hI hp
    obtain ⟨best, hb, lightest⟩ := exists_lightest (P := (I.Cheapest p buyer.source · buyer.target))
      (fun e _ => hI.fixedCost_nonneg e) (fun _ h => h.1) cheapest
    refine ⟨some best, ⟨hb, fun b h => Rat.le_trans (hb.2 _ hw) (affords b h)⟩, ?_⟩
    rintro (_ | other) content
    · exact absurd affords (content walk hw)
    · have := lightest other content.1
      have := content.1.2 best hb.1
      simp only [cost_eq, paid] at *; grind
  · refine ⟨none, fun walk hw affords => buys ⟨walk, hw, affords⟩, ?_⟩
    rintro (_ | other) content
    · exact Rat.le_refl
    · exact absurd ⟨other, content.1.1, content.2⟩ buys

theorem earns_of_bestForSeller (hI : I.Valid) {allocation : Allocation}
    (best : ∀ buyer, I.BestForSeller p buyer (allocation buyer)) :
    I.Earns p (I.revenue p allocation) :=
  ⟨⟨allocation, fun buyer _ => (best buyer).1, rfl⟩, fun _ envyFree => sum_le_sum fun buyer h =>
    Rat.mul_le_mul_of_nonneg_left ((best buyer).2 _ (envyFree buyer h)) (hI.2 buyer h).1⟩

end Instance

namespace Revenue

open Instance

/-- What a buyer pays, given her two distances. They are in units of `1 / scale`, and the upper
digit of the second counts `base` times. -/
def payment (scale base : Nat) (buyer : Buyer) : Option Nat → Option Nat → Except String Rat
  | none, _ => pure 0
  | some cost, some both => do
    require (both < (cost + 1) * base) "a search among equally cheap walks failed its check"
    return if buyer.Affords (cost / scale) then (cost - (both - cost * base)) / scale else 0
  | some _, none => throw "two shortest-path searches disagree"

/-- What the prices earn, if they are allowed. -/
def compute (I : Instance) (p : Prices) : Except String Rat :=
  let edges := List.range I.edges.size
  let scale := commonDenominator (edges.map p ++ edges.map I.fixedCost)
  let fixed := I.table fun e => scaled scale (I.fixedCost e)
  let base := fixed.sum + 1
  let costs := I.table fun e => scaled scale (p e) + fixed.getD e 0
  let digits := I.table fun e => costs.getD e 0 * base + fixed.getD e 0
  let exits := Hints.adjacency I
  (groupBy (·.source) I.buyers) |> checkedSum fun (source, buyers) => do
    let cost ← I.distances (fun _ => true) (costs.getD · 0) source exits
    let both ← (if digits = costs then pure cost
      else I.distances (fun _ => true) (digits.getD · 0) source exits)
    buyers |> checkedSum fun buyer => (buyer.count * ·) <$>
      payment scale base buyer (cost.getD buyer.target none) (both.getD buyer.target none)

variable {I : Instance} {p : Prices}

private theorem payment_sound {scale base : Nat} {costs digits : Nat → Nat}
    {buyer cost both choice r} (positive : 0 < scale) (hI : I.Valid)
    (hcosts : ∀ e < I.edges.size, (costs e : Rat) = (p e + I.fixedCost e) * scale)
    (hdigits : ∀ e < I.edges.size, (digits e : Rat) = costs e * base + I.fixedCost e * scale)
    (hcost : I.IsDistance (fun _ => true) (costs ·) buyer.source buyer.target cost)
    (hboth : I.IsDistance (fun _ => true) (digits ·) buyer.source buyer.target both)
    (best : I.BestForSeller p buyer choice) (h : payment scale base buyer cost both = .ok r) :
    paid p choice = r := by
  have pos : (0 : Rat) < scale := Rat.natCast_pos.mpr positive
  have costOf {walk} (hw : I.Walk buyer.source walk buyer.target) :
      total (costs ·) walk = I.cost p walk * scale := (hw.total_eq hcosts).trans (total_mul _)
  have digitsOf {walk} (hw : I.Walk buyer.source walk buyer.target) :
      total (digits ·) walk = total (costs ·) walk * base + total I.fixedCost walk * scale := by
    rw [hw.total_eq hdigits, total_add, total_mul, total_mul]
  match cost, both with
  | none, _ =>
    cases h
    cases choice with
    | none => rfl
    | some walk => simpa using hcost.least walk best.1.1.1 (by simp)
  | some _, none => cases h
  | some c, some d =>
    simp only [payment, bind_ok, require_ok, pure_ok, exists_unit] at h
    obtain ⟨small, rfl⟩ := h
    have least {walk} (hw : I.Walk buyer.source walk buyer.target) : c ≤ total (costs ·) walk := by
      simpa using hcost.least walk hw (by simp)
    -- The walk of least weight is a cheapest one, because costs are whole numbers.
    obtain ⟨found, hf, -, weight⟩ := hboth.attained d rfl
    have tight : total (costs ·) found = c := by
      have lower := least hf
      have := Rat.mul_nonneg (hf.total_nonneg fun e _ => hI.fixedCost_nonneg e) (Rat.le_of_lt pos)
      have upper : total (costs ·) found * base ≤ d := by have := digitsOf hf; grind
      simp only [total, ← natCast_sum] at lower upper ⊢
      norm_cast at lower upper ⊢
      have := Nat.lt_of_mul_lt_mul_right (Nat.lt_of_le_of_lt upper small)
      omega
    have price : I.cost p found = c / scale := by have := costOf hf; grind
    have cheapest : I.Cheapest p buyer.source found buyer.target := ⟨hf, fun other ho =>
      Rat.le_of_mul_le_mul_right (by rw [← costOf hf, ← costOf ho, tight]; exact least ho) pos⟩
    rw [← price]
    cases choice with
    | none => simp [paid, best.1 found hf]
    | some walk =>
      obtain ⟨⟨hw, minimal⟩, affords⟩ := best.1
      have same := Rat.le_antisymm (minimal found hf) (cheapest.2 walk hw)
      have lower := Rat.mul_le_mul_of_nonneg_right
        (best.2 (some found) ⟨cheapest, same ▸ affords⟩) (Rat.le_of_lt pos)
      have upper : d ≤ total (digits ·) walk := by simpa using hboth.least walk hw (by simp)
      rw [← same, if_pos affords]
      have : total (costs ·) walk = c := by rw [costOf hw, same, ← costOf hf, tight]
      have := costOf hw; have := costOf hf; have := digitsOf hw; have := digitsOf hf
      have : total p walk * scale = c - (d - c * base) := by
        simp only [cost_eq, paid] at *; grind
      simp only [paid]; grind

theorem compute_sound {step R} (hI : I.Valid) (hp : I.Allowed step p) (h : compute I p = .ok R) :
    I.Earns p R := by
  obtain ⟨allocation, best⟩ := Classical.axiomOfChoice (exists_bestForSeller hI hp)
  suffices I.revenue p allocation = R from this ▸ earns_of_bestForSeller hI best
  unfold compute at h
  extract_lets edges scale fixed base costs digits exits at h
  have hfixed (e) (he : e < I.edges.size) : (fixed.getD e 0 : Rat) = I.fixedCost e * scale := by
    rw [table_getD he]
    exact cast_scaled (hI.fixedCost_nonneg e) (den_dvd_commonDenominator (by grind))
  have hcosts (e) (he : e < I.edges.size) :
      (costs.getD e 0 : Rat) = (p e + I.fixedCost e) * scale := by
    rw [table_getD he, Rat.natCast_add, hfixed e he, Rat.add_mul,
      cast_scaled (hp.nonneg hI e he) (den_dvd_commonDenominator (by grind))]
  rw [revenue, sum_groupBy (·.source)]
  refine checkedSum_eq h fun (source, buyers) hg r h => ?_
  obtain ⟨cost, hcost, h⟩ := bind_ok.mp h
  obtain ⟨both, hboth, h⟩ := bind_ok.mp h
  replace hboth : I.distances (fun _ => true) (digits.getD · 0) source exits = .ok both := by
    split at hboth <;> simp_all only [pure_ok]
  refine checkedSum_eq h fun buyer hb r h => ?_
  obtain ⟨x, pays, rfl⟩ := map_ok.mp h
  obtain rfl : buyer.source = source := (mem_groupBy hg hb).2
  rw [payment_sound (commonDenominator_pos _) hI hcosts ?_ (distances_sound hcost _)
    (distances_sound hboth _) (best buyer) pays]
  intro e he
  rw [table_getD he, Rat.natCast_add, Rat.natCast_mul, hfixed e he]

end Revenue

end Cactoll
