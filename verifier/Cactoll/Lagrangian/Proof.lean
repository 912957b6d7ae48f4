/-! # A certificate's `bound_proof`. docs/reference/lagrangian-bound.md defines it. -/

namespace Cactoll.Lagrangian

inductive Kind where
  | cut | detour | arc | cycle | via | either | separator
  deriving DecidableEq

/-- A dualised constraint on three lengths, with a table of multipliers for each. -/
structure Relation where
  kind : Kind
  vertices : List Nat
  x : Array Int
  y : Array Int
  z : Array Int

structure Proof where
  /-- The length that breakpoints are counted in. -/
  step : Rat := 1
  /-- The revenue that a table's entry of 1 stands for. -/
  unit : Rat := 1
  /-- The breakpoints. If there are none: 0, 1, 2, …, one for each entry of a table. -/
  knots : Array Int := #[]
  relations : List Relation := []

end Cactoll.Lagrangian
