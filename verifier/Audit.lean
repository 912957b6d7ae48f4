import Lean
import Cactoll.Examples
import Cactoll.Theorem
import Main

/-!
# The audit

This file fails unless every declaration of the project rests on Lean's three standard axioms alone,
and none makes the compiled program differ from the definitions that the theorems speak of.
-/

open Lean

def standardAxioms := [``propext, ``Classical.choice, ``Quot.sound]

def audit : CoreM Unit := do
  let env ← getEnv
  let ours (module : Name) := module.getRoot ∈ [`Cactoll, `Main]
  let imported := (env.header.moduleNames.zip env.header.moduleData).flatMap fun (module, data) =>
    if ours module then data.constants else #[]
  for constant in imported ++ (env.constants.map₂.toArray.map (·.2)) do
    let name := constant.name
    if let some other := (← collectAxioms name).find? (· ∉ standardAxioms) then
      throwError "{name} rests on {other}"
    if constant.isUnsafe || isExtern env name || (Compiler.getImplementedBy? env name).isSome then
      throwError "{name} may run other code than its definition"
  for name in [``Cactoll.verify_sound, ``Cactoll.verify_facts] do
    logInfo m!"{name} rests on {← collectAxioms name}"

#eval audit
