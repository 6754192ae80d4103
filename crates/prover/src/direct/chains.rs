//! Writing the proofs of a bank as chains.
//!
//! A part becomes a lemma if it is used twice, or if it is small beside the term around it. A
//! proof that would still be long states only every few of its terms.

use std::collections::BTreeMap;

use unfail_proof::{Chain, Proof, Refutation, Source, Step};
use unfail_term::{Clause, Deadline, Signature, Sort, TermBuf, TermExt, replace};

use super::bank::{Bank, Citation, Equality, Reason};
use super::fuel::{Halt, Tried};

/// About so many symbols of a proof are stated, which is 1.5 MB in TSTP. Other provers may fail to
/// redo a line of several steps, so this is generous.
const STATED_CELLS: usize = 220_000;
/// With more steps to a line, the terms between the lines would help nobody.
const LONGEST_RUN: usize = 32;
/// What a line costs besides its terms.
const LINE_CELLS: usize = 20;
const MAX_CELLS: usize = 1 << 20;
/// A part with more steps is not written backwards, where each step would need its result.
const SHORT: u32 = 16;

pub(super) struct Writer<'a> {
    pub bank: &'a Bank,
    pub signature: &'a Signature,
    pub clauses: &'a [Clause],
    /// The lemmas that the bank's steps cite.
    pub laws: &'a [Chain],
    pub deadline: &'a Deadline,
}

/// One pass over the proofs.
struct Pass<'a> {
    writer: &'a Writer<'a>,
    /// For each reason, whether it is used twice, and its steps if such parts are cited.
    is_shared: &'a [bool],
    steps: &'a [u32],
    /// So many steps share a line.
    run: usize,
    /// The lemmas to be written, by their reasons.
    wanted: BTreeMap<u32, Equality>,
    /// What stating every step would take.
    cells: usize,
}

impl Writer<'_> {
    /// The refutation of the clause `goal`, from a proof of an instance of each of its conditions.
    pub fn refutation(&self, goal: usize, conditions: &[Equality]) -> Tried<Proof> {
        let reasons = &self.bank.reasons;
        let mut uses = vec![0u8; reasons.len()];
        let count = |uses: &mut [u8], parts: &[Equality]| {
            for at in parts.iter().filter_map(|part| part.reason) {
                uses[at as usize] = uses[at as usize].saturating_add(1);
            }
        };
        count(&mut uses, conditions);
        for (at, reason) in reasons.iter().enumerate().rev() {
            if uses[at] > 0 {
                count(&mut uses, reason.parts());
            }
        }
        let (is_shared, mut steps) = (Vec::from_iter(uses.iter().map(|&n| n > 1)), Vec::new());
        for reason in reasons {
            let parts = reason.parts().iter().filter_map(|part| part.reason);
            let cited = parts.map(|at| if is_shared[at as usize] { 1 } else { steps[at as usize] });
            steps.push(cited.fold(0, u32::saturating_add).max(1));
        }
        let (is_shared, steps, wanted) = (&is_shared[..], &steps[..], BTreeMap::new());
        let mut pass = Pass { writer: self, is_shared, steps, run: usize::MAX, wanted, cells: 0 };
        pass.proof(goal, conditions)?;
        let run = pass.cells.div_ceil(STATED_CELLS).max(1);
        pass.run = if run > LONGEST_RUN { usize::MAX } else { run };
        pass.proof(goal, conditions)
    }

    fn flat(&self, term: super::bank::Id) -> Tried<TermBuf> {
        self.bank.flatten(term, MAX_CELLS).ok_or(Halt::Space)
    }

    /// Whether the equation brings no new variable in this direction.
    fn determines(&self, Citation { by, reversed }: Citation) -> bool {
        let mut sides = match by {
            Source::Clause(index) => self.clauses[index].conclusions[0].sides(),
            Source::Lemma(index) => [&self.laws[index].start[..], self.laws[index].end()],
            Source::Definition(_) => return false,
        };
        if reversed {
            sides.reverse();
        }
        sides[1].vars().all(|var| sides[0].has_var(var))
    }
}

