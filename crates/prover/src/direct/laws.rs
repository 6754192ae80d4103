//! Recognising monoids, groups, rings and definitions by the shape of their axioms, and deriving
//! the laws of `laws.txt` from those.

use std::collections::{BTreeMap, BTreeSet};

use unfail_proof::{Chain, Source, Step};
use unfail_term::{
    Cell, Equation, Matcher, Renaming, Signature, Symbol, Term, TermBuf, TermExt, Var, app,
};

use super::bank::{Citation, Rule};
use crate::preprocess::Prepared;

const TABLE: &str = include_str!("laws.txt");
/// No law of the table has more symbols.
const MAX_LAW: usize = 14;

/// What the letters of the table stand for.
type Letters = BTreeMap<char, Symbol>;

#[derive(Clone, Default)]
pub(super) struct Operation {
    identity: Option<Symbol>,
    pub inverse: Option<Symbol>,
    /// `(xy)z → x(yz)`, `xy → yx` and `x(yz) → y(xz)`.
    pub associate: Option<Rule>,
    pub commute: Option<Rule>,
    pub exchange: Option<Rule>,
}

#[derive(Default)]
pub(super) struct Laws {
    pub operations: BTreeMap<Symbol, Operation>,
    pub rules: BTreeMap<Symbol, Vec<Rule>>,
    pub lemmas: Vec<Chain>,
    /// The small axioms and the lemmas, in both directions, by the root of the left side.
    known: BTreeMap<Option<Symbol>, Vec<(Equation, Citation)>>,
    pub work: u64,
}

/// The letters for which `equation` is the law with these sides, in either direction.
fn recognise(equation: &Equation, [lhs, rhs]: [&str; 2]) -> Option<Letters> {
    let sides = [[&equation.lhs, &equation.rhs], [&equation.rhs, &equation.lhs]];
    sides.into_iter().filter(|[s, t]| s.len() == lhs.len() && t.len() == rhs.len()).find_map(
        |[s, t]| {
            let (mut letters, mut variables) = (Letters::new(), BTreeMap::new());
            for (side, text) in [(s, lhs), (t, rhs)] {
                for ((_, term), letter) in side.subterms().zip(text.chars()) {
                    let agrees = match (term.root(), arity(letter)) {
                        (Some(root), Some(arity)) => {
                            term.args().count() == arity
                                && *letters.entry(letter).or_insert(root) == root
                        }
                        (None, None) => *variables.entry(letter).or_insert(term[0]) == term[0],
                        _ => false,
                    };
                    agrees.then_some(())?;
                }
            }
            (BTreeSet::from_iter(variables.values()).len() == variables.len()).then_some(letters)
        },
    )
}

/// A variable has none.
fn arity(letter: char) -> Option<usize> {
    ["10", "'-h", "*+"].iter().position(|letters| letters.contains(letter))
}

/// The term that `text` spells, if each of its letters stands for something.
fn spell(text: &str, letters: &Letters) -> Option<TermBuf> {
    let mut done: Vec<TermBuf> = Vec::new();
    for letter in text.chars().rev() {
        let term = match arity(letter) {
            Some(arity) => app(*letters.get(&letter)?, done.drain(done.len() - arity..).rev()),
            None => vec![Cell::var(Var(letter as u32 - 'x' as u32))],
        };
        done.push(term);
    }
    done.pop()
}

