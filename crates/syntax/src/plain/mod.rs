//! The plain notation: equations as a mathematician types them.
//!
//! The `lexer` cuts a file into statements, `label` and `prose` give each quantifier one shape, and
//! `formula` and `term` parse the result. A theory or a presentation adds the `paper` notation.

mod faults;
mod formula;
mod junction;
mod label;
mod lexer;
mod names;
pub(crate) mod paper;
mod postorder;
pub(crate) mod print;
mod prose;
mod reader;
mod slips;
mod statements;
mod term;
mod token;

pub(crate) use reader::{read, read_beside, read_formula, read_term};
pub(crate) use token::{is_identifier, is_infix, is_usual_variable, respell};
