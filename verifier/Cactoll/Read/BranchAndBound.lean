import Cactoll.BranchAndBound.Proof
import Cactoll.Read.Fields

/-!
# Reading a branch-and-bound proof

Only the shape is checked here. A branching that states nothing, or a number that names nothing, is
well formed, and is for the verifier to refuse.
-/

namespace Cactoll.Read

open Json BranchAndBound

/-- The number of an edge, a row, a subpath or a path. A negative one is read as one past all
lists. -/
private def index (json : Json) : Except String Nat := do
  let number ← json.int
  return if number < 0 then 2 ^ 64 else number.toNat

private def branching (json : Json) : Except String Branching := do
  match ← json.optional "buyer" index, ← json.optional "leg" index, ← json.optional "edge" index,
    ← json.optional "steps" int, ← json.optional "price" rat with
  | some row, none, none, none, none => return .buyer row
  | none, some subpath, some edge, none, none => return .route subpath edge
  | none, none, some edge, some steps, none => return .steps edge steps
  | none, none, some edge, none, some price => return .price edge price
  | _, _, _, _, _ => return .meaningless

private def pathWeight : Json → Except String PathWeight
  | .array #[subpath, path, weight] => return ⟨← index subpath, ← index path, ← weight.int⟩
  | json => json.unexpected "a subpath, a path and a weight"

private def leaf (json : Json) : Except String Leaf :=
  return {
    branchings := ((← json.optional "splits" (list branching)).getD #[]).toList
    pairs := (← json.optional "trips" (list int)).getD #[]
    paths := ((← json.optional "paths" (list pathWeight)).getD #[]).toList
    denominator := (← json.optional "denominator" int).getD 1 }

variable (vertex : Json → Except String Nat)

private def subpath (json : Json) : Except String ListedSubpath :=
  return {
    source := ← json.field "source" vertex
    target := ← json.field "target" vertex
    paths := ((← json.field "paths" (list (list index))).map (·.toList)).toList }

/-- The value under the key `case_proof`. -/
def caseProof (json : Json) : Except String BranchAndBound.Proof :=
  return {
    bound := ← json.field "bound" rat
    step := ← json.optional "step" rat
    tollsOnly := (← json.optional "tolls_only" boolean).getD false
    subpaths := ← json.field "legs" (list (subpath vertex))
    pairs := (← json.field "trips" (list (list vertex))).map (·.toList)
    leaves := (← json.field "leaves" (list leaf)).toList }

end Cactoll.Read
