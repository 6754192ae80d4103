//! One strategy at work on one problem.

use std::sync::Arc;

use hashbrown::HashSet;
use unfail_completion::{Completion, Config, SymbolTraits, Joinability, Network, Scoring, Status, Unit};
use unfail_order::{Order, OrderError};
use unfail_proof::Proof;
use unfail_term::{Clause, Deadline, Equation, Signature, Sort, Symbol, SymbolKind, TermExt};

use crate::exchange::{Exchange, Lemma, MAX_OFFER, OFFER_SHARE, Provenance, key};
use crate::ordering::{Generator, Role, roles};
use crate::preprocess::{Lifter, Prepared, Selection};
use crate::strategy::{Join, Select, Sums};
use crate::{Saturation, Statistics, Stop, Strategy, UserOrdering, Verdict};

/// Each new pair is matched against the targets, so they must be few.
const MAX_TARGETS: usize = 4;

/// A shorter run has found nothing that another would not find as soon.
const FIRST_EXPORT: u64 = 1_000_000;
const WORK_PER_IMPORT: u64 = 20_000;
/// A lemma from elsewhere counts as this close to the axioms.
const IMPORT_DEPTH: u32 = 2;

/// The tuner writes this file.
static NETWORK: Network =
    Network::parse(include_str!("../network.txt")).expect("it is well formed");

/// A run of completion that can be resumed.
#[derive(Debug)]
pub struct Attempt<'a> {
    prepared: &'a Prepared<'a>,
    selection: Selection,
    /// How many lemmas it takes at the start of each step, and those that it has taken or offered.
    imports: usize,
    traded: HashSet<Equation>,
    /// Its work when it last offered lemmas.
    exported_at: u64,
    /// The signature of its answer, if that holds names of other runs.
    widened: Option<Arc<Signature>>,
    pub completion: Completion,
}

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

fn config(
    strategy: &Strategy,
    selection: &Selection,
    scoring: Scoring,
    traits: Vec<SymbolTraits>,
    trace: bool,
) -> Config {
    let goals =
        selection.inputs.iter().map(|input| &input.clause).filter(|clause| clause.is_goal());
    let targets = goals.flat_map(|goal| &goal.conditions).filter(|condition| condition.is_ground());
    Config {
        scoring,
        network: (strategy.inherit > 0 || strategy.own > 0).then(|| Arc::new(NETWORK.clone())),
        traits,

        own: strategy.own.into(),
        inherit: strategy.inherit.into(),
        age: strategy.age.into(),
        lookahead: strategy.lookahead.into(),
        lazy: strategy.lazy.into(),
        apart: strategy.apart.into(),
        ordered_scoring: strategy.ordered,
        prime: strategy.prime,
        connectedness: strategy.connected,
        joinability: match strategy.join {
            Join::None => Joinability::None,
            Join::Unorientable => Joinability::Unorientable,
            Join::All => Joinability::All,
        },
        cancellation: strategy.cancel,
        rotations: strategy.rotations,
        sums: match strategy.sums {
            Sums::Keep => unfail_completion::Sums::Keep,
            Sums::Cancel => unfail_completion::Sums::Cancel,
            Sums::Solve => unfail_completion::Sums::Solve,
        },
        lightest_condition: strategy.select == Select::Lightest,
        reducts: strategy.reducts.into(),
        backward: strategy.backward,
        reduct_depth: strategy.step.into(),
        max_size: (strategy.size > 0).then_some(strategy.size.into()),
        targets: targets.take(MAX_TARGETS).map(|target| target.sides().concat()).collect(),
        parallel: false,
        trace,
    }
}

