import Cactoll.Basics.Sums
import Cactoll.Lagrangian.Piecewise

/-!
# Piecewise linear multipliers

A multiplier is a function of a length. A table gives its value at each breakpoint of a grid. It is
linear between two breakpoints, and constant after the last.
-/

namespace Cactoll.Lagrangian

/-- A multiplier's value at each breakpoint. A missing entry is 0. -/
abbrev Table := Array Nat

structure Grid where
  breakpoints : Array Nat

/-- The `i` from `low` to `high` at which `below` stops holding. -/
@[specialize] def bisect (below : Nat → Bool) (low high : Nat) : Nat :=
  if low + 1 < high then
    if below ((low + high) / 2) then bisect below ((low + high) / 2) high
    else bisect below low ((low + high) / 2)
  else low
termination_by high - low

theorem bisect_sound {below low high} (lt : low < high) (yes : below low) (no : ¬ below high) :
    bisect below low high < high ∧ below (bisect below low high) ∧
      ¬ below (bisect below low high + 1) := by
  fun_induction bisect <;> grind

/-- A length between the breakpoints `index` and `index + 1`, as their weights in a mean. -/
structure Place where
  index : Nat
  left : Nat
  right : Nat

/-- The multiplier at a place, times the sum of the two weights. -/
@[inline] def Place.weighted (place : Place) (table : Table) : Nat :=
  table.getD place.index 0 * place.left + table.getD (place.index + 1) 0 * place.right

/-- The multiplier at a place, rounded up. -/
@[inline] def Place.ceiling (place : Place) (table : Table) : Nat :=
  if place.right = 0 then table.getD place.index 0
  else (place.weighted table + (place.left + place.right - 1)) / (place.left + place.right)

namespace Grid

variable (G : Grid)

abbrev size : Nat := G.breakpoints.size

def last : Nat := G.breakpoints.getD (G.size - 1) 0

/-- Breakpoint `i`. One more follows the last, so that each breakpoint begins a piece. -/
def point (i : Nat) : Nat := if h : i < G.size then G.breakpoints[i] else G.last + 1

def points : List Nat := (List.range G.size).map G.point

/-- The breakpoints start at 0 and rise. -/
def Valid : Prop := G.point 0 = 0 ∧ ∀ i < G.size, G.point i < G.point (i + 1)

instance : Decidable G.Valid := by unfold Valid; infer_instance

/-- How far along piece `i` the length `t` is, from 0 to 1. -/
def share (i : Nat) (t : Rat) : Rat := (t - G.point i) / (G.point (i + 1) - G.point i)

/-- The line through the table's entries `i` and `i + 1`. -/
def line (table : Table) (i : Nat) (t : Rat) : Rat :=
  table.getD i 0 * (1 - G.share i t) + table.getD (i + 1) 0 * G.share i t

/-- The nearest length from 0 to the last breakpoint. -/
def clamp (t : Rat) : Rat := if t ≤ 0 then 0 else if t ≤ G.last then t else G.last

/-- The multiplier that `table` stands for. -/
def multiplier (table : Table) (t : Rat) : Rat :=
  G.line table (bisect (G.point · ≤ G.clamp t) 0 G.size) (G.clamp t)

def place (t : Nat) : Place :=
  let t := min t G.last
  let i := bisect (G.point · ≤ t) 0 G.size
  if t = G.point i then ⟨i, 1, 0⟩
  else
    let share := G.share i t
    ⟨i, share.den - share.num.toNat, share.num.toNat⟩

variable {G} {table other : Table} {i j : Nat} {s t : Rat}

theorem point_size : G.point G.size = G.last + 1 := by simp [point]

theorem Valid.size_pos (hG : G.Valid) : 0 < G.size := by
  have := hG.1; have := @point_size G; grind

theorem Valid.point_last (hG : G.Valid) : G.point (G.size - 1) = G.last := by
  simp [point, last, Nat.sub_one_lt_of_lt hG.size_pos]

