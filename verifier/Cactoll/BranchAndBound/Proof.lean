/-!
# A branch-and-bound proof, as a certificate states it

docs/reference/branch-and-bound.md defines the format. Vertices are numbered here, not named. The
JSON keys for subpaths, pairs and branchings are `legs`, `trips` and `splits`.
-/

namespace Cactoll.BranchAndBound

/-- A statement about the prices. It holds in the first child of a node, and fails in the second. -/
inductive Branching where
  /-- This buyer row can afford her pair. -/
  | buyer (row : Nat)
  /-- The route of this subpath takes this edge. -/
  | route (subpath edge : Nat)
  /-- This edge's price is at most so many steps. -/
  | steps (edge : Nat) (steps : Int)
  /-- This edge's price is at most this amount. -/
  | price (edge : Nat) (amount : Rat)
  /-- Keys that form no statement. The checker refuses it. -/
  | meaningless

/-- The Lagrange multiplier of "this subpath costs at most what this path of it does". -/
structure PathWeight where
  subpath : Nat
  path : Nat
  weight : Int

/-- The branchings that lead to a leaf from the last node that waits, and the leaf's multipliers. -/
structure Leaf where
  branchings : List Branching
  /-- For each pair, the multiplier of "it costs what its subpaths do together". -/
  pairs : Array Int
  paths : List PathWeight
  /-- Divides the multipliers. With 0 they show that the leaf holds no prices. -/
  denominator : Int

/-- Two vertices, and the paths between them as lists of edges. -/
structure ListedSubpath where
  source : Nat
  target : Nat
  paths : List (List Nat)

/-- The claim that no allowed prices earn more than `bound`, with its evidence. -/
structure Proof where
  bound : Rat
  /-- If given, the claim is about its multiples alone. -/
  step : Option Rat
  /-- Whether a path lists only its toll edges. Each subpath is then a pair by itself. -/
  tollsOnly : Bool
  subpaths : Array ListedSubpath
  /-- Each is a source, some vertices that every walk must pass, and a target. -/
  pairs : Array (List Nat)
  /-- In depth-first order. -/
  leaves : List Leaf

end Cactoll.BranchAndBound
