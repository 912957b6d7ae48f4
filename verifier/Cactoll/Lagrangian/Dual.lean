import Cactoll.Lagrangian.Constraints
import Cactoll.Lagrangian.Scale

/-!
# The Lagrangian dual

Subtract each multiplier from the revenue at its length, and add it back at its constraint. The
revenue is then a sum of one term for each length and one for each constraint, and each term is at
most its own maximum. That holds for any multipliers.
-/

namespace Cactoll.Lagrangian

open Instance

/-- A constraint with the multipliers of its three lengths. -/
structure Dualised where
  constraint : Constraint
  x : Table
  y : Table
  z : Table

/-- Part of a length's term: multipliers on it, and buyers who face it. -/
structure Entry where
  length : Length
  tables : List Table := []
  buyers : List Buyer := []

/-- Everything that the dual's value depends on, besides the constraints. -/
structure Setting (I : Instance) where
  naming : Naming I
  grid : Grid
  scale : Scale
  /-- What a multiplier of 1 is worth on that scale. -/
  unit : Nat
  /-- Whether to find the spans of distances. They can only lower the bound, and take searches. -/
  withSpans : Bool

namespace Setting

variable {I : Instance} (S : Setting I)

def entries (dualised : List Dualised) : List Entry :=
  I.buyers.map (fun b => { length := S.naming.distance b.source b.target, buyers := [b] }) ++
    dualised.flatMap fun ⟨c, x, y, z⟩ => [⟨c.x, [x], []⟩, ⟨c.y, [y], []⟩, ⟨c.z, [z], []⟩]

/-- The vertex from which a search gives this length's span, if one is wanted. -/
def origin : Length → Option Nat
  | .distance u _ => if S.withSpans then some u else none
  | _ => none

def span : Option Spans → Length → Option Span
  | some spans, .distance _ v => spans.to v
  | _, _ => some {}

/-- The sum of the lengths' subproblems. Those with one origin share their searches. -/
def kept (entries : List Entry) : Except String Rat :=
  let limits := S.scale.limits I
  let exits := Hints.adjacency I
  groupBy (S.origin ·.length) entries |> checkedSum fun (origin, entries) => do
    let spans ← origin.mapM (limits.spans I exits)
    groupBy (·.length) entries |> checkedSum fun (length, entries) =>
      subproblem S.grid S.unit (Table.sum (entries.flatMap (·.tables)))
        ((entries.flatMap (·.buyers)).map S.scale.row) (span spans length)

/-- The value of the dual function at these multipliers. -/
def dual (dualised : List Dualised) : Except String Rat := do
  let kept ← S.kept (S.entries dualised)
  let corners := S.grid.corners
  let collected : Nat :=
    (dualised.map fun d => corners.collected S.grid d.x d.y d.z d.constraint.form).sum
  return (kept + S.unit * collected) / (S.scale.count * S.scale.money)

variable {S} {p : Prices} {allocation : Allocation} {value : Length → Rat}

/-- What an entry's buyers pay, less its multipliers, when the lengths have these values. -/
private def net (S : Setting I) (p : Prices) (allocation : Allocation) (value : Length → Rat)
    (entry : Entry) : Rat :=
  (entry.buyers.map fun b => (S.scale.row b).count * (paid p (allocation b) * S.scale.money)).sum -
    S.unit * (entry.tables.map (S.grid.multiplier · (value entry.length))).sum

private theorem span_describes (hI : I.Valid) (hp : I.Allowed none p) (fits : S.scale.Fits I)
    {length exits spans}
    (h : (S.origin length).mapM ((S.scale.limits I).spans I exits) = .ok spans) :
    Span.Describes (S.naming.costs (S.scale.weight I p) length)
      (S.naming.costs (S.scale.fixedWeight I) length) (span spans length) := by
  unfold span; split
  next spans u v =>
    simp only [origin] at h
    split at h <;> simp at h
    exact Limits.spans_sound (fits.limits_contain hp) h v
  next =>
    exact Span.describes_default (Naming.costs_proper (Scale.weight_nonneg hI hp) _)
      (Naming.costs_proper (Scale.fixedWeight_nonneg hI) _)