theorem Valid.mono (hG : G.Valid) (le : i ≤ j) (h : j ≤ G.size) : G.point i ≤ G.point j := by
  induction j with
  | zero => simp_all
  | succ j ih => have := hG.2 j h; grind

theorem point_mem (h : i < G.size) : G.point i ∈ G.points :=
  List.mem_map_of_mem (List.mem_range.mpr h)

theorem Valid.zero_mem (hG : G.Valid) : 0 ∈ G.points := hG.1 ▸ point_mem hG.size_pos

theorem Valid.last_mem (hG : G.Valid) : G.last ∈ G.points :=
  hG.point_last ▸ point_mem (Nat.sub_one_lt_of_lt hG.size_pos)

theorem Valid.le_last (hG : G.Valid) {q : Nat} (h : q ∈ G.points) : q ≤ G.last := by
  obtain ⟨i, hi, rfl⟩ := List.mem_map.mp h
  exact hG.point_last ▸ hG.mono (by grind) (by omega)

theorem clamp_mem : 0 ≤ G.clamp t ∧ G.clamp t ≤ G.last := by
  have := @Rat.natCast_nonneg G.last; grind [clamp]

/-- Every length is on one piece, for all tables alike. -/
theorem Valid.exists_piece (hG : G.Valid) (t : Rat) :
    ∃ i < G.size, G.point i ≤ G.clamp t ∧ G.clamp t < G.point (i + 1) ∧
      i = bisect (G.point · ≤ G.clamp t) 0 G.size := by
  have range := @clamp_mem G t
  have := bisect_sound (below := (G.point · ≤ G.clamp t)) hG.size_pos (by simp [hG.1, range.1])
    (by simp [point_size]; grind)
  exact ⟨_, this.1, by grind, by grind, rfl⟩

theorem Valid.share_mono (hG : G.Valid) (h : i < G.size) (le : s ≤ t) :
    G.share i s ≤ G.share i t := by
  have := Rat.natCast_lt_natCast.mpr (hG.2 i h)
  exact Rat.mul_le_mul_of_nonneg_right (by grind) (Rat.le_of_lt (Rat.inv_pos.mpr (by grind)))

theorem share_left : G.share i (G.point i) = 0 := by grind [share]

theorem Valid.share_right (hG : G.Valid) (h : i < G.size) : G.share i (G.point (i + 1)) = 1 := by
  have := Rat.natCast_lt_natCast.mpr (hG.2 i h); grind [share]

theorem Valid.share_mem (hG : G.Valid) (h : i < G.size) (h₁ : G.point i ≤ t)
    (h₂ : t ≤ G.point (i + 1)) : 0 ≤ G.share i t ∧ G.share i t ≤ 1 :=
  ⟨@share_left G i ▸ hG.share_mono h h₁, hG.share_right h ▸ hG.share_mono h h₂⟩

private theorem Valid.le_of_point_lt (hG : G.Valid) (h : i < G.size)
    (lt : (G.point i : Rat) < G.point (j + 1)) : i ≤ j := by
  have := Rat.natCast_lt_natCast.mp lt
  have := @Valid.mono G (j + 1) i hG
  omega

/-- On a piece, with both its ends, the multiplier is that piece's line. -/
theorem Valid.multiplier_eq (hG : G.Valid) (h : i < G.size) (h₁ : G.point i ≤ G.clamp t)
    (h₂ : G.clamp t ≤ G.point (i + 1)) : G.multiplier table t = G.line table i (G.clamp t) := by
  obtain ⟨j, hj, low, high, found⟩ := hG.exists_piece t
  rw [multiplier, ← found]
  obtain rfl | lt := Nat.eq_or_lt_of_le (hG.le_of_point_lt h (j := j) (by grind))
  · rfl
  have := Rat.natCast_le_natCast.mpr (hG.mono lt (Nat.le_of_lt hj))
  have at_end : G.clamp t = G.point (i + 1) := by grind
  obtain rfl : j = i + 1 := by
    have := Rat.natCast_lt_natCast.mpr (hG.2 (i + 1) (by omega))
    have := hG.le_of_point_lt hj (j := i + 1) (by grind)
    omega
  simp only [line, at_end, share_left, hG.share_right h]; grind

