//! TPTP and TSTP.
//!
//! The `tptp` crate parses formulas and types. It gives no positions, takes only ASCII, recurses
//! without limit and passes over a truncated end. So `lexer` and `statement` cut the file into
//! statements first, and `grammar` hands the crate one measured and cleaned formula at a time.

mod annotated;
mod annotation;
mod convert;
mod grammar;
mod lexer;
pub(crate) mod print;
mod reader;
mod statement;
mod tables;
mod twee;
mod types;

pub use annotated::{Annotated, read_annotated};
pub use annotation::General;
pub(crate) use lexer::{quoted_length, unescape};
pub use print::{quote_name, quote_word};
pub use reader::find_includes;
pub(crate) use reader::read;
pub(crate) use tables::{read_formula, read_term};
