import Cactoll.BranchAndBound.Network.Check
import Cactoll.BranchAndBound.Reduction.Revenue
import Cactoll.BranchAndBound.Tolls.Check
import Cactoll.BranchAndBound.Tree.Stack
import Cactoll.Hints.Model

/-!
# The checker of branch-and-bound proofs

Unproved code turns the instance and the proof into a *model*, a pricing problem on lists of paths
in whole numbers (Model.lean). Three checks then give the bound:

* `Network/` or `Tolls/`: whatever a buyer pays in the network, she pays in the model.
* `Reduction/`: the model's numbers are the instance's, and capping the prices loses no revenue.
* `Tree/`: the leaves cover all capped prices, and each bounds the model's revenue in its node.
-/

namespace Cactoll.BranchAndBound

/-- The limits of the format. They only bound the time and the memory. -/
private def checkSize (I : Instance) (proof : Proof) : Except String Unit :=
  [if proof.tollsOnly then ("tolls", (List.range I.edges.size).countP (isToll I), 500)
      else ("edges", I.edges.size, 500),
    ("pairs", proof.pairs.size, 5000),
    ("paths", (proof.subpaths.map (·.paths.length)).sum, 5000),
    ("leaves", proof.leaves.length, 1000000)] |> requireAll fun (what, size, limit) =>
      require (size ≤ limit) s!"it may cover {limit} {what}, not {size}"

/-- Accepts the proof, or says why not. -/
def check (I : Instance) (proof : Proof) : Except String Unit := do
  checkSize I proof
  require (∀ step ∈ proof.step, 0 < step) "its step must be positive"
  let m ← Hints.model I proof
  let dearest := m.dearest
  require m.WellFormed "its paths and pairs do not fit the instance"
  require (m.Scales I proof.step) "the scaling to whole numbers failed its check"
  require (∀ row ∈ m.paying, m.Budgeted dearest row) "the whole budgets failed their check"
  require m.Capped "the caps on prices failed their check"
  if m.tollsOnly then checkTolls I m else checkNetwork I m proof.pairs
  checkLeaves I m proof.bound 0 [m.root] proof.leaves

/-- **If the proof is accepted, no allowed prices earn more than its bound.** -/
theorem check_sound {I proof} (hI : I.Valid) (h : check I proof = .ok ()) :
    I.Bound proof.step proof.bound := by
  simp only [check, bind_ok, require_ok, exists_unit] at h
  obtain ⟨_, _, m, _, wellFormed, scales, budgeted, capped, h⟩ := h
  obtain ⟨stands, tree⟩ :
      m.StandsFor I ∧ checkLeaves I m proof.bound 0 [m.root] proof.leaves = .ok () := by
    split at h <;> obtain ⟨_, listed, tree⟩ := bind_ok.mp h
    · exact ⟨checkTolls_sound wellFormed ‹_› listed, tree⟩
    · exact ⟨checkNetwork_sound wellFormed listed, tree⟩
  exact Model.Faithful.bound ⟨stands, wellFormed, scales, capped, budgeted⟩ hI
    fun _ => tree_sound tree

end Cactoll.BranchAndBound
