import Cactoll.BranchAndBound.Tree.Node

/-!
# What a node implies about one subpath

A proof on toll edges alone branches mostly on prices. So at each leaf, its ranges of prices close
further paths and raise the least cost of each subpath. Other proofs use the fixed costs alone.
-/

namespace Cactoll.BranchAndBound

/-- The least by which the prices of the first path can exceed those of the second, plus `sum`.
Shared edges cancel if both lists ascend. -/
def leastExcess (low high : Array Int) (sum : Int) : List Nat → List Nat → Int
  | [], others => sum - sumOf (high.getD · 0) others
  | edges, [] => sum + sumOf (low.getD · 0) edges
  | e :: edges, f :: others =>
    if e = f then leastExcess low high sum edges others
    else if e < f then leastExcess low high (sum + low.getD e 0) edges (f :: others)
    else leastExcess low high (sum - high.getD f 0) (e :: edges) others

namespace Node

variable (node : Node)

/-- The price of `e` is more than its `low`. -/
def strict (e : Nat) : Bool :=
  node.low.getD e 0 ≤ node.priceAbove.getD e (-1)

/-- Throughout the node, `other` is cheaper than `path`, or as cheap and pays the seller more. -/
def beats (other path : Path) : Bool :=
  let gap := leastExcess node.low node.high (path.fixed - other.fixed) path.edges other.edges
  0 < gap || gap = 0 &&
    (other.fixed < path.fixed || path.edges.any fun e => node.strict e && !other.edges.contains e)

end Node

/-- What is known of a subpath's route and cost. -/
structure SubpathRange where
  /-- The paths that may be the route. -/
  unclosed : List Path
  /-- The least of their fixed costs. -/
  fixed : Int
  /-- The subpath costs at least this. -/
  least : Int
  /-- It costs more than `least`. -/
  strict : Bool
  deriving Inhabited

/-- The range of subpath `l`. -/
def Node.subpathRange (node : Node) (m : Model) (l : Nat) : SubpathRange :=
  let unclosed := node.unclosed.getD l []
  if m.tollsOnly then
    let unclosed := unclosed.filter fun path => !(m.subpath l).paths.any (node.beats · path)
    let least := minOf (·.costAt node.low) unclosed
    { unclosed, least
      fixed := minOf (·.fixed) unclosed
      strict := unclosed.all fun path =>
        path.edges.any node.strict || least < path.costAt node.low }
  else
    let fixed := minOf (·.fixed) unclosed
    { unclosed, fixed, least := fixed, strict := false }

/-- The range is true of subpath `l` in an outcome. -/
structure SubpathRange.Holds (range : SubpathRange) (node : Node) (m : Model) (o : Outcome)
    (l : Nat) : Prop where
  route : o.route l ∈ range.unclosed
  listed : range.unclosed ⊆ (m.subpath l).paths
  fixed : range.fixed ≤ (o.route l).fixed
  least : range.least ≤ if m.tollsOnly then (o.route l).costAt node.low else (o.route l).fixed
  strict : range.strict → range.least < o.subpathCost l

variable {I : Instance} {m : Model} {o : Outcome} {node : Node} {l : Nat}

private theorem leastExcess_le {low high : Array Int} {price : Nat → Rat}
    (ge : ∀ e, low.getD e 0 ≤ price e) (le : ∀ e, price e ≤ high.getD e 0) (sum edges others) :
    leastExcess low high sum edges others ≤ sum + total price edges - total price others ∧
    ∀ e ∈ edges, e ∉ others → low.getD e 0 < price e →
      leastExcess low high sum edges others < sum + total price edges - total price others := by
  fun_induction leastExcess low high sum edges others with
  | case1 sum others =>
    have : total price others ≤ sumOf (high.getD · 0) others :=
      cast_sumOf ▸ sum_le_sum fun e _ => le e
    generalize sumOf _ _ = most at *
    push_cast; grind [total_nil]
  | case2 sum edges =>
    have lowest : sumOf (low.getD · 0) edges = total (low.getD · 0) edges := cast_sumOf
    have : total (low.getD · 0) edges ≤ total price edges := sum_le_sum fun e _ => ge e
    rw [Rat.intCast_add, lowest, total_nil]
    refine ⟨by grind, fun e mem _ lt => ?_⟩
    have := total_lt (fun e _ => ge e) mem lt
    grind
  | case3 => grind [total_cons]
  | case4 _ e => have := ge e; push_cast at *; grind [total_cons]
  | case5 _ _ _ f => have := le f; push_cast at *; grind [total_cons]

