import Cactoll.BranchAndBound.Network.SimplePaths
import Cactoll.BranchAndBound.Reduction.Sale

/-! # Legs that list every simple path between their ends -/

namespace Cactoll.BranchAndBound

/-- The paths are walks between the leg's ends, and every other walk contains one of them. -/
structure Leg.Complete (leg : Leg) (m : Market) (I : Instance) : Prop where
  walks : ∀ path ∈ leg.paths,
    I.Walk leg.source path.edges leg.target ∧ path.fixed = total m.fixedCost path.edges
  covers : Covers I leg.source (leg.paths.map (·.edges)) leg.target

def Leg.isComplete (leg : Leg) (m : Market) (I : Instance) (exits : Hints.Adjacency) : Bool :=
  (leg.paths.all fun path =>
    isWalk I leg.source path.edges leg.target && path.fixed = m.fixedAlong path.edges) &&
  allSimplePaths I exits leg.target (I.edges.size + 1) [] leg.source (leg.paths.map (·.edges))

variable {I : Instance} {m : Market} {leg : Leg} {price : Nat → Rat} {a b : Nat} {walk : List Nat}

theorem Leg.isComplete_sound {exits} (all : listsAllExits I exits) (h : leg.isComplete m I exits) :
    leg.Complete m I := by
  simp only [isComplete, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at h
  exact ⟨fun path mem => ⟨isWalk_sound (h.1 path mem).1, by rw [(h.1 path mem).2, m.cast_fixedAlong]⟩,
    allSimplePaths_sound all h.2⟩

private theorem Leg.Complete.cost_eq {path} (h : leg.Complete m I) (mem : path ∈ leg.paths) :
    path.cost price = m.walkCost price path.edges := by
  rw [Path.cost, (h.walks path mem).2, Rat.add_comm]; rfl

/-- On each leg, take the route of Routes.lean. -/
theorem routable_of_complete (wf : m.WellFormed) (undirected : m.undirected → I.Undirected)
    (complete : ∀ l < m.legs.size, (m.leg l).Complete m I) : m.Routable I := by
  intro price nonneg
  obtain ⟨route, chosen⟩ := exists_routes fun l lt => (complete l lt).covers.exists_route
    (wf.paths l lt).1 (fun path mem => ((complete l lt).walks path mem).1) nonneg
  refine ⟨route, fun l lt => ?_, fun l lt k hk e takes told => ?_⟩
  · obtain ⟨listed, isRoute⟩ := chosen l lt
    have leg := complete l lt
    refine ⟨listed, fun other mem => ?_, fun other mem => ?_⟩ <;>
      have best := isRoute.best (leg.walks other mem).1 <;>
      simp only [leg.cost_eq listed, leg.cost_eq mem, Market.walkCost, ← Rat.intCast_le_intCast,
        (leg.walks _ listed).2, (leg.walks _ mem).2] <;>
      clear chosen complete nonneg <;> grind
  · unfold Market.tells at told
    split at told
    · subst k; exact (Option.some.inj told).symm
    split at told
    · cases told
    obtain ⟨part, found, rfl⟩ := Option.map_eq_some_iff.mp told
    simp [(stretch_sound undirected (chosen k hk).2 found).same_edges (chosen l lt).2 e]

theorem Market.Cheapest.reverse (hI : I.Undirected) (h : m.Cheapest I price a walk b) :
    m.Cheapest I price b walk.reverse a :=
  ⟨h.leads.reverse hI, fun other hw => by simpa [Market.walkCost] using h.least _ (hw.reverse hI)⟩

/-- A cheapest walk between the ends of a leg can be replaced by a listed path. -/
theorem Leg.Complete.offers (h : leg.Complete m I) (tariff : m.Tariff I price)
    (cheapest : m.Cheapest I price leg.source walk leg.target) :
    ∃ path ∈ leg.paths, (∀ other ∈ leg.paths, path.cost price ≤ other.cost price) ∧
      path.cost price ≤ m.walkCost price walk ∧ total price walk ≤ total price path.edges := by
  obtain ⟨_, mem, inside⟩ := h.covers walk cheapest.leads
  obtain ⟨path, listed, rfl⟩ := List.mem_map.mp mem
  have prices := total_sublist inside fun e _ => tariff.nonneg e
  have fixed := total_sublist inside fun e _ => tariff.fixed e
  have least := cheapest.least _ (h.walks path listed).1
  have le : path.cost price ≤ m.walkCost price walk := by
    rw [h.cost_eq listed]; grind [Market.walkCost]
  exact ⟨path, listed, fun other mem =>
    Rat.le_trans le (h.cost_eq mem ▸ cheapest.least _ (h.walks other mem).1), le,
    by grind [Market.walkCost]⟩

end Cactoll.BranchAndBound
