import Cactoll.Basics.Require
import Cactoll.BranchAndBound.Tolls.Labels

/-!
# A model on the toll edges alone stands for the instance

A buyer chooses among the labels between her two ends. Her pair is one subpath that lists those with
a toll, all fixed costs lowered by one amount. Her budget is lowered by the same, and is at most the
cost of a label without a toll.
-/

namespace Cactoll.BranchAndBound

open Hints (Label)

variable (I : Instance) (m : Model)

/-- Amounts that the buyer never spends more than: her budget, and the cost of a free label. -/
def ceilings (buyer : Buyer) (labels : List Label) : List Rat :=
  (buyer.budget.map (· * m.scale)).toList ++
    (labels.filter (·.edges.isEmpty)).map fun label => (label.fixed : Rat)

/-- The buyer never pays, or her row chooses as she does. -/
def choosesAlike (buyer : Buyer) (labels : List Label) : Option Row → Bool
  | none => labels.all fun label =>
    label.edges.isEmpty || (ceilings m buyer labels).any (· ≤ label.fixed)
  | some row =>
    let shift := minOf (·.fixed) labels
    let paths : List Path :=
      (labels.filter (!·.edges.isEmpty)).map fun label => ⟨label.edges, label.fixed - shift⟩
    (m.pair row.pair = [row.pair] ∧ paths ⊆ (m.subpath row.pair).paths ∧
      (m.subpath row.pair).paths ⊆ paths ∧
      ∀ limit ∈ row.limit, ∃ most ∈ ceilings m buyer labels, most - shift ≤ limit : Prop)

/-- Checks the buyers source by source, so that only one source's labels are held at a time. -/
def checkTolls : Except String Unit := do
  let exits := Hints.adjacency I
  let buyers := (I.buyers.zip m.rows.toList).zipIdx.filter (·.1.1.count != 0)
  (buyers.map (·.1.1.source)).eraseDups |> requireAll fun source => do
    let labels ← Hints.labels exits (isToll I) m.fixedCosts source
    require (dominateAll I m source labels) "a search failed its check"
    buyers.filter (·.1.1.source == source) |> requireAll fun ((buyer, row), number) => do
      let labels := labels.getD buyer.target []
      require (∀ label ∈ labels, attained I m source buyer.target label) "a search failed its check"
      require (choosesAlike m buyer labels row) s!"no subpath serves buyer row {number}"

variable {I m}

private theorem choosesAlike_sound {buyer : Buyer} {row labels}
    (dominate : dominateAll I m buyer.source labels)
    (real : ∀ label ∈ labels.getD buyer.target [], attained I m buyer.source buyer.target label)
    (h : choosesAlike m buyer (labels.getD buyer.target []) row) : m.Serves I buyer row := by
  intro price walk tariff cheapest affords
  obtain ⟨least, label, mem, costs, pays⟩ := labels_sound tariff dominate real cheapest
  clear real dominate
  generalize labels.getD buyer.target [] = labels at *
  have ceiling most (mem : most ∈ ceilings m buyer labels) : m.walkCost price walk ≤ most := by
    simp only [ceilings, List.mem_append, Option.mem_toList, Option.map_eq_some_iff, List.mem_map,
      List.mem_filter, List.isEmpty_iff] at mem
    rcases mem with ⟨budget, mem, rfl⟩ | ⟨free, ⟨mem, none⟩, rfl⟩
    · exact affords budget mem
    · simpa [Path.cost, none, Rat.add_zero] using least free mem
  by_cases free : label.edges = []
  · exact .inr (.inl (by simp [← pays, free]))
  cases row with
  | none =>
    obtain ⟨most, mem, le⟩ : ∃ most ∈ ceilings m buyer labels, most ≤ label.fixed := by
      simpa [free] using List.all_eq_true.mp h label mem
    have := ceiling most mem
    exact .inr (.inl (by clear h ceiling least; grind [Path.cost]))
  | some row =>
    obtain ⟨pair, listed, only, limits⟩ := of_decide_eq_true h
    clear h
    generalize minOf (·.fixed) labels = shift at *
    have shifted (label : Label) :
        Path.cost ⟨label.edges, label.fixed - shift⟩ price = label.cost price - shift := by
      simp only [Path.cost, Rat.intCast_sub]; grind only
    have sale := Model.Sale.nil.cons (m := m) (price := price)
      (listed (List.mem_map_of_mem (List.mem_filter.mpr ⟨mem, by simpa using free⟩)))
      fun _ mem => by
        obtain ⟨other, tolled, rfl⟩ := List.mem_map.mp (only mem)
        rw [shifted, shifted, costs, Rat.sub_eq_add_neg, Rat.sub_eq_add_neg, Rat.add_le_add_right]
        exact least other (List.mem_filter.mp tolled).1
    rw [← pair, Rat.add_zero, Rat.add_zero, shifted, costs, pays] at sale
    refine .inr (.inr ⟨row, rfl, _, _, sale, Rat.le_refl, fun limit mem => ?_⟩)
    obtain ⟨most, mem, le⟩ := limits limit mem
    have := ceiling most mem
    grind only

private theorem exists_best (price : Nat → Rat) : ∀ {paths : List Path}, paths ≠ [] →
    ∃ path, IsBest price paths path
  | [only], _ => ⟨only, by constructor <;> simp⟩
  | first :: second :: rest, _ => by
    obtain ⟨best, listed, cheapest, tie⟩ := exists_best price (paths := second :: rest) nofun
    generalize second :: rest = others at *
    by_cases better : first.cost price < best.cost price ∨
      first.cost price = best.cost price ∧ first.fixed ≤ best.fixed
    · exact ⟨first, by constructor <;> grind⟩
    · exact ⟨best, by constructor <;> grind⟩

theorem checkTolls_sound (wf : m.WellFormed) (tolls : m.tollsOnly) (h : checkTolls I m = .ok ()) :
    m.StandsFor I := by
  refine ⟨fun price _ => ?_, fun entry mem => ?_⟩
  · -- A branching on one subpath says nothing of another, so any best path will do.
    obtain ⟨route, best⟩ := exists_routes fun l lt => exists_best price (wf.paths l lt).1
    exact ⟨route, best, fun l _ k _ e takes told => by
      by_cases same : k = l <;> simp_all [Model.tells]⟩
  by_cases nobody : entry.1.count = 0
  · exact fun _ _ _ _ _ => .inl nobody
  obtain ⟨number, numbered⟩ := exists_mem_zipIdx mem
  have counted := (List.mem_filter (p := (·.1.1.count != 0))).mpr ⟨numbered, bne_iff_ne.mpr nobody⟩
  simp only [checkTolls, requireAll_ok, bind_ok, require_ok, exists_unit, List.mem_eraseDups] at h
  obtain ⟨labels, _, dominate, rows⟩ := h _ (List.mem_map_of_mem counted)
  obtain ⟨real, alike⟩ := rows _ (List.mem_filter.mpr ⟨counted, beq_self_eq_true _⟩)
  exact choosesAlike_sound dominate real alike

end Cactoll.BranchAndBound
