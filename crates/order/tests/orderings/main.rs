//! The further orderings against their definitions, and against worked examples from the
//! literature: two sets of course notes, Meseguer's lectures, and Jouannaud and Lescanne's paper.

mod multisets;
mod paths;
mod polynomials;

use unfail_order::Precedence;
use unfail_term::{Signature, Symbol};

fn symbol(signature: &Signature, name: &str) -> Symbol {
    signature.named(name)[0]
}

/// One chain, greatest first.
fn chain(signature: &Signature, names: &[&str]) -> Precedence {
    let pairs: Vec<_> =
        names.windows(2).map(|w| (symbol(signature, w[0]), symbol(signature, w[1]))).collect();
    Precedence::from_pairs(signature.len(), &pairs, &[]).unwrap()
}
