//! Loops, checked by rewriting with the system's own rules. Every `NO` passes through here.

use unfail_term::{Cell, Matcher, Rule, TermBuf, TermExt, Var};

use crate::report::{Writer, place};
use crate::rewriting::{Path, path_to, position_of, step};

const MAX_SIZE: usize = 1_000_000;

/// A term that rewrites to one that holds an instance of it.
#[derive(Clone, Debug)]
pub(crate) struct Loop {
    /// The start, then the result of each step.
    pub terms: Vec<TermBuf>,
    /// The position and the rule of each step.
    pub steps: Vec<(usize, usize)>,
    /// Where the last term holds the instance.
    pub position: usize,
}

impl Loop {
    /// Rewrites `start` by `steps`, and expects an instance of it at `end`.
    pub fn replay(
        rules: &[Rule],
        start: TermBuf,
        steps: &[(Path, usize)],
        end: &[usize],
    ) -> Option<Loop> {
        let (mut terms, mut taken) = (vec![start], Vec::new());
        for (path, rule) in steps {
            let term = terms.last()?;
            let position = position_of(term, path)?;
            terms.push(step(term, position, &rules[*rule], MAX_SIZE)?);
            taken.push((position, *rule));
        }
        let last = terms.last().filter(|_| !steps.is_empty())?;
        let position = position_of(last, end)?;
        let closes = Matcher::default().extend(&terms[0], last.at(position));
        closes.then_some(Loop { terms, steps: taken, position })
    }

    /// The loop of one step that an improper rule has.
    pub fn of_improper(rules: &[Rule], at: usize) -> Option<Loop> {
        let rule = &rules[at];
        let end = match rule.lhs.root() {
            Some(_) => path_to(&rule.rhs, rule.extra_variable()?),
            None => Path::new(),
        };
        Loop::replay(rules, rule.lhs.clone(), &[(Path::new(), at)], &end)
    }

    /// What turns the start into its instance in the last term.
    pub fn substitution(&self) -> Matcher<'_> {
        let mut matcher = Matcher::default();
        matcher.extend(&self.terms[0], self.terms[self.steps.len()].at(self.position));
        matcher
    }

    pub fn write(&self, out: &mut Writer, rules: &[Rule]) {
        let mut used: Vec<usize> = self.steps.iter().map(|&(_, rule)| rule).collect();
        used.sort_unstable();
        used.dedup();
        out.paragraph("The rules");
        out.rules("", rules, used);
        out.line(0, "give a loop:");
        out.line(1, format!("   {}", out.term(&self.terms[0])));
        for (terms, &(position, rule)) in self.terms.windows(2).zip(&self.steps) {
            let at = place(&path_to(&terms[0], position));
            out.line(1, format!("-> {}    by rule {} at {at}", out.term(&terms[1]), rule + 1));
        }
        let matcher = self.substitution();
        let bindings: Vec<String> = (0..self.terms[0].var_bound())
            .filter_map(|number| {
                let (var, value) = ([Cell::var(Var(number))], matcher.get(Var(number))?);
                (value != var).then(|| format!("{} := {}", out.term(&var), out.term(value)))
            })
            .collect();
        let under = match bindings.is_empty() {
            true => String::new(),
            false => format!(" under {}", bindings.join(", ")),
        };
        let at = place(&path_to(&self.terms[self.steps.len()], self.position));
        out.line(
            0,
            format!("At {at} the last term is the first{under}, so the steps repeat forever."),
        );
    }
}
