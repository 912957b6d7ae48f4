import Cactoll.BranchAndBound.Tree.SubpathRange

/-!
# A leaf's flows

The pairs' costs, times their weights, are bounded by a linear function of the prices. A positive
multiple of a subpath's cost is at most that multiple of any path's. A negative multiple is at most
that multiple of what the edges cost which the route is known to take.
-/

namespace Cactoll.BranchAndBound

/-- A linear function of the prices, with a constant term. -/
structure Linear where
  constant : Int
  loads : Array Int

def Linear.eval (f : Linear) (price : Nat → Rat) : Rat :=
  f.constant + dot f.loads price

/-- Adds `flow` times the cost of a path. -/
def Linear.send (f : Linear) (flow : Int) (path : Path) : Linear :=
  ⟨f.constant + flow * path.fixed, addAlong flow path.edges f.loads⟩

/-- The largest value while each price is between its `low` and its `high`. -/
def Linear.largest (f : Linear) (low high : Array Int) : Int :=
  f.constant + sumBelow f.loads.size fun e =>
    let load := f.loads.getD e 0
    load * if 0 ≤ load then high.getD e 0 else low.getD e 0

/-- The edges that all of the paths take. -/
def sharedEdges : List Path → List Nat
  | [] => []
  | first :: rest => first.edges.filter fun e => rest.all (·.edges.contains e)

/-- The path along which a subpath's remaining flow is sent: one that costs no less than the
route for a positive flow, and a part of the route for any other. -/
def SubpathRange.carrier (range : SubpathRange) (node : Node) (m : Model) (flow : Int) : Path :=
  if 0 ≤ flow then range.unclosed.headD default
  else
    let edges := sharedEdges range.unclosed
    ⟨edges, if m.tollsOnly then range.least - sumOf (node.low.getD · 0) edges else range.least⟩

/-- The path that a multiplier names. -/
def Model.path (m : Model) (weight : PathWeight) : Path :=
  (m.subpath weight.subpath).paths.getD weight.path default

/-- For each subpath, the weights of the pairs over it. -/
def Leaf.onSubpaths (leaf : Leaf) (m : Model) : Array Int :=
  (List.range m.pairs.size).foldl (fun flows t => addAlong (leaf.pairs.getD t 0) (m.pair t) flows)
    (Array.replicate m.subpaths.size 0)

/-- The same, less the weights of the subpath's paths. -/
def Leaf.remaining (leaf : Leaf) (m : Model) : Array Int :=
  leaf.paths.foldl (fun flows path => addAlong (-path.weight) [path.subpath] flows)
    (leaf.onSubpaths m)

/-- An upper bound on the sum of each pair's weight times its cost. -/
def Leaf.flows (leaf : Leaf) (node : Node) (m : Model) (subpaths : Array SubpathRange) : Linear :=
  let remaining := leaf.remaining m
  leaf.paths.foldl (fun f path => f.send path.weight (m.path path)) <|
    (List.range m.subpaths.size).foldl
      (fun f l => f.send (remaining.getD l 0)
        ((subpaths.getD l default).carrier node m (remaining.getD l 0)))
      ⟨0, Array.replicate m.low.size 0⟩

variable {I : Instance} {m : Model} {o : Outcome} {node : Node} {leaf : Leaf} {l : Nat}

theorem Linear.eval_le_largest (f : Linear) (h : node.Holds m o) :
    f.eval o.price ≤ f.largest node.low node.high := by
  rw [eval, largest, Rat.intCast_add, cast_sumBelow]
  refine Rat.add_le_add_left.mpr (sum_le_sum fun e _ => ?_)
  rw [Rat.intCast_mul]
  generalize f.loads.getD e 0 = load
  split
  · exact Rat.mul_le_mul_of_nonneg_left (h.high e) (Rat.intCast_nonneg.mpr ‹_›)
  · have := Rat.mul_le_mul_of_nonneg_left (h.low e) (Rat.intCast_nonneg (a := -load).mpr (by omega))
    simpa [Rat.neg_mul] using this

