//! From the keys of a strategy to the parameters of the engine.

use std::sync::Arc;

use unfail_completion::{Config, Scoring, SymbolTraits};
use unfail_term::{Signature, Symbol};

use crate::networks::BUILT_IN;
use crate::preprocess::{Prepared, Role, Selection};
use crate::strategy::{Select, Strategy};

/// Each new pair is matched against the targets, so they must be few.
const MAX_TARGETS: usize = 4;

fn scoring(
    strategy: &Strategy,
    signature: &Signature,
    roles: &[Role],
    own_symbols: usize,
) -> Scoring {
    let cost = |symbol: Symbol| {
        let cost = match signature.arity(symbol) {
            0 if symbol.index() >= own_symbols => return u32::from(strategy.name).max(1),
            0 => u32::from(strategy.constant),
            1 => u32::from(strategy.unary),
            _ => Scoring::SYMBOL,
        };
        // A symbol that cost nothing would make selection unfair.
        (if roles[symbol.index()].in_goal {
            cost
        } else {
            cost * u32::from(strategy.foreign) / 100
        })
        .max(1)
    };
    Scoring {
        symbols: signature.symbols().map(cost).collect(),
        variable: strategy.var.into(),
        distinct: strategy.distinct.into(),
        repeat: (strategy.repeat > 0).then_some(strategy.repeat.into()),
        heavier: strategy.heavier.into(),
        lighter: strategy.lighter.into(),
        depth: strategy.depth.into(),
        unorientable: strategy.unorientable.into(),
        ground: strategy.ground.into(),
        condition: strategy.condition.into(),
        goal: strategy.goal.into(),
    }
}

fn traits(signature: &Signature, roles: &[Role], own_symbols: usize) -> Vec<SymbolTraits> {
    let commonest = roles.iter().map(|role| role.occurrences).max().unwrap_or(0);
    let of = |(symbol, role): (Symbol, &Role)| {
        let is_name = symbol.index() >= own_symbols;
        SymbolTraits {
            in_goal: role.in_goal || is_name,
            is_goal_constant: !is_name && !role.in_law && signature.arity(symbol) == 0,
            is_name,
            is_rare: role.in_law && 4 * role.occurrences <= commonest,
        }
    };
    signature.symbols().zip(roles).map(of).collect()
}

pub(crate) fn config(
    strategy: &Strategy,
    selection: &Selection,
    roles: &[Role],
    prepared: &Prepared,
) -> Config {
    // The later symbols name subterms.
    let (own_symbols, net) = (prepared.colours.len(), strategy.network as usize);
    let network = || match &prepared.networks {
        Some(networks) => networks[net].clone(),
        None => Arc::new(BUILT_IN[net].clone()),
    };
    let goals =
        selection.inputs.iter().map(|input| &input.clause).filter(|clause| clause.is_goal());
    let targets = goals.flat_map(|goal| &goal.conditions).filter(|condition| condition.is_ground());
    Config {
        scoring: scoring(strategy, &selection.signature, roles, own_symbols),
        network: (strategy.inherit > 0 || strategy.own > 0).then(network),
        traits: traits(&selection.signature, roles, own_symbols),
        own: strategy.own.into(),
        inherit: strategy.inherit.into(),
        age: strategy.age.into(),
        lookahead: strategy.lookahead.into(),
        lazy: strategy.lazy.into(),
        apart: strategy.apart.into(),
        ordered_scoring: strategy.ordered,
        prime: strategy.prime,
        connectedness: strategy.connected,
        joinability: strategy.join,
        cancellation: strategy.cancel,
        rotations: strategy.rotations,
        sums: strategy.sums,
        lightest_condition: strategy.select == Select::Lightest,
        reducts: strategy.reducts.into(),
        backward: strategy.backward,
        reduct_depth: strategy.step.into(),
        max_size: (strategy.size > 0).then_some(strategy.size.into()),
        targets: targets.take(MAX_TARGETS).map(|target| target.sides().concat()).collect(),
        ..Config::default()
    }
}
