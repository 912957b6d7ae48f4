import Cactoll.Lagrangian.Dual

/-!
# The bound that a `bound_proof` gives

Soundness needs none of the format's rules on sizes and on distinct, connected vertices. They are
enforced so that this checker and the one in Python accept the same proofs.
-/

namespace Cactoll.Lagrangian

def maxKnots : Nat := 256
def maxSteps : Nat := 10 ^ 30
def maxEntry : Nat := 10 ^ 9
def maxRelations : Nat := 10 ^ 6
/-- Separators, times the network's vertices and edges together. -/
def maxSearched : Nat := 2 * 10 ^ 8

/-- The breakpoints, in steps. -/
def Proof.breakpoints (proof : Proof) : Array Nat :=
  if proof.knots.isEmpty then Array.range (proof.relations.head?.elim 1 (·.x.size))
  else proof.knots.map (·.toNat)

private def checkLimits (I : Instance) (proof : Proof) (vertices : Nat) : Except String Unit := do
  require (0 < proof.step ∧ 0 < proof.unit) "its step and unit must be positive"
  require (proof.relations.length ≤ maxRelations) s!"it may have at most {maxRelations} relations"
  require (proof.breakpoints.size ≤ maxKnots) s!"it may have at most {maxKnots} knots"
  require (proof.knots.all fun knot => 0 ≤ knot ∧ knot ≤ maxSteps)
    "its knots must be from 0 to 1e30"
  require (proof.relations.countP (·.kind = .separator) * (vertices + I.edges.size) ≤ maxSearched)
    "it needs more searches than a network of this size allows"

/-- A table without negative entries. A constant added to a multiplier leaves the bound as is. -/
private def table (size : Nat) (entries : Array Int) : Except String Table := do
  require (entries.size = size) s!"each table must have {size} entries, one for each knot"
  require (entries.all (·.natAbs ≤ maxEntry)) s!"entries must be within ±{maxEntry}"
  let least := entries.foldl min 0
  return entries.map fun entry => (entry - least).toNat

private def checkVertices (component : Array Nat) (vertices : List Nat) : Except String Unit := do
  require (vertices.all (· < component.size)) "it names a vertex that no edge of the network has"
  require ((groupBy id vertices).length = vertices.length) "its vertices must all differ"
  require ((groupBy (component.getD · 0) vertices).length ≤ 1) "no path joins its vertices"

/-- Spans say nothing if all edges are plain, and each buyer has two ends and a path. -/
private def needsSpans (I : Instance) (component : Array Nat) : Bool :=
  I.edges.any (fun e => e.oneWay || e.fixedCost != 0 || e.minPrice != 0 || e.maxPrice.isSome) ||
    I.buyers.any fun b => b.source = b.target || component[b.source]? != component[b.target]?

/-- No allowed prices earn more than this. -/
def bound (I : Instance) (proof : Proof) : Except String Rat := do
  let touching := Hints.adjacency I (bothWays := true)
  let component := Hints.flood touching (fun _ _ => true) (Array.range touching.size)
  checkLimits I proof touching.size
  let scale := Scale.of I proof.step proof.unit
  let grid : Grid := ⟨proof.breakpoints.map (· * scaled scale.money proof.step)⟩
  require grid.Valid "its knots must start at 0 and rise"
  let hasArcs := proof.relations.any fun r => r.kind = .arc ∨ r.kind = .cycle
  let naming : Naming I :=
    ⟨if hasArcs then Hints.cycles I else #[], I.Undirected, of_decide_eq_true⟩
  let positions := Hints.positions naming.cycles
  let dualised ← proof.relations.zipIdx.mapM fun (r, i) =>
    Except.mapError (s!"relation {i} is false: {·}") do
      checkVertices component r.vertices
      return ⟨← constraint naming positions r.kind r.vertices,
        ← table grid.size r.x, ← table grid.size r.y, ← table grid.size r.z⟩
  checkPremises naming (dualised.map Dualised.constraint)
  let unit := scaled scale.count (proof.unit * scale.money)
  Setting.dual { naming, grid, scale, unit, withSpans := needsSpans I component } dualised

theorem bound_sound {I : Instance} {proof : Proof} {B : Rat} (hI : I.Valid)
    (h : bound I proof = .ok B) : I.Bound none B := by
  simp only [bound, bind_ok, require_ok, exists_unit] at h
  obtain ⟨-, valid, dualised, read, premises, value⟩ := h
  refine Setting.dual_sound hI valid (Scale.of_fits hI ..) (fun d mem w nonneg => ?_) value
  obtain ⟨_, h⟩ := exists_of_mapM_ok read mem
  simp only [mapError_ok, bind_ok, pure_ok, exists_unit] at h
  obtain ⟨-, c, stated, _, -, _, -, _, -, rfl⟩ := h
  exact constraint_sound nonneg stated (List.mem_map_of_mem (f := Dualised.constraint) mem) premises

end Cactoll.Lagrangian