/-- If each step of a fold keeps an invariant and adds to a value, the fold adds the sum. -/
private theorem fold_adds {σ α} {step : σ → α → σ} {items : List α} (value : σ → Rat)
    (size : σ → Nat) (gain : α → Rat) (start : σ)
    (h : ∀ item ∈ items, ∀ s, size s = size start →
      size (step s item) = size s ∧ value (step s item) = value s + gain item) :
    size (items.foldl step start) = size start ∧
      value (items.foldl step start) = value start + (items.map gain).sum := by
  induction items generalizing start with
  | nil => simp [Rat.add_zero]
  | cons item rest ih =>
    have first := h item (.head _) start rfl
    have := ih (step start item) fun other mem s same =>
      h other (.tail _ mem) s (same.trans first.1)
    simp only [List.foldl_cons, List.map_cons, List.sum_cons, this, first, Rat.add_assoc, and_self]

private theorem eval_send {f : Linear} {flow path} (inside : ∀ e ∈ path.edges, e < f.loads.size) :
    (f.send flow path).loads.size = f.loads.size ∧
      (f.send flow path).eval o.price = f.eval o.price + flow * path.cost o.price := by
  simp only [Linear.send, Linear.eval, dot_addAlong inside, size_addAlong, Path.cost]
  push_cast; grind

private theorem sharedEdges_sound {paths : List Path} {path : Path} (mem : path ∈ paths)
    (distinct : ∀ path ∈ paths, path.edges.Nodup) :
    (sharedEdges paths).Nodup ∧ sharedEdges paths ⊆ path.edges := by
  cases paths with
  | nil => cases mem
  | cons first rest =>
    refine ⟨(distinct _ (.head _)).filter _, fun e he => ?_⟩
    simp [sharedEdges] at he; grind

private theorem carrier_sound {range : SubpathRange} (h : range.Holds node m o l)
    (holds : node.Holds m o) (feasible : o.Feasible m I) (lt : l < m.subpaths.size) (flow : Int) :
    (∀ e ∈ (range.carrier node m flow).edges, e < m.low.size) ∧
      flow * o.subpathCost l ≤ flow * (range.carrier node m flow).cost o.price := by
  have shape path mem := (feasible.paths l lt).2 path (h.listed mem)
  unfold SubpathRange.carrier; split
  · have first : range.unclosed.headD default ∈ range.unclosed := by
      have := h.route; revert this; cases range.unclosed <;> simp
    exact ⟨(shape _ first).2.2, Rat.mul_le_mul_of_nonneg_left
      ((feasible.best l lt).cheapest _ (h.listed first)) (Rat.intCast_nonneg.mpr ‹_›)⟩
  have ⟨distinct, part⟩ := sharedEdges_sound h.route fun path mem => (shape path mem).2.1
  refine ⟨fun e he => (shape _ h.route).2.2 e (part he), ?_⟩
  suffices le : ∀ {cost}, cost ≤ o.subpathCost l → flow * o.subpathCost l ≤ flow * cost by
    apply le
    have least := Rat.intCast_le_intCast.mpr h.least
    simp only [Outcome.subpathCost, Path.cost]
    split <;> rename_i tolls
    · have := total_subset (w := fun e => o.price e + -1 * node.low.getD e 0) distinct part
        fun e => by have := holds.low e; grind
      rw [if_pos tolls, Path.cast_costAt] at least
      rw [Rat.intCast_sub, cast_sumOf]
      simp only [Path.cost, total, sum_add, mul_sum] at this least ⊢
      grind
    · have := total_subset distinct part feasible.priced.nonneg
      grind
  intro cost le
  simpa [Rat.neg_mul] using
    Rat.mul_le_mul_of_nonneg_left le (Rat.intCast_nonneg (a := -flow).mpr (by omega))