theorem multiplier_congr (h : G.clamp s = G.clamp t) :
    G.multiplier table s = G.multiplier table t := by simp only [multiplier, h]

theorem multiplier_past (hs : G.last ≤ s) (ht : G.last ≤ t) :
    G.multiplier table s = G.multiplier table t :=
  multiplier_congr (by have := @Rat.natCast_nonneg G.last; grind [clamp])

theorem Valid.piecewiseLinear (hG : G.Valid) (table : Table) :
    PiecewiseLinear (G.multiplier table) (G.points.map Nat.cast) := by
  intro a b free
  replace free (q) (h : q ∈ G.points) := free _ (List.mem_map_of_mem h)
  have zero : 0 ≤ a ∨ b ≤ 0 := free 0 hG.zero_mem
  have := free _ hG.last_mem
  have := @Rat.natCast_nonneg G.last
  by_cases flat : b ≤ 0 ∨ G.last ≤ a
  · exact ⟨0, G.multiplier table a, fun t _ _ => by
      rw [multiplier_congr (s := t) (t := a) (by grind [clamp])]; grind⟩
  have inside (t) (_ : a ≤ t) (_ : t ≤ b) (_ : 0 ≤ a) : G.clamp t = t := by grind [clamp]
  obtain ⟨i, hi, low, high, -⟩ := hG.exists_piece a
  rw [show G.clamp a = a by grind [clamp]] at low high
  have : i + 1 < G.size := by have := hG.point_last; grind
  have := free _ (point_mem this)
  let slope := ((table.getD (i + 1) 0 : Nat) - (table.getD i 0 : Nat) : Rat) /
    (G.point (i + 1) - G.point i)
  refine ⟨slope, (table.getD i 0 : Nat) - slope * G.point i, fun t h₁ h₂ => ?_⟩
  have same := inside t h₁ h₂ (by grind)
  rw [hG.multiplier_eq hi (by grind) (by grind), same]
  simp only [line, share, slope, Rat.div_def]; grind

theorem Valid.place_sound (hG : G.Valid) (table : Table) (t : Nat) :
    0 < (G.place t).left + (G.place t).right ∧
    G.multiplier table t * ((G.place t).left + (G.place t).right : Nat) =
      (G.place t).weighted table := by
  have clamped : G.clamp t = (min t G.last : Nat) := by
    simp only [clamp]; norm_cast; split <;> (try split) <;> norm_cast <;> omega
  obtain ⟨i, hi, low, high, found⟩ := hG.exists_piece t
  have range := hG.share_mem hi low (Rat.le_of_lt high)
  rw [multiplier, ← found]
  simp only [clamped, Rat.natCast_le_natCast] at found range ⊢
  simp only [place, ← found, line, Place.weighted]
  split
  next h => simp [h, share_left]; grind
  next =>
    generalize G.share i _ = share at range
    have num : (share.num.toNat : Rat) = share * share.den := by
      rw [mul_den, ← Rat.intCast_natCast, Int.toNat_of_nonneg (Rat.num_nonneg.mpr range.1)]
    have le : share.num.toNat ≤ share.den := Rat.natCast_le_natCast.mp <| by
      simpa [num] using Rat.mul_le_mul_of_nonneg_right range.2 (@Rat.natCast_nonneg share.den)
    have whole := congrArg (Nat.cast (R := Rat)) (Nat.sub_add_cancel le)
    refine ⟨by have := share.den_pos; simp only; omega, ?_⟩
    simp only [Rat.natCast_add, Rat.natCast_mul] at whole ⊢; grind

