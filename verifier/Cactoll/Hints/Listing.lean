import Std.Data.HashMap
import Std.Data.HashSet
import Cactoll.Basics.Groups
import Cactoll.BranchAndBound.Network.Stretch
import Cactoll.BranchAndBound.Proof
import Cactoll.Hints.Labels

/-!
# The legs, trips and rows of a branch-and-bound proof

This finds the fixed cost of each listed path, and the trip of each buyer row, by the rules of
docs/reference/branch-and-bound.md. It also refuses what the format forbids though it is harmless,
such as a path that is listed twice.
-/

namespace Cactoll.Hints

open BranchAndBound

/-- Amounts are in the instance's money. -/
structure Listing where
  /-- For each leg, the edges and the fixed cost of each path. -/
  paths : Array (List (List Nat × Rat))
  trips : Array (List Nat)
  /-- For each buyer row that may pay, her trip and the most that she spends on it. -/
  rows : Array (Option (Nat × Option Rat))

private def distinct {α} [BEq α] [Hashable α] (items : List α) : Bool :=
  (Std.HashSet.ofList items).size == items.length

/-- For a proof that lists every simple path. -/
def networkListing (I : Instance) (proof : Proof) : Except String Listing := do
  let undirected := decide I.Undirected
  let ends (u v : Nat) := if undirected then (min u v, max u v) else (u, v)
  let mut legAt : Std.HashMap (Nat × Nat) Nat := {}
  for (leg, l) in proof.legs.zipIdx do
    let simple (path : List Nat) := distinct (path.scanl (fun a e => across I e a) leg.source)
    require (!leg.paths.isEmpty && distinct leg.paths &&
        leg.paths.all fun path => isWalk I leg.source path leg.target && simple path)
      s!"leg {l} must list each simple path between its ends once, and at least one"
    legAt := legAt.insert (ends leg.source leg.target) l
  let mut trips := #[]
  let mut tripAt : Std.HashMap (Nat × Nat) Nat := {}
  for (stops, t) in proof.trips.zipIdx do
    require (2 ≤ stops.length ∧ distinct stops) s!"trip {t} needs two stops or more, all different"
    let some legs := (stops.zip stops.tail).mapM fun (u, v) => legAt[ends u v]?
      | throw s!"trip {t} has a leg that is not listed"
    trips := trips.push legs
    tripAt := tripAt.insert (ends (stops.headD 0) (stops.getLastD 0)) t
  let fixed := I.edges.map (·.fixedCost)
  let scale := commonDenominator fixed.toList
  let whole := fixed.map (scaled scale)
  return {
    trips
    paths := proof.legs.map fun leg => leg.paths.map fun path =>
      (path, mkRat (sumOf (whole.getD · 0) path) scale)
    rows := I.buyers.toArray.map fun buyer =>
      if buyer.count == 0 || buyer.budget == some 0 then none
      else tripAt[ends buyer.source buyer.target]?.map (·, buyer.budget) }

/-- The labels that have a toll, less the least fixed cost of all, in a canonical order. -/
private def shape (labels : List Label) : List Path :=
  let least := minOf (·.fixed) labels
  ((labels.filter (!·.edges.isEmpty)).map fun label => ⟨label.edges, label.fixed - least⟩).mergeSort
    (·.edges ≤ ·.edges)

/-- For a proof on the toll edges alone. Rows whose labels have one shape share a leg. -/
def tollListing (I : Instance) (proof : Proof) : Except String Listing := do
  require proof.trips.isEmpty "with \"tolls_only\", \"trips\" must be empty"
  let fixed := I.edges.map (·.fixedCost)
  let scale := commonDenominator fixed.toList
  let labelsFrom := labels (adjacency I) (isToll I) (fixed.map (scaled scale ·))
  let mut shapes : Array (List Path) := Array.replicate proof.legs.size []
  for (source, legs) in groupBy (·.1.source) proof.legs.toList.zipIdx do
    let found ← labelsFrom source
    for (leg, l) in legs do
      let paths := shape (found.getD leg.target [])
      require (!paths.isEmpty && leg.paths.mergeSort == paths.map (·.edges))
        s!"leg {l} must list the tolls of each undominated path that has any, once, and at least one"
      shapes := shapes.set! l paths
  let legAt := Std.HashMap.ofList shapes.toList.zipIdx
  let mut rows := Array.replicate I.buyers.length none
  for (source, buyers) in groupBy (·.1.source) (I.buyers.zipIdx.filter (·.1.count != 0)) do
    let found ← labelsFrom source
    for (buyer, row) in buyers do
      let labels := found.getD buyer.target []
      let free := (labels.filter (·.edges.isEmpty)).map (mkRat ·.fixed scale)
      let limit := (buyer.budget.toList ++ free).min?.map (· - mkRat (minOf (·.fixed) labels) scale)
      if limit.all (0 < ·) then rows := rows.set! row (legAt[shape labels]?.map (·, limit))
  return {
    rows
    trips := (Array.range proof.legs.size).map ([·])
    paths := proof.legs.zipWith (bs := shapes) fun leg shape => leg.paths.map fun path =>
      (path, mkRat ((shape.find? (·.edges == path)).elim 0 (·.fixed)) scale) }

end Cactoll.Hints
