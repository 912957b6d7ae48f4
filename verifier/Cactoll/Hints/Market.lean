import Cactoll.BranchAndBound.Reduction.Rounding
import Cactoll.Hints.Listing

/-! # The market of a branch-and-bound proof: its unit, whole budgets and caps on prices -/

namespace Cactoll.Hints

open BranchAndBound

/-- The least positive factor that makes all the amounts whole. -/
private def wholeScale (amounts : List Rat) : Rat :=
  let common := commonDenominator amounts
  mkRat common (max 1 (amounts.foldl (·.gcd <| scaled common ·) 0))

/-- Each row's limit rounded down. That of an unlimited buyer is at most what her trip can cost. -/
private def withRows (I : Instance) (listing : Listing) (m : Market) : Except String Market := do
  let dearest := m.dearest
  let rows ← (I.buyers.toArray.zip listing.rows).mapIdxM fun number (buyer, entry) =>
    entry.mapM fun (trip, limit) => do
      let limit := limit.map (· * m.scale)
      let most := if buyer.budget.isSome then none
        else ((m.trip trip).mapM (dearest.getD · none)).map List.sum
      let some budget := ((limit.map Rat.floor).toList ++ most.toList).min?
        | throw s!"nothing limits what buyer row {number} pays"
      return { trip, limit, budget, count := (buyer.count * m.crowd).floor }
  return { m with rows, demand := demandOf m.trips.size (rows.toList.filterMap id) }

/-- Caps each price at the most that anybody could pay for the edge, rounded up to the step. -/
private def withCaps (m : Market) : Market := Id.run do
  let step := m.step.getD 1
  let mut legs := m.legs
  for (rows, trip) in m.demand.zip m.trips do
    let some row := rows.head? | continue
    for l in trip do legs := legs.modify l fun leg => { leg with richest := max leg.richest row.budget }
  let mut caps := m.low
  for leg in legs do
    for path in leg.paths do
      let spare := if m.tollsOnly then leg.richest - path.fixed else leg.richest
      for e in path.edges do caps := caps.modify e (max · (-(-spare / step) * step))
  return { m with legs, high := caps.zipWith (bs := m.limits) fun cap limit => limit.elim cap (min cap) }

def market (I : Instance) (proof : Proof) : Except String Market := do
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
    crowd := commonDenominator
      ((I.buyers.zip listing.rows.toList).filterMap fun (buyer, row) => row.map fun _ => buyer.count)
    tollsOnly := proof.tollsOnly
    undirected := I.Undirected
    legs := proof.legs.zipWith (bs := listing.paths) fun leg paths =>
      ⟨leg.source, leg.target, paths.map fun (edges, fixed) => ⟨edges, whole fixed⟩, 0⟩
    trips := listing.trips
    fixedCosts := I.edges.map (whole ·.fixedCost)
    low := I.edges.map fun edge => -(whole (-edge.minPrice) / tick * tick)
    limits := I.edges.map (·.maxPrice.map (whole · / tick * tick))
    rows := #[], demand := #[], high := #[] }

end Cactoll.Hints