impl Pass<'_> {
    fn proof(&mut self, goal: usize, conditions: &[Equality]) -> Tried<Proof> {
        let Writer { bank, signature, clauses, laws, .. } = *self.writer;
        let mut ends = Vec::new();
        for (&equality, condition) in conditions.iter().zip(&clauses[goal].conditions) {
            // Only a lemma may leave results out.
            ends.push(self.chain(equality, condition.sort, self.run > 1)?);
        }
        let mut lemmas = Vec::new();
        while let Some((reason, equality)) = self.wanted.pop_last() {
            let root = bank.root(equality.from).or(bank.root(equality.to));
            let sort = root.map_or(Sort::INDIVIDUAL, |root| signature.info(root).result);
            lemmas.push((reason, self.chain(equality, sort, false)?));
        }
        let (reasons, mut lemmas): (Vec<u32>, Vec<Chain>) = lemmas.into_iter().rev().unzip();
        for step in lemmas.iter_mut().chain(&mut ends).flat_map(|chain| &mut chain.steps) {
            if let Source::Lemma(index) = &mut step.by
                && let Some(reason) = index.checked_sub(laws.len())
            {
                *index = laws.len() + reasons.partition_point(|&other| (other as usize) < reason);
            }
        }
        let refutation = Some(Refutation { clause: goal, conditions: ends, split: None });
        let lemmas = laws.iter().cloned().chain(lemmas).collect();
        let mut proof = Proof { lemmas, refutation, ..Proof::default() };
        proof.prune();
        Ok(proof)
    }

    /// Until all are written, a new lemma goes by the number of its reason, counted on from the laws.
    fn chain(&mut self, whole: Equality, sort: Sort, cites_whole: bool) -> Tried<Chain> {
        let (writer, bank) = (self.writer, self.writer.bank);
        let mut chain = Chain::new(sort, writer.flat(whole.from)?);
        let (mut term, mut unstated) = (chain.start.clone(), 0);
        let mut pending = vec![(whole, 0usize, false)];
        while let Some((part, position, reversed)) = pending.pop() {
            let Some(at) = part.reason else { continue };
            let (steps, size) =
                (self.steps[at as usize], bank.size(part.from).max(bank.size(part.to)));
            let is_lemma = match part.reason == whole.reason {
                true => cites_whole,
                false => {
                    (steps > 1 && self.is_shared[at as usize])
                        || (steps > 2
                            && term.len() > size.saturating_mul(2).saturating_add(LINE_CELLS))
                        || (steps > SHORT && reversed)
                }
            };
            let (citation, is_determined) = match &bank.reasons[at as usize] {
                _ if is_lemma => {
                    self.wanted.insert(at, part);
                    let by = Source::Lemma(writer.laws.len() + at as usize);
                    let is_ground = |id| writer.flat(id).is_ok_and(|term| term.is_ground());
                    (Citation { by, reversed }, is_ground(part.from) && is_ground(part.to))
                }
                &Reason::Instance(citation) => {
                    let citation = Citation { reversed: citation.reversed != reversed, ..citation };
                    (citation, writer.determines(citation))
                }
                &Reason::Symmetry(inner) => {
                    pending.push((inner, position, !reversed));
                    continue;
                }
                &Reason::Transitivity([first, second]) => {
                    let order = if reversed { [first, second] } else { [second, first] };
                    pending.extend(order.map(|inner| (inner, position, reversed)));
                    continue;
                }
                Reason::Congruence(parts) => {
                    let (first, mut position) = (pending.len(), position + 1);
                    for &inner in parts {
                        pending.push((inner, position, reversed));
                        let size = bank.size(if reversed { inner.from } else { inner.to });
                        position = position.saturating_add(size);
                    }
                    pending[first..].reverse();
                    continue;
                }
            };
            term =
                replace(&term, position, &writer.flat(if reversed { part.from } else { part.to })?);
            self.cells = self.cells.saturating_add(chain.start.len() + term.len() + LINE_CELLS);
            if term.len() > MAX_CELLS {
                return Err(Halt::Space);
            } else if writer.deadline.expired() {
                return Err(Halt::Deadline);
            }
            unstated = if is_determined { (unstated + 1) % self.run } else { 0 };
            let result = if unstated == 0 { term.clone() } else { Vec::new() };
            let Citation { by, reversed } = citation;
            chain.steps.push(Step { by, reversed, position, result, conditions: Vec::new() });
        }
        if let Some(last) = chain.steps.last_mut() {
            last.result = term;
        }
        Ok(chain)
    }
}
