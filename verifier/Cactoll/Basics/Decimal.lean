/-! # Numbers as text -/

namespace Cactoll

/-- The whole number `n` over 10 ^ `places`, with that many digits after the point. -/
def withPlaces (n : Int) (places : Nat) : String :=
  let digits := (toString n.natAbs).toList.leftpad (places + 1) '0'
  let (whole, rest) := digits.splitAt (digits.length - places)
  (if n < 0 then "-" else "") ++ String.ofList (if places = 0 then whole else whole ++ '.' :: rest)

/-- A decimal such as 3.6 if up to 100 places are exact, and otherwise a fraction such as 7/3. -/
def decimal (x : Rat) : String :=
  match (List.range 101).find? (10 ^ · % x.den = 0) with
  | some places => withPlaces (x * 10 ^ places).num places
  | none => s!"{x.num}/{x.den}"

end Cactoll
