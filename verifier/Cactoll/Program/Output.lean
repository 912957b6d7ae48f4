import Cactoll.Verify

/-! # A verdict in words, and as JSON -/

namespace Cactoll.Verdict

variable (verdict : Verdict)

private def revenue := verdict.facts.findSome? fun | .earns R => some R | _ => none

private def upperBound := (verdict.facts.filterMap fun | .bound none B => some B | _ => none).min?

private def ratio := (verdict.facts.filterMap fun | .within factor => some factor | _ => none).min?

private def onStep :=
  verdict.facts.findSome? fun | .bound (some step) B => some (step, B) | _ => none

/-- A long bound is rounded up, so that the sentence stays true. -/
private def atMost (x : Rat) (places : Nat) : String :=
  if (decimal x).length ≤ 20 then decimal x else withPlaces (x * 10 ^ places).ceil places

def sentences : List String := Id.run do
  let mut lines := #[]
  if let some R := verdict.revenue then lines := lines.push s!"These prices earn {decimal R}."
  if let some B := verdict.upperBound then
    lines := lines.push s!"No allowed prices earn more than {atMost B 6}."
  if .optimal none ∈ verdict.facts then
    lines := lines.push "So these prices are optimal."
  else if let some factor := verdict.ratio then
    let roundedUp := decimal ((factor * 10 ^ 4).ceil / 10 ^ 4)
    lines := lines.push s!"So the optimum is at most {roundedUp} times this revenue."
  if let some (step, B) := verdict.onStep then
    lines := lines.push s!"No allowed multiples of {decimal step} earn more than {atMost B 6}."
    if .optimal step ∈ verdict.facts then
      lines := lines.push "So these prices are optimal among those multiples."
  return lines.toList ++ [verdict.refusal.elim
    "Accepted: the revenue, and every bound that is claimed, are machine-checked."
    (s!"Not proved: {·}.")]

/-- One JSON object. Numbers are exact and in quotes, and what is not established is null. -/
def json : String :=
  let number (x : Option Rat) := x.elim "null" (decimal · |>.quote)
  let fields := [
    ("accepted", toString verdict.refusal.isNone),
    ("reason", verdict.refusal.elim "null" String.quote),
    ("revenue", number verdict.revenue),
    ("upper_bound", number verdict.upperBound),
    ("optimal", toString (decide (.optimal none ∈ verdict.facts))),
    ("ratio", number verdict.ratio),
    ("step", number (verdict.onStep.map (·.1))),
    ("step_bound", number (verdict.onStep.map (·.2)))]
  "{" ++ ", ".intercalate (fields.map fun (key, value) => s!"{key.quote}: {value}") ++ "}"

end Cactoll.Verdict
