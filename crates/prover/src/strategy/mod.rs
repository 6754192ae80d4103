//! Strategies. `docs/strategies.md` explains each key.

mod spec;

use std::fmt;
use std::str::FromStr;

use unfail_completion::{Joinability, Sums};

pub use spec::SpecError;
use spec::{Value, choice, keys};

/// The best single strategy.
const DEFAULT: &str = "weights=leaves,flatten=goal,inherit=60,own=60,lazy=70,apart=60,prime=off,cancel=on,reducts=10,backward=on,step=16";

choice!(Method {
    Completion,
    Models,
    Portfolio,
    Evaluate,
    Narrow,
    Normalize,
    Congruence,
    Expand,
    Backward,
    Tabling
});
choice!(Family { Kbo, Lpo });
choice!(
    /// Which function symbols are greater.
    Precedence { Unary, Arity, Frequent, Rare, Algebra, Inverse, Random }
);
choice!(Weights { Unit, Zero, Arity, Rare, Frequent, Leaves, Random });
choice!(Place { Any, Low, High });
choice!(Flatten { None, Goal, Ground });
choice!(impl Joinability { None, Unorientable, All });
choice!(impl Sums { Keep, Cancel, Solve });
choice!(Net { A, B, C, D });
choice!(Select { Heaviest, Lightest });
choice!(Relevance { Sine, Near });

keys! {
    method: Method = Method::Completion,
    order: Family = Family::Kbo,
    precedence: Precedence = Precedence::Unary,
    weights: Weights = Weights::Unit,
    /// Where symbols that have a definition stand.
    defined: Place = Place::Any,
    /// Where the goal's own constants stand among the constants.
    skolems: Place = Place::Low,
    /// Where the constants of flattening stand among the constants.
    names: Place = Place::High,
    /// Breaks ties in the precedence, and drives the random choices.
    seed: u16 = 0,
    flatten: Flatten = Flatten::None,
    decode: bool = true,
    /// If not 0, only this many axioms are used.
    axioms: u16 = 0,
    relevance: Relevance = Relevance::Sine,
    heavier: u16 = 4,
    lighter: u16 = 1,
    var: u16 = 12,
    distinct: u16 = 0,
    unary: u16 = 14,
    constant: u16 = 14,
    name: u16 = 14,
    /// The percentage for symbols that the goal lacks.
    foreign: u16 = 100,
    /// If not 0, the cost of a repeated subterm.
    repeat: u16 = 14,
    depth: u16 = 28,
    unorientable: u16 = 100,
    ground: u16 = 100,
    condition: u16 = 50,
    goal: u16 = 100,

    network: Net = Net::A,
    inherit: u16 = 0,
    own: u16 = 0,
    age: u16 = 0,
    lookahead: u16 = 1,
    lazy: u16 = 0,
    apart: u16 = 0,
    ordered: bool = false,
    prime: bool = true,
    connected: bool = true,
    join: Joinability = Joinability::All,
    cancel: bool = false,
    sums: Sums = Sums::Keep,
    rotations: bool = true,
    select: Select = Select::Heaviest,
    reducts: u16 = 0,
    backward: bool = false,
    step: u16 = 1,
    /// How many lemmas of other strategies it takes at each step of a portfolio.
    imports: u16 = 0,
    /// If not 0, larger pairs are dropped.
    size: u16 = 0,
    /// If not 0, clauses that are not Horn are split, with so many thousand units of work between.
    split: u16 = 0,
}

impl Default for Strategy {
    fn default() -> Strategy {
        DEFAULT.parse().expect("the default spec is valid")
    }
}

impl Strategy {
    pub(crate) const PORTFOLIO: Strategy =
        Strategy { method: Method::Portfolio, ..Strategy::PLAIN };
    pub(crate) const MODELS: Strategy = Strategy { method: Method::Models, ..Strategy::PLAIN };
}

/// Later settings override earlier ones, so `default,order=lpo` varies the default strategy.
impl FromStr for Strategy {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Strategy, SpecError> {
        let mut strategy = Strategy::PLAIN;
        for part in text.split(',').map(str::trim) {
            match (part, part.split_once('=')) {
                ("plain", _) => strategy = Strategy::PLAIN,
                ("default", _) => strategy = Strategy::default(),
                ("portfolio", _) => strategy = Strategy::PORTFOLIO,
                ("models", _) => strategy = Strategy::MODELS,
                (_, Some((key, value))) => strategy.set(key.trim(), value.trim())?,
                _ => return Err(SpecError::NoPair(part.to_owned())),
            }
        }
        Ok(strategy)
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Strategy::PLAIN => f.write_str("plain"),
            Strategy::PORTFOLIO => f.write_str("portfolio"),
            Strategy::MODELS => f.write_str("models"),
            _ => f.write_str(&self.settings().join(",")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spec_reads_back() {
        for text in ["plain", "models", "order=lpo,precedence=rare,decode=off,heavier=9"] {
            assert_eq!(text.parse::<Strategy>().unwrap().to_string(), text);
        }
        let varied: Strategy = "default, age = 7".parse().unwrap();
        assert_eq!(varied, Strategy { age: 7, ..Strategy::default() });
        assert_eq!(varied.to_string().parse(), Ok(varied));
    }

    #[test]
    fn a_bad_spec_names_its_fault() {
        let error = |text: &str| text.parse::<Strategy>().unwrap_err().to_string();
        assert_eq!(error("order=rpo"), "`order` cannot be `rpo`; it takes kbo, lpo");
        assert!(error("age=70000").contains("up to 65535"));
        assert!(error("colour=red").contains("no key `colour`"));
        assert!(error("fast").contains("`fast` is neither"));
    }
}
