import Cactoll.Basics.Require
import Cactoll.Basics.Walks
import Cactoll.Hints.Search

/-!
# Checked shortest distances

Dijkstra's algorithm is not proved. Its distances are checked to be a feasible potential, so that no
walk is shorter, and to be reached along its tree.
-/

namespace Cactoll.Instance

/-- `d` is the least total `weight` of a walk from `a` to `b` on `usable` edges, or `none` if there
is no such walk. -/
structure IsDistance (I : Instance) (usable : Nat → Bool) (weight : Nat → Rat) (a b : Nat)
    (d : Option Nat) : Prop where
  least : ∀ walk, I.Walk a walk b → (∀ e ∈ walk, usable e) →
    ∃ x : Nat, d = some x ∧ x ≤ total weight walk
  attained : ∀ x : Nat, d = some x →
    ∃ walk, I.Walk a walk b ∧ (∀ e ∈ walk, usable e) ∧ total weight walk = x

/-- A value for each edge, computed once. -/
@[inline] def table {α : Type} (I : Instance) (value : Nat → α) : Array α :=
  Array.ofFn (n := I.edges.size) (value ·)

theorem table_getD {α : Type} {I : Instance} {value : Nat → α} {e : Nat} {default : α}
    (h : e < I.edges.size) : (I.table value).getD e default = value e := by
  simp [table, h]

variable (I : Instance) (usable : Nat → Bool) (weight : Nat → Nat) (source : Nat)

/-- No usable edge leads to a vertex by a shorter way than `distance` says. -/
@[specialize] private def feasible (distance : Array (Option Nat)) : Bool :=
  I.allArcs fun e a b =>
    (distance.getD a none).all fun x => !usable e || (distance.getD b none).any (· ≤ x + weight e)

/-- Each vertex but the source has its distance by an edge from a vertex of smaller depth. -/
@[specialize] private def grounded (tree : Hints.Tree) : Bool :=
  Nat.all tree.distance.size fun b _ =>
    (tree.distance.getD b none).all fun y =>
      let (e, a) := tree.arrival.getD b (0, 0)
      b == source || (I.Leads e a b && usable e && tree.depth.getD a 0 < tree.depth.getD b 0 &&
        (tree.distance.getD a none).any (· + weight e == y))

/-- The distance from `source` to each vertex. `exits` should be `Hints.adjacency I`. -/
@[specialize] def distances (exits : Hints.Adjacency) : Except String (Array (Option Nat)) := do
  let tree := Hints.dijkstra exits usable weight source
  require (tree.distance.getD source none = some 0 ∧ feasible I usable weight tree.distance ∧
    grounded I usable weight source tree) "a shortest-path search failed its check"
  return tree.distance

variable {I usable weight source}

private theorem feasible_sound {distance walk a b} {x : Nat} (h : feasible I usable weight distance)
    (hw : I.Walk a walk b) (hu : ∀ e ∈ walk, usable e) (ha : distance.getD a none = some x) :
    ∃ y : Nat, distance.getD b none = some y ∧ y ≤ x + total (weight ·) walk := by
  induction walk generalizing a x with
  | nil => cases hw; exact ⟨x, ha, by simp [Rat.add_zero]⟩
  | cons e rest ih =>
    obtain ⟨c, leads, hw⟩ := hw
    have step := allArcs_sound h leads
    simp only [ha, hu e (by simp), Option.all_some, Bool.not_true, Bool.false_or,
      Option.any_eq_true, decide_eq_true_eq] at step
    obtain ⟨z, hz, le⟩ := step
    obtain ⟨y, hy, le'⟩ := ih hw (fun e he => hu e (by simp [he])) hz
    have := Rat.natCast_le_natCast.mpr le
    rw [Rat.natCast_add] at this
    exact ⟨y, hy, by rw [total_cons]; grind⟩

private theorem grounded_sound {tree : Hints.Tree} {b y : Nat}
    (h : grounded I usable weight source tree) (start : tree.distance.getD source none = some 0)
    (hb : tree.distance.getD b none = some y) :
    ∃ walk, I.Walk source walk b ∧ (∀ e ∈ walk, usable e) ∧ total (weight ·) walk = y := by
  induction hn : tree.depth.getD b 0 using Nat.strongRecOn generalizing b y with
  | _ n ih =>
    have lt : b < tree.distance.size := by grind
    simp only [grounded, Nat.all_eq_finRange_all, List.all_eq_true] at h
    have step := h ⟨b, lt⟩ (List.mem_finRange _)
    simp only [hb, Option.all_some, Bool.or_eq_true, Bool.and_eq_true, beq_iff_eq,
      decide_eq_true_eq, Option.any_eq_true] at step
    rcases step with rfl | ⟨⟨⟨leads, ok⟩, deeper⟩, x, hx, rfl⟩
    · obtain rfl : 0 = y := by simpa using start.symm.trans hb
      exact ⟨[], rfl, nofun, rfl⟩
    · obtain ⟨walk, hw, hu, ht⟩ := ih _ (hn ▸ deeper) hx rfl
      exact ⟨_, hw.append leads.toWalk, by grind, by simp [ht, Rat.add_zero]⟩

theorem distances_sound {exits distance} (h : I.distances usable weight source exits = .ok distance)
    (b : Nat) : I.IsDistance usable (weight ·) source b (distance.getD b none) := by
  simp only [distances, bind_ok, require_ok, pure_ok, exists_unit] at h
  obtain ⟨⟨start, lower, upper⟩, rfl⟩ := h
  exact ⟨fun walk hw hu => by simpa [Rat.zero_add] using feasible_sound lower hw hu start,
    fun x hx => grounded_sound upper start hx⟩

end Cactoll.Instance