theorem Leaf.flows_sound {subpaths : Array SubpathRange} (holds : node.Holds m o)
    (feasible : o.Feasible m I)
    (ranges : ∀ l < m.subpaths.size, (subpaths.getD l default).Holds node m o l)
    (weights : ∀ path ∈ leaf.paths,
      path.subpath < m.subpaths.size ∧ path.path < (m.subpath path.subpath).paths.length ∧
      0 ≤ path.weight) :
    ((List.range m.pairs.size).map fun t => leaf.pairs.getD t 0 * o.pairCost (m.pair t)).sum ≤
      (leaf.flows node m subpaths).eval o.price := by
  have listed path (hp : path ∈ leaf.paths) : m.path path ∈ (m.subpath path.subpath).paths := by
    simp [Model.path, (weights path hp).2.1]
  have carrier l hl := carrier_sound (ranges l (List.mem_range.mp hl)) holds feasible
    (List.mem_range.mp hl) ((leaf.remaining m).getD l 0)
  -- The weighted costs of the pairs are those of the subpaths: on paths, and what remains.
  obtain ⟨size₁, pairs⟩ := fold_adds (items := List.range m.pairs.size)
    (step := fun flows t => addAlong (leaf.pairs.getD t 0) (m.pair t) flows) (dot · o.subpathCost)
    Array.size _ (Array.replicate m.subpaths.size 0) fun t ht flows same => ⟨size_addAlong,
      dot_addAlong (by simpa [same] using feasible.pairs t (List.mem_range.mp ht))⟩
  have ⟨size₂, remaining⟩ := fold_adds (items := leaf.paths)
    (step := fun flows path => addAlong (-path.weight) [path.subpath] flows) (dot · o.subpathCost)
    Array.size _ (leaf.onSubpaths m) fun path hp flows same => ⟨size_addAlong,
      dot_addAlong (by simpa [same.trans size₁] using (weights path hp).1)⟩
  -- Each of those is sent along a path.
  have ⟨size₃, carried⟩ :=
    fold_adds (σ := Linear) (items := List.range m.subpaths.size) (·.eval o.price)
      (·.loads.size) _ ⟨0, Array.replicate m.low.size 0⟩ fun l hl f same =>
      eval_send (o := o) (flow := (leaf.remaining m).getD l 0)
        (path := (subpaths.getD l default).carrier node m ((leaf.remaining m).getD l 0))
        (by simpa only [same, Array.size_replicate] using (carrier l hl).1)
  have sent (start : Linear) (size : start.loads.size = m.low.size) :=
    And.right <| fold_adds (σ := Linear) (items := leaf.paths) (·.eval o.price)
      (·.loads.size) _ start fun path hp f same =>
      eval_send (flow := path.weight) (path := m.path path) (by
      simpa only [same.trans size] using
        ((feasible.paths _ (weights path hp).1).2 _ (listed path hp)).2.2)
  have onSubpaths := sum_le_sum fun l hl => (carrier l hl).2
  have onPaths := sum_le_sum fun path hp => Rat.mul_le_mul_of_nonneg_left
    ((feasible.best _ (weights path hp).1).cheapest _ (listed path hp))
    (Rat.intCast_nonneg.mpr (weights path hp).2.2)
  have negated :
      (leaf.paths.map fun path => (-path.weight : Int) * total o.subpathCost [path.subpath]).sum =
      -1 * (leaf.paths.map fun path => path.weight * (o.route path.subpath).cost o.price).sum := by
    rw [← mul_sum]; exact sum_congr fun _ _ => by simp [Outcome.subpathCost]; grind
  rw [Leaf.onSubpaths] at size₂ remaining
  rw [pairs, negated, dot_zeros, dot, size₂, size₁, Array.size_replicate] at remaining
  rw [Leaf.flows, sent _ (size₃.trans Array.size_replicate), carried, Linear.eval, dot_zeros]
  simp only [Leaf.remaining, Leaf.onSubpaths, Outcome.pairCost, Rat.intCast_zero] at onSubpaths ⊢
  grind only

end Cactoll.BranchAndBound
