//! The choices that make up a strategy, apart from its ordering.

use std::sync::Arc;

use unfail_term::Cell;

use crate::network::Network;

/// How a clause is scored. Lower is better, and a symbol usually costs [`Scoring::SYMBOL`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scoring {
    /// The cost of each symbol; those beyond the end cost [`Scoring::SYMBOL`].
    pub symbols: Vec<u32>,
    pub variable: u32,
    /// The cost of each distinct variable of a clause.
    pub distinct: u32,
    /// The cost of a compound subterm after its first copy, if it is not charged in full.
    pub repeat: Option<u32>,
    /// The factors of the heavier and of the lighter side.
    pub heavier: u32,
    pub lighter: u32,
    /// The cost of each level of the derivation.
    pub depth: u32,
    /// Percentages for an equation that KBO or LPO cannot orient, for a ground one, and for the
    /// conditions of a clause with and without a conclusion.
    pub unorientable: u32,
    pub ground: u32,
    pub condition: u32,
    pub goal: u32,
}

impl Scoring {
    pub const SYMBOL: u32 = 14;
}

impl Default for Scoring {
    fn default() -> Scoring {
        Scoring {
            symbols: Vec::new(),
            variable: 12,
            distinct: 0,
            repeat: Some(Scoring::SYMBOL),
            heavier: 4,
            lighter: 1,
            depth: 28,
            unorientable: 100,
            ground: 100,
            condition: 50,
            goal: 100,
        }
    }
}

/// Which equations are tested for ground joinability.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joinability {
    None,
    Unorientable,
    All,
}

/// What is done with an equation between sums of an abelian group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sums {
    /// It is an equation like any other.
    Keep,
    /// Opposite summands cancel, and only one form of it is kept.
    Cancel,
    /// It is also solved for each of its maximal summands.
    Solve,
}

/// What the network is told about a symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SymbolTraits {
    pub in_goal: bool,
    /// A constant that no law speaks of.
    pub is_goal_constant: bool,
    /// A constant of flattening.
    pub is_name: bool,
    pub is_rare: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    pub scoring: Scoring,
    pub network: Option<Arc<Network>>,
    /// For each symbol.
    pub traits: Vec<SymbolTraits>,
    /// What a pair pays for each unit of the surprisal of its parents.
    pub inherit: u32,
    /// What a waiting clause pays for each unit of its own surprisal.
    pub own: u32,

    /// Every this many given clauses, one comes from the oldest pairs. 0 for never.
    pub age: u32,
    /// How many clauses start to rewrite, at least, for each one that starts to overlap.
    pub lookahead: u32,
    /// An overlap is put off until the search reaches this percentage of its unsimplified score,
    pub lazy: u32,
    /// and this percentage of the sum of its parents' scores.
    pub apart: u32,
    /// Whether unorientable equations rewrite a pair before it is scored.
    pub ordered_scoring: bool,
    /// Whether an overlap is skipped if its redex has a reducible proper subterm.
    pub prime: bool,
    pub connectedness: bool,
    pub joinability: Joinability,
    pub cancellation: bool,
    pub sums: Sums,
    /// Whether an AC symbol keeps the laws like `x(yz) = z(xy)`, which sorting does not need.
    pub rotations: bool,
    /// Whether the lightest condition is narrowed first, and not the heaviest.
    pub lightest_condition: bool,
    /// The work spent on the reducts of ground goals, as a percentage of the rest.
    pub reducts: u32,
    /// Whether that search also uses rules from right to left.
    pub backward: bool,
    /// What a step costs there, in quarters of a symbol.
    pub reduct_depth: u32,
    /// Pairs with more cells are dropped, which forfeits saturation.
    pub max_size: Option<usize>,
    /// Ground equations, each as a run of its sides, that would finish the proof.
    /// A pair that generalises one is selected at once.
    pub targets: Vec<Vec<Cell>>,
    /// Whether large batches are spread over the current rayon pool.
    pub parallel: bool,
    pub trace: bool,
    /// Whether an equation with a variable on one side only stays whole until nothing else is left
    /// to do, as in the textbooks. It needs `prime` off and `lazy` 0.
    pub keeps_extra_vars: bool,
}

impl Config {
    /// For a trace that a student can follow: the six rules of ordered completion, and no others.
    pub fn textbook(self) -> Config {
        let (trace, keeps_extra_vars) = (true, true);
        Config { trace, keeps_extra_vars, prime: false, lazy: 0, connectedness: false, ..self }
    }
}

impl Default for Config {
    fn default() -> Config {
        Config {
            scoring: Scoring::default(),
            network: None,
            traits: Vec::new(),
            inherit: 0,
            own: 0,
            age: 0,
            lookahead: 1,
            lazy: 0,
            apart: 0,
            ordered_scoring: false,
            prime: true,
            connectedness: true,
            joinability: Joinability::All,
            cancellation: false,
            sums: Sums::Keep,
            rotations: true,
            lightest_condition: false,
            reducts: 0,
            backward: false,
            reduct_depth: 0,
            max_size: None,
            targets: Vec::new(),
            parallel: false,
            trace: false,
            keeps_extra_vars: false,
        }
    }
}
