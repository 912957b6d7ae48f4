import Cactoll.Lagrangian.Multipliers

/-!
# The most that one relation's multipliers can add up to

A relation constrains three lengths x, y and z. Where it holds, the sum of their multipliers is
piecewise linear in x and y, so it is largest at a corner: where two of the three lengths are at
breakpoints.
-/

namespace Cactoll.Lagrangian

inductive Form where
  /-- z = x + y -/
  | sum
  /-- z ≤ x + y -/
  | triangle
  /-- z = min(x, y) -/
  | least

/-- The constraint, for lengths that are cut off at `cap`. -/
def Form.Holds (cap x y z : Rat) : Form → Prop
  | .sum => z = x + y ∨ (z = cap ∧ cap ≤ x + y)
  | .triangle => z ≤ x + y
  | .least => (z = x ∧ x ≤ y) ∨ (z = y ∧ y ≤ x)

/-- The places of x, y and z. -/
structure Corner where
  x : Place
  y : Place
  z : Place

/-- The corners of a grid, which all relations share. -/
structure Corners where
  ofSum : Array Corner
  ofLeast : Array Corner

/-- Each breakpoint with each, and then the remaining ways to split a breakpoint in two. -/
def Grid.corners (G : Grid) : Corners :=
  let placed := G.points.map fun a => (a, G.place a)
  let pairs := placed.flatMap fun a => placed.map (a, ·)
  let splits := pairs.filter fun ((a, _), (b, _)) => a ≤ b ∧ b - a ∉ G.points
  { ofLeast := List.toArray <| pairs.map fun ((a, x), (b, y)) => ⟨x, y, if a ≤ b then x else y⟩
    ofSum := List.toArray <| (pairs.map fun ((a, x), (b, y)) => ⟨x, y, G.place (a + b)⟩) ++
      splits.flatMap fun ((a, part), (b, z)) =>
        let rest := G.place (b - a)
        [⟨part, rest, z⟩, ⟨rest, part, z⟩] }

/-- The largest total of the three multipliers over these corners, rounded up. -/
def largest (corners : @& Array Corner) (x y z : @& Table) : Nat :=
  corners.foldl (fun most c => max most (c.x.ceiling x + c.y.ceiling y + c.z.ceiling z)) 0

/-- The largest of the entries up to `i`. -/
def Table.largestUpTo (table : @& Table) (i : Nat) (most : Nat := 0) : Nat :=
  match i with
  | 0 => max most (table.getD 0 0)
  | i + 1 => table.largestUpTo i (max most (table.getD (i + 1) 0))

/-- The most that the multipliers `x`, `y` and `z` add up to under `form`. For z ≤ x + y, the
third is first raised so that it never falls. -/
def Corners.collected (corners : Corners) (G : Grid) (x y z : Table) : Form → Nat
  | .sum => largest corners.ofSum x y z
  | .triangle => largest corners.ofSum x y (Array.ofFn (n := G.size + 1) (z.largestUpTo ·))
  | .least => largest corners.ofLeast x y z

private theorem Table.largestUpTo_le {table : Table} {i most bound : Nat} :
    table.largestUpTo i most ≤ bound ↔ most ≤ bound ∧ ∀ j ≤ i, table.getD j 0 ≤ bound := by
  fun_induction largestUpTo <;> grind

variable {G : Grid} {X Y Z : Table} {x y z : Rat}

private theorem le_largest (hG : G.Valid) {corners : Array Corner} {a b c : Nat}
    (h : ⟨G.place a, G.place b, G.place c⟩ ∈ corners) :
    G.multiplier X a + G.multiplier Y b + G.multiplier Z c ≤ largest corners X Y Z := by
  have : (G.place a).ceiling X + (G.place b).ceiling Y + (G.place c).ceiling Z ≤
      largest corners X Y Z := by
    rw [largest, ← Array.foldl_toList, ← List.foldl_map (g := max), List.foldl_max]
    exact Nat.le_trans (List.le_max?_getD_of_mem (List.mem_map.mpr ⟨_, h.val, rfl⟩))
      (Nat.le_max_right ..)
  have := Rat.natCast_le_natCast.mpr this
  simp only [Rat.natCast_add] at this
  have := hG.le_ceiling X a; have := hG.le_ceiling Y b; have := hG.le_ceiling Z c
  grind