impl Laws {
    /// There are none unless some operation is associative, commutative or distributive.
    pub fn new(prepared: &Prepared) -> Laws {
        let mut laws = Laws::default();
        let is_small =
            |(equation, _): &(&Equation, _)| equation.size() <= MAX_LAW && !equation.is_ground();
        let small: Vec<_> = super::axioms(prepared).filter(is_small).collect();
        laws.work += 10 * small.len() as u64;
        let all = |shapes: &[[&str; 2]]| -> BTreeSet<Letters> {
            let found =
                |&shape| small.iter().filter_map(move |(equation, _)| recognise(equation, shape));
            shapes.iter().flat_map(found).collect()
        };
        let mut distributions = all(&[["*x+yz", "+*xy*xz"], ["*+yzx", "+*yx*zx"]]);
        // Operations that distribute over each other would multiply out for ever.
        let mutual = distributions.clone();
        distributions
            .retain(|it| !mutual.contains(&Letters::from([('*', it[&'+']), ('+', it[&'*'])])));
        for letters in all(&[["**xyz", "*x*yz"], ["*xy", "*yx"]]).iter().chain(&distributions) {
            laws.operations.extend(letters.values().map(|&symbol| (symbol, Operation::default())));
        }
        if laws.operations.is_empty() {
            return laws;
        }
        for letters in all(&[["*1x", "x"], ["*x1", "x"]]) {
            laws.operations.entry(letters[&'*']).or_default().identity = Some(letters[&'1']);
        }
        for letters in all(&[["*'xx", "1"], ["*x'x", "1"]]) {
            let operation = laws.operations.entry(letters[&'*']).or_default();
            if operation.identity == Some(letters[&'1']) {
                operation.inverse = Some(letters[&'\'']);
            }
        }
        small.iter().for_each(|&(equation, citation)| laws.learn(equation, citation));
        let operations =
            laws.operations.keys().map(|&symbol| Letters::from([('*', symbol)])).collect();
        let homomorphisms = all(&[["h*xy", "+hxhy"], ["h*xy", "+hyhx"]]);
        for (title, uses) in [
            ("[operation]", operations),
            ("[distribution]", distributions),
            ("[homomorphism]", homomorphisms),
        ] {
            uses.into_iter()
                .for_each(|letters| laws.derive_all(title, letters, &prepared.signature));
        }
        laws.add_definitions(prepared);
        laws
    }

    fn learn(&mut self, equation: &Equation, citation: Citation) {
        let turned = Citation { reversed: !citation.reversed, ..citation };
        for (equation, citation) in [(equation.clone(), citation), (equation.flipped(), turned)] {
            self.known.entry(equation.lhs.root()).or_default().push((equation, citation));
        }
    }

    /// Derives what it can of one part of the table.
    fn derive_all(&mut self, title: &str, mut letters: Letters, signature: &Signature) {
        for [symbol, identity, inverse] in [['*', '1', '\''], ['+', '0', '-']] {
            if let Some(operation) = letters.get(&symbol).and_then(|it| self.operations.get(it)) {
                letters.extend(operation.identity.map(|it| (identity, it)));
                letters.extend(operation.inverse.map(|it| (inverse, it)));
            }
        }
        // The table has laws of one sort only.
        let sort = signature.info(letters[&'*']).result;
        let infos = || letters.values().map(|&symbol| signature.info(symbol));
        if infos().any(|info| info.result != sort || info.args.iter().any(|&arg| arg != sort)) {
            return;
        }
        let lines = TABLE.lines().skip_while(|line| *line != title).skip(1);
        let mut open: Vec<&str> = lines.take_while(|line| !line.is_empty()).collect();
        let mut before = usize::MAX;
        while open.len() < std::mem::replace(&mut before, open.len()) {
            open.retain(|line| {
                let texts: Vec<&str> = line.trim_start_matches("~ ").split(' ').collect();
                let terms = texts.iter().map(|text| spell(text, &letters));
                let Some(rule) = self.derive(terms.collect(), sort) else { return true };
                let operation = self.operations.entry(letters[&'*']).or_default();
                match texts[0] {
                    _ if !line.starts_with('~') => self.add_rule(rule),
                    "**xyz" => operation.associate = Some(rule),
                    "*xy" => operation.commute = Some(rule),
                    "*x*yz" => operation.exchange = Some(rule),
                    _ => {}
                }
                false
            });
        }
    }

