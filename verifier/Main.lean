import Cactoll.Program.Files
import Cactoll.Program.Output
import Cactoll.Program.Work
import Cactoll.Read.Certificate

/-! # `cactoll-verify`: read two files, run `Cactoll.verify`, and print its verdict -/

open Cactoll

def usage : String := "\
Usage: cactoll-verify [--json] INSTANCE CERTIFICATE

Verify the revenue and the upper bound that a certificate claims, with a checker
that is proved sound in Lean. INSTANCE is a file that `cactoll convert` wrote.

Exit status: 0 both are proved, 1 a claim is not proved, 2 a file cannot be read."

def run (arguments : List String) : IO UInt32 := do
  if "--help" ∈ arguments ∨ "-h" ∈ arguments then IO.println usage; return 0
  let paths := arguments.filter (· != "--json")
  if let some option := paths.find? (·.startsWith "--") then
    throw (.userError s!"there is no option {option}\n{usage}")
  let [instancePath, certificatePath] := paths | throw (.userError s!"give two files\n{usage}")
  let (I, names) ← Program.load instancePath Read.instance
  let certificate ← Program.load certificatePath (Read.certificate names)
  Program.limitWork I certificate
  let verdict := verify I certificate
  IO.println (if "--json" ∈ arguments then verdict.json else "\n".intercalate verdict.sentences)
  (← IO.getStdout).flush
  return if verdict.refusal.isNone then 0 else 1

def main (arguments : List String) : IO UInt32 :=
  tryCatch (run arguments) fun error => do
    discard (IO.eprintln s!"error: {error}").toBaseIO
    return 2
