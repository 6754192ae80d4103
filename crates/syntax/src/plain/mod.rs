//! The plain notation: equations as a mathematician types them.

mod formula;
mod label;
mod lexer;
pub(crate) mod print;
mod reader;
mod term;

pub(crate) use lexer::{is_identifier, is_usual_variable, respell};
pub(crate) use reader::{read, read_formula, read_term};
