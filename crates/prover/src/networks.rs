//! The networks that rate clauses. The tuner writes their files.

use std::sync::Arc;

use unfail_completion::Network;

/// By the values of a strategy's key `network`.
pub const NETWORK_NAMES: [&str; 4] = ["a", "b", "c", "d"];

/// One for each of [`NETWORK_NAMES`].
pub type Networks = [Arc<Network>; NETWORK_NAMES.len()];

const fn read(text: &str) -> Network {
    Network::parse(text).expect("it is well formed")
}

pub(crate) static BUILT_IN: [Network; NETWORK_NAMES.len()] = [
    read(include_str!("../networks/a.txt")),
    read(include_str!("../networks/b.txt")),
    read(include_str!("../networks/c.txt")),
    read(include_str!("../networks/d.txt")),
];
