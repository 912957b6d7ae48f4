import Cactoll.Basics.Groups
import Cactoll.Hints.Search
import Cactoll.Lagrangian.Costs

/-!
# Vertices that every walk must pass

The evidence is a set of vertices that holds the start and not the end, and that no edge leaves
except into the separator.
-/

namespace Cactoll.Lagrangian

/-- The claim that every walk from `source` to `target` passes one of `vertices`. -/
structure Separation where
  source : Nat
  vertices : List Nat
  target : Nat

def Separation.Holds (I : Instance) (s : Separation) : Prop :=
  ∀ w c, I.Reaches w s.source s.target c → I.ReachesBy w s.source s.vertices s.target c

/-- Checks each claim. One search serves all claims about the same vertices, if it parts their ends
without regard to directions. Any other claim takes a search of its own. -/
def checkSeparations (I : Instance) (claims : List Separation) : Except String Unit :=
  let touching := Hints.adjacency I (bothWays := true)
  let exits := Hints.adjacency I
  groupBy (·.vertices) claims |> requireAll fun (S, claims) =>
    let outside := fun _ b => !S.contains b
    let part := Hints.flood touching outside ((Array.range touching.size).filter (outside 0))
    let parted := I.allArcs fun _ a b => part.getD a 0 == part.getD b 0 || a ∈ S || b ∈ S
    claims |> requireAll fun ⟨u, _, v⟩ =>
      require (parted ∧ u ∉ S ∧ part.getD u 0 ≠ part.getD v 0 ∨
        closed S (Hints.flood exits outside #[u]) u v)
        "a cut or a separator is false: some path between its ends avoids the middle"
where
  closed (S : List Nat) (label : Array Nat) (u v : Nat) : Bool :=
    label.getD u 1 == 0 && label.getD v 1 != 0 &&
      I.allArcs fun _ a b => label.getD a 1 != 0 || label.getD b 1 == 0 || b ∈ S

private theorem holds_of_closed {I : Instance} {s : Separation} (inside : Nat → Prop)
    (start : inside s.source) (finish : ¬ inside s.target)
    (closed : ∀ e a b, I.Leads e a b → inside a → inside b ∨ b ∈ s.vertices) : s.Holds I := by
  rintro w _ ⟨walk, h, rfl⟩
  obtain ⟨x, _, _, hx, rfl, h₁, h₂⟩ := h.passes start finish closed
  exact ⟨x, hx, _, _, ⟨_, h₁, rfl⟩, ⟨_, h₂, rfl⟩, total_append⟩

theorem checkSeparations_sound {I : Instance} {claims : List Separation} {s : Separation}
    (h : checkSeparations I claims = .ok ()) (hs : s ∈ claims) : s.Holds I := by
  obtain ⟨group, hg, hs⟩ := exists_group (·.vertices) hs
  obtain ⟨u, S, v⟩ := s
  have h := require_ok.mp (requireAll_ok.mp (requireAll_ok.mp h _ hg) _ hs)
  simp only at h
  generalize Hints.flood _ _ #[u] = label at h
  generalize Hints.flood _ _ _ = part at h
  rcases h with ⟨parted, start, finish⟩ | h
  · refine holds_of_closed (fun a => a ∉ S ∧ part.getD a 0 = part.getD u 0) ⟨start, rfl⟩
      (fun h => finish h.2.symm) fun e a b leads => ?_
    have := Instance.allArcs_sound parted leads
    grind
  · simp only [checkSeparations.closed, Bool.and_eq_true] at h
    refine holds_of_closed (label.getD · 1 = 0) (by grind) (by grind) fun e a b leads => ?_
    have := Instance.allArcs_sound h.2 leads
    grind

end Cactoll.Lagrangian
