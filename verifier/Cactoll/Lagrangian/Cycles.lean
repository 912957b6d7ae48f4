import Cactoll.Hints.Cycles
import Cactoll.Lagrangian.Costs

/-!
# Arcs of a cycle

If a cycle is a block, the distance between two of its vertices is the shorter of its two arcs. The
evidence gives each vertex an *anchor*, a position on the cycle, that only the cycle's own edges
change. The way round the cycle to a vertex's anchor is then a feasible potential.
-/

namespace Cactoll.Cycle

open Instance Lagrangian

variable (C : Cycle) (w : Nat → Rat)

abbrev size : Nat := C.edges.size

def vertex (k : Nat) : Nat := C.vertices.getD k 0

def edge (k : Nat) : Nat := C.edges.getD k 0

def next (k : Nat) : Nat := if k + 1 = C.size then 0 else k + 1

/-- The weight of the first `k` edges. -/
def upTo : Nat → Rat
  | 0 => 0
  | k + 1 => upTo k + w (C.edge k)

/-- The weight of the way forward from position `i` to position `j`. -/
def arc (i j : Nat) : Rat :=
  if i ≤ j then C.upTo w j - C.upTo w i else C.upTo w C.size - C.upTo w i + C.upTo w j

/-- Edge `e` is the cycle's, from position `k` to position `l`. -/
abbrev Steps (e k l : Nat) : Prop := k < C.size ∧ e = C.edge k ∧ l = C.next k

/-- The cycle is a closed walk in both directions, and a block as `anchor` shows. -/
def IsBlock (I : Instance) (anchor : Array Nat) : Prop :=
  (∀ k < C.size, anchor.getD (C.vertex k) 0 = k ∧
    I.Leads (C.edge k) (C.vertex k) (C.vertex (C.next k)) ∧
    I.Leads (C.edge k) (C.vertex (C.next k)) (C.vertex k)) ∧
  I.allArcs fun e a b =>
    let (k, l) := (anchor.getD a 0, anchor.getD b 0)
    k = l ∨ C.Steps e k l ∨ C.Steps e l k

instance {I anchor} : Decidable (C.IsBlock I anchor) := by unfold IsBlock; infer_instance

variable {C w} {I : Instance} {anchor : Array Nat} {i j k : Nat}

theorem upTo_mono (hw : ∀ e, 0 ≤ w e) (h : i ≤ j) : C.upTo w i ≤ C.upTo w j := by
  induction h with
  | refl => exact Rat.le_refl
  | @step k _ ih => have := hw (C.edge k); grind [upTo]

theorem upTo_mem (hw : ∀ e, 0 ≤ w e) (h : i ≤ C.size) :
    0 ≤ C.upTo w i ∧ C.upTo w i ≤ C.upTo w C.size :=
  ⟨upTo_mono hw (Nat.zero_le i), upTo_mono hw h⟩

theorem arc_nonneg (hw : ∀ e, 0 ≤ w e) (hi : i < C.size) : 0 ≤ C.arc w i j := by
  have := upTo_mem hw (Nat.le_of_lt hi)
  have := upTo_mono (C := C) hw (Nat.zero_le j)
  have := @upTo_mono C w i j hw
  grind [arc, upTo]

/-- Going forward from position `i`, one comes to `k` before `j`. -/
abbrev InOrder (i k j : Nat) : Prop := (i < k ∧ k < j) ∨ (k < j ∧ j < i) ∨ (j < i ∧ i < k)

theorem arc_add (h : InOrder i k j) : C.arc w i j = C.arc w i k + C.arc w k j := by grind [arc]

