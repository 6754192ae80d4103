//! The cases of a TSTP refutation. Each has a name, and a line that holds only in that case has the
//! literal `~ name` as well.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use unfail_logic::{Connective, Formula};
use unfail_proof::{Case, Refutation};
use unfail_term::{Clause, Equation, Sort, Symbol, TermExt};

struct Defined {
    assumption: Clause,
    /// Its contradiction, once a split has cited one.
    refutation: Option<Refutation>,
    /// The line of that, and until then of the definition.
    line: usize,
    /// The other cases that the contradiction holds in.
    outer: BTreeSet<usize>,
}

#[derive(Default)]
pub struct Cases {
    defined: Vec<Defined>,
    by_symbol: HashMap<Symbol, usize>,
    /// By the name of the line: the case that it defines, the cases that it holds in, and the
    /// contradiction that it states in them.
    definitions: HashMap<String, usize>,
    within: HashMap<String, BTreeSet<usize>>,
    contradictions: HashMap<String, (usize, Refutation)>,
}

fn proposition(atom: &Equation) -> Option<Symbol> {
    atom.lhs.root().filter(|_| atom.sort == Sort::BOOLEAN && atom.lhs.len() == 1)
}

impl Cases {
    /// The two sides of `name <=> assumption`.
    pub fn definition(formula: &Formula) -> Option<(Symbol, &Formula)> {
        let Formula::Binary(Connective::Iff, name, assumption) = formula else { return None };
        let Formula::Atom(name) = &**name else { return None };
        Some((proposition(name)?, assumption))
    }

    pub fn define(
        &mut self,
        line: usize,
        name: &str,
        symbol: Symbol,
        assumption: Clause,
    ) -> Result<(), String> {
        let is_new = self.by_symbol.insert(symbol, self.defined.len()).is_none();
        if !is_new
            || assumption
                .terms()
                .flat_map(TermExt::symbols)
                .any(|f| self.by_symbol.contains_key(&f))
        {
            return Err("the name of a case must be fresh, and stand in no assumption".to_owned());
        }
        self.definitions.insert(name.to_owned(), self.defined.len());
        self.defined.push(Defined { assumption, refutation: None, line, outer: BTreeSet::new() });
        Ok(())
    }

    /// The case that the line `definition` defines, if it assumes `claim`.
    pub fn assumed_by(&self, definition: &str, claim: &Clause) -> Option<usize> {
        self.definitions
            .get(definition)
            .copied()
            .filter(|&case| self.defined[case].assumption == *claim)
    }

    /// Takes the pairs of a definition and a contradiction from the end of a split's parents.
    /// Returns the parents before them, and the cases.
    pub fn close<'p>(
        &mut self,
        parents: &'p [String],
    ) -> Result<(&'p [String], Vec<usize>), String> {
        let first = parents.iter().position(|parent| self.definitions.contains_key(parent));
        let (others, pairs) = parents.split_at(first.unwrap_or(parents.len()));
        let close = |pair: &[String]| {
            let (&case, last) = (self.definitions.get(&pair[0])?, pair.get(1)?);
            let ((line, refutation), defined) =
                (self.contradictions.remove(last)?, &mut self.defined[case]);
            (defined.line, defined.outer) = (line, self.within[last].clone());
            defined.outer.remove(&case);
            defined.refutation.replace(refutation).is_none().then_some(case)
        };
        let cases = pairs.chunks(2).map(close).collect::<Option<_>>();
        Ok((others, cases.ok_or("it must cite each case by its definition and its contradiction")?))
    }

    /// Takes the literals of cases out of the `claim` of a line. It must have those of its `parents`,
    /// and those that the contradictions of the `closed` cases have beside their own.
    pub fn take_literals(
        &mut self,
        name: &str,
        claim: &mut Clause,
        parents: &[String],
        closed: &[usize],
    ) -> Result<(), String> {
        let mut cases = BTreeSet::new();
        claim.conditions.retain(|atom| {
            let case = proposition(atom).and_then(|symbol| self.by_symbol.get(&symbol));
            case.map(|&case| cases.insert(case)).is_none()
        });
        let inherited = parents.iter().filter_map(|parent| self.within.get(parent));
        let mut needed =
            (inherited.chain(closed.iter().map(|&case| &self.defined[case].outer)).flatten())
                .chain(parents.iter().filter_map(|parent| self.definitions.get(parent)));
        if !needed.all(|case| cases.contains(case)) {
            return Err("it lacks the literal of a case that it rests on".to_owned());
        } else if !cases.is_empty() {
            self.within.insert(name.to_owned(), cases);
        }
        Ok(())
    }

    /// Notes a contradiction, and hands it back if it rests on no case.
    pub fn refute(
        &mut self,
        line: usize,
        name: &str,
        refutation: Refutation,
    ) -> Option<Refutation> {
        if !self.within.contains_key(name) {
            return Some(refutation);
        }
        self.contradictions.insert(name.to_owned(), (line, refutation));
        None
    }

    /// The cases for the kernel, and the line of each one's contradiction.
    pub fn finish(self) -> Result<(Vec<Case>, Vec<usize>), (usize, String)> {
        let unused = |line| (line, "no split has the case that it defines".to_owned());
        let case = |Defined { assumption, refutation, line, .. }| {
            Ok((Case { assumption, refutation: refutation.ok_or_else(|| unused(line))? }, line))
        };
        self.defined.into_iter().map(case).collect()
    }
}