theorem Valid.le_ceiling (hG : G.Valid) (table : Table) (t : Nat) :
    G.multiplier table t ≤ (G.place t).ceiling table := by
  obtain ⟨pos, exact⟩ := hG.place_sound table t
  generalize G.place t = place at *
  refine Rat.le_of_mul_le_mul_right ?_ (Rat.natCast_pos.mpr pos)
  rw [exact]; norm_cast
  unfold Place.ceiling; split
  · simp [Place.weighted, *]
  · have := Nat.lt_div_mul_add (a := place.weighted table + (place.left + place.right - 1)) pos
    omega

/-- A multiplier is at most another at any greater length, if the other's table never falls and is
nowhere smaller. -/
theorem Valid.multiplier_le (hG : G.Valid) (le : s ≤ t)
    (above : ∀ i ≤ G.size, table.getD i 0 ≤ other.getD i 0)
    (rises : ∀ i j, i ≤ j → j ≤ G.size → other.getD i 0 ≤ other.getD j 0) :
    G.multiplier table s ≤ G.multiplier other t := by
  replace le : G.clamp s ≤ G.clamp t := by have := @Rat.natCast_nonneg G.last; grind [clamp]
  obtain ⟨i, hi, s₁, s₂, found⟩ := hG.exists_piece s
  obtain ⟨j, hj, t₁, t₂, found'⟩ := hG.exists_piece t
  rw [multiplier, multiplier, ← found, ← found']
  clear found found'
  have ordered := hG.le_of_point_lt hi (j := j) (by grind)
  have along {k a b} (hk : k < G.size) (h : a ≤ b) : G.line other k a ≤ G.line other k b := by
    have := Rat.natCast_le_natCast.mpr (rises k (k + 1) (by omega) hk)
    have := Rat.mul_le_mul_of_nonneg_left (hG.share_mono hk h) ((Rat.le_iff_sub_nonneg _ _).mp this)
    simp only [line]; grind
  refine Rat.le_trans (b := G.line other i (G.clamp s)) ?_ ?_
  · have range := hG.share_mem hi s₁ (Rat.le_of_lt s₂)
    have := Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr (above i (by omega)))
      ((Rat.le_iff_sub_nonneg _ _).mp range.2)
    have := Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr (above (i + 1) hi)) range.1
    simp only [line]; grind
  obtain rfl | lt := Nat.eq_or_lt_of_le ordered
  · exact along hi le
  refine Rat.le_trans (along hi (Rat.le_of_lt s₂)) (Rat.le_trans ?_ (along hj t₁))
  have := Rat.natCast_le_natCast.mpr (rises (i + 1) j lt (by omega))
  simp only [line, share_left, hG.share_right hi]; grind

end Grid

/-- The table of the sum of these multipliers. -/
def Table.sum : List Table → Table
  | [] => #[]
  | first :: rest => rest.foldl add first
where
  add (a b : Table) : Table := Array.ofFn (n := max a.size b.size) fun i => a.getD i 0 + b.getD i 0

theorem Grid.multiplier_sum {G : Grid} (tables : List Table) (t : Rat) :
    G.multiplier (Table.sum tables) t = (tables.map (G.multiplier · t)).sum := by
  have add (a b) : G.multiplier (Table.sum.add a b) t = G.multiplier a t + G.multiplier b t := by
    have entry (i) : (Table.sum.add a b).getD i 0 = a.getD i 0 + b.getD i 0 := by
      simp only [Table.sum.add, Array.getD_eq_getD_getElem?, Array.getElem?_ofFn]; grind
    simp only [multiplier, line, entry, Rat.natCast_add]; grind
  match tables with
  | [] => simp [Table.sum, multiplier, line, Rat.add_zero]
  | first :: rest =>
    induction rest generalizing first with
    | nil => simp [Table.sum, Rat.add_zero]
    | cons next rest ih => simpa [Table.sum, add, Rat.add_assoc] using ih (Table.sum.add first next)

end Cactoll.Lagrangian