/-- Any split of a breakpoint, one of whose parts is a breakpoint, is a corner. -/
private theorem mem_ofSum {a b : Nat} (h : (a ∈ G.points ∧ b ∈ G.points) ∨
    (a + b ∈ G.points ∧ (a ∈ G.points ∨ b ∈ G.points))) :
    ⟨G.place a, G.place b, G.place (a + b)⟩ ∈ G.corners.ofSum := by
  simp only [Grid.corners, List.mem_toArray, List.mem_append, List.mem_map, List.mem_flatMap,
    List.mem_filter]
  by_cases both : a ∈ G.points ∧ b ∈ G.points
  · exact .inl ⟨_, ⟨_, ⟨a, both.1, rfl⟩, _, ⟨b, both.2, rfl⟩, rfl⟩, rfl⟩
  obtain ⟨hz, part | part⟩ := h.resolve_left both <;>
    exact .inr ⟨_, ⟨⟨_, ⟨_, part, rfl⟩, _, ⟨_, hz, rfl⟩, rfl⟩, by simp; grind⟩, by simp⟩

/-- `t` is a breakpoint. -/
private def Grid.Has (G : Grid) (t : Rat) : Prop := ∃ a ∈ G.points, (a : Rat) = t

private theorem sum_le (hG : G.Valid) (hx : 0 ≤ x ∧ x ≤ G.last) (hy : 0 ≤ y ∧ y ≤ G.last) :
    G.multiplier X x + G.multiplier Y y + G.multiplier Z (x + y) ≤
      largest G.corners.ofSum X Y Z := by
  have zero : G.Has 0 := ⟨0, hG.zero_mem, rfl⟩
  have last : G.Has G.last := ⟨_, hG.last_mem, rfl⟩
  have has {t} : t ∈ G.points.map Nat.cast ↔ G.Has t := List.mem_map
  have corner {x y} (hx : 0 ≤ x) (hy : 0 ≤ y)
      (h : (G.Has x ∧ G.Has y) ∨ (G.Has (x + y) ∧ (G.Has x ∨ G.Has y))) :
      G.multiplier X x + G.multiplier Y y + G.multiplier Z (x + y) ≤
        largest G.corners.ofSum X Y Z := by
    have rest {a c : Nat} {t : Rat} (h0 : 0 ≤ t) (h : c = a + t) :
        ∃ b : Nat, t = b ∧ c = a + b := by
      obtain ⟨b, rfl⟩ :=
        Nat.exists_eq_add_of_le (Rat.natCast_le_natCast.mp (by grind : (a : Rat) ≤ c))
      exact ⟨b, by rw [Rat.natCast_add] at h; grind, rfl⟩
    rcases h with ⟨⟨a, _, rfl⟩, b, _, rfl⟩ | ⟨⟨c, _, hc⟩, ⟨a, _, rfl⟩ | ⟨b, _, rfl⟩⟩
    · exact Rat.natCast_add a b ▸ le_largest hG (mem_ofSum (by grind))
    · obtain ⟨b, rfl, rfl⟩ := rest hy hc
      exact Rat.natCast_add a b ▸ le_largest hG (mem_ofSum (by grind))
    · obtain ⟨a, rfl, rfl⟩ := rest hx (hc.trans (Rat.add_comm ..))
      exact Rat.natCast_add a b ▸ le_largest hG (mem_ofSum (by grind))
  -- Moving one part alone, it or the sum comes to a breakpoint.
  have move (T : Table) {t : Rat} (s : Rat) (h : 0 ≤ t ∧ t ≤ G.last) : ∃ q : Rat, 0 ≤ q ∧
      (G.Has q ∨ G.Has (q + s)) ∧ G.multiplier T t + G.multiplier Z (t + s) ≤
        G.multiplier T q + G.multiplier Z (q + s) := by
    obtain ⟨q, at_point, low, -, le⟩ :=
      ((hG.piecewiseLinear T).add ((hG.piecewiseLinear Z).shift s)).exists_larger h.1 h.2
    refine ⟨q, low, ?_, le⟩
    rw [List.mem_append, has, List.mem_map] at at_point
    rcases at_point with rfl | rfl | h | ⟨c, h, rfl⟩
    · exact .inl zero
    · exact .inl last
    · exact .inl h
    · exact .inr (Rat.sub_add_cancel ▸ has.mp h)
  obtain ⟨a, ha, at_point | at_point, le⟩ := move X y hx
  · obtain ⟨b, hb, at_point', le'⟩ := move Y a hy
    simp only [Rat.add_comm _ a] at at_point' le'
    have := corner ha hb (by grind)
    grind
  · -- The sum is at a breakpoint. Keep it there, and move until a part is at one too.
    obtain ⟨q, at_point', low, high, le'⟩ := ((hG.piecewiseLinear X).add
      ((hG.piecewiseLinear Y).reflect (a + y))).exists_larger ha (show a ≤ a + y by grind)
    have whole : q + (a + y - q) = a + y := by grind
    have := corner (y := a + y - q) low (by grind) <| .inr ⟨by rwa [whole], by
      rw [List.mem_append, has, List.mem_map] at at_point'
      rcases at_point' with rfl | rfl | h | ⟨c, h, rfl⟩
      · exact .inl zero
      · exact .inl at_point
      · exact .inl h
      · exact .inr (by rw [show a + y - (a + y - c) = c by grind]; exact has.mp h)⟩
    rw [whole] at this
    simp only [show a + y - a = y by grind] at le'
    grind

