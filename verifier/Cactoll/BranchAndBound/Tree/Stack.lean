import Cactoll.BranchAndBound.Tree.Leaf

/-!
# The walk through the tree

A stack holds the nodes that wait for their leaves. Every feasible outcome is in one of them, or has
been shown to earn at most the bound. At the end none may wait.
-/

namespace Cactoll.BranchAndBound

/-- The most nodes on the stack. It only limits the memory. -/
def maxDepth : Nat := 2000

variable (I : Instance) (m : Model) (bound : Rat)

/-- Applies the branchings, going on with each first child and pushing each second. -/
def descend (node : Node) (waiting : List Node) : List Branching → Except String (Node × List Node)
  | [] => pure (node, waiting)
  | branching :: rest =>
    match node.divide I m branching with
    | none => throw "one of its branchings is no statement about this instance"
    | some (first, second) => descend first (second :: waiting) rest

/-- Checks one leaf, and returns the nodes that still wait. -/
def visit (leaf : Leaf) : List Node → Except String (List Node)
  | [] => throw "no node is left for it"
  | node :: waiting => do
    require (waiting.length + leaf.branchings.length < maxDepth)
      s!"over {maxDepth} nodes are waiting"
    let (node, waiting) ← descend I m node waiting leaf.branchings
    leaf.check m node bound
    return waiting

/-- Checks the leaves in turn. `number` is that of the first. -/
def checkLeaves (number : Nat) (waiting : List Node) : List Leaf → Except String Unit
  | [] => require waiting.isEmpty s!"it ends with {waiting.length} of its nodes left open"
  | leaf :: rest => do
    let waiting ← (visit I m bound leaf waiting).mapError (s!"at leaf {number}, " ++ ·)
    checkLeaves (number + 1) waiting rest

variable {I m bound} {o : Outcome}

private theorem descend_sound {node last : Node} {waiting after branchings}
    (feasible : o.Feasible m I) (h : descend I m node waiting branchings = .ok (last, after))
    (holds : ∃ held ∈ node :: waiting, held.Holds m o) :
    ∃ held ∈ last :: after, held.Holds m o := by
  fun_induction descend I m node waiting branchings with
  | case1 => cases h; exact holds
  | case2 => cases h
  | case3 node _ _ _ _ _ children ih =>
    have (holds : node.Holds m o) := holds.divide feasible children
    exact ih h (by grind)

private theorem checkLeaves_sound {number waiting leaves} (feasible : o.Feasible m I)
    (h : checkLeaves I m bound number waiting leaves = .ok ())
    (holds : ∃ node ∈ waiting, node.Holds m o) : o.revenue m ≤ bound * m.scale * m.crowd := by
  induction leaves generalizing number waiting with
  | nil => simp_all [checkLeaves]
  | cons leaf rest ih =>
    obtain _ | ⟨node, waiting⟩ := waiting
    · simp at holds
    simp only [checkLeaves, visit, bind_ok, mapError_ok, pure_ok] at h
    obtain ⟨_, ⟨_, _, ⟨last, after⟩, descended, _, closed, rfl⟩, h⟩ := h
    obtain ⟨held, _ | ⟨_, waits⟩, holds⟩ := descend_sound feasible descended holds
    · exact Leaf.check_sound closed holds feasible
    · exact ih h ⟨held, waits, holds⟩

/-- **If the tree is accepted, no feasible outcome of the model earns more than the bound.** -/
theorem tree_sound {leaves} (h : checkLeaves I m bound 0 [m.root] leaves = .ok ())
    (feasible : o.Feasible m I) : o.revenue m ≤ bound * m.scale * m.crowd :=
  checkLeaves_sound feasible h ⟨_, .head _, root_holds feasible⟩

end Cactoll.BranchAndBound
