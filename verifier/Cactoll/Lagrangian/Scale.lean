import Cactoll.Lagrangian.Subproblem

/-! # An instance in whole numbers -/

namespace Cactoll.Lagrangian

open Instance

/-- The factors that make money and counts whole. -/
structure Scale where
  money : Nat
  count : Nat

/-- The fixed costs, price limits and budgets. -/
def amounts (I : Instance) : List Rat :=
  I.edges.toList.flatMap (fun edge => edge.fixedCost :: edge.minPrice :: edge.maxPrice.toList) ++
    I.buyers.filterMap (·.budget)

namespace Scale

/-- The least scale on which the instance, a proof's `step` and its `unit` of revenue are whole. -/
def of (I : Instance) (step unit : Rat) : Scale :=
  let money := commonDenominator (step :: amounts I)
  { money, count := commonDenominator (unit * money :: I.buyers.map (·.count)) }

variable (s : Scale) (I : Instance)

def row (buyer : Buyer) : Row := ⟨buyer.budget.map (scaled s.money), scaled s.count buyer.count⟩

def limits : Limits where
  fixed := I.edges.map fun edge => scaled s.money edge.fixedCost
  low := I.edges.map fun edge => scaled s.money edge.minPrice + scaled s.money edge.fixedCost
  high := I.edges.map fun edge =>
    edge.maxPrice.map (scaled s.money · + scaled s.money edge.fixedCost)

/-- What edge `e` costs a buyer, on this scale. -/
def weight (p : Prices) (e : Nat) : Rat :=
  if e < I.edges.size then (p e + I.fixedCost e) * s.money else 0

/-- Its fixed cost, on this scale. -/
def fixedWeight (e : Nat) : Rat := I.fixedCost e * s.money

/-- The scale makes every number of the instance whole. -/
structure Fits : Prop where
  money_pos : 0 < s.money
  count_pos : 0 < s.count
  money : ∀ x ∈ amounts I, (scaled s.money x : Rat) = x * s.money
  count : ∀ buyer ∈ I.buyers, (scaled s.count buyer.count : Rat) = buyer.count * s.count

private theorem mono {a b : Rat} (h : a ≤ b) : a * s.money ≤ b * s.money :=
  Rat.mul_le_mul_of_nonneg_right h Rat.natCast_nonneg

variable {s I} {p : Prices}

theorem of_fits (hI : I.Valid) (step unit : Rat) : (of I step unit).Fits I where
  money_pos := commonDenominator_pos _
  count_pos := commonDenominator_pos _
  money x h := cast_scaled (by simp [amounts] at h; simp only [Valid, Option.mem_def] at hI; grind)
    (den_dvd_commonDenominator (List.mem_cons_of_mem _ h))
  count buyer h := cast_scaled (hI.2 buyer h).1
    (den_dvd_commonDenominator (List.mem_cons_of_mem _ (List.mem_map_of_mem h)))

theorem weight_nonneg (hI : I.Valid) (hp : I.Allowed none p) (e : Nat) : 0 ≤ s.weight I p e := by
  unfold weight; split
  · exact Rat.mul_nonneg (hp.cost_nonneg hI e ‹_›) Rat.natCast_nonneg
  · exact Rat.le_refl

theorem fixedWeight_nonneg (hI : I.Valid) (e : Nat) : 0 ≤ s.fixedWeight I e :=
  Rat.mul_nonneg (hI.fixedCost_nonneg e) Rat.natCast_nonneg

theorem Fits.limits_contain (fits : s.Fits I) (hp : I.Allowed none p) :
    (s.limits I).Contain I (s.weight I p) (s.fixedWeight I) := by
  intro e he
  have whole (x)
      (h : x ∈ I.edges[e].fixedCost :: I.edges[e].minPrice :: I.edges[e].maxPrice.toList) :=
    fits.money x
      (List.mem_append_left _ (List.mem_flatMap.mpr ⟨_, I.edges.getElem_mem_toList he, h⟩))
  obtain ⟨low, high, -⟩ := hp e _ (Array.getElem?_eq_getElem he)
  have fixed := whole I.edges[e].fixedCost (by simp)
  have least := whole I.edges[e].minPrice (by simp)
  refine ⟨?_, ?_, ?_⟩ <;>
    simp [limits, weight, fixedWeight, he, fixedCost_eq he, fixed, Rat.add_mul]
  · simpa [least, Rat.add_le_add_right] using s.mono low
  · intro limit h
    simpa [whole limit (by simp [h]), Rat.add_le_add_right] using s.mono (high limit h)

/-- A content buyer pays the distance between her ends less a fixed cost, or nothing. -/
theorem Fits.pays (fits : s.Fits I) {buyer choice} (mem : buyer ∈ I.buyers)
    (content : I.Content p buyer choice) :
    (s.row buyer).Pays (I.Reaches (s.weight I p) buyer.source buyer.target)
      (I.Reaches (s.fixedWeight I) buyer.source buyer.target) (paid p choice * s.money) := by
  cases choice with
  | none => exact .inl (Rat.zero_mul _)
  | some walk =>
    obtain ⟨⟨hw, cheapest⟩, affords⟩ := content
    have cost {walk} (h : I.Walk buyer.source walk buyer.target) :
        total (s.weight I p) walk = I.cost p walk * s.money :=
      (h.total_eq fun e he => if_pos he).trans (total_mul _)
    refine .inr ⟨_, _, ⟨⟨walk, hw, cost hw⟩, ?_⟩, ⟨walk, hw, total_mul _⟩, ?_, ?_⟩
    · rintro _ ⟨other, ho, rfl⟩
      exact cost ho ▸ s.mono (cheapest other ho)
    · rw [cost_eq, paid]; grind
    · simp only [row, Option.mem_def, Option.map_eq_some_iff]
      rintro _ ⟨budget, h, rfl⟩
      rw [fits.money budget (List.mem_append_right _ (List.mem_filterMap.mpr ⟨buyer, mem, h⟩))]
      exact s.mono (affords budget h)

end Scale

end Cactoll.Lagrangian
