import Cactoll.BranchAndBound.Network.Routes
import Cactoll.Hints.Search

/-!
# A list holds every simple path

A depth-first search follows the listed paths. Wherever an edge leaves them all, it must lead back
to a vertex already passed, or into a dead end. So the time is polynomial in the size of the list.
-/

namespace Cactoll.BranchAndBound

variable (I : Instance) (exits : Hints.Adjacency) (target : Nat)

/-- `exits` misses no way to take an edge. -/
def listsAllExits : Bool :=
  I.allArcs fun e a b => (exits.getD a #[]).contains (e, b)

/-- Every walk from `start` to `target` touches `behind`. The search for the set that shows this
is not proved: the set is checked to be closed. -/
def deadEnd (behind : List Nat) (start : Nat) : Bool :=
  let label := Hints.flood exits (fun _ b => !behind.contains b) #[start]
  let inside v := label.getD v 1 == 0
  inside start && !inside target &&
    I.allArcs fun _ a b => !inside a || inside b || behind.contains b

/-- `paths` holds every simple path from `v` to `target` that avoids `behind`. -/
def allSimplePaths : (fuel : Nat) → (behind : List Nat) → (v : Nat) → List (List Nat) → Bool
  | 0, _, _, _ => false
  | fuel + 1, behind, v, paths =>
    if v = target then paths.contains [] else
      (exits.getD v #[]).all fun (e, b) =>
        let rests := paths.filterMap fun path =>
          if path.head? = some e then some path.tail else none
        if rests.isEmpty then (v :: behind).contains b || deadEnd I exits target (v :: behind) b
        else allSimplePaths fuel (v :: behind) b rests

/-- A walk that touches no vertex of `behind`. -/
private def Avoiding (behind : List Nat) : Nat → List Nat → Prop
  | a, [] => a ∉ behind ∧ a = target
  | a, e :: rest => a ∉ behind ∧ ∃ b, I.Leads e a b ∧ Avoiding behind b rest

variable {I exits target} {behind walk : List Nat} {a v : Nat} {paths : List (List Nat)}

private theorem Avoiding.start (h : Avoiding I target behind a walk) : a ∉ behind := by
  cases walk <;> exact h.1

private theorem Avoiding.of_walk (h : I.Walk a walk target) : Avoiding I target [] a walk := by
  induction walk generalizing a <;> grind [Avoiding, Instance.Walk]

/-- A walk avoids `v`, or does so after it has left `v` for the last time. -/
private theorem Avoiding.last_visit (h : Avoiding I target behind a walk) (ne : v ≠ target) :
    Avoiding I target (v :: behind) a walk ∨
      ∃ e b rest, I.Leads e v b ∧ Avoiding I target (v :: behind) b rest ∧
        (e :: rest).Sublist walk := by
  induction walk generalizing a with
  | nil => grind [Avoiding]
  | cons e rest ih =>
    obtain ⟨fresh, b, leads, h⟩ := h
    rcases ih h with h | ⟨f, c, tail, leads, h, sub⟩
    · by_cases same : a = v
      · exact .inr ⟨e, b, rest, same ▸ leads, h, .refl _⟩
      · exact .inl ⟨by simp [same, fresh], b, leads, h⟩
    · exact .inr ⟨f, c, tail, leads, h, sub.cons _⟩

private theorem deadEnd_sound (h : deadEnd I exits target behind a) :
    ¬ Avoiding I target behind a walk := by
  simp only [deadEnd, Bool.and_eq_true] at h
  generalize Hints.flood _ _ _ = label at h
  obtain ⟨⟨start, finish⟩, closed⟩ := h
  induction walk generalizing a with
  | nil => grind [Avoiding]
  | cons e rest ih =>
    rintro ⟨_, b, leads, h⟩
    have := Instance.allArcs_sound closed leads
    exact ih (by have := h.start; grind) h

theorem deadEnd_no_walk (h : deadEnd I exits target [] a) : ¬ I.Walk a walk target :=
  fun hw => deadEnd_sound h (.of_walk hw)

private theorem allSimplePaths_sublist {fuel} (complete : listsAllExits I exits)
    (h : allSimplePaths I exits target fuel behind v paths) (hw : Avoiding I target behind v walk) :
    ∃ path ∈ paths, path.Sublist walk := by
  induction fuel generalizing behind v paths walk with
  | zero => cases h
  | succ fuel ih =>
    rw [allSimplePaths] at h
    split at h
    · exact ⟨[], by simpa using h, by simp⟩
    rcases hw.last_visit ‹_› with hw | ⟨e, b, rest, leads, hw, sub⟩
    · exact absurd hw.start (by simp)
    have h := Array.all_eq_true'.mp h (e, b)
      (Array.contains_iff_mem.mp (Instance.allArcs_sound complete leads))
    dsimp only at h
    split at h
    · rcases Bool.or_eq_true_iff.mp h with h | h
      · exact absurd (List.contains_iff_mem.mp h) hw.start
      · exact absurd hw (deadEnd_sound h)
    · obtain ⟨tail, mem, sub'⟩ := ih h hw
      obtain ⟨path, listed, eq⟩ := List.mem_filterMap.mp mem
      obtain rfl : path = e :: tail := by cases path <;> simp_all
      exact ⟨_, listed, (sub'.cons_cons e).trans sub⟩

/-- Every walk contains a simple path. -/
theorem allSimplePaths_sound {fuel} (complete : listsAllExits I exits)
    (h : allSimplePaths I exits target fuel [] v paths) : Covers I v paths target := by
  intro walk hw
  exact allSimplePaths_sublist complete h (.of_walk hw)

end Cactoll.BranchAndBound
