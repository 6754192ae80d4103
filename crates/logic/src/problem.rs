//! A problem as the user stated it.

use std::path::PathBuf;
use std::sync::Arc;

use unfail_term::Signature;

use crate::{Dialect, Formula, Paper, Settings, Verbatim};

/// The notation that a problem came in, and that answers go back in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Tptp,
    Plain,
    Prover9,
}

/// The kind of statement that held a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Cnf,
    Fof,
    Tff,
    Tcf,
    /// A statement of the plain notation.
    Plain,
    /// An equation written as a rewrite rule, `l -> r`.
    Rule,
}

/// What a formula is for. All but conjectures and questions are assumed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Axiom,
    Hypothesis,
    Definition,
    Assumption,
    Lemma,
    Theorem,
    Corollary,
    Plain,
    Conjecture,
    Question,
    NegatedConjecture,
}

impl Role {
    const NAMES: [(Role, &str); 11] = [
        (Role::Axiom, "axiom"),
        (Role::Hypothesis, "hypothesis"),
        (Role::Definition, "definition"),
        (Role::Assumption, "assumption"),
        (Role::Lemma, "lemma"),
        (Role::Theorem, "theorem"),
        (Role::Corollary, "corollary"),
        (Role::Plain, "plain"),
        (Role::Conjecture, "conjecture"),
        (Role::Question, "question"),
        (Role::NegatedConjecture, "negated_conjecture"),
    ];

    /// The name in TPTP.
    pub fn name(self) -> &'static str {
        Role::NAMES[self as usize].1
    }

    pub fn from_name(name: &str) -> Option<Role> {
        Role::NAMES.iter().find(|(_, known)| *known == name).map(|&(role, _)| role)
    }

    /// The role of a leaf, in which TPTP's verifier knows neither assumptions nor questions.
    pub fn in_proofs(self) -> Role {
        match self {
            Role::Assumption => Role::Axiom,
            Role::Question => Role::Conjecture,
            other => other,
        }
    }

    /// Whether the formula is to be proved.
    pub fn is_conjecture(self) -> bool {
        matches!(self, Role::Conjecture | Role::Question)
    }
}

/// One statement of a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputFormula {
    /// Without quotes or escapes. A plain statement without a label is `axiom_N`, `goal` or
    /// `goal_N`. TPTP files may use a name twice.
    pub name: String,
    pub role: Role,
    pub language: Language,
    /// Closed: the variables of a clause are bound by one universal quantifier in front.
    /// Every binder has a variable of its own, and they are numbered from 0.
    pub formula: Formula,
    /// The user's name for each variable, by its number.
    pub variables: Vec<String>,
    /// The file that holds the statement, which may be an included one.
    pub file: Arc<str>,
    /// Counted from 1.
    pub line: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub signature: Signature,
    pub formulas: Vec<InputFormula>,
    /// The files that were included, directly or not.
    pub includes: Arc<[PathBuf]>,
    /// Present if the problem was read from standard TPTP.
    pub verbatim: Option<Arc<Verbatim>>,
    pub notation: Notation,
    /// The operators of a Prover9 file, or of TPTP in Twee's dialect.
    pub dialect: Option<Arc<Dialect>>,
    pub settings: Settings,
    /// Formulas that may steer the search, and are never assumed. They have a signature of their
    /// own, so that they add nothing to a model.
    pub hints: Option<Arc<Problem>>,
    /// The names on the `vars:` lines of a plain file. If there are none, u to z are variables.
    pub declared_variables: Vec<String>,
    /// Present if a theory or a presentation has put a plain file in the paper notation.
    pub paper: Option<Arc<Paper>>,
}

impl Problem {
    /// The indices of the formulas that are to be proved.
    pub fn conjectures(&self) -> Vec<usize> {
        (0..self.formulas.len()).filter(|&i| self.formulas[i].role.is_conjecture()).collect()
    }

    /// For each answer that is owed, the conjectures that it must prove together. There is always
    /// one at least. TPTP asks for all conjectures at once, the others for each goal apart.
    pub fn questions(&self) -> Vec<Vec<usize>> {
        let conjectures = self.conjectures();
        match self.conjectures_are_apart() && conjectures.len() > 1 {
            true => conjectures.into_iter().map(|goal| vec![goal]).collect(),
            false => vec![conjectures],
        }
    }

    pub fn conjectures_are_apart(&self) -> bool {
        self.notation != Notation::Tptp
    }

    /// Whether a formula is a goal that has been proved, and is now assumed.
    pub fn is_proved_goal(&self, index: usize) -> bool {
        self.conjectures_are_apart() && self.formulas[index].role == Role::Lemma
    }

    /// Whether the problem has a sort of its own, so that TPTP needs `tff` to state it.
    pub fn is_sorted(&self) -> bool {
        self.signature.sorts().count() > 2
    }
}