impl<'a> Attempt<'a> {
    pub fn new(prepared: &'a Prepared<'a>, strategy: &Strategy, trace: bool) -> Attempt<'a> {
        let selection = prepared.select(strategy);
        let (signature, colours) = (&*selection.signature, &prepared.colours[..]);
        let roles = roles(signature, &selection.inputs);
        let order = Generator { signature, strategy, roles: &roles, colours }.order();
        Attempt::start(prepared, strategy, selection, &roles, order, trace)
    }

    /// The plain strategy under the user's ordering, with no symbol of its own unless the ordering
    /// lacks a least constant.
    pub fn with_ordering(
        prepared: &'a Prepared<'a>,
        user: &UserOrdering,
        trace: bool,
    ) -> Result<Attempt<'a>, OrderError> {
        let strategy = &Strategy { decode: false, ..Strategy::PLAIN };
        let (mut selection, mut user) = (prepared.select(strategy), user.clone());
        loop {
            let (signature, colours) = (&*selection.signature, &prepared.colours[..]);
            let roles = roles(signature, &selection.inputs);
            let order =
                Generator { signature, strategy, roles: &roles, colours }.complete(&user)?;
            let lacks_least = |&sort: &Sort| {
                sort != Sort::BOOLEAN && order.least_constant(signature, sort).is_none()
            };
            let Some(sort) = signature.sorts().find(lacks_least) else {
                return Ok(Attempt::start(prepared, strategy, selection, &roles, order, trace));
            };
            let least = Arc::make_mut(&mut selection.signature).fresh(
                "least",
                Vec::new(),
                sort,
                SymbolKind::Skolem,
            );
            user.precedence = order.precedence();
            user.weights.push((least, order.var_weight()));
        }
    }

    fn start(
        prepared: &'a Prepared<'a>,
        strategy: &Strategy,
        selection: Selection,
        roles: &[Role],
        order: Order,
        trace: bool,
    ) -> Attempt<'a> {
        let scoring = scoring(strategy, &selection.signature, roles, prepared.colours.len());
        let traits = traits(&selection.signature, roles, prepared.colours.len());
        let mut completion = Completion::new(
            selection.signature.clone(),
            order,
            config(strategy, &selection, scoring, traits, trace),
        );
        selection.inputs.iter().for_each(|input| completion.add(input.clause.clone(), None));
        Attempt {
            prepared,
            selection,
            imports: strategy.imports.into(),
            traded: HashSet::new(),
            exported_at: 0,
            widened: None,
            completion,
        }
    }

    pub fn signature(&self) -> &Signature {
        self.widened.as_ref().unwrap_or(&self.selection.signature)
    }

    /// Whether its answer rests on other runs, so that its own spec does not reproduce it.
    pub(crate) fn has_imports(&self) -> bool {
        !self.selection.imports.is_empty()
    }

    /// Takes new lemmas, but no more than a small part of `work` can absorb.
    pub(crate) fn import(&mut self, exchange: &Exchange, work: u64) {
        let most = self.imports.min((work / WORK_PER_IMPORT) as usize);
        for lemma in exchange.take(most, self.selection.signature.len(), &mut self.traded) {
            self.completion.add(Clause::unit(lemma.equation.clone()), Some(IMPORT_DEPTH));
            self.selection.imports.push(lemma);
        }
    }

    /// With many cores a run is never between steps, so it also offers whenever its work has tripled.
    pub(crate) fn is_export_due(&self, ends_step: bool) -> bool {
        let work = self.completion.work();
        work >= FIRST_EXPORT && (ends_step || work >= 3 * self.exported_at)
    }

    /// Its best lemmas, apart from those that have changed hands before.
    pub(crate) fn export(&mut self) -> Vec<Lemma> {
        // A run without a network takes everything to be somewhat surprising.
        let cost = |unit: &Unit| {
            unit.surprisal.unwrap_or(1000).saturating_add(40 * unit.equation.size() as u32)
        };
        self.exported_at = self.completion.work();
        let mut units = self.completion.system();
        units.retain(|unit| unit.depth > 0);
        units.sort_by_key(cost);
        units.truncate(MAX_OFFER.min(units.len() / OFFER_SHARE));
        units.retain(|unit| self.traded.insert(key(&unit.equation)));
        let excerpt =
            self.completion.excerpt(&units.iter().map(|unit| unit.id).collect::<Vec<_>>());
        let provenance = Arc::new(Provenance { excerpt, selection: self.selection.clone() });
        let lemma = |unit: Unit| Lemma {
            cost: cost(&unit),
            fact: unit.id,
            equation: unit.equation,
            provenance: provenance.clone(),
        };
        units.into_iter().map(lemma).collect()
    }

    fn proof(&mut self) -> Option<Proof> {
        let mut definitions = self.selection.definitions.clone();
        if self.has_imports() {
            let signature;
            (signature, definitions) = self.prepared.all_names();
            self.widened = Some(signature);
        }
        Some(Lifter::default().refutation(
            &self.selection,
            self.completion.refutation()?,
            definitions,
        ))
    }

    /// Works for `work` units at most. There is no verdict while the run can go on.
    pub fn run(&mut self, work: u64, deadline: &Deadline) -> Option<Verdict> {
        match self.completion.run(work, deadline) {
            Status::Paused => None,
            Status::Refuted => self.proof().map(Verdict::Refuted),
            Status::Saturated if self.selection.is_faithful => {
                Some(Verdict::Saturated(self.saturation()))
            }
            Status::Saturated | Status::Exhausted => Some(Verdict::Stopped(Stop::GaveUp)),
        }
    }

    fn saturation(&mut self) -> Saturation {
        let system = self.completion.system();
        let part = |oriented| {
            system
                .iter()
                .filter(|unit| unit.oriented == oriented)
                .map(|unit| unit.equation.clone())
                .collect()
        };
        let mut goals = Vec::new();
        for (index, clause) in self.prepared.clauses.iter().enumerate() {
            if clause.is_goal() && clause.terms().all(TermExt::is_ground) {
                let mut normal =
                    clause.conditions.iter().filter_map(|Equation { lhs, rhs, sort }| {
                        Some(Equation {
                            lhs: self.completion.normal_form(lhs)?,
                            rhs: self.completion.normal_form(rhs)?,
                            sort: *sort,
                        })
                    });
                goals.extend(
                    normal
                        .find(|equation| equation.lhs != equation.rhs)
                        .map(|equation| (index, equation)),
                );
            }
        }
        let (ordering, definitions) =
            (self.completion.order().clone(), self.selection.definitions.clone());
        Saturation { ordering, definitions, rules: part(true), equations: part(false), goals }
    }

    pub fn statistics(&self) -> Statistics {
        let completion = &self.completion;
        let (passive, bytes) = (completion.passive_pairs() as u64, completion.bytes() as u64);
        Statistics {
            strategies: 1,
            work: completion.work(),
            passive,
            bytes,
            engine: completion.counters(),
        }
    }
}
