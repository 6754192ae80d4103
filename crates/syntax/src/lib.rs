//! Internal to Unfail: readers and writers of problems, proofs and rewrite systems.
//!
//! Bytes become a [`Source`], [`read_problem`] makes a problem of it, and a [`Printer`] writes
//! terms and formulas back. Whatever goes wrong is a [`Diagnostic`].

pub mod certificate;
mod decode;
mod diagnostic;
mod format;
mod fragment;
pub mod maude;
pub mod model;
mod ordering;
mod plain;
mod printer;
mod read;
mod rules;
mod scope;
mod slips;
mod source;
pub mod system;
mod tptp;

pub use diagnostic::{Diagnostic, DiagnosticKind, Place};
pub use format::Format;
pub use fragment::TermReader;
pub use ordering::{OrderingSpec, Parameters, parse_precedence, parse_weights};
pub use printer::{Printer, print_problem};
pub use read::{MAX_TERM_DEPTH, ReadOptions, Reading, read_problem};
pub use rules::{RuleFile, ari, wst};
pub use slips::collapses;
pub use source::{MAX_FILE_SIZE, Source};
pub use tptp::{Annotated, General, find_includes, quote_name, quote_word, read_annotated};
