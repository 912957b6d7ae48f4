import Cactoll.BranchAndBound.Network.Routes

/-! # The stretch of a walk between two vertices -/

namespace Cactoll.BranchAndBound

variable (I : Instance)

/-- The end of edge `e` that is not `a`. -/
@[inline] def across (e a : Nat) : Nat :=
  if h : e < I.edges.size then if I.edges[e].u = a then I.edges[e].v else I.edges[e].u else a

/-- Whether these edges lead from `a` to `b`. -/
def isWalk (a : Nat) (walk : List Nat) (b : Nat) : Bool :=
  match walk with
  | [] => a == b
  | e :: rest => I.Leads e a (across I e a) && isWalk (across I e a) rest b

/-- What is left of a walk from `a` when it first comes to `x`. -/
def onward (x a : Nat) : List Nat → Option (List Nat)
  | [] => if a = x then some [] else none
  | e :: rest => if a = x then some (e :: rest) else onward x (across I e a) rest

/-- The edges of a walk from `a` between its first visit to `x` and its next to `y`. -/
def between (x y a : Nat) (walk : List Nat) : Option (List Nat) := do
  let fromX ← onward I x a walk
  let fromY ← onward I y x fromX
  return fromX.take (fromX.length - fromY.length)

/-- The same, or in an undirected network the reverse of the stretch from `y` to `x`. -/
def stretch (undirected : Bool) (x y a : Nat) (walk : List Nat) : Option (List Nat) :=
  between I x y a walk <|> if undirected then (between I y x a walk).map List.reverse else none

variable {I} {fixed p : Nat → Rat} {a b e x y : Nat} {walk part : List Nat}

theorem across_eq (h : I.Leads e a b) : across I e a = b := by
  obtain ⟨edge, he, ends⟩ := h
  obtain ⟨lt, rfl⟩ := Array.getElem?_eq_some_iff.mp he
  grind [across]

theorem isWalk_sound (h : isWalk I a walk b) : I.Walk a walk b := by
  induction walk generalizing a with
  | nil => simpa [isWalk, Instance.Walk] using h
  | cons e rest ih =>
    simp only [isWalk, Bool.and_eq_true, decide_eq_true_eq] at h
    exact ⟨_, h.1, ih h.2⟩

private theorem onward_sound (hw : I.Walk a walk b) (h : onward I x a walk = some part) :
    ∃ before, walk = before ++ part ∧ I.Walk a before x ∧ I.Walk x part b := by
  fun_induction onward I x a walk with
  | case1 | case3 => cases h; exact ⟨[], rfl, rfl, hw⟩
  | case2 => cases h
  | case4 a e rest _ ih =>
    obtain ⟨c, leads, hw⟩ := hw
    cases across_eq leads
    obtain ⟨before, rfl, h₁, h₂⟩ := ih hw h
    exact ⟨e :: before, rfl, ⟨_, leads, h₁⟩, h₂⟩

private theorem between_sound (route : IsRoute I fixed p a walk b)
    (h : between I x y a walk = some part) : IsRoute I fixed p x part y := by
  simp only [between, bind, pure, Option.bind_eq_some_iff, Option.some.injEq] at h
  obtain ⟨fromX, hx, fromY, hy, rfl⟩ := h
  obtain ⟨before, rfl, h₁, hw⟩ := onward_sound route.walk hx
  obtain ⟨middle, rfl, h₂, h₃⟩ := onward_sound hw hy
  rw [← List.append_assoc] at route
  simpa using route.stretch h₁ h₂ h₃

/-- A stretch of a route is a route. -/
theorem stretch_sound {undirected : Bool} (hI : undirected → I.Undirected)
    (route : IsRoute I fixed p a walk b) (h : stretch I undirected x y a walk = some part) :
    IsRoute I fixed p x part y := by
  cases forward : between I x y a walk with
  | some found => exact between_sound route (by simpa [stretch, forward] using h)
  | none =>
    simp [stretch, forward] at h
    obtain ⟨yes, back, h, rfl⟩ := h
    exact (between_sound route h).reverse (hI yes)

end Cactoll.BranchAndBound
