import Cactoll.BranchAndBound.Reduction.Sale
import Cactoll.Hints.Labels

/-!
# The undominated paths from one source

A *label* is a list of tolls and a fixed cost. It *dominates* a walk that takes all those tolls and
has no smaller fixed cost. The search for labels is not proved. They are checked like a potential:
whenever a label is extended by an edge, a label at the next vertex dominates the result.
-/

namespace Cactoll.BranchAndBound

open Hints (Label insertToll)

variable (I : Instance) (m : Model)

/-- The labels at each vertex dominate every walk to it from `source`. -/
def dominateAll (source : Nat) (labels : Array (List Label)) : Bool :=
  (labels.getD source []).any (fun start => start.edges.isEmpty && start.fixed ≤ 0) &&
  I.allArcs fun e a b => (labels.getD a []).all fun label =>
    let fixed := label.fixed + m.fixedCosts.getD e 0
    let tolls := if isToll I e then insertToll e label.edges else label.edges
    (labels.getD b []).any fun next => next.fixed ≤ fixed && next.edges.isSublist tolls

/-- The label's walk leads from `source` to `target`, with these tolls and this fixed cost. -/
def attained (source target : Nat) (label : Label) : Bool :=
  let walk := label.backwards.reverse
  isWalk I source walk target && m.fixedAlong walk = label.fixed &&
    (walk.filter (isToll I)).isPerm label.edges

variable {I m} {price : Nat → Rat} {source target : Nat} {walk : List Nat}
variable {labels : Array (List Label)} {label : Label}

private theorem total_insertToll (e : Nat) (tolls : List Nat) :
    total price (insertToll e tolls) = price e + total price tolls := by
  fun_induction insertToll e tolls <;> grind [total_cons]

private theorem dominateAll_sound (tariff : m.Tariff I price) (h : dominateAll I m source labels)
    (hw : I.Walk source walk target) : ∃ label ∈ labels.getD target [],
      label.fixed ≤ total m.fixedCost walk ∧ total price label.edges ≤ total price walk := by
  obtain ⟨start, arcs⟩ := Bool.and_eq_true_iff.mp h
  obtain ⟨backwards, rfl⟩ : ∃ backwards : List Nat, backwards.reverse = walk :=
    ⟨_, walk.reverse_reverse⟩
  induction backwards generalizing target with
  | nil =>
    obtain ⟨label, mem, ok⟩ := List.any_eq_true.mp start
    simp only [Bool.and_eq_true, List.isEmpty_iff, decide_eq_true_eq] at ok
    exact ⟨label, (show source = target from hw) ▸ mem, Rat.intCast_nonpos.mpr ok.2, by simp [ok.1]⟩
  | cons e before ih =>
    rw [List.reverse_cons] at hw ⊢
    obtain ⟨a, sofar, _, leads, rfl⟩ := Instance.walk_append.mp hw
    obtain ⟨label, mem, fixed, prices⟩ := ih sofar
    obtain ⟨next, mem, ok⟩ :=
      List.any_eq_true.mp (List.all_eq_true.mp (Instance.allArcs_sound arcs leads) label mem)
    simp only [Bool.and_eq_true, decide_eq_true_eq, List.isSublist_iff_sublist,
      ← Rat.intCast_le_intCast, Rat.intCast_add] at ok
    have tolls := total_sublist ok.2 fun e _ => tariff.nonneg e
    have nonneg := tariff.nonneg e
    simp only [total_append, total_cons, total_nil, Rat.add_zero]
    refine ⟨next, mem, Rat.le_trans ok.1 (Rat.add_le_add_right.mpr fixed), ?_⟩
    clear ih ok h start arcs
    split at tolls <;> grind [total_insertToll]

private theorem attained_sound (tariff : m.Tariff I price) (h : attained I m source target label) :
    ∃ walk, I.Walk source walk target ∧ m.walkCost price walk = label.cost price := by
  simp only [attained, Bool.and_eq_true, decide_eq_true_eq, List.isPerm_iff] at h
  generalize label.backwards.reverse = walk at h
  obtain ⟨⟨leads, fixed⟩, tolls⟩ := h
  have onlyTolls (walk : List Nat) : total price walk = total price (walk.filter (isToll I)) := by
    induction walk with
    | nil => rfl
    | cons e _ ih => cases toll : isToll I e <;> simp [toll, ih, tariff.free e, Rat.zero_add]
  refine ⟨walk, isWalk_sound leads, ?_⟩
  rw [Model.walkCost, ← m.cast_fixedAlong, fixed, onlyTolls, Rat.add_comm]
  exact congrArg _ (sum_perm tolls)

/-- A cheapest walk costs no more than any label, and some label costs and pays what it does. -/
theorem labels_sound (tariff : m.Tariff I price) (dominate : dominateAll I m source labels)
    (real : ∀ label ∈ labels.getD target [], attained I m source target label)
    (cheapest : m.Cheapest I price source walk target) :
    (∀ label ∈ labels.getD target [], m.walkCost price walk ≤ label.cost price) ∧
    ∃ label ∈ labels.getD target [],
      label.cost price = m.walkCost price walk ∧ total price label.edges = total price walk := by
  have least label (mem : label ∈ labels.getD target []) :
      m.walkCost price walk ≤ label.cost price :=
    (attained_sound tariff (real label mem)).elim fun _ ⟨hw, eq⟩ => eq ▸ cheapest.least _ hw
  obtain ⟨label, mem, fixed, prices⟩ := dominateAll_sound tariff dominate cheapest.leads
  have := least label mem
  refine ⟨least, label, mem, ?_⟩
  clear least real mem; grind [Model.walkCost, Path.cost]

end Cactoll.BranchAndBound
