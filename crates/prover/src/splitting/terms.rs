//! The ground terms of a branch, lightest first and one for each normal form.

use std::ops::ControlFlow;

use hashbrown::HashSet;
use unfail_completion::Completion;
use unfail_term::{Cell, Clause, Deadline, Signature, Sort, Symbol, Term, TermBuf, TermExt, app};

/// So many compound subterms of the problem count as lighter than they are, if they are this small.
const MAX_SUBTERMS: usize = 200;
const MAX_SUBTERM: usize = 60;

/// What ground terms are made of.
pub(super) struct Vocabulary {
    /// The problem's ground subterms, those of goals first, and then its other constants.
    seeds: Vec<(TermBuf, Sort)>,
    functions: Vec<(Symbol, Vec<Sort>, Sort)>,
}

fn weight(seed: &Term) -> usize {
    if seed.len() == 1 { 1 } else { 2 + seed.len() / 4 }
}

impl Vocabulary {
    pub fn new(signature: &Signature, clauses: &[Clause]) -> Vocabulary {
        let (goals, axioms): (Vec<&Clause>, Vec<&Clause>) =
            clauses.iter().partition(|c| c.is_goal());
        let terms = || goals.iter().chain(&axioms).flat_map(|clause| clause.terms());
        let constants: Vec<[Cell; 1]> = (signature.symbols())
            .filter(|&symbol| signature.arity(symbol) == 0)
            .map(|symbol| [Cell::constant(symbol)])
            .collect();
        let subterms = terms().flat_map(TermExt::subterms).map(|(_, subterm)| subterm);
        let (mut seen, mut seeds, mut compound) = (HashSet::new(), Vec::new(), 0);
        for term in subterms.chain(constants.iter().map(|constant| &constant[..])) {
            let has_room = term.len() == 1 || compound < MAX_SUBTERMS && term.len() <= MAX_SUBTERM;
            if let Some(sort) = signature.sort_of(term).filter(|&sort| sort != Sort::BOOLEAN)
                && has_room
                && term.is_ground()
                && seen.insert(term)
            {
                compound += usize::from(term.len() > 1);
                seeds.push((term.to_vec(), sort));
            }
        }
        let used: HashSet<Symbol> = terms().flat_map(TermExt::symbols).collect();
        let functions = (signature.symbols().filter(|symbol| used.contains(symbol)))
            .map(|symbol| (symbol, signature.info(symbol)))
            .filter(|(_, info)| !info.args.is_empty() && info.result != Sort::BOOLEAN)
            .map(|(symbol, info)| (symbol, info.args.clone(), info.result));
        Vocabulary { seeds, functions: functions.collect() }
    }
}

/// Normal forms in a branch, and the work that they have taken.
pub(super) struct Evaluator<'a> {
    pub completion: &'a mut Completion,
    pub work: u64,
    pub limit: u64,
    pub deadline: &'a Deadline,
}

impl Evaluator<'_> {
    pub fn normal_form(&mut self, term: &Term) -> TermBuf {
        let before = self.completion.counters().rewrites;
        let normal = self.completion.normal_form(term).unwrap_or_else(|| term.to_vec());
        let steps = self.completion.counters().rewrites - before;
        self.work += 15 + 3 * term.len() as u64 + 10 * steps;
        normal
    }

    fn tick(&mut self) -> ControlFlow<()> {
        self.work += 3;
        match self.work > self.limit || self.deadline.expired() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}

pub(super) struct Value {
    /// It has only the problem's symbols, unlike the normal form.
    pub term: TermBuf,
    pub normal: TermBuf,
    sort: Sort,
}

type Visit<'v> = dyn FnMut(&[&Value], &mut Evaluator) -> ControlFlow<()> + 'v;

#[derive(Default)]
pub(super) struct Values {
    /// Those of weight 1, 2, ….
    levels: Vec<Vec<Value>>,
    known: HashSet<TermBuf>,
}

impl Values {
    /// Adds the values of the next weight.
    pub fn grow(&mut self, vocabulary: &Vocabulary, evaluator: &mut Evaluator) -> ControlFlow<()> {
        let (level, mut found) = (self.levels.len() + 1, Vec::new());
        for (term, sort) in vocabulary.seeds.iter().filter(|(term, _)| weight(term) == level) {
            let normal = evaluator.normal_form(term);
            found.push(Value { term: term.clone(), normal, sort: *sort });
        }
        for &(symbol, ref sorts, sort) in &vocabulary.functions {
            self.tuples(sorts, level - 1, evaluator, &mut |args, evaluator| {
                let normal = evaluator.normal_form(&app(symbol, args.iter().map(|a| &a.normal)));
                if !self.known.contains(&normal) {
                    let term = app(symbol, args.iter().map(|arg| &arg.term));
                    found.push(Value { term, normal, sort });
                }
                ControlFlow::Continue(())
            })?;
        }
        found.retain(|value| self.known.insert(value.normal.clone()));
        self.levels.push(found);
        evaluator.tick()
    }

    /// The greatest weight of a value, if no more are to come.
    pub fn greatest(&self, vocabulary: &Vocabulary) -> Option<usize> {
        let greatest =
            self.levels.iter().rposition(|level| !level.is_empty()).map_or(0, |at| at + 1);
        let arity = vocabulary.functions.iter().map(|(_, sorts, _)| sorts.len()).max().unwrap_or(0);
        (self.levels.len() > arity * greatest).then_some(greatest)
    }

    /// Visits each tuple of these sorts whose weights add up to `weight`, while there is work left.
    pub fn tuples(
        &self,
        sorts: &[Sort],
        weight: usize,
        evaluator: &mut Evaluator,
        visit: &mut Visit,
    ) -> ControlFlow<()> {
        self.extend(&mut Vec::new(), sorts, weight, evaluator, visit)
    }

    fn extend<'a>(
        &'a self,
        tuple: &mut Vec<&'a Value>,
        sorts: &[Sort],
        weight: usize,
        evaluator: &mut Evaluator,
        visit: &mut Visit,
    ) -> ControlFlow<()> {
        evaluator.tick()?;
        let Some((&sort, rest)) = sorts.split_first() else { return visit(tuple, evaluator) };
        let least = if rest.is_empty() { weight.max(1) } else { 1 };
        for own in least..=weight.saturating_sub(rest.len()) {
            for value in self.levels[own - 1].iter().filter(|value| value.sort == sort) {
                tuple.push(value);
                unfail_term::platform::maybe_grow(64 << 10, 1 << 20, || {
                    self.extend(tuple, rest, weight - own, evaluator, visit)
                })?;
                tuple.pop();
            }
        }
        ControlFlow::Continue(())
    }
}
