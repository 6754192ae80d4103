//! The values that the tuner tries for each key of a strategy.

use fastrand::Rng;
use unfail_prover::{Class, Strategy};

/// A key that is listed twice is changed twice as often.
const GENERAL: &[(&str, &str)] = &[
    ("order", "kbo kbo lpo"),
    ("order", "kbo lpo"),
    ("precedence", "unary arity frequent rare algebra inverse random"),
    ("precedence", "unary arity frequent rare algebra inverse random"),
    ("weights", "unit zero arity rare frequent leaves random"),
    ("weights", "unit zero arity rare frequent leaves random"),
    ("defined", "any low high"),
    ("skolems", "low any high"),
    ("names", "low any high"),
    ("seed", "0 1 2 3"),
    ("flatten", "none goal ground"),
    ("flatten", "none goal"),
    ("heavier", "1 2 3 4 6"),
    ("lighter", "0 1 2 3"),
    ("var", "5 8 12 14 20 28"),
    ("distinct", "0 20 60"),
    ("unary", "3 7 14 24"),
    ("constant", "5 10 14 22"),
    ("name", "4 8 14 28 50"),
    ("foreign", "100 130 200"),
    ("repeat", "0 14 30"),
    ("depth", "0 7 14 28 56"),
    ("unorientable", "60 100 150"),
    ("ground", "60 100 160"),
    ("network", "a b c d"),
    ("network", "a b c d"),
    ("inherit", "0 20 40 70 120"),
    ("own", "0 40 80 150 250"),
    ("depth", "0 28 120 250"),
    ("age", "0 0 5 20"),
    ("lookahead", "0 1 3 8"),
    ("lazy", "0 50 70 90"),
    ("apart", "0 30 45 60"),
    ("ordered", "off on"),
    ("connected", "off on on"),
    ("join", "none unorientable all"),
    ("cancel", "off on"),
    ("rotations", "on off"),
    ("prime", "on on off"),
    ("reducts", "0 0 15"),
];

const CONDITIONS: &[(&str, &str)] = &[
    ("decode", "on on off"),
    ("condition", "10 25 50 100 150"),
    ("condition", "10 25 50 100 150"),
    ("select", "heaviest lightest"),
    ("goal", "20 50 100 200"),
];

const RINGS: &[(&str, &str)] = &[("sums", "cancel solve solve"), ("rotations", "off off on")];
const GOALS: &[(&str, &str)] = &[("goal", "10 25 50 100 200"), ("goal", "10 25 50 100 200")];
const REDUCTS: &[(&str, &str)] = &[("backward", "off on"), ("step", "0 1 4 16")];

/// The strategy with a few keys drawn anew.
pub fn mutate(rng: &mut Rng, strategy: &Strategy, class: Class) -> Strategy {
    let mut spec = strategy.to_string();
    let special = match class {
        Class::Horn | Class::Large => CONDITIONS,
        Class::Witness => GOALS,
        Class::Ring => RINGS,
        Class::Unit => &[],
    };
    let reducts = if spec.contains("reducts=") { REDUCTS } else { &[] };
    let keys = [GENERAL, special, special, reducts].concat();
    for _ in 0..[2, 4, 8, 14, 24][rng.usize(..5)] {
        let (key, values) = keys[rng.usize(..keys.len())];
        let values: Vec<&str> = values.split(' ').collect();
        spec += &format!(",{key}={}", values[rng.usize(..values.len())]);
    }
    spec.parse().expect("the table holds valid settings")
}
