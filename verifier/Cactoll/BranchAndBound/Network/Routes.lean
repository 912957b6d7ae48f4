import Cactoll.BranchAndBound.Arithmetic

/-!
# One consistent choice among tied walks

Walks are compared by their cost, then by their fixed cost, and then by how often they take each
edge in turn. A least walk in this order is a *route*. It is a cheapest walk that pays the seller
most, every stretch of it is a route, and all routes with the same ends take the same edges.
-/

namespace Cactoll.BranchAndBound

/-- The lexicographic order on walks, by their totals under a list of weights. -/
def NoHeavier : List (Nat → Rat) → List Nat → List Nat → Prop
  | [], _, _ => True
  | w :: ws, x, y => total w x < total w y ∨ (total w x = total w y ∧ NoHeavier ws x y)

namespace NoHeavier

variable {ws : List (Nat → Rat)} {x y z x' y' : List Nat}

theorem or (ws x y) : NoHeavier ws x y ∨ NoHeavier ws y x := by
  induction ws <;> grind [NoHeavier]

theorem trans (h : NoHeavier ws x y) (h' : NoHeavier ws y z) : NoHeavier ws x z := by
  induction ws <;> grind [NoHeavier]

theorem of_le (h : ∀ w ∈ ws, total w x ≤ total w y) : NoHeavier ws x y := by
  induction ws <;> grind [NoHeavier]

theorem antisymm (h : NoHeavier ws x y) (h' : NoHeavier ws y x) :
    ∀ w ∈ ws, total w x = total w y := by
  induction ws <;> grind [NoHeavier]

/-- The order depends only on the difference between two walks. -/
theorem shift (h : NoHeavier ws x y) (same : ∀ w, total w x - total w y = total w x' - total w y') :
    NoHeavier ws x' y' := by
  induction ws with
  | nil => trivial
  | cons w ws ih => have := same w; grind [NoHeavier]

theorem exists_least {α} (ws) (walk : α → List Nat) : ∀ {items : List α}, items ≠ [] →
    ∃ best ∈ items, ∀ other ∈ items, NoHeavier ws (walk best) (walk other)
  | [only], _ => ⟨only, by simp, by simpa using of_le fun _ _ => Rat.le_refl⟩
  | first :: second :: rest, _ => by
    obtain ⟨best, mem, least⟩ := exists_least ws walk (items := second :: rest) nofun
    rcases or ws (walk first) (walk best) with h | h
    · exact ⟨first, by simp, List.forall_mem_cons.mpr
        ⟨of_le fun _ _ => Rat.le_refl, fun other ho => h.trans (least other ho)⟩⟩
    · exact ⟨best, .tail _ mem, List.forall_mem_cons.mpr ⟨h, least⟩⟩

end NoHeavier

variable (I : Instance) (fixed p : Nat → Rat)

/-- The weight that counts how often a walk takes edge `e`. -/
def uses (e : Nat) : Nat → Rat := fun f => if f = e then 1 else 0

theorem total_uses (e : Nat) (walk : List Nat) : total (uses e) walk = walk.count e := by
  induction walk with
  | nil => rfl
  | cons f rest ih => by_cases h : f = e <;> simp [ih, uses, h] <;> grind

/-- The weights by which walks are compared, given the fixed costs and the prices `p`. -/
def tieBreak : List (Nat → Rat) :=
  (fun e => p e + fixed e) :: fixed :: (List.range I.edges.size).map uses

/-- No walk from `a` to `b` comes before this one. -/
structure IsRoute (a : Nat) (route : List Nat) (b : Nat) : Prop where
  walk : I.Walk a route b
  least : ∀ other, I.Walk a other b → NoHeavier (tieBreak I fixed p) route other

/-- Every walk from `a` to `b` contains one of these paths, perhaps with detours. -/
def Covers (a : Nat) (paths : List (List Nat)) (b : Nat) : Prop :=
  ∀ walk, I.Walk a walk b → ∃ path ∈ paths, path.Sublist walk

variable {I fixed p} {a b c d : Nat} {route other before after : List Nat}

namespace IsRoute

/-- Another walk costs more, or costs the same and pays the seller no more. -/
theorem best (h : IsRoute I fixed p a route b) (hw : I.Walk a other b) :
    total p route + total fixed route < total p other + total fixed other ∨
      (total p route + total fixed route = total p other + total fixed other ∧
        total fixed route ≤ total fixed other) := by
  have := h.least other hw
  simp only [tieBreak, NoHeavier, total_add] at this
  grind

theorem stretch (h : IsRoute I fixed p a (before ++ route ++ after) d)
    (h₁ : I.Walk a before b) (h₂ : I.Walk b route c) (h₃ : I.Walk c after d) :
    IsRoute I fixed p b route c :=
  ⟨h₂, fun other hw => (h.least _ ((h₁.append hw).append h₃)).shift fun w => by
    simp only [total_append]; grind⟩

theorem reverse (hI : I.Undirected) (h : IsRoute I fixed p a route b) :
    IsRoute I fixed p b route.reverse a :=
  ⟨h.walk.reverse hI, fun other hw => (h.least _ (hw.reverse hI)).shift (by simp)⟩

theorem same_edges (h : IsRoute I fixed p a route b) (h' : IsRoute I fixed p a other b) (e : Nat) :
    e ∈ route ↔ e ∈ other := by
  by_cases lt : e < I.edges.size
  · have := (h.least _ h'.walk).antisymm (h'.least _ h.walk) (uses e)
      (.tail _ (.tail _ (List.mem_map_of_mem (List.mem_range.mpr lt))))
    rw [total_uses, total_uses, Rat.natCast_inj] at this
    rw [← List.count_pos_iff, this, List.count_pos_iff]
  · exact iff_of_false (mt (h.walk.lt e) lt) (mt (h'.walk.lt e) lt)

end IsRoute

/-- Paths that cover all walks include a route. -/
theorem Covers.exists_route {α} {edges : α → List Nat} {paths : List α}
    (covers : Covers I a (paths.map edges) b) (nonempty : paths ≠ [])
    (walks : ∀ path ∈ paths, I.Walk a (edges path) b) (nonneg : ∀ e, 0 ≤ p e ∧ 0 ≤ fixed e) :
    ∃ path ∈ paths, IsRoute I fixed p a (edges path) b := by
  obtain ⟨best, mem, least⟩ := NoHeavier.exists_least (tieBreak I fixed p) edges nonempty
  refine ⟨best, mem, walks _ mem, fun other hw => ?_⟩
  obtain ⟨_, listed, inside⟩ := covers other hw
  obtain ⟨path, mem, rfl⟩ := List.mem_map.mp listed
  refine (least path mem).trans (.of_le fun w hw => total_sublist inside fun e _ => ?_)
  have := nonneg e
  simp only [tieBreak, List.mem_cons, List.mem_map] at hw
  rcases hw with rfl | rfl | ⟨_, _, rfl⟩ <;> grind [uses]

end Cactoll.BranchAndBound
