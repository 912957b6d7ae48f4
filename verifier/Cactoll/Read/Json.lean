import Std.Data.HashSet

/-!
# A strict JSON parser

It is trusted, not proved. It refuses whatever two parsers could read differently: a repeated key,
half a surrogate pair, and text that is not UTF-8. Numbers keep their exact value.
-/

namespace Cactoll

inductive Json where
  | null
  | bool (value : Bool)
  /-- A number written with digits alone, and perhaps a minus sign. -/
  | whole (value : Int)
  /-- Any other number, as it was written. -/
  | decimal (text : String)
  | text (value : String)
  | array (items : Array Json)
  | object (fields : Array (String × Json))
  deriving Inhabited

namespace Json

def maxNesting : Nat := 100

/-- The most characters in a number. -/
def maxDigits : Nat := 10000

/-- Reads from a position in the bytes, which is the state. -/
private abbrev Parser := ReaderT ByteArray (EStateM String Nat)

/-- The byte at a position, or 0 past the end. -/
@[inline] private def byteAt (bytes : ByteArray) (i : Nat) : UInt8 :=
  if h : i < bytes.size then bytes[i] else 0

@[inline] private def peek : Parser Char := do
  return Char.ofUInt8 (byteAt (← read) (← get))

@[inline] private def advance : Parser Unit := modify (· + 1)

@[specialize] private def endOfRun (test : UInt8 → Bool) (bytes : ByteArray) (i : Nat) : Nat :=
  if h : i < bytes.size then if test bytes[i] then endOfRun test bytes (i + 1) else i else i

@[inline] private def skipWhile (test : UInt8 → Bool) : Parser Unit := do
  modify (endOfRun test (← read))

@[inline] private def skipSpace : Parser Unit :=
  skipWhile fun b => b == 32 || b == 10 || b == 13 || b == 9

/-- Takes the character `c` if it is next. -/
@[inline] private def accept (c : Char) : Parser Bool := do
  if (← peek) == c then advance; return true else return false

private def expected {α} (what : String) : Parser α := do
  throw (if (← get) < (← read).size then s!"expected {what}" else "it ends too soon")

private def textSince (start : Nat) : Parser String := do
  match String.fromUTF8? ((← read).extract start (← get)) with
  | some decoded => return decoded
  | none => throw "the text is not UTF-8"

private def digits : Parser Unit := do
  unless (← peek).isDigit do expected "a digit"
  skipWhile fun b => 48 ≤ b && b ≤ 57

private def number : Parser Json := do
  let start ← get
  let negative ← accept '-'
  let first ← get
  unless ← accept '0' do digits
  let last ← get
  if ← accept '.' then digits
  if ← accept 'e' <||> accept 'E' then
    discard (accept '+' <||> accept '-')
    digits
  if (← get) - start > maxDigits then throw s!"a number may have at most {maxDigits} digits"
  if (← get) != last then return .decimal (← textSince start)
  let size : Nat := (← read).foldl (fun n b => 10 * n + (b.toNat - 48)) 0 first last
  return .whole (if negative then -size else size)

private def codeUnit : Parser Nat := do
  let mut unit := 0
  for _ in [0:4] do
    let c := (← peek).toLower
    unless c.isDigit || ('a' ≤ c && c ≤ 'f') do expected "a hexadecimal digit"
    unit := 16 * unit + (if c.isDigit then c.toNat - 48 else c.toNat - 87)
    advance
  return unit

/-- The character that follows a backslash. -/
private def escaped : Parser Char := do
  if ← accept 'u' then
    let high ← codeUnit
    if high < 0xD800 || 0xE000 ≤ high then return Char.ofNat high
    let low ← if ← accept '\\' <&&> accept 'u' then codeUnit else pure 0
    unless high < 0xDC00 && 0xDC00 ≤ low && low < 0xE000 do
      throw "half a surrogate pair is not a character"
    return Char.ofNat (0x10000 + (high - 0xD800) * 0x400 + (low - 0xDC00))
  let meanings := [('"', '"'), ('\\', '\\'), ('/', '/'), ('b', '\x08'), ('f', '\x0c'),
    ('n', '\n'), ('r', '\r'), ('t', '\t')]
  let some c := meanings.lookup (← peek) | expected "an escape such as \\n or \\u00e9"
  advance
  return c

private def quoted : Parser String := do
  unless ← accept '"' do expected "text in double quotes"
  let mut text := ""
  repeat
    let start ← get
    skipWhile fun b => 32 ≤ b && b != 34 && b != 92
    text := text ++ (← textSince start)
    if ← accept '"' then break
    unless ← accept '\\' do expected "a closing quote before this control character"
    text := text.push (← escaped)
  return text

private def keyword (word : String) (meaning : Json) : Parser Json := do
  for c in word.toList do
    unless ← accept c do expected "a value"
  return meaning

/-- Items with commas between them, from the opening bracket to the closing one. -/
@[inline] private def items {α} (close : Char) (item : Parser α) : Parser (Array α) := do
  advance
  skipSpace
  let mut found := #[]
  if ← accept close then return found
  repeat
    found := found.push (← item)
    skipSpace
  until !(← accept ',')
  unless ← accept close do expected s!"a comma or {close}"
  return found

private def requireDistinct (fields : Array (String × Json)) : Parser Unit := do
  let mut seen : Std.HashSet String := {}
  for (key, _) in fields do
    if seen.contains key then throw s!"one object has the key {(key.take 40).toString.quote} twice"
    seen := seen.insert key

/-- A value inside which at most `depth` brackets may be open at once. -/
private def value (depth : Nat) : Parser Json := do
  skipSpace
  match ← peek, depth with
  | '[', depth + 1 => return .array (← items ']' (value depth))
  | '{', depth + 1 =>
    let fields ← items '}' do
      skipSpace
      let key ← quoted
      skipSpace
      unless ← accept ':' do expected "a colon"
      return (key, ← value depth)
    requireDistinct fields
    return .object fields
  | '[', 0 | '{', 0 => throw s!"it may be nested at most {maxNesting} deep"
  | '"', _ => return .text (← quoted)
  | 't', _ => keyword "true" (.bool true)
  | 'f', _ => keyword "false" (.bool false)
  | 'n', _ => keyword "null" .null
  | c, _ => if c == '-' || c.isDigit then number else expected "a value"

/-- The document in `bytes`, which may start with a byte order mark. An error names the line. -/
def parse (bytes : ByteArray) : Except String Json :=
  let document : Parser Json := do
    let json ← value maxNesting
    skipSpace
    if (← get) < bytes.size then throw "more follows the end of the document"
    return json
  match document bytes (if (bytes.extract 0 3).data == #[0xEF, 0xBB, 0xBF] then 3 else 0) with
  | .ok json _ => .ok json
  | .error cause position =>
    let line := bytes.foldl (fun n b => if b == 10 then n + 1 else n) 1 0 position
    .error s!", line {line}: not valid JSON: {cause}"

end Json

end Cactoll