/-- If the smaller of two lengths bears the multipliers `A` and `Z`, and the larger `B`, then both
may as well be at breakpoints. -/
private theorem exists_ordered (hG : G.Valid) (A B Z : Table) (h0 : 0 ≤ x) (le : x ≤ y)
    (top : y ≤ G.last) : ∃ a ∈ G.points, ∃ b ∈ G.points, a ≤ b ∧
      G.multiplier A x + G.multiplier Z x + G.multiplier B y ≤
        G.multiplier A a + G.multiplier Z a + G.multiplier B b := by
  have zero : (0 : Rat) ∈ G.points.map Nat.cast := List.mem_map_of_mem hG.zero_mem
  have last : (G.last : Rat) ∈ G.points.map Nat.cast := List.mem_map_of_mem hG.last_mem
  have smaller := (hG.piecewiseLinear A).add (hG.piecewiseLinear Z)
  obtain ⟨b, at_point, low, high, le₁⟩ := (hG.piecewiseLinear B).exists_larger le top
  by_cases hb : b ∈ G.points.map Nat.cast
  · obtain ⟨a, at_point, -, ordered, le₂⟩ := smaller.exists_larger h0 low
    obtain ⟨a, ha, rfl⟩ := List.mem_map.mp (show a ∈ G.points.map Nat.cast by grind)
    obtain ⟨b, mem, rfl⟩ := List.mem_map.mp hb
    exact ⟨a, ha, b, mem, Rat.natCast_le_natCast.mp ordered, by grind⟩
  · obtain rfl : b = x := by grind
    obtain ⟨a, at_point, -, -, le₂⟩ := (smaller.add (hG.piecewiseLinear B)).exists_larger h0 high
    obtain ⟨a, ha, rfl⟩ := List.mem_map.mp (show a ∈ G.points.map Nat.cast by grind)
    exact ⟨a, ha, a, ha, Nat.le_refl a, by grind⟩

private theorem mem_ofLeast {a b : Nat} (ha : a ∈ G.points) (hb : b ∈ G.points) :
    ⟨G.place a, G.place b, G.place (min a b)⟩ ∈ G.corners.ofLeast := by
  simp only [Grid.corners, List.mem_toArray, List.mem_map, List.mem_flatMap]
  exact ⟨_, ⟨_, ⟨a, ha, rfl⟩, _, ⟨b, hb, rfl⟩, rfl⟩, by grind⟩

theorem collected_sound (hG : G.Valid) {form : Form} (hx : 0 ≤ x ∧ x ≤ G.last)
    (hy : 0 ≤ y ∧ y ≤ G.last) (h : form.Holds G.last x y z) :
    G.multiplier X x + G.multiplier Y y + G.multiplier Z z ≤ G.corners.collected G X Y Z form := by
  match form, h with
  | .sum, .inl h => exact h ▸ sum_le hG hx hy
  | .sum, .inr ⟨h, past⟩ => rw [h, Grid.multiplier_past Rat.le_refl past]; exact sum_le hG hx hy
  | .triangle, h =>
    refine Rat.le_trans (Rat.add_le_add_left.mpr (hG.multiplier_le h ?_ ?_)) (sum_le hG hx hy)
    · intro i hi
      simpa [Nat.lt_succ_of_le hi] using
        (Table.largestUpTo_le (table := Z) (i := i) (most := 0)).mp (Nat.le_refl _)
          |>.2 i (by omega)
    · intro i j le hj
      have := (Table.largestUpTo_le (table := Z) (i := j) (most := 0)).mp (Nat.le_refl _)
      simpa [Nat.lt_succ_of_le hj, show i < G.size + 1 by omega] using
        Table.largestUpTo_le.mpr ⟨this.1, fun k hk => this.2 k (Nat.le_trans hk le)⟩
  | .least, .inl ⟨h, le⟩ =>
    obtain ⟨a, ha, b, hb, ordered, _⟩ := exists_ordered hG X Y Z hx.1 le hy.2
    have := le_largest (X := X) (Y := Y) (Z := Z) hG (mem_ofLeast ha hb)
    rw [Nat.min_eq_left ordered] at this
    simp only [Corners.collected]; grind
  | .least, .inr ⟨h, le⟩ =>
    obtain ⟨b, hb, a, ha, ordered, _⟩ := exists_ordered hG Y X Z hy.1 le hx.2
    have := le_largest (X := X) (Y := Y) (Z := Z) hG (mem_ofLeast ha hb)
    rw [Nat.min_eq_right ordered] at this
    simp only [Corners.collected]; grind

end Cactoll.Lagrangian
