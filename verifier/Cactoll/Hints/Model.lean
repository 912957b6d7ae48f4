import Cactoll.BranchAndBound.Reduction.Rounding
import Cactoll.Hints.Listing

/-! # The model of a branch-and-bound proof: its unit, whole budgets and caps on prices -/

namespace Cactoll.Hints

open BranchAndBound

/-- The least positive factor that makes all the amounts whole. -/
private def wholeScale (amounts : List Rat) : Rat :=
  let common := commonDenominator amounts
  mkRat common (max 1 (amounts.foldl (·.gcd <| scaled common ·) 0))

/-- Each row's limit rounded down. That of an unlimited buyer is at most what her pair can cost. -/
private def withRows (I : Instance) (listing : Listing) (m : Model) : Except String Model := do
  let dearest := m.dearest
  let rows ← (I.buyers.toArray.zip listing.rows).mapIdxM fun number (buyer, entry) =>
    entry.mapM fun (pair, limit) => do
      let limit := limit.map (· * m.scale)
      let most := if buyer.budget.isSome then none
        else ((m.pair pair).mapM (dearest.getD · none)).map List.sum
      let some budget := ((limit.map Rat.floor).toList ++ most.toList).min?
        | throw s!"nothing limits what buyer row {number} pays"
      return { pair, limit, budget, count := (buyer.count * m.crowd).floor }
  return { m with rows, demand := demandOf m.pairs.size (rows.toList.filterMap id) }

/-- Caps each price at the most that anybody could pay for the edge, rounded up to the step. -/
private def withCaps (m : Model) : Model := Id.run do
  let step := m.step.getD 1
  let mut subpaths := m.subpaths
  for (rows, pair) in m.demand.zip m.pairs do
    let some row := rows.head? | continue
    for l in pair do
      subpaths := subpaths.modify l fun subpath =>
        { subpath with richest := max subpath.richest row.budget }
  let mut caps := m.low
  for subpath in subpaths do
    for path in subpath.paths do
      let spare := if m.tollsOnly then subpath.richest - path.fixed else subpath.richest
      for e in path.edges do caps := caps.modify e (max · (-(-spare / step) * step))
  let high := caps.zipWith (bs := m.limits) fun cap limit => limit.elim cap (min cap)
  return { m with subpaths, high }

/-- The model that docs/reference/branch-and-bound.md defines. -/
def model (I : Instance) (proof : Proof) : Except String Model := do
  let listing ← if proof.tollsOnly then tollListing I proof else networkListing I proof
  let edges := I.edges.toList
  let scale := wholeScale <| edges.map (·.fixedCost) ++ match proof.step with
    | some step => [step]
    | none => edges.flatMap (fun edge => edge.minPrice :: edge.maxPrice.toList) ++
      listing.rows.toList.filterMap (· >>= (·.2))
  let whole (amount : Rat) := (amount * scale).floor
  let step := proof.step.map whole
  let tick := step.getD 1
  withCaps <$> withRows I listing {
    scale, step
    crowd := commonDenominator <| (I.buyers.zip listing.rows.toList).filterMap fun (buyer, row) =>
      row.map fun _ => buyer.count
    tollsOnly := proof.tollsOnly
    undirected := I.Undirected
    subpaths := proof.subpaths.zipWith (bs := listing.paths) fun subpath paths =>
      ⟨subpath.source, subpath.target, paths.map fun (edges, fixed) => ⟨edges, whole fixed⟩, 0⟩
    pairs := listing.pairs
    fixedCosts := I.edges.map (whole ·.fixedCost)
    low := I.edges.map fun edge => -(whole (-edge.minPrice) / tick * tick)
    limits := I.edges.map (·.maxPrice.map (whole · / tick * tick))
    rows := #[], demand := #[], high := #[] }

end Cactoll.Hints
