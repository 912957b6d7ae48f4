import Cactoll.BranchAndBound.Model
import Cactoll.Hints.Search

/-! # Label setting: the undominated paths from one vertex, by their tolls and fixed costs -/

namespace Cactoll.Hints

/-- A path's toll edges in rising order and its fixed cost, with a walk that has them. -/
structure Label extends BranchAndBound.Path where
  /-- All edges of the walk, from the last to the first. -/
  backwards : List Nat
  deriving Inhabited

def insertToll (e : Nat) : List Nat → List Nat
  | [] => [e]
  | f :: rest => if e ≤ f then e :: f :: rest else f :: insertToll e rest

/-- The most labels at one vertex. -/
def maxLabels : Nat := 1000

/-- The labels at each vertex. A path leaves the queue after every other that dominates it, since
the queue is ordered by fixed cost and then by the number of tolls. -/
def labels (exits : Adjacency) (isToll : Nat → Bool) (fixedCosts : Array Int) (source : Nat) :
    Except String (Array (List Label)) := do
  let mut found : Array (List Label) := Array.replicate exits.size []
  let mut queued : Array (Nat × Label) := #[(source, ⟨⟨[], 0⟩, []⟩)]
  let mut heap : Heap := #[(0, 0)]
  while !heap.isEmpty do
    let (a, label) := queued[heap[0]!.2]!
    heap := heap.removeFirst
    if (found.getD a [default]).any (·.edges.isSublist label.edges) then continue
    found := found.modify a (label :: ·)
    if found[a]!.length > maxLabels then
      throw s!"over {maxLabels} undominated paths lead from one vertex to another"
    for (e, b) in exits[a]! do
      let tolls := if isToll e then insertToll e label.edges else label.edges
      if found[b]!.any (·.edges.isSublist tolls) then continue
      let fixed := label.fixed + fixedCosts[e]!
      heap := heap.insert (fixed.toNat * (fixedCosts.size + 2) + tolls.length, queued.size)
      queued := queued.push (b, ⟨⟨tolls, fixed⟩, e :: label.backwards⟩)
  return found

end Cactoll.Hints
