//! A proof from a run's inputs becomes a proof from the problem's clauses.

use std::sync::Arc;

use hashbrown::HashMap;
use unfail_proof::{Chain, Proof, Source, Step};
use unfail_term::{Clause, Equation, Sort, Term, TermBuf, TermExt, app, replace};

use super::input::{Input, Layer, Lemma, Provenance, Selection};

fn step(by: Source, reversed: bool, result: TermBuf) -> Step {
    Step { by, reversed, position: 0, result, conditions: Vec::new() }
}

/// Continues `chain` with `part`, which rewrites the subterm at `position` of its end.
fn extend_within(chain: &mut Chain, position: usize, part: Chain) {
    for step in part.steps {
        let result = replace(chain.end(), position, &step.result);
        chain.steps.push(Step { position: position + step.position, result, ..step });
    }
}

/// The chain of a layer's condition, from the chains of its parts.
fn layer_condition(
    layer: Layer,
    sort: Sort,
    conditions: &mut impl Iterator<Item = Chain>,
) -> Chain {
    let Some((symbol, length)) = layer.tuple else {
        return conditions.next().expect("a chain for each condition");
    };
    let parts: Vec<Chain> = conditions.take(length).collect();
    let (mut chain, mut position) =
        (Chain::new(sort, app(symbol, parts.iter().map(|part| &part.start))), 1);
    for part in parts {
        let size = part.end().len();
        extend_within(&mut chain, position, part);
        position += size;
    }
    chain
}

/// The steps from `u` to `v` that a decoded clause stands for: `u = w(s, s, u, v) = w(s, t, u, v)`
/// for each layer from the inside, and then the encoded equation.
fn encode(input: &Input, layers: &[Layer], [u, v]: [&Term; 2], conditions: Vec<Chain>) -> Chain {
    let (sort, mut conditions) = (input.clause.conclusions[0].sort, conditions.into_iter());
    let conditions: Vec<Chain> =
        layers.iter().map(|&layer| layer_condition(layer, sort, &mut conditions)).collect();
    let mut chain = Chain::new(sort, u.to_vec());
    for (Layer { wrapper, .. }, condition) in layers.iter().zip(conditions).rev() {
        let s = &condition.start;
        let wrapped = app(wrapper.symbol, [s, s, chain.end(), v]);
        chain.steps.push(step(wrapper.source, !wrapper.reversed, wrapped));
        extend_within(&mut chain, 1 + s.len(), condition);
    }
    chain.steps.push(step(input.source, input.reversed, v.to_vec()));
    chain
}

/// Gathers the proofs of several runs into one, in which no lemma is proved twice.
pub(crate) struct Lifter {
    lemmas: Vec<Chain>,
    known: HashMap<Equation, usize>,
}

impl Lifter {
    /// `lemmas` cite the problem's clauses already.
    pub fn new(lemmas: Vec<Chain>) -> Lifter {
        Lifter { known: lemmas.iter().map(Chain::equation).zip(0..).collect(), lemmas }
    }

    /// Lifts a run's refutation. `definitions` are those of every run.
    pub fn refutation(
        mut self,
        selection: &Selection,
        mut proof: Proof,
        definitions: Vec<Equation>,
    ) -> Proof {
        let numbers = self.lift_lemmas(selection, &mut proof);
        if let Some(refutation) = &mut proof.refutation {
            refutation.conditions.iter_mut().for_each(|chain| renumber(chain, &numbers));
            if let Source::Clause(clause) = selection.inputs[refutation.clause].source {
                refutation.clause = clause;
            }
        }
        let mut proof = Proof { definitions, lemmas: self.lemmas, ..proof };
        proof.prune();
        proof
    }

    /// Takes over the lemmas of a proof, and returns their new numbers.
    fn lift_lemmas(&mut self, selection: &Selection, proof: &mut Proof) -> Vec<usize> {
        let import =
            |index: usize| selection.imports.get(index.checked_sub(selection.inputs.len())?);
        self.prove_imports(proof.cited_clauses().into_iter().filter_map(import).collect());
        let mut numbers = Vec::new();
        for mut chain in std::mem::take(&mut proof.lemmas) {
            let equation = chain.equation();
            if !self.known.contains_key(&equation) {
                renumber(&mut chain, &numbers);
                for step in &mut chain.steps {
                    if let Source::Clause(index) = step.by
                        && let Some(lemma) = import(index)
                    {
                        step.by = Source::Lemma(self.known[&lemma.equation]);
                    }
                }
                self.known.insert(equation.clone(), self.lemmas.len());
                self.lemmas.push(cite_sources(&selection.inputs, chain));
            }
            numbers.push(self.known[&equation]);
        }
        numbers
    }

    /// The recursion is as deep as lemmas have changed hands, which is once a step at most.
    fn prove_imports(&mut self, mut wanted: Vec<&Lemma>) {
        while let Some((_, provenance)) = (wanted.iter())
            .find(|lemma| !self.known.contains_key(&lemma.equation))
            .and_then(|lemma| lemma.origin.clone())
        {
            let is_of_run = |lemma: &mut &Lemma| {
                lemma.origin.as_ref().is_some_and(|(_, other)| Arc::ptr_eq(other, &provenance))
            };
            let same_run = wanted.extract_if(.., is_of_run).flat_map(|lemma| &lemma.origin);
            let facts: Vec<_> = same_run.map(|&(fact, _)| fact).collect();
            let Provenance { excerpt, selection } = &*provenance;
            let imports =
                selection.imports.iter().map(|lemma| Clause::unit(lemma.equation.clone()));
            let mut clauses: Vec<Clause> =
                selection.inputs.iter().map(|input| input.clause.clone()).chain(imports).collect();
            clauses.iter_mut().for_each(Clause::canonicalize);
            self.lift_lemmas(selection, &mut excerpt.prove(&clauses, &facts).0);
        }
    }
}

fn renumber(chain: &mut Chain, numbers: &[usize]) {
    chain.edit_steps(&mut |step| {
        if let Source::Lemma(index) = &mut step.by {
            *index = numbers[*index];
        }
    });
}

/// Puts the problem's clauses and the definitions in place of the run's inputs.
fn cite_sources(inputs: &[Input], chain: Chain) -> Chain {
    let mut lifted = Chain::new(chain.sort, chain.start);
    for step in chain.steps {
        let Source::Clause(index) = step.by else {
            lifted.steps.push(step);
            continue;
        };
        let input = &inputs[index];
        let Some(layers) = &input.decoding else {
            lifted.steps.push(Step {
                by: input.source,
                reversed: step.reversed != input.reversed,
                ..step
            });
            continue;
        };
        let (from, to) = (lifted.end().at(step.position), step.result.at(step.position));
        let steps = match step.reversed {
            false => encode(input, layers, [from, to], step.conditions),
            true => encode(input, layers, [to, from], step.conditions).reversed(),
        };
        extend_within(&mut lifted, step.position, steps);
    }
    lifted
}
