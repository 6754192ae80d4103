//! Whether two sequences of rewrite steps from one term can always be brought together again.

mod closed;
mod critical;
mod diverge;
mod labelling;
mod reducts;

use unfail_term::{RewriteSystem, TermBuf, TermExt};

use crate::Meter;
use crate::report::{Notation, Report, Verdict, Writer, numbers, within_limits};
use crate::rewriting::Index;
use crate::termination::{self, Effort, Outcome, write_system};
use closed::Criterion;
use critical::{CriticalPair, critical_pairs};
use diverge::{Divergence, DivergenceSearch};
use labelling::Labelling;
use reducts::{Reducts, normalize};

/// When no criterion applies at once: how many reducts of each term to look at for a divergence,
/// how many terms to guess, and then how many rounds to give a proof of termination.
const ROUNDS: [(usize, usize, u32); 3] = [(30, 100, 2), (150, 200, 3), (100, 2_000, u32::MAX)];

/// What settles the question.
enum Finding {
    /// The system terminates, and these are the normal forms of the ends of each critical pair.
    Terminating(Box<Outcome>, Vec<[TermBuf; 2]>),
    Closed(Criterion, Vec<Vec<TermBuf>>),
    Labelled(Labelling),
    Diverges(Divergence),
}

pub fn analyse(system: &RewriteSystem, notation: Notation, meter: &Meter) -> Report {
    within_limits(&system.rules, || {
        let mut out = Writer::new(&system.signature, notation);
        write_system(&mut out, system);
        if !system.theories.is_empty() {
            out.paragraph("Confluence modulo associativity or commutativity is not analysed.");
            return out.finish(Verdict::Maybe);
        }
        let index = Index::all(&system.rules);
        let Some(pairs) = critical_pairs(&index, meter) else {
            out.paragraph(
                "The critical pairs are too many or too large to list within the limits.",
            );
            return out.finish(Verdict::Maybe);
        };
        write_pairs(&mut out, &pairs);
        let analysis = Analysis { system, index: &index, pairs: &pairs, meter };
        let finding = analysis.search();
        let answer = analysis.conclude(&mut out, finding, notation);
        out.finish(answer)
    })
}

fn write_pairs(out: &mut Writer, pairs: &[CriticalPair]) {
    out.paragraph(match pairs.len() {
        0 => "There are no critical pairs.",
        _ => "The critical pairs, each with its peak in the middle, are",
    });
    pairs.iter().zip(1..).for_each(|(pair, number)| pair.write(out, number));
}

struct Analysis<'a> {
    system: &'a RewriteSystem,
    index: &'a Index<'a>,
    pairs: &'a [CriticalPair],
    meter: &'a Meter,
}

