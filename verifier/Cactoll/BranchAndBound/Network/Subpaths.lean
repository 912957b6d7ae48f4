import Cactoll.BranchAndBound.Network.SimplePaths
import Cactoll.BranchAndBound.Reduction.Sale

/-! # Subpaths that list every simple path between their ends -/

namespace Cactoll.BranchAndBound

/-- The paths are walks between the subpath's ends, and every other walk contains one of them. -/
structure Subpath.Complete (subpath : Subpath) (m : Model) (I : Instance) : Prop where
  walks : ∀ path ∈ subpath.paths,
    I.Walk subpath.source path.edges subpath.target ∧ path.fixed = total m.fixedCost path.edges
  covers : Covers I subpath.source (subpath.paths.map (·.edges)) subpath.target

def Subpath.isComplete (subpath : Subpath) (m : Model) (I : Instance) (exits : Hints.Adjacency) :
    Bool :=
  (subpath.paths.all fun path =>
    isWalk I subpath.source path.edges subpath.target && path.fixed = m.fixedAlong path.edges) &&
  allSimplePaths I exits subpath.target (I.edges.size + 1) [] subpath.source
    (subpath.paths.map (·.edges))

variable {I : Instance} {m : Model} {subpath : Subpath} {price : Nat → Rat} {a b : Nat}
  {walk : List Nat}

theorem Subpath.isComplete_sound {exits} (all : listsAllExits I exits)
    (h : subpath.isComplete m I exits) : subpath.Complete m I := by
  simp only [isComplete, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at h
  exact ⟨fun path mem =>
    ⟨isWalk_sound (h.1 path mem).1, by rw [(h.1 path mem).2, m.cast_fixedAlong]⟩,
    allSimplePaths_sound all h.2⟩

private theorem Subpath.Complete.cost_eq {path} (h : subpath.Complete m I)
    (mem : path ∈ subpath.paths) :
    path.cost price = m.walkCost price path.edges := by
  rw [Path.cost, (h.walks path mem).2, Rat.add_comm]; rfl

/-- On each subpath, take the route of Routes.lean. -/
theorem routable_of_complete (wf : m.WellFormed) (undirected : m.undirected → I.Undirected)
    (complete : ∀ l < m.subpaths.size, (m.subpath l).Complete m I) : m.Routable I := by
  intro price nonneg
  obtain ⟨route, chosen⟩ := exists_routes fun l lt => (complete l lt).covers.exists_route
    (wf.paths l lt).1 (fun path mem => ((complete l lt).walks path mem).1) nonneg
  refine ⟨route, fun l lt => ?_, fun l lt k hk e takes told => ?_⟩
  · obtain ⟨listed, isRoute⟩ := chosen l lt
    have subpath := complete l lt
    refine ⟨listed, fun other mem => ?_, fun other mem => ?_⟩ <;>
      have best := isRoute.best (subpath.walks other mem).1 <;>
      simp only [subpath.cost_eq listed, subpath.cost_eq mem, Model.walkCost,
        ← Rat.intCast_le_intCast, (subpath.walks _ listed).2, (subpath.walks _ mem).2] <;>
      clear chosen complete nonneg <;> grind
  · unfold Model.tells at told
    split at told
    · subst k; exact (Option.some.inj told).symm
    split at told
    · cases told
    obtain ⟨part, found, rfl⟩ := Option.map_eq_some_iff.mp told
    simp [(stretch_sound undirected (chosen k hk).2 found).same_edges (chosen l lt).2 e]

theorem Model.Cheapest.reverse (hI : I.Undirected) (h : m.Cheapest I price a walk b) :
    m.Cheapest I price b walk.reverse a :=
  ⟨h.leads.reverse hI, fun other hw => by simpa [Model.walkCost] using h.least _ (hw.reverse hI)⟩

/-- A cheapest walk between the ends of a subpath can be replaced by a listed path. -/
theorem Subpath.Complete.offers (h : subpath.Complete m I) (tariff : m.Tariff I price)
    (cheapest : m.Cheapest I price subpath.source walk subpath.target) :
    ∃ path ∈ subpath.paths, (∀ other ∈ subpath.paths, path.cost price ≤ other.cost price) ∧
      path.cost price ≤ m.walkCost price walk ∧ total price walk ≤ total price path.edges := by
  obtain ⟨_, mem, inside⟩ := h.covers walk cheapest.leads
  obtain ⟨path, listed, rfl⟩ := List.mem_map.mp mem
  have prices := total_sublist inside fun e _ => tariff.nonneg e
  have fixed := total_sublist inside fun e _ => tariff.fixed e
  have least := cheapest.least _ (h.walks path listed).1
  have le : path.cost price ≤ m.walkCost price walk := by
    rw [h.cost_eq listed]; grind [Model.walkCost]
  exact ⟨path, listed, fun other mem =>
    Rat.le_trans le (h.cost_eq mem ▸ cheapest.least _ (h.walks other mem).1), le,
    by grind [Model.walkCost]⟩

end Cactoll.BranchAndBound
