//! Certificates as Lean 4 theorems that need no import, and no search to be checked.

mod chains;
mod clauses;
mod congruence;
mod facts;
mod model;
mod names;
mod terms;
mod theorem;

use std::fmt::Write;

pub use theorem::{system, theorem};

/// They hold for one theorem, so that it can be pasted into a project as it is.
const OPTIONS: &str = "set_option linter.unusedVariables false in\n";
const LARGE_OPTIONS: &str = "set_option maxRecDepth 1000000 in\nset_option maxHeartbeats 0 in\n";
/// A longer theorem may exceed Lean's own limits.
const LARGE_BYTES: usize = 8_000;

/// Each line of `text` as a comment.
pub fn comment(text: &str) -> String {
    let line = |line: &str| {
        format!("-- {}", line.replace(char::is_control, " ")).trim_end().to_owned() + "\n"
    };
    text.lines().map(line).collect()
}

/// `rest` is what follows the theorem's name.
fn declaration(name: &str, options: &str, rest: &str) -> String {
    // Within its proof, a theorem's own name hides any other.
    let name = &(name.replace(' ', "_") + if names::is_used(name) { "'0" } else { "" });
    let (mut out, is_taken) = (String::new(), names::is_declared(name));
    let large = if rest.len() > LARGE_BYTES { LARGE_OPTIONS } else { "" };
    if is_taken {
        out.push_str("-- Lean has this name already.\nnamespace Unfail\n");
    }
    let _ = write!(out, "{OPTIONS}{large}{options}theorem {}{rest}", names::spell(name));
    out + if is_taken { "end Unfail\n" } else { "" }
}
