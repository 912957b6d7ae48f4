/-!
# A branch-and-bound proof, as a certificate states it

docs/reference/branch-and-bound.md defines the format. Vertices are numbered here, not named.
-/

namespace Cactoll.BranchAndBound

/-- A statement about the prices. It holds in the first child of a node, and fails in the second. -/
inductive Split where
  /-- This buyer row can afford her trip. -/
  | buyer (row : Nat)
  /-- The route of this leg takes this edge. -/
  | route (leg edge : Nat)
  /-- This edge's price is at most so many steps. -/
  | steps (edge : Nat) (steps : Int)
  /-- This edge's price is at most this amount. -/
  | price (edge : Nat) (amount : Rat)
  /-- Keys that form no statement. The checker refuses it. -/
  | meaningless

/-- The Lagrange multiplier of "this leg costs at most what this path of it does". -/
structure PathWeight where
  leg : Nat
  path : Nat
  weight : Int

/-- The splits that lead to a leaf from the last node that waits, and the leaf's multipliers. -/
structure Leaf where
  splits : List Split
  /-- For each trip, the multiplier of "it costs what its legs do together". -/
  trips : Array Int
  paths : List PathWeight
  /-- Divides the multipliers. With 0 they show that the leaf holds no prices. -/
  denominator : Int

/-- Two vertices, and the paths between them as lists of edges. -/
structure ListedLeg where
  source : Nat
  target : Nat
  paths : List (List Nat)

/-- The claim that no allowed prices earn more than `bound`, with its evidence. -/
structure Proof where
  bound : Rat
  /-- If given, the claim is about its multiples alone. -/
  step : Option Rat
  /-- Whether a path lists only its toll edges. Each leg is then a trip by itself. -/
  tollsOnly : Bool
  legs : Array ListedLeg
  /-- Each is a source, some vertices that every walk must pass, and a target. -/
  trips : Array (List Nat)
  /-- In depth-first order. -/
  leaves : List Leaf

end Cactoll.BranchAndBound
