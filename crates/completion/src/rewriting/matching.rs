//! Matching whose bindings are positions, as those of a discrimination tree are.

use unfail_term::{Cell, TermExt};

const UNBOUND: u32 = u32::MAX;

/// Matches `pattern` at `at` in `subject`, and extends `bindings`, which start out empty.
#[inline]
pub(crate) fn match_at(
    pattern: &[Cell],
    subject: &[Cell],
    mut at: usize,
    bindings: &mut Vec<u32>,
) -> bool {
    for cell in pattern {
        let Some(var) = cell.as_var() else {
            if cell.head() != subject[at].head() {
                return false;
            }
            at += 1;
            continue;
        };
        if var.index() >= bindings.len() {
            bindings.resize(var.index() + 1, UNBOUND);
        }
        match bindings[var.index()] {
            UNBOUND => bindings[var.index()] = at as u32,
            earlier if subject.at(earlier as usize) != subject.at(at) => return false,
            _ => {}
        }
        at += subject[at].size();
    }
    true
}
