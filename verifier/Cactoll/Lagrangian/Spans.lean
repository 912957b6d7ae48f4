import Cactoll.Basics.Distances
import Cactoll.Lagrangian.Lengths

/-! # What the edges' limits say of a distance, whatever the prices -/

namespace Cactoll.Lagrangian

open Instance

/-- A length's least fixed cost, and its values at the lowest and at the highest prices. The default
says nothing. -/
structure Span where
  fixed : Nat := 0
  low : Nat := 0
  /-- `none` if there is no upper limit. -/
  high : Option Nat := none

/-- The span is true of a length with these `costs` and `fixedCosts`. `none` says that there is no
walk. -/
def Span.Describes (costs fixedCosts : Costs) : Option Span → Prop
  | none => ∀ c, ¬ costs c
  | some span => span.fixed ≤ span.low ∧ (∀ c, fixedCosts c → span.fixed ≤ c) ∧
    (∀ c, costs c → span.low ≤ c) ∧ ∀ high ∈ span.high, ∃ c, costs c ∧ c ≤ (high : Nat)

theorem Span.describes_default {costs fixedCosts : Costs} (h : costs.Proper)
    (h' : fixedCosts.Proper) : Span.Describes costs fixedCosts (some {}) :=
  ⟨Nat.le_refl 0, h'.nonneg, h.nonneg, nofun⟩

/-- Each edge's fixed cost, and its whole cost at the lowest and the highest price. -/
structure Limits where
  fixed : Array Nat
  low : Array Nat
  high : Array (Option Nat)

/-- The edge weights `w` are within the limits, and `fixed` are their fixed costs. -/
def Limits.Contain (L : Limits) (I : Instance) (w fixed : Nat → Rat) : Prop :=
  ∀ e < I.edges.size, (L.fixed.getD e 0 : Nat) = fixed e ∧ (L.low.getD e 0 : Nat) ≤ w e ∧
    ∀ high ∈ L.high.getD e none, w e ≤ (high : Nat)

/-- The three distances from one vertex to all. -/
structure Spans where
  fixed : Array (Option Nat)
  low : Array (Option Nat)
  high : Array (Option Nat)

def Spans.to (spans : Spans) (v : Nat) : Option Span :=
  (spans.low.getD v none).map fun low =>
    { fixed := min low ((spans.fixed.getD v none).getD 0), low, high := spans.high.getD v none }

def Limits.spans (L : Limits) (I : Instance) (exits : Hints.Adjacency) (u : Nat) :
    Except String Spans :=
  return {
    fixed := ← I.distances (fun _ => true) (L.fixed.getD · 0) u exits
    low := ← I.distances (fun _ => true) (L.low.getD · 0) u exits
    high := ← I.distances (fun e => (L.high.getD e none).isSome)
      (fun e => (L.high.getD e none).getD 0) u exits }

theorem Limits.spans_sound {L : Limits} {I exits u spans w fixed} (within : L.Contain I w fixed)
    (h : L.spans I exits u = .ok spans) (v : Nat) :
    Span.Describes (I.Reaches w u v) (I.Reaches fixed u v) (spans.to v) := by
  simp only [Limits.spans, bind_ok, pure_ok] at h
  obtain ⟨F, hF, low, hlow, high, hhigh, rfl⟩ := h
  have lower (c) : I.Reaches w u v c → ∃ x : Nat, low.getD v none = some x ∧ x ≤ c := by
    rintro ⟨walk, hw, rfl⟩
    obtain ⟨x, hx, le⟩ := (distances_sound hlow v).least walk hw (by simp)
    exact ⟨x, hx, Rat.le_trans le (hw.total_le fun e he => (within e he).2.1)⟩
  simp only [Spans.to]
  cases found : low.getD v none with
  | none => exact fun c hc => by simpa [found] using lower c hc
  | some x =>
    refine ⟨Nat.min_le_left .., ?_, fun c hc => by simpa [found] using lower c hc, fun y hy => ?_⟩
    · rintro _ ⟨walk, hw, rfl⟩
      obtain ⟨f, hf, le⟩ := (distances_sound hF v).least walk hw (by simp)
      rw [hw.total_eq fun e he => (within e he).1] at le
      exact Rat.le_trans
        (Rat.natCast_le_natCast.mpr (by simp only [hf]; exact Nat.min_le_right ..)) le
    · obtain ⟨walk, hw, usable, weight⟩ := (distances_sound hhigh v).attained y hy
      refine ⟨_, ⟨walk, hw, rfl⟩, weight ▸ sum_le_sum fun e he => (within e (hw.lt e he)).2.2 _ ?_⟩
      have := usable e he
      cases h : L.high.getD e none <;> simp_all

end Cactoll.Lagrangian
