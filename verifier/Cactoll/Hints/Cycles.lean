import Std.Data.HashMap
import Cactoll.Hints.Search

/-! # Finding the cycles that share no edge with another -/

namespace Cactoll

/-- Edge `k` joins vertex `k` and the next, and the last edge closes the cycle. -/
structure Cycle where
  vertices : Array Nat := #[]
  edges : Array Nat := #[]

namespace Hints

/-- A spanning forest, as each vertex's edge to its parent, that parent, and its depth. -/
private def forest (touching : Adjacency) : Array (Option (Nat × Nat × Nat)) := Id.run do
  let mut above := Array.replicate touching.size none
  let mut seen := Array.replicate touching.size false
  for root in [0:touching.size] do
    if seen[root]! then continue
    seen := seen.set! root true
    let mut stack := #[(root, 0)]
    while !stack.isEmpty do
      let (a, depth) := stack.back!
      stack := stack.pop
      for (e, b) in touching[a]! do
        unless seen[b]! do
          seen := seen.set! b true
          above := above.set! b (some (e, a, depth + 1))
          stack := stack.push (b, depth + 1)
  return above

/-- The cycle, turned so that its lowest edge is followed by the lower of its two neighbours. -/
private def forward (cycle : Cycle) : Cycle :=
  let n := cycle.edges.size
  let k := cycle.edges.idxOf (cycle.edges.foldl min cycle.edges[0]!)
  if cycle.edges[(k + 1) % n]! < cycle.edges[(k + n - 1) % n]! then cycle
  else { vertices := (cycle.vertices.push cycle.vertices[0]!).reverse.pop,
         edges := cycle.edges.reverse }

/-- The blocks that are cycles of three or more two-way edges. Each edge outside a spanning forest
closes one cycle, which is a block unless it meets another of them in an edge. -/
def cycles (I : Instance) : Array Cycle := Id.run do
  let above := forest (adjacency I (bothWays := true))
  let up (v : Nat) := above[v]!.getD (I.edges.size, v, 0)
  let mut uses := Array.replicate I.edges.size 0
  let mut found : Array Cycle := #[]
  for (edge, e) in I.edges.zipIdx do
    if (up edge.u).1 == e || (up edge.v).1 == e then continue
    let mut (a, b) := (edge.u, edge.v)
    let mut (rising, falling) := (({} : Cycle), ({} : Cycle))
    let mut alone := true
    while a != b do
      let fromA := (up a).2.2 ≥ (up b).2.2
      let (step, parent, _) := up (if fromA then a else b)
      alone := alone && uses[step]! == 0
      uses := uses.modify step (· + 1)
      if fromA then
        rising := ⟨rising.vertices.push a, rising.edges.push step⟩
        a := parent
      else
        falling := ⟨falling.vertices.push b, falling.edges.push step⟩
        b := parent
    if alone then
      found := found.push ⟨rising.vertices.push a ++ falling.vertices.reverse,
        (rising.edges ++ falling.edges.reverse).push e⟩
  let isBlock (cycle : Cycle) :=
    cycle.edges.all fun e => uses[e]! ≤ 1 && I.edges[e]?.any (!·.oneWay)
  return (found.filter fun cycle => 3 ≤ cycle.edges.size && isBlock cycle).map forward

/-- For each vertex, its position on each of the cycles that it is on, by the cycle's number. -/
abbrev Positions := Std.HashMap Nat (Std.HashMap Nat Nat)

def positions (cycles : Array Cycle) : Positions := Id.run do
  let mut found : Positions := {}
  for (cycle, c) in cycles.zipIdx do
    for (v, k) in cycle.vertices.zipIdx do
      found := found.alter v fun own => (own.getD {}).insert c k
  return found

def Positions.on (positions : Positions) (c v : Nat) : Option Nat := positions[v]? >>= (·[c]?)

/-- The cycle that has both vertices, and their positions on it. -/
def Positions.shared (positions : Positions) (u v : Nat) : Option (Nat × Nat × Nat) := do
  let (first, second) := (← positions[u]?, ← positions[v]?)
  (if first.size ≤ second.size then first else second).keys.findSome? fun c =>
    return (c, ← first[c]?, ← second[c]?)

/-- For each vertex, the position of the cycle's vertex that it hangs from. -/
def anchors (I : Instance) (touching : Adjacency) (cycle : Cycle) : Array Nat :=
  let passable := cycle.edges.foldl (·.set! · false) (Array.replicate I.edges.size true)
  flood touching (fun e _ => passable[e]!) cycle.vertices

end Hints

end Cactoll