namespace Node.Holds

variable (h : node.Holds m o)
include h

private theorem over_low {e : Nat} (strict : node.strict e) : node.low.getD e 0 < o.price e :=
  Std.lt_of_le_of_lt (Rat.intCast_le_intCast.mpr (of_decide_eq_true strict)) (h.priceAbove e)

private theorem unbeaten {paths route other} (best : IsBest o.price paths route)
    (listed : other ∈ paths) : ¬ node.beats other route := by
  have ⟨le, lt⟩ := leastExcess_le h.low h.high (route.fixed - other.fixed) route.edges other.edges
  have cheapest := best.cheapest _ listed
  have tie := best.tie _ listed
  simp only [Node.beats, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq, List.any_eq_true]
  generalize leastExcess _ _ _ _ _ = gap at *
  simp only [Path.cost, Rat.intCast_sub] at *
  rintro (pos | ⟨rfl, less | ⟨e, mem, strict, alone⟩⟩)
  · have := Rat.intCast_pos.mpr pos
    clear lt; grind
  · exact Int.not_le.mpr less (tie (by clear lt tie; grind))
  · have := lt e mem (by simpa using alone) (h.over_low strict)
    clear lt; grind

theorem costAt_low_le (path : Path) : path.costAt node.low ≤ path.cost o.price :=
  path.cast_costAt _ ▸ path.cost_le fun e _ => h.low e

theorem subpathRange (feasible : o.Feasible m I) (lt : l < m.subpaths.size) :
    (node.subpathRange m l).Holds node m o l := by
  unfold Node.subpathRange; split
  case isFalse whole =>
    have fixed := minOf_le (f := Path.fixed) (h.route l lt)
    exact ⟨h.route l lt, h.listed l lt, fixed, by simpa [whole] using fixed, nofun⟩
  have route : o.route l ∈ (node.unclosed.getD l []).filter
      fun path => !(m.subpath l).paths.any (node.beats · path) :=
    List.mem_filter.mpr ⟨h.route l lt, by
      simpa using fun other listed =>
        Bool.eq_false_iff.mpr (h.unbeaten (feasible.best l lt) listed)⟩
  have least := minOf_le (f := (·.costAt node.low)) route
  refine ⟨route, List.filter_sublist.subset.trans (h.listed l lt), minOf_le route,
    by rwa [if_pos ‹_›], fun strict => ?_⟩
  rcases Bool.or_eq_true_iff.mp (List.all_eq_true.mp strict _ route) with edge | dearer
  · obtain ⟨e, mem, strict⟩ := List.any_eq_true.mp edge
    refine Std.lt_of_le_of_lt (Rat.intCast_le_intCast.mpr least) ?_
    rw [Path.cast_costAt]
    exact Rat.add_lt_add_left.mpr (total_lt (fun e _ => h.low e) mem (h.over_low strict))
  · exact Std.lt_of_lt_of_le (Rat.intCast_lt_intCast.mpr (of_decide_eq_true dearer))
      (h.costAt_low_le _)

end Node.Holds

theorem SubpathRange.Holds.least_le {range : SubpathRange} (h : range.Holds node m o l)
    (holds : node.Holds m o) (feasible : o.Feasible m I) : range.least ≤ o.subpathCost l := by
  refine Rat.le_trans (Rat.intCast_le_intCast.mpr h.least) ?_
  split
  · exact holds.costAt_low_le _
  · exact feasible.fixed_le_subpathCost l

end Cactoll.BranchAndBound
