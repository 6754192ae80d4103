//! Internal to Unfail: readers and writers of problems, proofs and rewrite systems.
//!
//! Bytes become a [`Source`], [`read_problem`] makes a problem of it, and a [`Printer`] writes
//! terms and formulas back. Whatever goes wrong is a [`Diagnostic`].

pub mod certificate;
mod decode;
mod diagnostic;
mod format;
mod fragment;
mod hints;
pub mod lean;
mod markup;
pub mod maude;
pub mod model;
mod operators;
mod ordering;
mod plain;
mod printer;
mod prover9;
mod read;
mod rules;
mod scope;
mod show;
mod slips;
mod source;
pub mod system;
mod tptp;

pub use diagnostic::{Diagnostic, DiagnosticKind, Place};
pub use format::Format;
pub use fragment::TermReader;
pub use hints::read_hints;
pub use markup::{Medium, Sheet};
pub use ordering::{OrderingSpec, Parameters, parse_precedence, parse_weights};
pub use printer::Printer;
pub use read::{MAX_TERM_DEPTH, ReadOptions, Reading, read_problem};
pub use rules::{RuleFile, ari, wst};
pub use show::{print_problem, show_problem};
pub use slips::collapses;
pub use source::{MAX_FILE_SIZE, Source};
pub use tptp::{Annotated, General, find_includes, quote_name, quote_word, read_annotated};
