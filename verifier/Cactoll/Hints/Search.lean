import Cactoll.Spec

/-!
# Graph searches

Nothing in `Hints` is proved or trusted. What it finds is checked, so a fault here can only make the
verifier refuse a true claim.
-/

namespace Cactoll.Hints

/-- For each vertex, the pairs (edge, vertex at its other end). -/
abbrev Adjacency := Array (Array (Nat × Nat))

/-- The edges that may be taken from each vertex, or with `bothWays` all that touch it. -/
def adjacency (I : Instance) (bothWays := false) : Adjacency := Id.run do
  let last := I.edges.foldl (fun n edge => max n (max edge.u edge.v)) 0
  let last := I.buyers.foldl (fun n buyer => max n (max buyer.source buyer.target)) last
  let mut exits := Array.replicate (last + 1) #[]
  for (edge, e) in I.edges.zipIdx do
    exits := exits.modify edge.u (·.push (e, edge.v))
    if bothWays || !edge.oneWay then exits := exits.modify edge.v (·.push (e, edge.u))
  return exits

/-- A binary heap of pairs (key, vertex), with the least key first. -/
abbrev Heap := Array (Nat × Nat)

def Heap.insert (heap : Heap) (item : Nat × Nat) : Heap :=
  -- Reading the old heap after the push would make the push copy it.
  let heap := heap.push item
  up heap (heap.size - 1)
where
  up (heap : Heap) (i : Nat) : Heap :=
    if _ : i = 0 then heap
    else if heap[i]!.1 < heap[(i - 1) / 2]!.1 then
      up (heap.swapIfInBounds i ((i - 1) / 2)) ((i - 1) / 2)
    else heap

def Heap.removeFirst (heap : Heap) : Heap :=
  down (heap.swapIfInBounds 0 (heap.size - 1)).pop 0 heap.size
where
  down (heap : Heap) (i : Nat) : Nat → Heap
    | 0 => heap
    | fuel + 1 =>
      let left := 2 * i + 1
      let child :=
        if left + 1 < heap.size && heap[left + 1]!.1 < heap[left]!.1 then left + 1 else left
      if child < heap.size && heap[child]!.1 < heap[i]!.1 then
        down (heap.swapIfInBounds i child) child fuel
      else heap

/-- A shortest-path tree. Each array has an entry for each vertex. -/
structure Tree where
  distance : Array (Option Nat)
  /-- The last edge of a shortest walk to the vertex, and where that edge comes from. -/
  arrival : Array (Nat × Nat)
  /-- How many edges that walk has. -/
  depth : Array Nat

/-- Dijkstra's algorithm on the `usable` edges. -/
@[specialize] def dijkstra (exits : Adjacency) (usable : Nat → Bool) (weight : Nat → Nat)
    (source : Nat) : Tree := Id.run do
  let size := max exits.size (source + 1)
  let mut distance := (Array.replicate size none).set! source (some 0)
  let mut arrival := Array.replicate size (0, 0)
  let mut depth := Array.replicate size 0
  let mut heap : Heap := #[(0, source)]
  while !heap.isEmpty do
    let (far, a) := heap[0]!
    heap := heap.removeFirst
    if distance[a]! != some far then continue
    for (e, b) in exits.getD a #[] do
      let farther := far + weight e
      if usable e && distance[b]!.all (farther < ·) then
        distance := distance.set! b (some farther)
        arrival := arrival.set! b (e, a)
        depth := depth.set! b (depth[a]! + 1)
        heap := heap.insert (farther, b)
  return { distance, arrival, depth }

/-- Labels each vertex with the position in `starts` of the first that reaches it, or with
`starts.size` if none does. A search takes edge `e` to vertex `b` only if `passable e b`. -/
@[specialize] def flood (exits : Adjacency) (passable : Nat → Nat → Bool) (starts : Array Nat) :
    Array Nat := Id.run do
  let mut label := Array.replicate exits.size starts.size
  let mut stack := #[]
  for i in [0:starts.size] do
    if label[starts[i]!]? != some starts.size then continue
    label := label.set! starts[i]! i
    stack := stack.push starts[i]!
    while !stack.isEmpty do
      let a := stack.back!
      stack := stack.pop
      for (e, b) in exits[a]! do
        if label[b]! == starts.size && passable e b then
          label := label.set! b i
          stack := stack.push b
  return label

end Cactoll.Hints
