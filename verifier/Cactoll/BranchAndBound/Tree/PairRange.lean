import Cactoll.BranchAndBound.Tree.SubpathRange

/-! # What a node implies about one pair -/

namespace Cactoll.BranchAndBound

/-- A pair's cost is over `above`, and from `least` to `most`. At least `fixed` of it is fixed. -/
structure PairRange where
  fixed : Int
  above : Int
  least : Int
  most : Int
  deriving Inhabited

/-- The range of pair `t`, given those of the subpaths. -/
def Node.pairRange (node : Node) (m : Model) (subpaths : Array SubpathRange) (t : Nat) :
    PairRange :=
  let fixed := sumOf (fun l => (subpaths.getD l default).fixed) (m.pair t)
  let above := node.costAbove.getD t (-1)
  let least := max fixed (if m.step.isSome then above + 1 else above)
  let most := node.costAtMost.getD t 0
  if m.tollsOnly then
    let lowest := sumOf (fun l => (subpaths.getD l default).least) (m.pair t)
    let strict := (m.pair t).any fun l => (subpaths.getD l default).strict
    { fixed
      above := if strict then max above lowest else above
      least := max least lowest
      most := min most (sumOf (fun l => (m.subpath l).costAt node.high) (m.pair t)) }
  else { fixed, above, least, most }

/-- The range is true of the pair over these subpaths in an outcome. -/
structure PairRange.Holds (range : PairRange) (o : Outcome) (pair : List Nat) : Prop where
  fixed : range.fixed ≤ o.pairFixed pair
  fixed_le : range.fixed ≤ range.least
  above : range.above < o.pairCost pair
  least : range.least ≤ o.pairCost pair
  most : o.pairCost pair ≤ range.most

private theorem cast_max_le {a b : Int} {d : Rat} (ha : a ≤ d) (hb : b ≤ d) :
    (max a b : Int) ≤ d := by
  rw [cast_max]; grind

theorem Node.Holds.pairRange {I m o t} {node : Node} {subpaths : Array SubpathRange}
    (h : node.Holds m o) (feasible : o.Feasible m I)
    (ranges : ∀ l < m.subpaths.size, (subpaths.getD l default).Holds node m o l)
    (lt : t < m.pairs.size) : (node.pairRange m subpaths t).Holds o (m.pair t) := by
  have ranges l hl := ranges l (feasible.pairs t lt l hl)
  have fixed : sumOf (fun l => (subpaths.getD l default).fixed) (m.pair t) ≤
      o.pairFixed (m.pair t) :=
    cast_sumOf ▸ sum_le_sum fun l hl => Rat.intCast_le_intCast.mpr (ranges l hl).fixed
  have above := h.costAbove t lt
  have next : (if m.step.isSome then node.costAbove.getD t (-1) + 1
      else node.costAbove.getD t (-1) : Int) ≤ o.pairCost (m.pair t) := by
    split
    · obtain ⟨k, whole⟩ := feasible.pairCost_whole ‹_› (m.pair t)
      rw [whole] at above ⊢
      exact Rat.intCast_le_intCast.mpr (Rat.intCast_lt_intCast.mp above)
    · exact Rat.le_of_lt above
  have least := cast_max_le (Rat.le_trans fixed (feasible.pairFixed_le _)) next
  have lowest l hl := (ranges l hl).least_le h feasible
  unfold Node.pairRange; dsimp only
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
    · exact sum_le_sum fun l hl => feasible.subpathCost_le h.high (feasible.pairs t lt l hl)

end Cactoll.BranchAndBound
