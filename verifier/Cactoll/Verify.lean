import Cactoll.Basics.Decimal
import Cactoll.BranchAndBound.Check
import Cactoll.Lagrangian.Check
import Cactoll.Revenue

/-!
# The verifier

`verify` is the function that `cactoll-verify` runs. Theorem.lean proves it sound.
-/

namespace Cactoll

/-- The part of a certificate that speaks of revenue and bounds. -/
structure Certificate where
  prices : Array Rat
  /-- The ends of the edge that each price says it is for, if the prices say so. -/
  ends : Option (Array (Nat × Nat)) := none
  revenue : Rat
  upperBound : Option Rat := none
  boundProof : Option Lagrangian.Proof := none
  caseProof : Option BranchAndBound.Proof := none

def Certificate.price (c : Certificate) : Prices := (c.prices.getD · 0)

/-- Something that the verifier can establish about a certificate's prices. -/
inductive Fact where
  /-- They are allowed, and earn this. -/
  | earns (revenue : Rat)
  /-- No allowed prices earn more, or none that are multiples of the `step`. -/
  | bound (step : Option Rat) (amount : Rat)
  | optimal (step : Option Rat)
  /-- No allowed prices earn more than `factor` times as much. -/
  | within (factor : Rat)
  deriving DecidableEq

structure Verdict where
  facts : List Fact
  /-- Why a claim of the certificate is not proved. `none` means that it is accepted. -/
  refusal : Option String

def Edge.allows (edge : Edge) (step : Option Rat) (price : Rat) : Bool :=
  edge.minPrice ≤ price && edge.maxPrice.all (price ≤ ·) &&
    step.all fun s => price = (price / s).floor * s

/-- The first edge whose price is not allowed. -/
def forbidden (I : Instance) (step : Option Rat) (p : Prices) : Option Nat :=
  (List.range I.edges.size).find? fun e => I.edges[e]?.any (!·.allows step (p e))

/-- Checks that the prices are allowed and earn the claimed revenue. -/
def checkRevenue (I : Instance) (c : Certificate) : Except String Unit := do
  require I.Valid "the instance has a negative amount, or a min_price above a max_price"
  require (c.prices.size = I.edges.size)
    s!"there are {c.prices.size} prices for {I.edges.size} edges. The certificate is for another \
      instance, or `cactoll convert` did not write this one"
  let misnamed := c.ends >>= fun ends => ends.zipIdx.find? fun ((u, v), e) => ¬ I.Leads e u v
  require misnamed.isNone
    s!"price {misnamed.elim 0 (·.2)} names another edge than the instance has there"
  let outside := forbidden I none c.price
  require outside.isNone s!"price {outside.getD 0} is negative or outside its edge's limits"
  let earned ← Revenue.compute I c.price
  require (earned = c.revenue)
    s!"the prices earn {decimal earned}, not the claimed {decimal c.revenue}"

/-- The bound on all prices: the claimed one, or if there is none, whatever can be proved. A claim
without a proof is tried with the empty one, which gives each pair of vertices its best price. -/
def checkUpperBound (I : Instance) (c : Certificate) : Except String (Option Rat) :=
  match c.upperBound with
  | none => pure (Lagrangian.bound I (c.boundProof.getD {})).toOption
  | some claimed =>
    if c.boundProof.isNone ∧
        c.caseProof.any fun proof => proof.step.isNone ∧ proof.bound ≤ claimed then
      pure claimed
    else do
      let proved ← (Lagrangian.bound I (c.boundProof.getD {})).mapError (s!"bound_proof: {·}")
      let source := if c.boundProof.isSome then "bound_proof"
        else "there is no bound_proof, and the best price for each pair"
      require (proved ≤ claimed)
        s!"{source} gives {decimal proved}, more than the claimed bound {decimal claimed}"
      return claimed

/-- The proved bounds, each with the step that it speaks of. -/
def checkBounds (I : Instance) (c : Certificate) : Except String (List (Option Rat × Rat)) := do
  let byCases := c.caseProof.toList
  byCases |> requireAll fun proof => (BranchAndBound.check I proof).mapError (s!"case_proof: {·}")
  let general ← checkUpperBound I c
  return general.toList.map (none, ·) ++ byCases.map fun proof => (proof.step, proof.bound)

/-- A bound, and what it says of prices that earn `revenue`. -/
def consequences (I : Instance) (c : Certificate) : Option Rat × Rat → List Fact
  | (step, amount) => .bound step amount ::
    if amount = c.revenue ∧ (forbidden I step c.price).isNone then [.optimal step]
    else if step.isNone ∧ 0 < c.revenue then [.within (amount / c.revenue)]
    else []

def verify (I : Instance) (c : Certificate) : Verdict :=
  match checkRevenue I c with
  | .error reason => ⟨[], reason⟩
  | .ok _ =>
    match checkBounds I c with
    | .error reason => ⟨[.earns c.revenue], reason⟩
    | .ok bounds => ⟨.earns c.revenue :: bounds.flatMap (consequences I c), none⟩

end Cactoll
