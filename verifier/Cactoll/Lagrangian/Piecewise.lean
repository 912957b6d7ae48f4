/-! # A piecewise linear function is largest at a breakpoint -/

namespace Cactoll.Lagrangian

/-- `f` is linear on every interval that has none of the `breakpoints` in its interior. -/
def PiecewiseLinear (f : Rat → Rat) (breakpoints : List Rat) : Prop :=
  ∀ a b, (∀ q ∈ breakpoints, q ≤ a ∨ b ≤ q) →
    ∃ slope offset, ∀ t, a ≤ t → t ≤ b → f t = slope * t + offset

namespace PiecewiseLinear

variable {f g : Rat → Rat} {P Q : List Rat}

theorem linear (slope offset : Rat) : PiecewiseLinear (fun t => slope * t + offset) [] :=
  fun _ _ _ => ⟨slope, offset, fun _ _ _ => rfl⟩

theorem add (hf : PiecewiseLinear f P) (hg : PiecewiseLinear g Q) :
    PiecewiseLinear (fun t => f t + g t) (P ++ Q) := by
  intro a b free
  obtain ⟨m, c, hf⟩ := hf a b (by grind)
  obtain ⟨n, d, hg⟩ := hg a b (by grind)
  exact ⟨m + n, c + d, by grind⟩

theorem mul (hf : PiecewiseLinear f P) (k : Rat) : PiecewiseLinear (fun t => k * f t) P := by
  intro a b free
  obtain ⟨m, c, hf⟩ := hf a b free
  exact ⟨k * m, k * c, by grind⟩

theorem shift (hf : PiecewiseLinear f P) (s : Rat) :
    PiecewiseLinear (fun t => f (t + s)) (P.map (· - s)) := by
  intro a b free
  obtain ⟨m, c, hf⟩ := hf (a + s) (b + s) fun q h => by
    have := free _ (List.mem_map_of_mem h); grind
  exact ⟨m, m * s + c, fun t _ _ => by have := hf (t + s); grind⟩

theorem reflect (hf : PiecewiseLinear f P) (s : Rat) :
    PiecewiseLinear (fun t => f (s - t)) (P.map (s - ·)) := by
  intro a b free
  obtain ⟨m, c, hf⟩ := hf (s - b) (s - a) fun q h => by
    have := free _ (List.mem_map_of_mem h); grind
  exact ⟨-m, m * s + c, fun t _ _ => by have := hf (s - t); grind⟩

end PiecewiseLinear

/-- The nearest of the points `P` on each side of `t`, within the interval from `low` to `high`. -/
theorem exists_neighbours (P : List Rat) {low t high : Rat} (h₁ : low ≤ t) (h₂ : t ≤ high) :
    ∃ a b, (a = low ∨ a ∈ P) ∧ (b = high ∨ b ∈ P) ∧ low ≤ a ∧ a ≤ t ∧ t ≤ b ∧ b ≤ high ∧
      ∀ q ∈ P, (q < t ∧ q ≤ a) ∨ b ≤ q := by
  induction P with
  | nil => exact ⟨low, high, by grind⟩
  | cons q P ih =>
    obtain ⟨a, b, _⟩ := ih
    by_cases a < q ∧ q < t
    · exact ⟨q, b, by grind⟩
    by_cases t ≤ q ∧ q < b
    · exact ⟨a, q, by grind⟩
    · exact ⟨a, b, by grind⟩

/-- On an interval, the function is largest at an end or at a breakpoint. -/
theorem PiecewiseLinear.exists_larger {f P} (hf : PiecewiseLinear f P) {low t high : Rat}
    (h₁ : low ≤ t) (h₂ : t ≤ high) :
    ∃ q, (q = low ∨ q = high ∨ q ∈ P) ∧ low ≤ q ∧ q ≤ high ∧ f t ≤ f q := by
  obtain ⟨a, b, _, _, _, left, right, _, free⟩ := exists_neighbours P h₁ h₂
  obtain ⟨m, c, hf⟩ := hf a b (by grind)
  have := hf t left right
  by_cases rises : 0 ≤ m
  · have := Rat.mul_le_mul_of_nonneg_left right rises
    exact ⟨b, by have := hf b; grind⟩
  · have := Rat.mul_le_mul_of_nonneg_left left (show 0 ≤ -m by grind)
    exact ⟨a, by have := hf a; grind⟩

end Cactoll.Lagrangian
