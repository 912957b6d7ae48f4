import Cactoll.Lagrangian.Cycles

/-! # The three sorts of length that multipliers are put on -/

namespace Cactoll.Lagrangian

inductive Length where
  /-- A cheapest walk from `u` to `v`. -/
  | distance (u v : Nat)
  /-- A cheapest walk from `u` to `v` that passes one of the vertices `S`. -/
  | way (u : Nat) (S : List Nat) (v : Nat)
  /-- The way forward round cycle number `c`, from position `i` to position `j`. -/
  | arc (c i j : Nat)
  deriving DecidableEq, Ord

/-- What gives the lengths of an instance their names. The cycles need not be true ones. -/
structure Naming (I : Instance) where
  cycles : Array Cycle
  /-- Whether the two directions are one length. -/
  symmetric : Bool
  undirected : symmetric → I.Undirected

namespace Naming

variable {I : Instance} (N : Naming I)

def cycle (c : Nat) : Cycle := N.cycles.getD c {}

def distance (u v : Nat) : Length :=
  if N.symmetric ∧ v < u then .distance v u else .distance u v

def way (u : Nat) (S : List Nat) (v : Nat) : Length :=
  if N.symmetric ∧ v < u then .way v S.mergeSort u else .way u S.mergeSort v

/-- The costs of which a length is the least, under the edge weights `w`. -/
def costs (w : Nat → Rat) : Length → Costs
  | .distance u v => I.Reaches w u v
  | .way u S v => I.ReachesBy w u S v
  | .arc c i j => fun cost => i < (N.cycle c).size ∧ cost = (N.cycle c).arc w i j

variable {N} {w : Nat → Rat} {u v c i j : Nat} {S : List Nat}

@[simp] theorem costs_distance : N.costs w (N.distance u v) = I.Reaches w u v := by
  unfold distance; split
  next h => exact (N.undirected h.1).reaches_comm
  next => rfl

@[simp] theorem costs_way : N.costs w (N.way u S v) = I.ReachesBy w u S v := by
  unfold way; split
  next h => exact Instance.reachesBy_mergeSort.trans (N.undirected h.1).reachesBy_comm
  next => exact Instance.reachesBy_mergeSort

theorem costs_arc (h : i < (N.cycle c).size) :
    N.costs w (.arc c i j) = (· = (N.cycle c).arc w i j) := by
  simp [costs, h]

theorem costs_proper (hw : ∀ e, 0 ≤ w e) : ∀ length, (N.costs w length).Proper
  | .distance .. => Costs.proper_of_reaches hw fun _ h => h
  | .way .. => Costs.proper_of_reaches hw fun _ h => Instance.ReachesBy.reaches h
  | .arc .. => ⟨fun _ h => h.2 ▸ Cycle.arc_nonneg hw h.1,
      fun c h => ⟨c, h, fun _ h' => h.2 ▸ h'.2 ▸ Rat.le_refl⟩⟩

end Naming

end Cactoll.Lagrangian
