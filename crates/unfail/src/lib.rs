//! An equational theorem prover based on unfailing completion, with checked proofs.
//!
//! Parse or build a [`Problem`], give it to a [`Prover`], and read the [`Answer`].
//!
//! ```
//! use unfail::{Problem, ProofFormat, Prover, Status};
//!
//! let problem = Problem::parse(
//!     "(x * y) * z = x * (y * z)
//!      x * e = x
//!      x * x = e
//!      goal: x * y = y * x",
//! )?;
//! let answer = Prover::new().prove(&problem)?;
//! assert_eq!(answer.status(), Status::Theorem);
//! println!("{}", answer.certificate(ProofFormat::Human));
//! # Ok::<(), unfail::Error>(())
//! ```
//!
//! The library has no global state, prints nothing and installs no signal handler, so any number
//! of calls can run at once. It logs through the `log` crate. Turn off the default feature `cli`
//! to leave out the dependencies of the command line.

#![warn(missing_docs)]

mod analysis;
mod answer;
mod answers;
mod builder;
mod canceller;
mod case;
mod check;
mod comparison;
mod elements;
mod enumeration;
mod equations;
mod error;
mod model;
mod normalizer;
mod observer;
mod ordering;
mod problem;
mod proof;
mod prover;
mod rules;
mod search;
mod status;
mod system;
mod term;
mod text_file;
mod trace;
mod warning;

pub use analysis::Analysis;
pub use answer::{Answer, ProofFormat};
pub use answers::Answers;
pub use builder::ProblemBuilder;
pub use canceller::Canceller;
pub use case::Case;
pub use check::Finding;
pub use comparison::Comparison;
pub use elements::Elements;
pub use enumeration::Models;
pub use equations::{Equations, SystemFormat};
pub use error::{Error, ErrorKind};
pub use model::{Model, Operation};
pub use normalizer::Normalizer;
pub use observer::{Observer, Statistics};
pub use ordering::Ordering;
pub use problem::{Format, Problem};
pub use proof::{Chain, Proof, Reason, Step};
pub use prover::Prover;
pub use rules::{RuleFormat, Rules};
pub use search::Search;
pub use status::Status;
pub use system::{System, SystemKind};
pub use term::Term;
pub use text_file::TextFile;
pub use trace::Inference;
pub use unfail_analysis::Verdict;
pub use unfail_order::{MultisetExtension, OrderingKind};
pub use warning::Warning;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
