//! Every lemma of every proof so far, each with all the chains that are known to prove it.

use fastrand::Rng;
use hashbrown::HashMap;
use unfail_proof::{Chain, Proof, Refutation, Source, Step};
use unfail_term::{Clause, Deadline, Equation, Signature};

use super::pairs;
use crate::preprocess::mix;

/// A step costs as much as so many symbols.
pub(super) const STEP: u64 = 400;
/// The node of the refutation itself.
pub(super) const ROOT: usize = 0;

pub(super) struct Derivation {
    pub node: usize,
    /// They cite nodes as lemmas. The root has one for each condition of its clause.
    pub chains: Vec<Chain>,
    pub clause: usize,
    /// With repetitions.
    pub cited: Vec<usize>,
    pub cost: u64,
}

pub(super) struct Pool<'a> {
    pub signature: &'a Signature,
    pub clauses: &'a [Clause],
    /// Whether chains are taken apart into [`pairs`] of steps.
    is_binary: bool,
    pub deadline: &'a Deadline,
    numbers: HashMap<Equation, usize>,
    /// For each node what it states, and its derivations.
    equations: Vec<Equation>,
    pub alternatives: Vec<Vec<usize>>,
    pub derivations: Vec<Derivation>,
    /// The derivations by a hash of their node, cost and citations.
    seen: HashMap<u64, usize>,
    /// What has been filed since this was last emptied, each after what it cites.
    pub filed: Vec<usize>,
    pub cells: usize,
    pub work: u64,
}

impl<'a> Pool<'a> {
    pub fn new(
        signature: &'a Signature,
        clauses: &'a [Clause],
        is_binary: bool,
        deadline: &'a Deadline,
    ) -> Pool<'a> {
        Pool {
            signature,
            clauses,
            is_binary,
            deadline,
            numbers: HashMap::new(),
            equations: vec![Equation::new(Vec::new(), Vec::new())],
            alternatives: vec![Vec::new()],
            derivations: Vec::new(),
            seen: HashMap::new(),
            filed: Vec::new(),
            cells: 0,
            work: 0,
        }
    }

    pub fn equation(&self, source: Source) -> &Equation {
        match source {
            Source::Clause(at) => &self.clauses[at].conclusions[0],
            Source::Lemma(node) => &self.equations[node],
            Source::Definition(_) => unreachable!("a plain proof has no definitions"),
        }
    }

    /// The node of an equation, and whether it is the other way round. Failing that, its key.
    pub fn find(&self, equation: &Equation) -> Result<(usize, bool), Equation> {
        let mut forms = [equation.clone(), equation.flipped()];
        forms.iter_mut().for_each(Equation::canonicalize);
        let found = (0..2).find_map(|at| Some((*self.numbers.get(&forms[at])?, at == 1)));
        let [forward, _] = forms;
        found.ok_or(forward)
    }

    /// Files a proof of a lemma. Returns its node, and whether that is the other way round.
    pub fn add(&mut self, chain: Chain) -> (usize, bool) {
        let (node, is_turned) = self.find(&chain.equation()).unwrap_or_else(|equation| {
            self.numbers.insert(equation.clone(), self.equations.len());
            self.equations.push(equation);
            self.alternatives.push(Vec::new());
            (self.equations.len() - 1, false)
        });
        self.file(node, vec![if is_turned { chain.reversed() } else { chain }], 0);
        (node, is_turned)
    }

    fn file(&mut self, node: usize, chains: Vec<Chain>, clause: usize) {
        let steps = || chains.iter().flat_map(Chain::all_steps);
        let lemma = |step: &Step| if let Source::Lemma(node) = step.by { Some(node) } else { None };
        let cited: Vec<usize> = steps().filter_map(lemma).collect();
        let cells: usize = steps().map(|step| step.result.len()).sum();
        let cost = STEP * steps().count() as u64 + cells as u64;
        self.work += 100 + 4 * cells as u64;
        if cited.contains(&node) {
            return;
        }
        let hash = cited.iter().fold(mix(node as u64, cost), |hash, &it| mix(hash, it as u64));
        let known = self.seen.get(&hash).copied();
        let at = known.filter(|&at| {
            (self.derivations[at].node, &self.derivations[at].cited) == (node, &cited)
        });
        self.filed.push(at.unwrap_or(self.derivations.len()));
        if at.is_none() {
            self.cells += 2 * cells + 24 * steps().count();
            self.seen.insert(hash, self.derivations.len());
            self.alternatives[node].push(self.derivations.len());
            self.derivations.push(Derivation { node, chains, clause, cited, cost });
        }
    }

    /// Files what lies between the ends of a chain. Returns a chain of at most one step.
    pub fn reduce(&mut self, chain: Chain, rng: &mut Rng) -> Chain {
        match self.is_binary && !self.deadline.expired() {
            true => pairs::reduce(chain, self, rng),
            false => self.cite(chain),
        }
    }

    fn cite(&mut self, chain: Chain) -> Chain {
        if chain.start == chain.end() {
            return Chain::new(chain.sort, chain.start);
        }
        let (node, reversed) = self.add(chain.clone());
        chain.citation(node, reversed)
    }

    /// Files a chain so that a node states just what it proves, which the result cites.
    pub fn conclude(&mut self, chain: Chain, rng: &mut Rng) -> Chain {
        let chain = if self.is_binary { self.reduce(chain, rng) } else { chain };
        self.cite(chain)
    }

    /// Files all chains of a proof whose clauses are `source` here, and its end if `is_whole`.
    pub fn absorb(
        &mut self,
        proof: Proof,
        source: &dyn Fn(Source) -> Source,
        is_whole: bool,
        rng: &mut Rng,
    ) {
        let mut reasons = Vec::<Option<(Source, bool)>>::new();
        let Refutation { clause, conditions, .. } = proof.refutation.expect("it is a refutation");
        for mut chain in proof.lemmas {
            self.redirect(&mut chain, &reasons, source);
            reasons.push(self.reduce(chain, rng).steps.first().map(|it| (it.by, it.reversed)));
        }
        let conclude = |mut chain| {
            self.redirect(&mut chain, &reasons, source);
            self.conclude(chain, rng)
        };
        let ends = conditions.into_iter().map(conclude).collect();
        if let (true, Source::Clause(clause)) = (is_whole, source(Source::Clause(clause))) {
            self.file(ROOT, ends, clause);
        }
    }

    /// Makes each step cite what stands for its lemma, which may apply to a part of its subterm.
    fn redirect(
        &self,
        chain: &mut Chain,
        reasons: &[Option<(Source, bool)>],
        source: &dyn Fn(Source) -> Source,
    ) {
        for mut step in std::mem::take(&mut chain.steps) {
            if step.result == chain.end() {
                continue;
            }
            step.conditions.iter_mut().for_each(|it| self.redirect(it, reasons, source));
            if let Source::Lemma(at) = step.by {
                let (by, reversed) = reasons[at].expect("a lemma that changes a term has steps");
                (step.by, step.reversed) = (by, step.reversed != reversed);
                pairs::locate(&mut step, chain.end(), self.equation(by));
            } else {
                step.by = source(step.by);
            }
            chain.steps.push(step);
        }
    }
}
