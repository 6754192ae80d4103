//! A proof from a run's inputs becomes a proof from the problem's clauses.

use unfail_proof::{Chain, Proof, Source, Step};
use unfail_term::{Sort, Term, TermBuf, TermExt, app, replace};

use super::decode::Layer;
use super::{Input, Selection};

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

impl Selection {
    fn lift_chain(&self, chain: Chain) -> Chain {
        let mut lifted = Chain::new(chain.sort, chain.start);
        for step in chain.steps {
            let Source::Clause(index) = step.by else {
                lifted.steps.push(step);
                continue;
            };
            let input = &self.inputs[index];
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

    /// The engine cites inputs in its lemmas alone, never in the chain of a condition.
    pub fn lift(&self, mut proof: Proof) -> Proof {
        proof.definitions = self.definitions.clone();
        proof.lemmas = proof.lemmas.into_iter().map(|chain| self.lift_chain(chain)).collect();
        if let Some(refutation) = &mut proof.refutation
            && let Source::Clause(clause) = self.inputs[refutation.clause].source
        {
            refutation.clause = clause;
        }
        proof.prune();
        proof
    }
}
