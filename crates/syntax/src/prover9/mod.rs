//! The input language of Prover9 and Mace4, by William McCune.
//!
//! There, formulas are terms over a table of operators that the file can change. So `parser` makes
//! a tree of each statement, and `convert` then tells connectives from functions by their place.

mod commands;
mod convert;
mod lexer;
mod parser;
pub(crate) mod print;
mod reader;
mod settings;
mod table;

pub(crate) use convert::{read_formula, read_term};
pub(crate) use lexer::is_special;
pub(crate) use reader::{read, recognize};
pub(crate) use table::{BUILT_IN, CONS, NIL, wants_operand};
