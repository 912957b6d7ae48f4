import Cactoll.Basics.Walks
import Cactoll.Lagrangian.Corners

/-!
# Lengths as the least of a set of costs

A length is the least of the costs of some walks. Past the last breakpoint no multiplier changes, so
it is cut off there, which also gives it a value when there is no walk at all.
-/

namespace Cactoll

namespace Instance

variable (I : Instance) (w : Nat → Rat)

/-- Some walk from `u` to `v` has the total weight `c`. -/
def Reaches (u v : Nat) (c : Rat) : Prop := ∃ walk, I.Walk u walk v ∧ total w walk = c

/-- Some walk from `u` to `v` that passes one of the vertices `S` has the total weight `c`. -/
def ReachesBy (u : Nat) (S : List Nat) (v : Nat) (c : Rat) : Prop :=
  ∃ x ∈ S, ∃ a b, I.Reaches w u x a ∧ I.Reaches w x v b ∧ c = a + b

variable {I w} {u x v : Nat} {S : List Nat} {a b c : Rat}

theorem Reaches.refl : I.Reaches w u u 0 := ⟨[], rfl, rfl⟩

theorem Leads.reaches {e : Nat} (h : I.Leads e u v) : I.Reaches w u v (w e) :=
  ⟨[e], h.toWalk, Rat.add_zero _⟩

theorem Reaches.trans (h₁ : I.Reaches w u x a) (h₂ : I.Reaches w x v b) :
    I.Reaches w u v (a + b) := by
  obtain ⟨_, h₁, rfl⟩ := h₁
  obtain ⟨_, h₂, rfl⟩ := h₂
  exact ⟨_, h₁.append h₂, total_append⟩

theorem Reaches.nonneg (h : I.Reaches w u v c) (hw : ∀ e, 0 ≤ w e) : 0 ≤ c := by
  obtain ⟨_, h, rfl⟩ := h
  exact h.total_nonneg fun e _ => hw e

theorem ReachesBy.reaches (h : I.ReachesBy w u S v c) : I.Reaches w u v c := by
  obtain ⟨_, _, _, _, h₁, h₂, rfl⟩ := h
  exact h₁.trans h₂

theorem reachesBy_cons :
    I.ReachesBy w u (x :: S) v c ↔ I.ReachesBy w u S v c ∨ I.ReachesBy w u [x] v c := by
  simp [ReachesBy, or_comm]

theorem reachesBy_mergeSort : I.ReachesBy w u S.mergeSort v = I.ReachesBy w u S v := by
  ext; simp [ReachesBy]

theorem Undirected.reaches_comm (hI : I.Undirected) : I.Reaches w u v = I.Reaches w v u := by
  ext c
  constructor <;> exact fun ⟨_, h, eq⟩ => ⟨_, h.reverse hI, total_reverse.trans eq⟩

theorem Undirected.reachesBy_comm (hI : I.Undirected) :
    I.ReachesBy w u S v = I.ReachesBy w v S u := by
  ext c
  constructor <;> exact fun ⟨x, hx, a, b, h₁, h₂, eq⟩ =>
    ⟨x, hx, b, a, hI.reaches_comm ▸ h₂, hI.reaches_comm ▸ h₁, Rat.add_comm a b ▸ eq⟩

end Instance

namespace Lagrangian

/-- A set of costs. -/
abbrev Costs := Rat → Prop

variable {C X Y Z : Costs} {cap t x y z : Rat}

def Costs.Least (C : Costs) (t : Rat) : Prop := C t ∧ ∀ c, C c → t ≤ c

/-- No cost is negative, and one is the least unless there is none. -/
structure Costs.Proper (C : Costs) : Prop where
  nonneg : ∀ c, C c → 0 ≤ c
  least : ∀ c, C c → ∃ t, C.Least t

/-- `t` is the least of the costs and `cap`. -/
def Costs.Capped (C : Costs) (cap t : Rat) : Prop := t ≤ cap ∧ (∀ c, C c → t ≤ c) ∧ (t = cap ∨ C t)

theorem Costs.proper_of_reaches {I : Instance} {w u v} (hw : ∀ e, 0 ≤ w e)
    (h : ∀ c, C c → I.Reaches w u v c) : C.Proper := by
  refine ⟨fun c hc => (h c hc).nonneg hw, fun c hc => ?_⟩
  obtain ⟨walk, hwalk, rfl⟩ := h c hc
  obtain ⟨best, hb, least⟩ := Instance.exists_lightest
    (P := fun walk => I.Walk u walk v ∧ C (total w walk)) (fun e _ => hw e) (fun _ h => h.1)
    ⟨hwalk, hc⟩
  refine ⟨_, hb.2, fun c hc => ?_⟩
  obtain ⟨other, ho, rfl⟩ := h c hc
  exact least other ⟨ho, hc⟩

theorem Costs.Proper.exists_capped (h : C.Proper) (cap : Rat) : ∃ t, C.Capped cap t := by
  by_cases below : ∃ c, C c ∧ c ≤ cap
  · obtain ⟨c, hc, _⟩ := below
    obtain ⟨t, _, _⟩ := h.least c hc
    exact ⟨t, by grind [Capped]⟩
  · exact ⟨cap, by grind [Capped]⟩

theorem Costs.Capped.mem (h : C.Capped cap t) (proper : C.Proper) (h0 : 0 ≤ cap) :
    0 ≤ t ∧ t ≤ cap := by
  have := proper.nonneg t; grind [Capped]

/-- What makes a constraint of this form hold of the least costs of three sets. -/
def Form.Relates (X Y Z : Costs) : Form → Prop
  | .sum => ∀ c, Z c ↔ ∃ a b, X a ∧ Y b ∧ c = a + b
  | .triangle => ∀ a b, X a → Y b → Z (a + b)
  | .least => (∀ c, X c ∨ Y c → Z c) ∧ ∀ c, Z c → ∃ a, (X a ∨ Y a) ∧ a ≤ c

theorem Form.Relates.holds {form : Form} (h : form.Relates X Y Z) (hx : X.Capped cap x)
    (hy : Y.Capped cap y) (hz : Z.Capped cap z) (x0 : 0 ≤ x) (y0 : 0 ≤ y) :
    form.Holds cap x y z := by
  obtain ⟨_, _, _⟩ := hx
  obtain ⟨_, _, _⟩ := hy
  obtain ⟨_, _, _⟩ := hz
  cases form <;> simp only [Relates, Holds] at h ⊢
  · have : X x → Y y → Z (x + y) := fun hx hy => (h _).mpr ⟨x, y, hx, hy, rfl⟩
    have := (h z).mp
    clear h; grind
  · have := h x y
    clear h; grind
  · have := h.1 x; have := h.1 y; have := h.2 z
    clear h; grind

end Lagrangian

end Cactoll
