//! The rules of ordered completion, one a file, and the rules for conditions.

mod conditions;
mod deduction;
mod deletion;
mod goal_search;
mod interreduction;
mod orientation;
mod partners;
mod simplification;
mod transposition;

pub(crate) use deletion::Retest;
pub(crate) use partners::Bands;
