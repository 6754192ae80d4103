//! One strategy at work on one problem.

use std::sync::Arc;

use hashbrown::HashSet;
use unfail_completion::{Completion, Config, Status, Unit};
use unfail_order::{Order, OrderError};
use unfail_proof::{Proof, Saturation};
use unfail_term::{Clause, Deadline, Equation, Signature, Sort, SymbolKind, TermExt};

use crate::exchange::{Exchange, MAX_OFFER, OFFER_SHARE, key};
use crate::options::UserOrdering;
use crate::ordering::Generator;
use crate::outcome::{Statistics, Stop, Verdict};
use crate::parameters::config;
use crate::preprocess::{Lemma, Lifter, Prepared, Provenance, Selection, roles};
use crate::splitting::Splitter;
use crate::strategy::Strategy;

/// A shorter run has found nothing that another would not find as soon.
const FIRST_EXPORT: u64 = 1_000_000;
const WORK_PER_IMPORT: u64 = 20_000;
/// A lemma from elsewhere counts as this close to the axioms.
const IMPORT_DEPTH: u32 = 2;

/// A run of completion that can be resumed.
#[derive(Debug)]
pub struct Attempt {
    prepared: Arc<Prepared>,
    selection: Selection,
    /// How many lemmas it takes at the start of each step, and those that it has taken or offered.
    imports: usize,
    traded: HashSet<Equation>,
    /// How many lemmas it has taken from the hints.
    hinted: usize,
    /// Its work when it last offered lemmas.
    exported_at: u64,
    /// The signature of its answer, if that holds names of other runs.
    widened: Option<Arc<Signature>>,
    pub completion: Completion,
}

impl Attempt {
    pub fn new(prepared: &Arc<Prepared>, strategy: &Strategy, trace: bool) -> Attempt {
        let selection = prepared.select(strategy);
        // A trace would show an instance as an axiom.
        let selection = if trace { selection } else { selection.unfolded() };
        let (signature, colours) = (&*selection.signature, &prepared.colours[..]);
        let roles = roles(signature, &selection.inputs);
        let order = Generator { signature, strategy, roles: &roles, colours }.order();
        let config = Config { trace, ..config(strategy, &selection, &roles, prepared) };
        Attempt::start(prepared, strategy, selection, order, config)
    }

    /// The plain strategy under the user's ordering, with no symbol of its own unless the ordering
    /// lacks a least constant. If it is traced, it keeps to the textbook rules.
    pub fn with_ordering(
        prepared: &Arc<Prepared>,
        user: &UserOrdering,
        trace: bool,
    ) -> Result<Attempt, OrderError> {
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
                let config = config(strategy, &selection, &roles, prepared);
                let config = if trace { config.textbook() } else { config };
                return Ok(Attempt::start(prepared, strategy, selection, order, config));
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
        prepared: &Arc<Prepared>,
        strategy: &Strategy,
        selection: Selection,
        order: Order,
        config: Config,
    ) -> Attempt {
        let mut completion = Completion::new(selection.signature.clone(), order, config);
        completion.set_hints(prepared.hints.set.clone());
        selection.inputs.iter().for_each(|input| completion.add(input.clause.clone(), None));
        Attempt {
            prepared: prepared.clone(),
            selection,
            imports: strategy.imports.into(),
            traded: HashSet::new(),
            hinted: 0,
            exported_at: 0,
            widened: None,
            completion,
        }
    }

    /// The start of a search by cases, with `patience` units of work between splits.
    pub(crate) fn into_splitter(self, patience: u64) -> Splitter {
        Splitter::new(&self.prepared, self.selection, self.completion, patience)
    }

    pub fn signature(&self) -> &Signature {
        self.widened.as_ref().unwrap_or(&self.selection.signature)
    }

    /// Whether its answer rests on other runs, so that its own spec does not reproduce it.
    pub(crate) fn has_imports(&self) -> bool {
        self.selection.imports.len() > self.hinted
    }

    /// Takes new lemmas, but no more than a small part of `work` can absorb.
    pub(crate) fn import(&mut self, exchange: &Exchange, work: u64) {
        let most = self.imports.min((work / WORK_PER_IMPORT) as usize);
        for lemma in exchange.take(most, self.selection.signature.len(), &mut self.traded) {
            self.add_lemma(lemma);
        }
    }

    /// Takes the lemmas from the hints that a small part of `work` in all can absorb.
    pub(crate) fn take_hinted(&mut self, work: u64) {
        while (self.hinted as u64) < work / WORK_PER_IMPORT
            && let Some(lemma) = self.prepared.hints.lemmas.get(self.hinted)
        {
            self.add_lemma(lemma.clone());
            self.hinted += 1;
        }
    }

    fn add_lemma(&mut self, lemma: Lemma) {
        self.completion.add(Clause::unit(lemma.equation.clone()), Some(IMPORT_DEPTH));
        self.selection.imports.push(lemma);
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
            equation: unit.equation,
            origin: Some((unit.id, provenance.clone())),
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
        Some(Lifter::new(self.prepared.hints.chains.clone()).refutation(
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
        Saturation {
            ordering: unfail_completion::parameters(self.completion.order()),
            definitions: self.selection.definitions.clone(),
            rules: part(true),
            equations: part(false),
            conditionals: self.completion.conditionals(),
            goals,
        }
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
            hints: None,
        }
    }
}