impl Analysis<'_> {
    fn search(&self) -> Option<Finding> {
        let Analysis { system, index, pairs, meter } = *self;
        let closed = |criterion: Criterion| {
            Some(Finding::Closed(criterion, criterion.check(index, pairs, meter)?))
        };
        let divergence = DivergenceSearch { system, index, meter };
        let mut may_terminate = true;
        (self.by_termination(1, &mut may_terminate))
            .or_else(|| Criterion::ALL.into_iter().find_map(closed))
            .or_else(|| Labelling::find(index, pairs, meter).map(Finding::Labelled))
            .or_else(|| {
                ROUNDS.into_iter().find_map(|(reducts, guesses, rounds)| {
                    let diverges = divergence.run(pairs, reducts, guesses).map(Finding::Diverges);
                    diverges.or_else(|| self.by_termination(rounds, &mut may_terminate))
                })
            })
    }

    /// Knuth and Bendix's decision. Clears `may_terminate` once more rounds cannot help.
    fn by_termination(&self, rounds: u32, may_terminate: &mut bool) -> Option<Finding> {
        let meter = self.meter;
        let effort = Effort { meter, rounds, proofs: true, loops: Some(&|_| true) };
        let outcome = may_terminate.then(|| termination::prove(self.system, effort))?;
        *may_terminate = outcome.unfinished;
        if outcome.answer() != Verdict::Yes {
            return None;
        }
        let mut normal_forms = Vec::new();
        for CriticalPair { ends: [s, t], .. } in self.pairs {
            let [s, t] = [normalize(self.index, s, meter)?, normalize(self.index, t, meter)?];
            let joins = s == t;
            normal_forms.push([s, t]);
            if !joins {
                break;
            }
        }
        Some(Finding::Terminating(Box::new(outcome), normal_forms))
    }

    fn conclude(&self, out: &mut Writer, finding: Option<Finding>, notation: Notation) -> Verdict {
        match finding {
            Some(Finding::Terminating(outcome, normal_forms)) => {
                if let Some([s, t]) = normal_forms.last().filter(|[s, t]| s != t) {
                    let CriticalPair { peak, ends, .. } = &self.pairs[normal_forms.len() - 1];
                    out.paragraph(format!(
                        "The peak of C{} has two different normal forms:",
                        normal_forms.len()
                    ));
                    for (end, normal) in ends.iter().zip([s, t]) {
                        let rest = if end == normal {
                            String::new()
                        } else {
                            format!(" ->* {}", out.term(normal))
                        };
                        out.line(1, format!("{} -> {}{rest}", out.term(peak), out.term(end)));
                    }
                    out.line(0, "They never meet, so the system is not confluent.");
                    return Verdict::No;
                }
                out.paragraph("The system terminates, as shown below, and every critical pair joins, so it is confluent.");
                for ([normal, _], number) in normal_forms.iter().zip(1..) {
                    out.line(
                        1,
                        format!("C{number}: both ends have the normal form {}", out.term(normal)),
                    );
                }
                let mut proof = Writer::new(outcome.signature(self.system), notation);
                outcome.write_steps(&mut proof, self.system);
                out.paragraph(proof.finish(Verdict::Yes).argument);
                Verdict::Yes
            }
            Some(Finding::Closed(criterion, meets)) => {
                out.paragraph(criterion.statement());
                for (terms, number) in meets.iter().zip(1..) {
                    let mut terms: Vec<String> = terms.iter().map(|term| out.term(term)).collect();
                    terms.dedup();
                    out.line(1, format!("C{number} closes at {}", terms.join(" and at ")));
                }
                out.line(0, "So it is confluent.");
                Verdict::Yes
            }
            Some(Finding::Labelled(labelling)) => {
                labelling.write(out);
                out.line(0, "So it is confluent.");
                Verdict::Yes
            }
            Some(Finding::Diverges(divergence)) => {
                divergence.write(out, self.index);
                out.line(0, "So the system is not confluent.");
                Verdict::No
            }
            None => {
                out.paragraph(match self.meter.expired() {
                    true => "The search stopped before it found a proof, or a peak whose ends never meet.",
                    false => "No criterion shows confluence, and no peak was found whose ends never meet.",
                });
                self.write_unjoined(out);
                Verdict::Maybe
            }
        }
    }

    /// Says what is known of local confluence, unless there are too many pairs to try at the end.
    fn write_unjoined(&self, out: &mut Writer) {
        if !(1..=100).contains(&self.pairs.len()) {
            return;
        }
        let joins = |pair: &CriticalPair| {
            let fresh = pair.ends.iter().chain([&pair.peak]).map(|t| t.var_bound()).max();
            let [s, t] = pair
                .ends
                .each_ref()
                .map(|end| Reducts::new(self.index, end, 50, fresh.unwrap_or(0)));
            s.common(&t).is_some()
        };
        let open: Vec<usize> =
            (0..self.pairs.len()).filter(|&at| !joins(&self.pairs[at])).collect();
        out.line(
            0,
            match open.is_empty() {
                true => "Every critical pair joins, but without termination that is not enough."
                    .to_owned(),
                false => {
                    format!("A short search joined all critical pairs but {}.", numbers("C", &open))
                }
            },
        );
    }
}
