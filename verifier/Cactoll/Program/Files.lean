import Cactoll.Read.Json

/-! # Loading a JSON file of limited size -/

namespace Cactoll.Program

def maxBytes : Nat := 512 * 2 ^ 20

/-- The most commas in a file. Each value takes about 30 bytes of memory. -/
def maxValues : Nat := 5 * 10 ^ 7

/-- The file may be a pipe, so its size is not known beforehand. -/
private def contents (path : String) : IO ByteArray := do
  let file ← IO.FS.Handle.mk path .read
  let mut bytes := ByteArray.empty
  let mut commas := 0
  repeat
    let chunk ← file.read (2 ^ 20)
    if chunk.isEmpty then break
    bytes := bytes ++ chunk
    commas := chunk.foldl (fun n byte => if byte == 44 then n + 1 else n) commas
    if bytes.size > maxBytes ∨ commas > maxValues then
      throw (.userError s!"a file may have at most {maxBytes / 2 ^ 20} MiB and {maxValues} values")
  return bytes

private def cause : IO.Error → String
  | .noFileOrDirectory .. => "there is no such file"
  | .permissionDenied .. => "there is no permission to read it"
  | .inappropriateType .. => "it is not a file"
  | error => toString error

/-- What `decode` makes of the file. An error names the file, and the place in it. -/
def load {α} (path : String) (decode : Json → Except String α) : IO α := do
  let bytes ← tryCatch (contents path) fun error => throw (.userError s!"{path}: {cause error}")
  IO.ofExcept <| (Json.parse bytes >>= decode).mapError fun message =>
    path ++ if message.startsWith "." then s!", {message.drop 1}" else message

end Cactoll.Program
