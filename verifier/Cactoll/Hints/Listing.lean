import Std.Data.HashMap
import Std.Data.HashSet
import Cactoll.Basics.Groups
import Cactoll.BranchAndBound.Network.Stretch
import Cactoll.BranchAndBound.Proof
import Cactoll.Hints.Labels

/-!
# The subpaths, pairs and rows of a branch-and-bound proof

This finds the fixed cost of each listed path, and the pair of each buyer row, by the rules of
docs/reference/branch-and-bound.md. It also refuses what the format forbids though it is harmless,
such as a path that is listed twice.
-/

namespace Cactoll.Hints

open BranchAndBound

/-- Amounts are in the instance's money. -/
structure Listing where
  /-- For each subpath, the edges and the fixed cost of each path. -/
  paths : Array (List (List Nat × Rat))
  pairs : Array (List Nat)
  /-- For each buyer row that may pay, her pair and the most that she spends on it. -/
  rows : Array (Option (Nat × Option Rat))

private def distinct {α} [BEq α] [Hashable α] (items : List α) : Bool :=
  (Std.HashSet.ofList items).size == items.length

/-- For a proof that lists every simple path. -/
def networkListing (I : Instance) (proof : Proof) : Except String Listing := do
  let undirected := decide I.Undirected
  let ends (u v : Nat) := if undirected then (min u v, max u v) else (u, v)
  let mut subpathAt : Std.HashMap (Nat × Nat) Nat := {}
  for (subpath, l) in proof.subpaths.zipIdx do
    let simple (path : List Nat) := distinct (path.scanl (fun a e => across I e a) subpath.source)
    require (!subpath.paths.isEmpty && distinct subpath.paths &&
        subpath.paths.all fun path => isWalk I subpath.source path subpath.target && simple path)
      s!"subpath {l} must list each simple path between its ends once, and at least one"
    subpathAt := subpathAt.insert (ends subpath.source subpath.target) l
  let mut pairs := #[]
  let mut pairAt : Std.HashMap (Nat × Nat) Nat := {}
  for (stops, t) in proof.pairs.zipIdx do
    require (2 ≤ stops.length ∧ distinct stops) s!"pair {t} needs two stops or more, all different"
    let some subpaths := (stops.zip stops.tail).mapM fun (u, v) => subpathAt[ends u v]?
      | throw s!"pair {t} has a subpath that is not listed"
    pairs := pairs.push subpaths
    pairAt := pairAt.insert (ends (stops.headD 0) (stops.getLastD 0)) t
  let fixed := I.edges.map (·.fixedCost)
  let scale := commonDenominator fixed.toList
  let whole := fixed.map (scaled scale)
  return {
    pairs
    paths := proof.subpaths.map fun subpath => subpath.paths.map fun path =>
      (path, mkRat (sumOf (whole.getD · 0) path) scale)
    rows := I.buyers.toArray.map fun buyer =>
      if buyer.count == 0 || buyer.budget == some 0 then none
      else pairAt[ends buyer.source buyer.target]?.map (·, buyer.budget) }

/-- The labels that have a toll, less the least fixed cost of all, in a canonical order. -/
private def shape (labels : List Label) : List Path :=
  let least := minOf (·.fixed) labels
  ((labels.filter (!·.edges.isEmpty)).map fun label => ⟨label.edges, label.fixed - least⟩).mergeSort
    (·.edges ≤ ·.edges)

/-- For a proof on the toll edges alone. Rows whose labels have one shape share a subpath. -/
def tollListing (I : Instance) (proof : Proof) : Except String Listing := do
  require proof.pairs.isEmpty "with \"tolls_only\", \"trips\" must be empty"
  let fixed := I.edges.map (·.fixedCost)
  let scale := commonDenominator fixed.toList
  let labelsFrom := labels (adjacency I) (isToll I) (fixed.map (scaled scale ·))
  let mut shapes : Array (List Path) := Array.replicate proof.subpaths.size []
  for (source, subpaths) in groupBy (·.1.source) proof.subpaths.toList.zipIdx do
    let found ← labelsFrom source
    for (subpath, l) in subpaths do
      let paths := shape (found.getD subpath.target [])
      require (!paths.isEmpty && subpath.paths.mergeSort == paths.map (·.edges))
        s!"subpath {l} must list the tolls of each undominated path that has any, \
          once, and at least one"
      shapes := shapes.set! l paths
  let subpathAt := Std.HashMap.ofList shapes.toList.zipIdx
  let mut rows := Array.replicate I.buyers.length none
  for (source, buyers) in groupBy (·.1.source) (I.buyers.zipIdx.filter (·.1.count != 0)) do
    let found ← labelsFrom source
    for (buyer, row) in buyers do
      let labels := found.getD buyer.target []
      let free := (labels.filter (·.edges.isEmpty)).map (mkRat ·.fixed scale)
      let limit := (buyer.budget.toList ++ free).min?.map (· - mkRat (minOf (·.fixed) labels) scale)
      if limit.all (0 < ·) then rows := rows.set! row (subpathAt[shape labels]?.map (·, limit))
  return {
    rows
    pairs := (Array.range proof.subpaths.size).map ([·])
    paths := proof.subpaths.zipWith (bs := shapes) fun subpath shape =>
      subpath.paths.map fun path =>
        (path, mkRat ((shape.find? (·.edges == path)).elim 0 (·.fixed)) scale) }

end Cactoll.Hints
