//! The rules of ordered completion, one a file, and the rules for conditions.

mod conditions;
mod deduction;
mod deletion;
mod interreduction;
mod orientation;
mod simplification;

pub(crate) use deletion::Retest;
