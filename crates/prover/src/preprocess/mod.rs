//! From the problem's clauses to the inputs of one run, and from that run's proof back.

mod canonical;
mod decode;
mod flatten;
mod hints;
mod input;
mod lift;
mod rederive;
mod relevance;
mod roles;
mod unfold;

use std::sync::Arc;

use unfail_proof::Source;
use unfail_term::{Clause, Equation, Signature, Sort, SymbolKind, TermExt};

use crate::networks::Networks;
use crate::strategy::{Flatten, Strategy};
pub(crate) use canonical::mix;
use flatten::Names;
pub(crate) use hints::Hints;
pub(crate) use input::{Input, Lemma, Provenance, Selection};
pub(crate) use lift::Lifter;
use roles::has_ring;
pub(crate) use roles::{Role, definition_levels, roles};

/// With more clauses than this, choosing among the axioms comes first.
const LARGE: usize = 400;

/// The few kinds of problem that have their own schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// Equations and ground goals.
    Unit,
    /// The same, if the axioms are those of a ring, associative or not.
    Ring,
    /// Equations and a goal with variables.
    Witness,
    /// Some axiom has conditions, openly or encoded.
    Horn,
    Large,
}

impl Class {
    pub const ALL: [Class; 5] =
        [Class::Unit, Class::Ring, Class::Witness, Class::Horn, Class::Large];

    pub fn name(self) -> &'static str {
        ["unit", "ring", "witness", "horn", "large"][self as usize]
    }
}

/// What all strategies share about a problem.
#[derive(Debug)]
pub struct Prepared {
    pub(crate) clauses: Vec<Clause>,
    /// That of the problem, which a model interprets.
    pub(crate) own_signature: Signature,
    /// A hash of each symbol's role in the clauses, which stands in for its name and number.
    pub(crate) colours: Vec<u64>,
    /// The Horn clauses in an order that does not depend on their presentation.
    pub(crate) horn: Vec<Input>,
    /// The same with encoded conditions spelled out, if there are any.
    decoded: Option<Vec<Input>>,
    /// With a constant for each sort.
    pub(crate) signature: Arc<Signature>,
    names: std::sync::OnceLock<Names>,
    pub(crate) hints: Hints,
    /// They stand in for the built-in ones.
    pub(crate) networks: Option<Networks>,
}

impl Prepared {
    pub fn new(own_signature: &Signature, clauses: &[Clause]) -> Arc<Prepared> {
        Prepared::with_networks(own_signature, clauses, None)
    }

    pub fn with_networks(
        own_signature: &Signature,
        clauses: &[Clause],
        networks: Option<Networks>,
    ) -> Arc<Prepared> {
        Arc::new(Prepared {
            networks,
            ..Prepared::with_hints(own_signature, clauses, Hints::default())
        })
    }

    pub(crate) fn with_hints(
        own_signature: &Signature,
        clauses: &[Clause],
        hints: Hints,
    ) -> Prepared {
        let mut signature = own_signature.clone();
        let mut has_constant = vec![false; signature.sorts().count()];
        for constant in signature.symbols().filter(|&symbol| signature.arity(symbol) == 0) {
            has_constant[signature.info(constant).result.index()] = true;
        }
        for sort in
            signature.sorts().filter(|&sort| sort != Sort::BOOLEAN && !has_constant[sort.index()])
        {
            signature.fresh("least", Vec::new(), sort, SymbolKind::Skolem);
        }
        let (colours, horn) = canonical::arrange(&signature, clauses);
        let decoded = decode::decode(&horn);
        Prepared {
            clauses: clauses.to_vec(),
            own_signature: own_signature.clone(),
            colours,
            horn,
            decoded,
            signature: Arc::new(signature),
            names: Default::default(),
            hints,
            networks: None,
        }
    }

    pub(crate) fn inputs(&self, decode: bool) -> &[Input] {
        self.decoded.as_ref().filter(|_| decode).unwrap_or(&self.horn)
    }

    /// Whether some clause is not Horn.
    pub(crate) fn has_cases(&self) -> bool {
        !self.clauses.iter().all(Clause::is_horn)
    }

    pub fn class(&self) -> Class {
        let clauses = || self.inputs(true).iter().map(|input| &input.clause);
        if self.clauses.len() > LARGE {
            Class::Large
        } else if clauses().any(|clause| !clause.is_goal() && !clause.conditions.is_empty()) {
            Class::Horn
        } else if clauses()
            .any(|clause| clause.is_goal() && !clause.terms().all(TermExt::is_ground))
        {
            Class::Witness
        } else if has_ring(&roles(&self.signature, self.inputs(true))) {
            Class::Ring
        } else {
            Class::Unit
        }
    }

    /// A hash of the axioms that have variables, equal for problems in one theory.
    pub fn family(&self) -> u64 {
        canonical::family(&self.signature, &self.clauses)
    }

    /// The signature and the definitions of every name that some run has used so far.
    pub(crate) fn all_names(&self) -> (Arc<Signature>, Vec<Equation>) {
        self.names
            .get()
            .map_or((self.signature.clone(), Vec::new()), |names| names.take(Flatten::Ground))
    }

    pub(crate) fn select(&self, strategy: &Strategy) -> Selection {
        let all = self.inputs(strategy.decode);
        let mut inputs = match usize::from(strategy.axioms) {
            0 => all.to_vec(),
            most => relevance::select(&self.signature, all, strategy.relevance, most),
        };
        let is_faithful = inputs.len() == self.clauses.len()
            && inputs.iter().all(|input| input.decoding.is_none());
        let (signature, definitions) = match strategy.flatten {
            Flatten::None => (self.signature.clone(), Vec::new()),
            flatten => self
                .names
                .get_or_init(|| Names::new(&self.signature, self.inputs(true)))
                .take(flatten),
        };
        let named = definitions.iter().enumerate();
        inputs.splice(
            0..0,
            named.map(|(at, definition)| {
                Input::new(Clause::unit(definition.clone()), Source::Definition(at))
            }),
        );
        Selection {
            signature,
            inputs: inputs.into(),
            imports: Vec::new(),
            definitions,
            is_faithful,
        }
    }
}
