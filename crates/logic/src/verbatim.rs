//! The statements of a TPTP problem as they were written, which the leaves of a proof must copy.

use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Verbatim {
    pub declarations: Vec<Declaration>,
    /// The keyword and the text of each of the problem's formulas.
    pub formulas: Vec<(&'static str, String)>,
}

/// A statement with the role `type`.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub keyword: &'static str,
    pub name: String,
    pub text: String,
    pub file: Arc<str>,
}
