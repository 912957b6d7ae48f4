import Cactoll.Basics.Walks

/-! # Sums, minima and tables of whole numbers, and what they are as rationals -/

namespace Cactoll.BranchAndBound

variable {α : Type} {f : α → Int} {items : List α} {w : Nat → Rat} {part walk : List Nat}

theorem total_sublist (h : part.Sublist walk) (nonneg : ∀ e ∈ walk, 0 ≤ w e) :
    total w part ≤ total w walk := by
  induction h <;> grind [total_cons]

theorem total_subset (distinct : part.Nodup) (h : part ⊆ walk) (nonneg : ∀ e, 0 ≤ w e) :
    total w part ≤ total w walk := by
  induction part generalizing walk with
  | nil => exact sum_nonneg fun e _ => nonneg e
  | cons e rest ih =>
    have split : total w walk = w e + total w (walk.erase e) :=
      sum_perm (List.perm_cons_erase (h (.head _)))
    have := ih (walk := walk.erase e) (by grind) (by grind)
    rw [total_cons]; grind

/-- One entry of a sum is strictly smaller, and none is larger. -/
theorem total_lt {w' : Nat → Rat} {e : Nat} (le : ∀ e ∈ walk, w e ≤ w' e) (mem : e ∈ walk)
    (lt : w e < w' e) : total w walk < total w' walk := by
  have := total_sublist (w := fun e => w' e - w e) (List.singleton_sublist.mpr mem) (by grind)
  have : total w' walk = total w walk + total (fun e => w' e - w e) walk := by
    rw [← total_add]; exact sum_congr (by grind)
  grind [total_cons, total_nil]

theorem sum_single (n j : Nat) (x : Nat → Rat) :
    ((List.range n).map fun i => if j = i then x i else 0).sum = if j < n then x j else 0 := by
  induction n with
  | zero => rfl
  | succ n ih => rw [List.range_succ, sum_append, ih]; simp; grind

theorem cast_max (a b : Int) : ((max a b : Int) : Rat) = max (a : Rat) b := by
  simp only [Int.max_def, Rat.max_def, Rat.intCast_le_intCast]; split <;> rfl

theorem cast_min (a b : Int) : ((min a b : Int) : Rat) = min (a : Rat) b := by
  simp only [Int.min_def, Rat.min_def, Rat.intCast_le_intCast]; split <;> rfl

/-- The sum of `f` over a list. -/
@[inline] def sumOf (f : α → Int) (items : List α) : Int :=
  items.foldl (fun sum item => sum + f item) 0

theorem cast_sumOf : (sumOf f items : Rat) = (items.map fun item => (f item : Rat)).sum := by
  have (start : Int) : (items.foldl (fun sum item => sum + f item) start : Int) =
      start + (items.map fun item => (f item : Rat)).sum := by
    induction items generalizing start <;> simp [*, Rat.add_zero, Rat.add_assoc]
  simpa [sumOf, Rat.zero_add] using this 0

/-- The sum of `f i` over `i < n`. -/
@[inline] def sumBelow (n : Nat) (f : Nat → Int) : Int :=
  n.fold (fun i _ sum => sum + f i) 0

theorem cast_sumBelow {n f} :
    (sumBelow n f : Rat) = ((List.range n).map fun i => (f i : Rat)).sum := by
  induction n <;> simp_all [sumBelow, List.range_succ, Rat.add_zero]

/-- Whether `test i` holds for some `i < n`. -/
@[inline] def anyBelow (n : Nat) (test : Nat → Bool) : Bool :=
  n.any fun i _ => test i

@[simp] theorem anyBelow_iff {n test} : anyBelow n test ↔ ∃ i < n, test i := by
  simp only [anyBelow, Nat.any_eq_finRange_any, List.any_eq_true]
  exact ⟨fun ⟨i, _, h⟩ => ⟨i, i.2, h⟩, fun ⟨i, lt, h⟩ => ⟨⟨i, lt⟩, List.mem_finRange _, h⟩⟩

/-- The least value of `f` on a list, or 0 if the list is empty. -/
@[inline] def minOf (f : α → Int) : List α → Int
  | [] => 0
  | first :: rest => rest.foldl (fun least item => min least (f item)) (f first)

private theorem minOf_eq (h : items ≠ []) : (items.map f).min? = some (minOf f items) := by
  cases items with
  | nil => contradiction
  | cons => simp only [minOf, List.map_cons, List.min?_cons', List.foldl_map]

theorem minOf_le {item : α} (h : item ∈ items) : minOf f items ≤ f item :=
  (List.min?_eq_some_iff.mp (minOf_eq (List.ne_nil_of_mem h))).2 _ (List.mem_map_of_mem h)

theorem minOf_mem (f : α → Int) (h : items ≠ []) : ∃ item ∈ items, f item = minOf f items :=
  List.mem_map.mp (List.min?_mem (minOf_eq h))

theorem exists_mem_zipIdx {item : α} (h : item ∈ items) : ∃ i, (item, i) ∈ items.zipIdx :=
  (List.getElem?_of_mem h).imp fun _ => List.mk_mem_zipIdx_iff_getElem?.mpr

theorem getD_modify (table : Array α) (i j : Nat) (g : α → α) (d : α) :
    (table.modify i g).getD j d =
      if i = j ∧ j < table.size then g (table.getD j d) else table.getD j d := by
  simp only [Array.getD_eq_getD_getElem?]; grind

theorem getD_replicate (n i : Nat) (d : α) : (Array.replicate n d).getD i d = d := by
  simp only [Array.getD_eq_getD_getElem?]; grind

/-- The sum of `table[i] * x i`. -/
def dot (table : Array Int) (x : Nat → Rat) : Rat :=
  ((List.range table.size).map fun i => table.getD i 0 * x i).sum

@[simp] theorem dot_zeros {n x} : dot (Array.replicate n 0) x = 0 :=
  (sum_congr fun i _ => by rw [getD_replicate]; exact Rat.zero_mul _).trans sum_zero

/-- Adds `amount` at each of these places in a table. -/
def addAlong (amount : Int) (places : List Nat) (table : Array Int) : Array Int :=
  if amount = 0 then table else places.foldl (fun table i => table.modify i (· + amount)) table

@[simp] theorem size_addAlong {amount places table} :
    (addAlong amount places table).size = table.size := by
  unfold addAlong; split
  · rfl
  · induction places generalizing table <;> simp [*]

theorem dot_addAlong {amount places table} {x : Nat → Rat} (inside : ∀ i ∈ places, i < table.size) :
    dot (addAlong amount places table) x = dot table x + amount * total x places := by
  unfold addAlong; split
  · simp [*, Rat.add_zero]
  induction places generalizing table with
  | nil => simp [Rat.add_zero]
  | cons j rest ih =>
    have step : dot (table.modify j (· + amount)) x = dot table x + amount * x j := by
      have := sum_single table.size j fun i => amount * x i
      rw [if_pos (inside j (.head _))] at this
      rw [← this, dot, dot, ← sum_add, Array.size_modify]
      refine sum_congr fun i hi => ?_
      rw [getD_modify]
      generalize table.getD i 0 = old
      by_cases same : j = i <;> simp [same, List.mem_range.mp hi] <;> grind
    rw [List.foldl_cons, ih (by grind), step, total_cons]; grind

end Cactoll.BranchAndBound
