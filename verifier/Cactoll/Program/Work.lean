import Std.Data.HashSet
import Cactoll.Verify

/-! # Refusing work that would take too long -/

namespace Cactoll.Program

/-- The most that the edges, times the vertices that may need a search, can be. -/
def maxWork : Nat := 10 ^ 9

/-- A few searches of the whole network may start at each buyer's source, at the first of her two
ends if no edge is one-way, and at each vertex of a relation. -/
def limitWork (I : Instance) (c : Certificate) : IO Unit := do
  let named := I.buyers.map (·.source) ++
    (if I.Undirected then I.buyers.map fun buyer => min buyer.source buyer.target else []) ++
    (c.boundProof.getD {}).relations.flatMap (·.vertices)
  let starts := (Std.HashSet.ofList named).size
  if starts * I.edges.size > maxWork then
    throw <| .userError s!"the instance is too large for this verifier: {I.edges.size} edges, \
      times {starts} vertices to search from, pass {maxWork}. Use `cactoll check` without \
      --verified."

end Cactoll.Program
