import Cactoll.BranchAndBound.Tree.LegRange

/-! # What a node implies about one trip -/

namespace Cactoll.BranchAndBound

/-- A trip's cost is over `above`, and from `least` to `most`. At least `fixed` of it is fixed. -/
structure TripRange where
  fixed : Int
  above : Int
  least : Int
  most : Int
  deriving Inhabited

/-- The range of trip `t`, given those of the legs. -/
def Node.tripRange (node : Node) (m : Market) (legs : Array LegRange) (t : Nat) : TripRange :=
  let fixed := sumOf (fun l => (legs.getD l default).fixed) (m.trip t)
  let above := node.costAbove.getD t (-1)
  let least := max fixed (if m.step.isSome then above + 1 else above)
  let most := node.costAtMost.getD t 0
  if m.tollsOnly then
    let lowest := sumOf (fun l => (legs.getD l default).least) (m.trip t)
    { fixed
      above := if (m.trip t).any fun l => (legs.getD l default).strict then max above lowest else above
      least := max least lowest
      most := min most (sumOf (fun l => (m.leg l).costAt node.high) (m.trip t)) }
  else { fixed, above, least, most }

/-- The range is true of the trip over these legs in an outcome. -/
structure TripRange.Holds (range : TripRange) (o : Outcome) (trip : List Nat) : Prop where
  fixed : range.fixed ≤ o.tripFixed trip
  fixed_le : range.fixed ≤ range.least
  above : range.above < o.tripCost trip
  least : range.least ≤ o.tripCost trip
  most : o.tripCost trip ≤ range.most

private theorem cast_max_le {a b : Int} {d : Rat} (ha : a ≤ d) (hb : b ≤ d) : (max a b : Int) ≤ d := by
  rw [cast_max]; grind

theorem Node.Holds.tripRange {I m o t} {node : Node} {legs : Array LegRange} (h : node.Holds m o)
    (feasible : o.Feasible m I) (ranges : ∀ l < m.legs.size, (legs.getD l default).Holds node m o l)
    (lt : t < m.trips.size) : (node.tripRange m legs t).Holds o (m.trip t) := by
  have ranges l hl := ranges l (feasible.trips t lt l hl)
  have fixed : sumOf (fun l => (legs.getD l default).fixed) (m.trip t) ≤ o.tripFixed (m.trip t) :=
    cast_sumOf ▸ sum_le_sum fun l hl => Rat.intCast_le_intCast.mpr (ranges l hl).fixed
  have above := h.costAbove t lt
  have next : (if m.step.isSome then node.costAbove.getD t (-1) + 1 else node.costAbove.getD t (-1) :
      Int) ≤ o.tripCost (m.trip t) := by
    split
    · obtain ⟨k, whole⟩ := feasible.tripCost_whole ‹_› (m.trip t)
      rw [whole] at above ⊢
      exact Rat.intCast_le_intCast.mpr (Rat.intCast_lt_intCast.mp above)
    · exact Rat.le_of_lt above
  have least := cast_max_le (Rat.le_trans fixed (feasible.tripFixed_le _)) next
  have lowest l hl := (ranges l hl).least_le h feasible
  unfold Node.tripRange; dsimp only
  by_cases tolls : m.tollsOnly
  case neg => rw [if_neg tolls]; exact ⟨fixed, Int.le_max_left .., above, least, h.costAtMost t lt⟩
  rw [if_pos tolls]
  refine ⟨fixed, Int.le_trans (Int.le_max_left ..) (Int.le_max_left ..), ?_,
    cast_max_le least (cast_sumOf ▸ sum_le_sum lowest), ?_⟩ <;> dsimp only
  · split
    · obtain ⟨l, hl, strict⟩ := List.any_eq_true.mp ‹_›
      rw [cast_max, cast_sumOf, Rat.max_def]; split
      · exact total_lt lowest hl ((ranges l hl).strict strict)
      · exact above
    · exact above
  · rw [cast_min, cast_sumOf, Rat.min_def]; split
    · exact h.costAtMost t lt
    · exact sum_le_sum fun l hl => feasible.legCost_le h.high (feasible.trips t lt l hl)

end Cactoll.BranchAndBound
