//! Hints as clauses over the symbols of a problem, which they meet by name.

use hashbrown::HashMap;
use unfail_term::{
    Cell, Clause, Deadline, Equation, Signature, Sort, Symbol, Term, TermBuf, TermExt, Var,
    instantiate, replace,
};

use crate::{InputFormula, Paper, Problem, Role, clausify};

/// A term that definitions unfold to more symbols is left out.
const LARGEST: usize = 10_000;

/// The Horn clauses among `hints` that fit `signature`, which extends that of `problem`.
/// Definitions are unfolded, and a variable has one number in all clauses.
pub fn hint_clauses(hints: &Problem, problem: &Problem, signature: &Signature) -> Vec<Clause> {
    let symbols = hints.signature.symbols().map(|f| counterpart(hints, f, problem, signature));
    let (definitions, variables) = Default::default();
    let mut translator =
        Translator { signature, symbols: symbols.collect(), definitions, variables };
    let mut out: Vec<Clause> = Vec::new();
    for input in &hints.formulas {
        if let (Role::Definition, Some(equation)) = (input.role, input.formula.as_equation()) {
            translator.define(equation);
            continue;
        }
        for (clause, names) in clauses(hints, input) {
            let clause = translator.clause(clause, &names, &hints.signature);
            out.extend(clause.filter(|clause| out.last() != Some(clause)));
        }
    }
    out
}

/// The problem's symbol for one of the hints.
pub fn counterpart(
    hints: &Problem,
    symbol: Symbol,
    problem: &Problem,
    signature: &Signature,
) -> Option<Symbol> {
    let info = hints.signature.info(symbol);
    let signs =
        |paper: &Paper| [&paper.one, &paper.meet, &paper.join, &paper.complement].map(Clone::clone);
    let [own, wanted] =
        [hints, problem].map(|file| file.paper.as_deref().map(signs).unwrap_or_default());
    let respelled = own.iter().zip(&wanted).find(|(own, _)| own.as_ref() == Some(&info.name));
    let name = respelled.and_then(|(_, wanted)| wanted.as_ref()).unwrap_or(&info.name);
    signature.named(name).iter().copied().find(|&found| {
        let is_predicate = signature.info(found).result == Sort::BOOLEAN;
        signature.arity(found) == info.args.len() && is_predicate == (info.result == Sort::BOOLEAN)
    })
}

/// Each with the names of its variables.
fn clauses(hints: &Problem, input: &InputFormula) -> Vec<(Clause, Vec<String>)> {
    if let Some(clause) = input.formula.as_clause() {
        return vec![(clause, input.variables.clone())];
    }
    let formulas = vec![InputFormula { role: Role::Axiom, ..input.clone() }];
    let alone = Problem { signature: hints.signature.clone(), formulas, ..Problem::default() };
    let all = clausify(&alone, &[], &Deadline::never()).unwrap_or_default();
    all.clauses.into_iter().zip(all.origins.into_iter().map(|origin| origin.variables)).collect()
}

struct Translator<'a> {
    signature: &'a Signature,
    symbols: Vec<Option<Symbol>>,
    /// Over the symbols of the hints, and unfolded.
    definitions: HashMap<Symbol, Equation>,
    variables: HashMap<String, Var>,
}

impl Translator<'_> {
    fn define(&mut self, Equation { lhs, rhs, sort }: &Equation) {
        if let (Some(symbol), Some(rhs)) = (lhs.root(), self.unfold(rhs)) {
            self.definitions.insert(symbol, Equation { lhs: lhs.clone(), rhs, sort: *sort });
        }
    }

    fn unfold(&self, term: &Term) -> Option<TermBuf> {
        let mut term = term.to_vec();
        for at in (0..term.len()).rev() {
            let defined = term[at].as_symbol().and_then(|symbol| self.definitions.get(&symbol));
            let Some(Equation { lhs, rhs, .. }) = defined else { continue };
            let value = |var| {
                Some(lhs.args().zip(term.at(at).args()).find(|(x, _)| x.as_var() == Some(var))?.1)
            };
            term = Some(replace(&term, at, &instantiate(rhs, value)))
                .filter(|term| term.len() <= LARGEST)?;
        }
        Some(term)
    }

    fn clause(&mut self, mut clause: Clause, names: &[String], from: &Signature) -> Option<Clause> {
        let mut sorts = HashMap::new();
        for equation in clause.conditions.iter_mut().chain(&mut clause.conclusions) {
            let name = from.sort_name(equation.sort);
            let stated =
                self.signature.sorts().find(|&sort| self.signature.sort_name(sort) == name);
            let [lhs, rhs] = equation.sides().map(|side| self.term(side, names));
            let (lhs, rhs) = (lhs?, rhs?);
            let sort = self.signature.sort_of(&lhs).or(self.signature.sort_of(&rhs)).or(stated)?;
            [&lhs, &rhs].iter().all(|side| self.has_sort(side, sort, &mut sorts)).then_some(())?;
            *equation = Equation { lhs, rhs, sort };
        }
        let is_trivial = clause.conclusions.iter().any(|equation| equation.lhs == equation.rhs);
        (clause.is_horn() && !is_trivial && clause != Clause::default()).then_some(clause)
    }

    fn term(&mut self, term: &Term, names: &[String]) -> Option<TermBuf> {
        let unfolded = self.unfold(term)?;
        let cell = |cell: &Cell| match cell.as_var() {
            Some(var) => {
                let (name, next) = (names.get(var.index())?, Var(self.variables.len() as u32));
                Some(Cell::var(*self.variables.entry_ref(name.as_str()).or_insert(next)))
            }
            None => Some(Cell::app((*self.symbols.get(cell.head() as usize)?)?, cell.size())),
        };
        unfolded.iter().map(cell).collect()
    }

    fn has_sort(&self, term: &Term, sort: Sort, of_variables: &mut HashMap<Var, Sort>) -> bool {
        let mut expected = vec![sort];
        term.iter().all(|cell| {
            let sort = expected.pop();
            let Some(info) = cell.as_symbol().map(|symbol| self.signature.info(symbol)) else {
                let known = cell
                    .as_var()
                    .zip(sort)
                    .map(|(var, sort)| *of_variables.entry(var).or_insert(sort));
                return known == sort && sort != Some(Sort::BOOLEAN);
            };
            expected.extend(info.args.iter().rev());
            sort == Some(info.result)
        })
    }
}
