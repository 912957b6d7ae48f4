/-!
# Checks that say why they fail

A check returns `Except String α`: a value, or the reason for refusing. The `simp` lemmas here turn
"this check succeeded" into the facts that it tested.
-/

namespace Cactoll

/-- Refuses with `reason` unless `condition` holds. The reason is only computed then. -/
@[macro_inline] def require (condition : Prop) [Decidable condition] (reason : String) :
    Except String Unit :=
  if condition then .ok () else .error reason

variable {ε α β : Type}

@[simp] theorem require_ok {condition : Prop} [Decidable condition] {reason : String} {u : Unit} :
    require condition reason = .ok u ↔ condition := by
  unfold require; split <;> simp [*]

@[simp] theorem bind_ok {x : Except ε α} {f : α → Except ε β} {b : β} :
    x >>= f = .ok b ↔ ∃ a, x = .ok a ∧ f a = .ok b := by
  cases x <;> simp [bind, Except.bind]

@[simp] theorem map_ok {x : Except ε α} {f : α → β} {b : β} :
    f <$> x = .ok b ↔ ∃ a, x = .ok a ∧ f a = b := by
  cases x <;> simp [Functor.map, Except.map]

@[simp] theorem pure_ok {a b : α} : (pure a : Except ε α) = .ok b ↔ a = b := by
  simp [pure, Except.pure]

@[simp] theorem throw_ok {e : ε} {a : α} : (throw e : Except ε α) = .ok a ↔ False := by
  simp [throw, throwThe, MonadExceptOf.throw]

@[simp] theorem mapError_ok {x : Except ε α} {f : ε → ε} {a : α} :
    x.mapError f = .ok a ↔ x = .ok a := by
  cases x <;> simp [Except.mapError]

@[simp] theorem exists_unit {P : Unit → Prop} : (∃ u, P u) ↔ P () :=
  ⟨fun ⟨_, h⟩ => h, fun h => ⟨(), h⟩⟩

theorem exists_of_mapM_ok {f : α → Except ε β} {xs : List α} {ys : List β} {y : β}
    (h : xs.mapM f = .ok ys) (mem : y ∈ ys) : ∃ x, f x = .ok y := by
  induction xs generalizing ys <;> simp at h <;> grind

/-- Runs `check` on each item, and stops at the first refusal. -/
@[specialize] def requireAll (check : α → Except ε Unit) : List α → Except ε Unit
  | [] => pure ()
  | x :: rest => do check x; requireAll check rest

@[simp] theorem requireAll_ok {check : α → Except ε Unit} {xs : List α} {u : Unit} :
    requireAll check xs = .ok u ↔ ∀ x ∈ xs, check x = .ok () := by
  induction xs <;> simp [requireAll, *]

end Cactoll
