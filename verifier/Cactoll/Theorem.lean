import Cactoll.Verify

/-!
# The verifier is sound

A sceptic reads Spec.lean, and here `Fact.Holds` and the statements of the last two theorems.
-/

namespace Cactoll

/-- What a fact says of the prices `p`, in the words of the specification. -/
def Fact.Holds (I : Instance) (p : Prices) : Fact → Prop
  | .earns R => I.Allowed none p ∧ I.Earns p R
  | .bound step B => I.Bound step B
  | .optimal step => I.Optimal step p
  | .within factor => ∃ R, I.Earns p R ∧ I.Bound none (factor * R)

variable {I : Instance} {c : Certificate}

private theorem allowed_of_not_forbidden {step p} (h : (forbidden I step p).isNone) :
    I.Allowed step p := by
  intro e edge mem
  have lt := (Array.getElem?_eq_some_iff.mp mem).1
  have := List.find?_eq_none.mp (Option.isNone_iff_eq_none.mp h) e (List.mem_range.mpr lt)
  rw [mem] at this
  have allows : edge.allows step (p e) := by simpa using this
  simp only [Edge.allows, Bool.and_eq_true, decide_eq_true_eq, Option.all_eq_true] at allows
  exact ⟨allows.1.1, allows.1.2, fun s h => ⟨_, allows.2 s h⟩⟩

private theorem checkRevenue_sound (h : checkRevenue I c = .ok ()) :
    I.Valid ∧ I.Allowed none c.price ∧ I.Earns c.price c.revenue := by
  simp only [checkRevenue, bind_ok, require_ok, exists_unit] at h
  obtain ⟨valid, -, -, within, _, earns, rfl⟩ := h
  have allowed := allowed_of_not_forbidden within
  exact ⟨valid, allowed, Revenue.compute_sound valid allowed earns⟩

private theorem Instance.Bound.weaken {step a b} (h : I.Bound step a) (le : a ≤ b) :
    I.Bound step b :=
  fun p allocation allowed envyFree => Rat.le_trans (h p allocation allowed envyFree) le

private theorem checkUpperBound_sound {found} (valid : I.Valid)
    (byCases : ∀ proof ∈ c.caseProof, I.Bound proof.step proof.bound)
    (h : checkUpperBound I c = .ok found) :
    (∀ B ∈ found, I.Bound none B) ∧ ∀ B ∈ c.upperBound, B ∈ found := by
  unfold checkUpperBound at h
  split at h
  next absent =>
    cases h
    refine ⟨fun B mem => Lagrangian.bound_sound (proof := c.boundProof.getD {}) valid ?_,
      by simp [absent]⟩
    revert mem
    cases Lagrangian.bound I _ <;> simp [Except.toOption]
  next claimed given =>
    split at h
    next backed =>
      cases h
      obtain ⟨proof, mem, general, le⟩ :
          ∃ proof ∈ c.caseProof, proof.step = none ∧ proof.bound ≤ claimed := by
        simpa [Option.any_eq_true] using backed.2
      simpa [given] using (general ▸ byCases proof mem).weaken le
    next =>
      simp only [bind_ok, mapError_ok, require_ok, pure_ok, exists_unit] at h
      obtain ⟨_, proved, le, rfl⟩ := h
      simpa [given] using (Lagrangian.bound_sound valid proved).weaken le

private theorem checkBounds_sound {bounds} (valid : I.Valid) (h : checkBounds I c = .ok bounds) :
    (∀ bound ∈ bounds, I.Bound bound.1 bound.2) ∧ (∀ B ∈ c.upperBound, I.Bound none B) ∧
      ∀ proof ∈ c.caseProof, I.Bound proof.step proof.bound := by
  simp only [checkBounds, bind_ok, requireAll_ok, mapError_ok, pure_ok, exists_unit] at h
  obtain ⟨checked, _, general, rfl⟩ := h
  have byCases (proof) (mem : proof ∈ c.caseProof) :=
    BranchAndBound.check_sound valid (checked proof (Option.mem_toList.mpr mem))
  obtain ⟨holds, claimed⟩ := checkUpperBound_sound valid byCases general
  refine ⟨?_, fun B mem => holds B (claimed B mem), byCases⟩
  simp only [List.mem_append, List.mem_map, Option.mem_toList]
  rintro _ (⟨B, mem, rfl⟩ | ⟨proof, mem, rfl⟩)
  · exact holds B mem
  · exact byCases proof mem

private theorem consequences_sound {step B} (earns : I.Earns c.price c.revenue)
    (bound : I.Bound step B) :
    ∀ fact ∈ consequences I c (step, B), fact.Holds I c.price := by
  refine List.forall_mem_cons.mpr ⟨bound, ?_⟩
  split
  next tight =>
    exact List.forall_mem_singleton.mpr
      ⟨allowed_of_not_forbidden tight.2, _, earns, tight.1 ▸ bound⟩
  split
  next h =>
    refine List.forall_mem_singleton.mpr ⟨_, earns, ?_⟩
    rwa [Rat.div_mul_cancel (Rat.ne_of_gt h.2), ← Option.isNone_iff_eq_none.mp h.1]
  next => nofun

/-- **Every fact that the verifier states is true**, even if it refuses the certificate. -/
theorem verify_facts (I : Instance) (c : Certificate) :
    ∀ fact ∈ (verify I c).facts, fact.Holds I c.price := by
  unfold verify; split
  next => nofun
  next revenue =>
    obtain ⟨valid, earns⟩ := checkRevenue_sound revenue
    split
    next => exact List.forall_mem_singleton.mpr earns
    next bounds =>
      exact List.forall_mem_cons.mpr ⟨earns, List.forall_mem_flatMap.mpr fun bound mem =>
        consequences_sound earns.2 ((checkBounds_sound valid bounds).1 bound mem)⟩

/-- **If the verifier accepts a certificate, then its claims are true**: the prices are allowed and
earn the revenue, and each bound holds. -/
theorem verify_sound (I : Instance) (c : Certificate) (accepted : (verify I c).refusal = none) :
    I.Allowed none c.price ∧ I.Earns c.price c.revenue ∧
    (∀ B ∈ c.upperBound, I.Bound none B) ∧
    (∀ proof ∈ c.caseProof, I.Bound proof.step proof.bound) := by
  unfold verify at accepted
  split at accepted
  next => cases accepted
  next revenue =>
    obtain ⟨valid, allowed, earns⟩ := checkRevenue_sound revenue
    split at accepted
    next => cases accepted
    next bounds => exact ⟨allowed, earns, (checkBounds_sound valid bounds).2⟩

end Cactoll
