import Cactoll.Basics.Require
import Cactoll.BranchAndBound.Network.Pairs

/-! # A model that lists every simple path stands for the instance -/

namespace Cactoll.BranchAndBound

/-- `stops` holds each pair's vertices as the proof lists them. Soundness needs only the pairs
that some buyer has, but the format asks the same of all. -/
def checkNetwork (I : Instance) (m : Model) (stops : Array (List Nat)) : Except String Unit := do
  let exits := Hints.adjacency I
  let sides := nearSides I m exits
  require (listsAllExits I exits ∧ (m.undirected → I.Undirected)) "a search failed its check"
  List.range m.subpaths.size |> requireAll fun l => require ((m.subpath l).isComplete m I exits)
    s!"subpath {l} must list each simple path between its ends"
  stops.toList.zipIdx |> requireAll fun (stops, t) =>
    require (mustPass m sides (stops.getLastD 0) (stops.headD 0) (m.pair t))
      s!"pair {t} has a stop that some path avoids"
  (I.buyers.zip m.rows.toList).zipIdx |> requireAll fun ((buyer, row), number) =>
    require (hasPair I m exits sides buyer row) s!"no pair serves buyer row {number}"

theorem checkNetwork_sound {I m stops} (wf : m.WellFormed) (h : checkNetwork I m stops = .ok ()) :
    m.StandsFor I := by
  simp only [checkNetwork, bind_ok, require_ok, requireAll_ok, exists_unit, List.mem_range] at h
  obtain ⟨⟨exits, undirected⟩, subpaths, _, rows⟩ := h
  have complete l lt := Subpath.isComplete_sound exits (subpaths l lt)
  refine ⟨routable_of_complete wf undirected complete, fun entry mem => ?_⟩
  obtain ⟨number, numbered⟩ := exists_mem_zipIdx mem
  exact hasPair_sound wf undirected complete (List.of_mem_zip mem).2 (rows _ numbered)

end Cactoll.BranchAndBound