    fn derive(&mut self, terms: Vec<Option<TermBuf>>, sort: unfail_term::Sort) -> Option<Rule> {
        let (lhs, rhs) = (terms.first()?.clone()?, terms.last()?.clone()?);
        self.work += 40 * terms.len() as u64;
        if let Some(citation) = self.cite(&lhs, &rhs) {
            return Some(Rule { lhs, rhs, citation });
        }
        let mut chain = Chain::new(sort, lhs.clone());
        for result in terms.into_iter().skip(1) {
            let result = result?;
            let (position, Citation { by, reversed }) =
                super::position_of_step(chain.end(), &result, |s, t| self.cite(s, t))?;
            chain.steps.push(Step { by, reversed, position, result, conditions: Vec::new() });
        }
        let citation = Citation { by: Source::Lemma(self.lemmas.len()), reversed: false };
        self.learn(&chain.equation(), citation);
        self.lemmas.push(chain);
        Some(Rule { lhs, rhs, citation })
    }

    /// A known law of which `s = t` is an instance. The engine does better with `x = y`.
    fn cite(&mut self, s: &Term, t: &Term) -> Option<Citation> {
        let mut matcher = Matcher::default();
        let mut laws =
            [s.root(), None].into_iter().filter_map(|root| self.known.get(&root)).flatten();
        let found = laws.find(|(law, _)| {
            self.work += 3;
            matcher.clear();
            law.size() > 2 && matcher.extend(&law.lhs, s) && matcher.extend(&law.rhs, t)
        });
        found.map(|law| law.1)
    }

    fn add_rule(&mut self, rule: Rule) {
        let rules = self.rules.entry(Symbol(rule.lhs[0].head())).or_default();
        if rules.iter().all(|other| other.lhs != rule.lhs) {
            rules.push(rule);
        }
    }

    /// Adds `f(x, y) → t` for the symbols that no law has, if they do not depend on themselves.
    fn add_definitions(&mut self, prepared: &Prepared) {
        let roles = self
            .operations
            .iter()
            .flat_map(|(&symbol, it)| [Some(symbol), it.identity, it.inverse]);
        let taken: BTreeSet<Symbol> = roles.flatten().chain(self.rules.keys().copied()).collect();
        let mut definitions = BTreeMap::new();
        for (equation, citation) in super::axioms(prepared) {
            let defines = |&turned: &bool| {
                let [lhs, rhs] = [turned, !turned].map(|side| equation.sides()[usize::from(side)]);
                let mut parameters = Renaming::default();
                lhs.root().is_some_and(|root| {
                    !taken.contains(&root)
                        && !definitions.contains_key(&root)
                        && rhs.symbols().all(|it| it != root)
                }) && (0..)
                    .zip(&lhs[1..])
                    .all(|(at, cell)| cell.as_var().is_some_and(|x| parameters.rename(x).0 == at))
                    && rhs.vars().all(|var| lhs.has_var(var))
            };
            if let Some(turned) = [false, true].into_iter().find(defines) {
                let Equation { lhs, rhs, .. } =
                    if turned { equation.flipped() } else { equation.clone() };
                let citation = Citation { reversed: citation.reversed != turned, ..citation };
                definitions.insert(Symbol(lhs[0].head()), Rule { lhs, rhs, citation });
            }
        }
        let (mut waits, mut users) = (BTreeMap::new(), BTreeMap::<_, Vec<_>>::new());
        for (&symbol, rule) in &definitions {
            let used = rule.rhs.symbols().filter(|it| definitions.contains_key(it));
            waits.insert(symbol, used.map(|it| users.entry(it).or_default().push(symbol)).count());
        }
        let mut ready: Vec<Symbol> = waits.iter().filter(|it| *it.1 == 0).map(|it| *it.0).collect();
        while let Some(symbol) = ready.pop() {
            self.rules.insert(symbol, Vec::from_iter(definitions.remove(&symbol)));
            for user in users.remove(&symbol).unwrap_or_default() {
                if *waits.entry(user).and_modify(|count| *count -= 1).or_default() == 0 {
                    ready.push(user);
                }
            }
        }
    }
}
