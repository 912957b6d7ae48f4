import Cactoll.Lagrangian.Lengths
import Cactoll.Lagrangian.Proof
import Cactoll.Lagrangian.Separators

/-! # What each kind of relation says, and that it holds under all prices -/

namespace Cactoll.Lagrangian

open Instance

variable {I : Instance} (N : Naming I)

/-- A constraint on three lengths, with what must be true of the network for it to hold. -/
structure Constraint where
  form : Form
  x : Length
  y : Length
  z : Length
  separation : Option Separation := none
  /-- The number of a cycle that must be a block. -/
  block : Option Nat := none

/-- The constraint holds under the edge weights `w`. -/
def Constraint.Holds (c : Constraint) (w : Nat → Rat) : Prop :=
  c.form.Relates (N.costs w c.x) (N.costs w c.y) (N.costs w c.z)

/-- The constraint that a relation of this kind puts on these vertices. -/
def constraint (positions : Hints.Positions) : Kind → List Nat → Except String Constraint
  | .cut, [u, m, v] => pure
    { form := .sum, x := N.distance u m, y := N.distance m v, z := N.distance u v,
      separation := some ⟨u, [m], v⟩ }
  | .detour, [u, m, v] => pure
    { form := .triangle, x := N.distance u m, y := N.distance m v, z := N.distance u v }
  | .via, [u, m, v] => pure
    { form := .sum, x := N.distance u m, y := N.distance m v, z := N.way u [m] v }
  | .arc, [u, m, v] => do
    let (c, i, j) ← onCycle u v
    let k := (positions.on c m).getD i
    require (Cycle.InOrder i k j ∧ i < (N.cycle c).size ∧ k < (N.cycle c).size)
      "the way forward between its ends avoids the middle vertex"
    return { form := .sum, x := .arc c i k, y := .arc c k j, z := .arc c i j }
  | .cycle, [u, v] => do
    let (c, i, j) ← onCycle u v
    let C := N.cycle c
    require (i < C.size ∧ j < C.size) "the search for cycles failed its check"
    return { form := .least, x := .arc c i j, y := .arc c j i,
             z := N.distance (C.vertex i) (C.vertex j), block := some c }
  | .either, u :: rest => do
    let (S, m, v) ← choice rest
    return { form := .least, x := N.way u S v, y := N.way u [m] v, z := N.way u (m :: S) v }
  | .separator, u :: rest => do
    let (S, m, v) ← choice rest
    return { form := .least, x := N.way u S v, y := N.way u [m] v, z := N.distance u v,
             separation := some ⟨u, (m :: S).mergeSort, v⟩ }
  | _, _ => throw "it has the wrong number of vertices for its kind"
where
  onCycle (u v : Nat) : Except String (Nat × Nat × Nat) :=
    (positions.shared u v).elim
      (throw "its ends are not on one cycle of two-way edges that shares none with another") pure
  /-- The vertices S, m, v that follow the first. -/
  choice (rest : List Nat) : Except String (List Nat × Nat × Nat) :=
    match rest.reverse with
    | v :: m :: S@(_ :: _) => pure (S, m, v)
    | _ => throw "it needs 4 or more vertices"

/-- Checks what the constraints ask of the network. -/
def checkPremises (constraints : List Constraint) : Except String Unit := do
  checkSeparations I (constraints.filterMap (·.separation))
  let touching := Hints.adjacency I (bothWays := true)
  groupBy id (constraints.filterMap (·.block)) |> requireAll fun (c, _) =>
    require ((N.cycle c).IsBlock I (Hints.anchors I touching (N.cycle c)))
      "the search for cycles failed its check"

variable {N} {w : Nat → Rat}

theorem constraint_sound {positions kind vertices c constraints} (hw : ∀ e, 0 ≤ w e)
    (h : constraint N positions kind vertices = .ok c) (mem : c ∈ constraints)
    (premises : checkPremises N constraints = .ok ()) : c.Holds N w := by
  obtain ⟨_, separations, blocks⟩ := bind_ok.mp premises
  have separated (s) (hs : c.separation = some s) : s.Holds I :=
    checkSeparations_sound separations (List.mem_filterMap.mpr ⟨c, mem, hs⟩)
  have isBlock (k) (hk : c.block = some k) : ∃ anchor, (N.cycle k).IsBlock I anchor := by
    obtain ⟨_, hg, -⟩ := exists_group id (List.mem_filterMap.mpr ⟨c, mem, hk⟩)
    exact ⟨_, require_ok.mp (requireAll_ok.mp blocks _ hg)⟩
  clear mem premises separations blocks
  unfold Constraint.Holds
  unfold constraint at h
  split at h <;> simp only [bind_ok, pure_ok, require_ok, throw_ok, exists_unit, Prod.exists] at h
  next u m v => -- cut
    subst h
    simp only [Form.Relates, Naming.costs_distance]
    exact fun c => ⟨fun h => by simpa [ReachesBy] using separated _ rfl w c h,
      fun ⟨_, _, h₁, h₂, sum⟩ => sum ▸ h₁.trans h₂⟩
  next => -- detour
    subst h
    simp only [Form.Relates, Naming.costs_distance]
    exact fun _ _ => Reaches.trans
  next => -- via
    subst h
    simp [Form.Relates, ReachesBy]
  next => -- arc
    obtain ⟨_, _, _, -, ⟨order, hi, hk⟩, rfl⟩ := h
    simp [Form.Relates, Naming.costs_arc hi, Naming.costs_arc hk, Cycle.arc_add order]
  next => -- cycle
    obtain ⟨_, _, _, -, ⟨hi, hj⟩, rfl⟩ := h
    obtain ⟨_, block⟩ := isBlock _ rfl
    simpa only [Naming.costs_arc hi, Naming.costs_arc hj, Naming.costs_distance] using
      block.relates hw hi hj
  next => -- either
    obtain ⟨S, m, v, -, rfl⟩ := h
    simp only [Form.Relates, Naming.costs_way, reachesBy_cons (S := S)]
    exact ⟨fun _ h => h, fun c h => ⟨c, h, Rat.le_refl⟩⟩
  next => -- separator
    obtain ⟨S, m, v, -, rfl⟩ := h
    simp only [Form.Relates, Naming.costs_way, Naming.costs_distance]
    refine ⟨fun _ h => h.elim ReachesBy.reaches ReachesBy.reaches, fun c h => ⟨c, ?_, Rat.le_refl⟩⟩
    exact reachesBy_cons.mp (reachesBy_mergeSort ▸ separated _ rfl w c h)

end Cactoll.Lagrangian