/-- An arc can be walked in both directions. -/
private theorem IsBlock.reaches (h : C.IsBlock I anchor) (hi : i < C.size) (hj : j < C.size) :
    I.Reaches w (C.vertex i) (C.vertex j) (C.arc w i j) ∧
    I.Reaches w (C.vertex j) (C.vertex i) (C.arc w i j) := by
  let Joins (i j : Nat) (c : Rat) :=
    I.Reaches w (C.vertex i) (C.vertex j) c ∧ I.Reaches w (C.vertex j) (C.vertex i) c
  have trans {i k j a b c} (h₁ : Joins i k a) (h₂ : Joins k j b) (sum : c = a + b) : Joins i j c :=
    sum ▸ ⟨h₁.1.trans h₂.1, Rat.add_comm b a ▸ h₂.2.trans h₁.2⟩
  have step {k} (hk : k < C.size) : Joins k (C.next k) (w (C.edge k)) :=
    ⟨(h.1 k hk).2.1.reaches, (h.1 k hk).2.2.reaches⟩
  have along {i j} (le : i ≤ j) (hj : j < C.size) : Joins i j (C.upTo w j - C.upTo w i) := by
    induction le with
    | refl => rw [Rat.sub_self]; exact ⟨.refl, .refl⟩
    | @step k _ ih =>
      have last := step (k := k) (by omega)
      rw [next, if_neg (by omega)] at last
      exact trans (ih (by omega)) last (by grind [upTo])
  unfold arc; split
  · exact along ‹_› hj
  obtain ⟨n, size⟩ : ∃ n, C.size = n + 1 := ⟨C.size - 1, by omega⟩
  have closing := step (k := n) (by omega)
  rw [next, if_pos size.symm] at closing
  exact trans (trans (along (j := n) (by omega) (by omega)) closing rfl)
    (along (Nat.zero_le j) hj) (by rw [size]; grind [upTo])

/-- The distance between two points on a circle of this circumference. -/
private def around (circumference a b : Rat) : Rat :=
  let direct := if a ≤ b then b - a else a - b
  if direct ≤ circumference - direct then direct else circumference - direct

/-- No walk is shorter than both arcs. -/
private theorem IsBlock.shorter_le (h : C.IsBlock I anchor) (hw : ∀ e, 0 ≤ w e) (hi : i < C.size)
    (hj : j < C.size) {c} (reaches : I.Reaches w (C.vertex i) (C.vertex j) c) :
    C.arc w i j ≤ c ∨ C.arc w j i ≤ c := by
  obtain ⟨walk, hwalk, rfl⟩ := reaches
  let φ (k : Nat) := around (C.upTo w C.size) (C.upTo w i) (C.upTo w k)
  have own := upTo_mem hw (Nat.le_of_lt hi)
  have step {e k l} (h : C.Steps e k l) : φ l ≤ φ k + w e ∧ φ k ≤ φ l + w e := by
    obtain ⟨hk, rfl, rfl⟩ := h
    have := upTo_mem hw (Nat.le_of_lt hk)
    have := hw (C.edge k)
    have : C.upTo w (C.next k) = C.upTo w k + w (C.edge k) ∨
        C.upTo w (C.next k) = 0 ∧ C.upTo w C.size = C.upTo w k + w (C.edge k) := by
      unfold next; split
      next last => exact .inr ⟨rfl, last ▸ rfl⟩
      next => exact .inl rfl
    simp only [φ, around]; grind (splits := 20)
  have := hwalk.potential_le (w := w) (φ := fun a => φ (anchor.getD a 0)) fun e a b leads => by
    rcases of_decide_eq_true (allArcs_sound h.2 leads) with same | forth | back
    · have := hw e; rw [same]; grind
    · exact (step forth).1
    · exact (step back).2
  rw [(h.1 i hi).1, (h.1 j hj).1] at this
  have := @upTo_mono C w i j hw
  have := @upTo_mono C w j i hw
  clear step
  simp only [φ, around, arc] at *; grind (splits := 20)

theorem IsBlock.relates (h : C.IsBlock I anchor) (hw : ∀ e, 0 ≤ w e) (hi : i < C.size)
    (hj : j < C.size) :
    Form.least.Relates (· = C.arc w i j) (· = C.arc w j i)
      (I.Reaches w (C.vertex i) (C.vertex j)) := by
  refine ⟨?_, fun c reaches => ?_⟩
  · rintro _ (rfl | rfl)
    · exact (h.reaches hi hj).1
    · exact (h.reaches hj hi).2
  · rcases h.shorter_le hw hi hj reaches with le | le
    · exact ⟨_, .inl rfl, le⟩
    · exact ⟨_, .inr rfl, le⟩

end Cactoll.Cycle
