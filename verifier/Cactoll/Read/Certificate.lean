import Cactoll.Read.BranchAndBound
import Cactoll.Read.Instance
import Cactoll.Verify

/-!
# Reading a certificate

Only the shape is checked here. A negative price or an unknown vertex is well formed, and is for the
verifier to refuse. Keys that claim neither revenue nor a bound are ignored.
-/

namespace Cactoll.Read

open Json

variable (vertex : Json → Except String Nat)

private def relation (json : Json) : Except String Lagrangian.Relation :=
  return {
    kind := ← json.field "kind" <| oneOf [("cut", .cut), ("detour", .detour), ("arc", .arc),
      ("cycle", .cycle), ("via", .via), ("either", .either), ("separator", .separator)]
    vertices := (← json.field "vertices" (list vertex)).toList
    x := ← json.field "x" (list int)
    y := ← json.field "y" (list int)
    z := ← json.field "z" (list int) }

private def boundProof (json : Json) : Except String Lagrangian.Proof :=
  return {
    step := (← json.optional "step" rat).getD 1
    unit := (← json.optional "unit" rat).getD 1
    knots := (← json.optional "knots" (list int)).getD #[]
    relations := ((← json.optional "relations" (list (relation vertex))).getD #[]).toList }

/-- Plain numbers, or records that name their edges, in the order of the edges either way. -/
private def prices (json : Json) : Except String (Array Rat × Option (Array (Nat × Nat))) := do
  let .array items := json | json.unexpected "a list"
  let some (.object _) := items[0]? | return (← json.list rat, none)
  let ends ← json.list fun record => return (← record.field "u" vertex, ← record.field "v" vertex)
  let numbers ← json.list (·.optional "edge" int)
  if let some (_, e) := numbers.zipIdx.find? fun (number, e) => number.any (· != Int.ofNat e) then
    throw s!"[{e}]: \"edge\" must be {e}, since prices are listed in the order of the edges, from 0"
  return (← json.list (·.field "price" rat), ends)

def certificate (names : Names) (json : Json) : Except String Certificate := do
  json.field "format" <|
    oneOf ([1, 2, 3].map fun (version : Nat) => (s!"cactoll-certificate/{version}", ()))
  -- A name that the network lacks gets a number that no edge or buyer has.
  let vertex (name : Json) := return names.getD (← name.string) names.size
  let (prices, ends) ← json.field "prices" (prices vertex)
  requireSummable "prices" prices.toList
  return {
    prices, ends
    revenue := ← json.field "revenue" rat
    upperBound := ← json.optional "upper_bound" rat
    boundProof := ← json.optional "bound_proof" (boundProof vertex)
    caseProof := ← json.optional "case_proof" (caseProof vertex) }

end Cactoll.Read
