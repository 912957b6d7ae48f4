import Cactoll.Spec
import Cactoll.Basics.Sums

/-! # Walks, their totals, potentials and closed sets -/

namespace Cactoll

section total
variable {w w' : Nat → Rat} {walk other : List Nat}

@[simp] theorem total_nil : total w [] = 0 := rfl

@[simp] theorem total_cons {e : Nat} : total w (e :: walk) = w e + total w walk := rfl

@[simp] theorem total_append : total w (walk ++ other) = total w walk + total w other := sum_append

@[simp] theorem total_reverse : total w walk.reverse = total w walk := sum_perm walk.reverse_perm

theorem total_add : total (fun e => w e + w' e) walk = total w walk + total w' walk := sum_add

theorem total_mul (c : Rat) : total (fun e => w e * c) walk = total w walk * c := sum_mul c

end total

namespace Instance

variable {I : Instance} {a b c e : Nat} {walk other : List Nat} {w w' : Nat → Rat}

/-- No edge is one-way. -/
def Undirected (I : Instance) : Prop := ∀ edge ∈ I.edges, edge.oneWay = false

instance : Decidable I.Undirected := by unfold Undirected; infer_instance

instance : Decidable I.Valid := by unfold Valid; infer_instance

instance : Decidable (I.Leads e a b) := by unfold Leads; infer_instance

theorem Leads.lt (h : I.Leads e a b) : e < I.edges.size := by
  obtain ⟨_, h, _⟩ := h
  exact (Array.getElem?_eq_some_iff.mp h).1

theorem Leads.symm (hI : I.Undirected) (h : I.Leads e a b) : I.Leads e b a := by
  obtain ⟨edge, he, h⟩ := h
  have := hI edge (Array.mem_of_getElem? he)
  exact ⟨edge, he, by grind⟩

/-- Whether `test e a b` holds wherever an edge `e` may be taken from `a` to `b`. -/
@[inline] def allArcs (I : Instance) (test : Nat → Nat → Nat → Bool) : Bool :=
  Nat.all I.edges.size fun e _ =>
    let edge := I.edges[e]
    test e edge.u edge.v && (edge.oneWay || test e edge.v edge.u)

theorem allArcs_sound {test : Nat → Nat → Nat → Bool} (h : I.allArcs test = true)
    (leads : I.Leads e a b) : test e a b = true := by
  obtain ⟨edge, he, ends⟩ := leads
  obtain ⟨lt, rfl⟩ := Array.getElem?_eq_some_iff.mp he
  simp only [allArcs, Nat.all_eq_finRange_all, List.all_eq_true] at h
  have := h ⟨e, lt⟩ (List.mem_finRange _)
  grind

theorem walk_append : I.Walk a (walk ++ other) c ↔ ∃ b, I.Walk a walk b ∧ I.Walk b other c := by
  induction walk generalizing a with
  | nil => simp [Walk]
  | cons e rest ih => simp only [List.cons_append, Walk, ih]; grind

theorem Leads.toWalk (h : I.Leads e a b) : I.Walk a [e] b := ⟨b, h, rfl⟩

theorem Walk.append (h : I.Walk a walk b) (h' : I.Walk b other c) : I.Walk a (walk ++ other) c :=
  walk_append.mpr ⟨b, h, h'⟩

theorem Walk.reverse (hI : I.Undirected) (h : I.Walk a walk b) : I.Walk b walk.reverse a := by
  induction walk generalizing a with
  | nil => exact Eq.symm h
  | cons e rest ih =>
    obtain ⟨_, leads, h⟩ := h
    rw [List.reverse_cons]
    exact (ih h).append (leads.symm hI).toWalk

theorem Walk.lt (h : I.Walk a walk b) : ∀ e ∈ walk, e < I.edges.size := by
  induction walk generalizing a with
  | nil => simp
  | cons e rest ih =>
    obtain ⟨_, leads, h⟩ := h
    simpa using ⟨leads.lt, ih h⟩

theorem Walk.total_le (h : I.Walk a walk b) (le : ∀ e < I.edges.size, w e ≤ w' e) :
    total w walk ≤ total w' walk :=
  sum_le_sum fun e he => le e (h.lt e he)

theorem Walk.total_eq (h : I.Walk a walk b) (eq : ∀ e < I.edges.size, w e = w' e) :
    total w walk = total w' walk :=
  sum_congr fun e he => eq e (h.lt e he)

theorem Walk.total_nonneg (h : I.Walk a walk b) (le : ∀ e < I.edges.size, 0 ≤ w e) :
    0 ≤ total w walk :=
  sum_nonneg fun e he => le e (h.lt e he)

/-- If no edge raises a potential by more than its weight, then no walk does. -/
theorem Walk.potential_le {φ : Nat → Rat} (h : I.Walk a walk b)
    (feasible : ∀ e x y, I.Leads e x y → φ y ≤ φ x + w e) : φ b ≤ φ a + total w walk := by
  induction walk generalizing a with
  | nil => cases h; simp [Rat.add_zero]
  | cons e rest ih =>
    obtain ⟨_, leads, h⟩ := h
    have := feasible _ _ _ leads
    have := ih h
    rw [total_cons]; grind

/-- If the only ways out of a set lead into `gate`, a walk that leaves the set passes `gate`. -/
theorem Walk.passes {inside gate : Nat → Prop} (h : I.Walk a walk b) (start : inside a)
    (finish : ¬ inside b) (closed : ∀ e x y, I.Leads e x y → inside x → inside y ∨ gate y) :
    ∃ x first rest, gate x ∧ walk = first ++ rest ∧ I.Walk a first x ∧ I.Walk x rest b := by
  induction walk generalizing a with
  | nil => cases h; contradiction
  | cons e rest ih =>
    obtain ⟨y, leads, h⟩ := h
    rcases closed _ _ _ leads start with hy | hy
    · obtain ⟨x, first, rest, hx, rfl, h₁, h₂⟩ := ih h hy
      exact ⟨x, e :: first, rest, hx, rfl, ⟨y, leads, h₁⟩, h₂⟩
    · exact ⟨y, [e], rest, hy, rfl, leads.toWalk, h⟩

/-- Any set of walks has a lightest, if no weight is negative: on a common denominator their
totals are natural numbers. -/
theorem exists_lightest {P : List Nat → Prop} (nonneg : ∀ e < I.edges.size, 0 ≤ w e)
    (walks : ∀ walk, P walk → I.Walk a walk b) (h : P walk) :
    ∃ best, P best ∧ ∀ other, P other → total w best ≤ total w other := by
  let scale := commonDenominator ((List.range I.edges.size).map w)
  let size (walk : List Nat) := (walk.map fun e => scaled scale (w e)).sum
  have cast {walk} (h : P walk) : (size walk : Rat) = total w walk * scale := by
    rw [natCast_sum, ← total_mul]
    exact (walks _ h).total_eq fun e he => cast_scaled (nonneg e he)
      (den_dvd_commonDenominator (List.mem_map_of_mem (List.mem_range.mpr he)))
  induction hn : size walk using Nat.strongRecOn generalizing walk with
  | _ n ih =>
    by_cases lighter : ∃ other, P other ∧ size other < size walk
    · obtain ⟨other, h', lt⟩ := lighter
      exact ih _ (hn ▸ lt) h' rfl
    · refine ⟨walk, h, fun other h' => ?_⟩
      have le := Rat.natCast_le_natCast.mpr (Nat.le_of_not_lt fun lt => lighter ⟨other, h', lt⟩)
      rw [cast h, cast h'] at le
      exact Rat.le_of_mul_le_mul_right le (Rat.natCast_pos.mpr (commonDenominator_pos _))

variable {p : Prices} {step : Option Rat}

theorem fixedCost_eq (h : e < I.edges.size) : I.fixedCost e = I.edges[e].fixedCost := by
  simp [fixedCost, h]

theorem Valid.fixedCost_nonneg (hI : I.Valid) (e : Nat) : 0 ≤ I.fixedCost e := by
  unfold fixedCost; split
  · exact (hI.1 _ (Array.mem_of_getElem? ‹_›)).1
  · exact Rat.le_refl

theorem Allowed.nonneg (hp : I.Allowed step p) (hI : I.Valid) (e : Nat) (h : e < I.edges.size) :
    0 ≤ p e :=
  Rat.le_trans (hI.1 _ (Array.getElem_mem h)).2.1 (hp e _ (Array.getElem?_eq_getElem h)).1

theorem Allowed.cost_nonneg (hp : I.Allowed step p) (hI : I.Valid) (e : Nat)
    (h : e < I.edges.size) : 0 ≤ p e + I.fixedCost e :=
  Rat.add_nonneg (hp.nonneg hI e h) (hI.fixedCost_nonneg e)

/-- A bound on all prices is one on the multiples of any step. -/
theorem Allowed.forget (hp : I.Allowed step p) : I.Allowed none p :=
  fun e edge h => ⟨(hp e edge h).1, (hp e edge h).2.1, nofun⟩

theorem cost_eq : I.cost p walk = total p walk + total I.fixedCost walk := total_add

@[simp] theorem cost_append : I.cost p (walk ++ other) = I.cost p walk + I.cost p other :=
  total_append

theorem Walk.exists_cheapest (h : I.Walk a walk b) (hI : I.Valid) (hp : I.Allowed step p) :
    ∃ best, I.Cheapest p a best b :=
  exists_lightest (P := (I.Walk a · b)) (hp.cost_nonneg hI) (fun _ h => h) h

end Instance

end Cactoll
