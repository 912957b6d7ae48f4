import Cactoll.Read.Json

/-!
# Typed values from JSON

An error starts with `": "`, and each enclosing decoder puts its own step of the path before it, as
in `.relations[3].x: expected a list, found null`.
-/

namespace Cactoll.Json

/-- Text from a file, made short and safe to print. -/
def shown (text : String) : String :=
  let start := (text.take 40).toString.map fun c =>
    if 127 ≤ c.toNat && c.toNat < 160 then '?' else c
  start.quote ++ if text.length > 40 then "..." else ""

def describe : Json → String
  | .null => "null"
  | .bool value => toString value
  | .whole value => shown (toString value)
  | .decimal value | .text value => shown value
  | .array items => s!"a list of {items.size}"
  | .object _ => "an object"

/-- Refuses a value that is not `what` it should be. -/
def unexpected {α} (json : Json) (what : String) : Except String α :=
  throw s!": expected {what}, found {json.describe}"

/-- The value under `key`, unless that is absent or null. -/
def optional {α} (json : Json) (key : String) (decode : Json → Except String α) :
    Except String (Option α) :=
  match json with
  | .object fields =>
    match fields.find? (·.1 == key) with
    | none | some (_, .null) => pure none
    | some (_, value) => (some <$> decode value).mapError (s!".{key}" ++ ·)
  | _ => json.unexpected "an object"

def field {α} (json : Json) (key : String) (decode : Json → Except String α) : Except String α := do
  let some value ← json.optional key decode | throw s!": \"{key}\" is missing"
  return value

@[specialize] def list {α} (decode : Json → Except String α) : Json → Except String (Array α)
  | .array items => items.mapIdxM fun i item => (decode item).mapError (s!"[{i}]" ++ ·)
  | json => json.unexpected "a list"

/-- Refuses an object with any key but these. -/
def onlyKeys (json : Json) (keys : List String) : Except String Unit := do
  let .object fields := json | json.unexpected "an object"
  if let some (key, _) := fields.find? (·.1 ∉ keys) then throw s!": the key {shown key} is unknown"

def boolean : Json → Except String Bool
  | .bool value => pure value
  | json => json.unexpected "true or false"

/-- Text. A whole number stands for its digits, so 1 and "1" name one vertex. Other numbers are
refused, since readers differ on whether 1e0 is that vertex too. -/
def string : Json → Except String String
  | .text value => pure value
  | .whole value => pure (toString value)
  | json => json.unexpected "text"

/-- One of some words, as what it means. -/
def oneOf {α} (meanings : List (String × α)) (json : Json) : Except String α :=
  match json.string.toOption >>= (meanings.lookup ·) with
  | some meaning => pure meaning
  | none => json.unexpected (" or ".intercalate (meanings.map (·.1.quote)))

def maxExponent : Nat := 1000

private def unsigned? (text : List Char) : Option Nat :=
  if text.isEmpty || !text.all Char.isDigit then none
  else some (text.foldl (fun n c => 10 * n + (c.toNat - 48)) 0)

/-- The sign, and what follows it. -/
private def sign : List Char → Int × List Char
  | '-' :: rest => (-1, rest)
  | '+' :: rest => (1, rest)
  | rest => (1, rest)

/-- A fraction such as `7/3`, or a decimal such as `-3.6` or `1e-5`. -/
private def number? (text : List Char) : Option Rat := do
  let (factor, text) := sign text
  let (before, rest) := text.span Char.isDigit
  if let '/' :: below := rest.dropWhile Char.isWhitespace then
    let denominator ← unsigned? (below.dropWhile Char.isWhitespace)
    guard (denominator != 0)
    return mkRat (factor * (← unsigned? before)) denominator
  let (after, rest) := match rest with
    | '.' :: rest => rest.span Char.isDigit
    | rest => ([], rest)
  let exponent : Int ← match rest with
    | [] => pure 0
    | 'e' :: rest | 'E' :: rest => do pure ((sign rest).1 * (← unsigned? (sign rest).2))
    | _ => none
  guard (exponent.natAbs ≤ maxExponent)
  let mantissa ← unsigned? (before ++ after)
  return mkRat (factor * (mantissa * 10 ^ exponent.toNat : Nat))
    (10 ^ (after.length + (-exponent).toNat))

/-- An exact number, written as a JSON number or as text. -/
def rat (json : Json) : Except String Rat :=
  match json with
  | .whole value => pure value
  | .decimal written | .text written =>
    if written.length > maxDigits then throw s!": a number may have at most {maxDigits} digits"
    else match number? written.trimAscii.toString.toList with
      | some value => pure value
      | none => json.unexpected s!"a number like 3.6 or 7/3, with no exponent past ±{maxExponent}"
  | _ => json.unexpected "a number"

def int : Json → Except String Int
  | .whole value => pure value
  | json => do
    let value ← json.rat
    if value.den == 1 then pure value.num else json.unexpected "a whole number"

def nat (json : Json) : Except String Nat := do
  let value ← json.int
  if value < 0 then json.unexpected "a number that is not negative" else pure value.toNat

/-- Refuses numbers whose sums would be too long to compute with, though each one is short. -/
def requireSummable (what : String) (numbers : List Rat) : Except String Unit := do
  let limit := 10 ^ maxDigits
  let mut common := 1
  for x in numbers do
    if common % x.den != 0 then common := common.lcm x.den
    if common > limit then
      throw s!": the common denominator of the {what} passes {maxDigits} digits. \
        Round them to decimals."

end Cactoll.Json
