import Std.Data.HashMap
import Cactoll.Lagrangian.Scale
import Cactoll.Read.Fields

/-!
# Reading an instance

This reads what `cactoll convert` writes. It refuses an unknown key, and a trip that `cactoll` would
move to a gate, since those change what the instance means. It keeps loops and repeated edges, which
`cactoll` drops: they change the number of prices, and not the optimum.
-/

namespace Cactoll.Read

open Json

/-- Each vertex's number, by its name. -/
abbrev Names := Std.HashMap String Nat

private def amount (json : Json) : Except String Rat := do
  let value ← json.rat
  if value < 0 then json.unexpected "a number that is not negative" else pure value

private def ends : Json → Except String (String × String)
  | .array #[u, v] => return (← u.string, ← v.string)
  | json@(.object _) => return (← json.field "u" string, ← json.field "v" string)
  | json => json.unexpected "a pair of vertices, or an object with \"u\" and \"v\""

private def edge (names : Names) (json : Json) : Except String Edge := do
  let (u, v) ← ends json
  let plain : Edge := { u := names[u]!, v := names[v]! }
  let .object _ := json | return plain
  json.onlyKeys ["u", "v", "one_way", "fixed_cost", "min_price", "max_price"]
  let edge := { plain with
    oneWay := (← json.optional "one_way" boolean).getD false
    fixedCost := (← json.optional "fixed_cost" amount).getD 0
    minPrice := (← json.optional "min_price" amount).getD 0
    maxPrice := ← json.optional "max_price" amount }
  if edge.maxPrice.any (· < edge.minPrice) then throw ": min_price is above max_price"
  return edge

private def vertex (names : Names) (name : Json) : Except String Nat := do
  names[← name.string]?.elim (name.unexpected "a vertex of the network") pure

/-- Access edges are among the edges. Where there are any, trips start and end at their gates. -/
private def requireGated (gates : Array Nat) (buyers : Array Buyer) : Except String Unit := do
  if gates.isEmpty then return
  let gates := Std.HashSet.ofArray gates
  for (buyer, row) in buyers.zipIdx do
    unless buyer.source = buyer.target ∨ buyer.source ∈ gates ∧ buyer.target ∈ gates do
      throw s!".buyers[{row}]: with \"access_edges\", a trip must start and end at a gate"

private def buyer (names : Names) (json : Json) : Except String Buyer := do
  json.onlyKeys ["source", "target", "budget", "count"]
  return {
    source := ← json.field "source" (vertex names)
    target := ← json.field "target" (vertex names)
    budget := ← json.field "budget" fun
      | .text "unlimited" => pure none
      | budget => some <$> amount budget
    count := (← json.optional "count" amount).getD 1 }

private def contents (json : Json) : Except String (Instance × Names) := do
  discard <| json.optional "format" (oneOf [("cactoll-instance/1", ()), ("cactoll-instance/2", ())])
  -- The last three say nothing of prices or revenue.
  json.onlyKeys
    ["format", "vertices", "edges", "buyers", "access_edges", "coordinates", "optimum", "note"]
  let listed := (← json.optional "vertices" (list string)).getD #[]
  let met := (← json.field "edges" (list ends)).flatMap fun (u, v) => #[u, v]
  let names :=
    (listed ++ met).foldl (fun (names : Names) name => names.insertIfNew name names.size) {}
  let edges ← json.field "edges" (list (edge names))
  let buyers ← json.field "buyers" (list (buyer names))
  let gates ← json.optional "access_edges" (list (·.field "gate" (vertex names)))
  requireGated (gates.getD #[]) buyers
  return ({ edges, buyers := buyers.toList }, names)

/-- The instance in a document, and the numbers that its vertices were given. -/
def «instance» (json : Json) : Except String (Instance × Names) := do
  let (I, names) ← (contents json).mapError
    (· ++ ". Give an instance as `cactoll convert` writes it.")
  requireSummable "budgets, costs and limits" (Lagrangian.amounts I)
  requireSummable "counts" (I.buyers.map (·.count))
  return (I, names)

end Cactoll.Read
