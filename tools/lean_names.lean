/- Prints the lists of `crates/syntax/src/lean`: Lean's keywords, and then the names that its prelude
declares at the top level.   lean --run tools/lean_names.lean -/
import Lean
open Lean

def isWord (text : String) : Bool :=
  text.front.isAlpha && text.all fun c => c.isAlphanum || c == '_'

def line (words : Array String) : String :=
  " ".intercalate ((words.filter isWord).qsort (· < ·)).toList.eraseDups

unsafe def main : IO Unit := do
  enableInitializersExecution
  initSearchPath (← findSysroot)
  let env ← importModules #[{ module := `Init }] {} (loadExts := true)
  IO.println (line (Parser.getTokenTable env).values)
  let names := env.constants.fold (init := #[]) fun names name _ =>
    match name with
    | .str .anonymous text =>
      if ["inst", "term", "tactic"].any (fun stem => text.startsWith stem && text != stem) then names
      else names.push text
    | _ => names
  IO.println (line names)