private theorem kept_sound (hI : I.Valid) (hp : I.Allowed none p) (hG : S.grid.Valid)
    (fits : S.scale.Fits I) (envyFree : I.EnvyFree p allocation)
    (capped : ∀ length,
      (S.naming.costs (S.scale.weight I p) length).Capped S.grid.last (value length))
    {dualised r} (h : S.kept (S.entries dualised) = .ok r) :
    ((S.entries dualised).map (net S p allocation value)).sum ≤ r := by
  rw [sum_groupBy (fun entry : Entry => S.origin entry.length)]
  refine checkedSum_le h fun (origin, _) ofOrigin r h => ?_
  obtain ⟨spans, searched, terms⟩ := bind_ok.mp h
  rw [sum_groupBy Entry.length]
  refine checkedSum_le terms fun (length, own) ofLength r solved => ?_
  have facts {entry} (h : entry ∈ own) :
      entry ∈ S.entries dualised ∧ entry.length = length ∧ S.origin length = origin := by
    have inner := mem_groupBy ofLength h
    have outer := mem_groupBy ofOrigin inner.1
    grind
  obtain ⟨_, first⟩ := exists_mem_of_group ofLength
  refine Rat.le_trans ?_ (subproblem_sound
    (paid := fun b => paid p (allocation b) * S.scale.money) hG
    (Naming.costs_proper (Scale.weight_nonneg hI hp) length) (capped length)
    (span_describes hI hp fits ((facts first).2.2 ▸ searched)) (fun b hb => ?_) solved)
  · rw [Grid.multiplier_sum, sum_flatMap, sum_flatMap, ← mul_sum, ← sum_sub]
    exact sum_le_sum fun entry h => by rw [net, (facts h).2.1]; exact Rat.le_refl
  · obtain ⟨entry, he, hb⟩ := List.mem_flatMap.mp hb
    obtain ⟨mem, rfl⟩ : b ∈ I.buyers ∧ length = S.naming.distance b.source b.target := by
      have := facts he
      simp only [entries, List.mem_append, List.mem_map, List.mem_flatMap] at this
      grind
    simpa using fits.pays mem (envyFree b mem)

/-- Weak duality. -/
theorem dual_sound (hI : I.Valid) (hG : S.grid.Valid) (fits : S.scale.Fits I) {dualised B}
    (valid : ∀ d ∈ dualised, ∀ w, (∀ e, 0 ≤ w e) → d.constraint.Holds S.naming w)
    (h : S.dual dualised = .ok B) : I.Bound none B := by
  intro p allocation hp envyFree
  have nonneg := Scale.weight_nonneg (s := S.scale) hI hp
  have proper := Naming.costs_proper (N := S.naming) nonneg
  obtain ⟨value, capped⟩ :=
    Classical.axiomOfChoice fun length => (proper length).exists_capped S.grid.last
  have range (length) := (capped length).mem (proper length) Rat.natCast_nonneg
  simp only [dual, bind_ok, pure_ok] at h
  obtain ⟨kept, hkept, rfl⟩ := h
  let multipliers (d : Dualised) := S.grid.multiplier d.x (value d.constraint.x) +
    S.grid.multiplier d.y (value d.constraint.y) + S.grid.multiplier d.z (value d.constraint.z)
  have split : ((S.entries dualised).map (net S p allocation value)).sum =
      I.revenue p allocation * (S.scale.count * S.scale.money) +
        -S.unit * (dualised.map multipliers).sum := by
    rw [entries, sum_append, sum_flatMap, List.map_map, revenue, ← sum_mul, ← mul_sum]
    congr 1 <;> refine sum_congr fun x h => ?_
    · simp [net, Scale.row, fits.count x h]; grind
    · simp [net, multipliers]; grind
  have lengths := kept_sound hI hp hG fits envyFree capped hkept
  have constraints := Rat.mul_le_mul_of_nonneg_left (c := S.unit) (sum_le_sum (f := multipliers)
    fun d h => collected_sound hG (range _) (range _)
      ((valid d h _ nonneg).holds (capped _) (capped _) (capped _) (range _).1 (range _).1))
    Rat.natCast_nonneg
  have pos := Rat.mul_pos (Rat.natCast_pos.mpr fits.count_pos) (Rat.natCast_pos.mpr fits.money_pos)
  refine Rat.le_of_mul_le_mul_right ?_ pos
  rw [Rat.div_mul_cancel (Rat.ne_of_gt pos), natCast_sum]
  grind

end Setting

end Cactoll.Lagrangian
