//! Presentations as equations between words. A letter is a unary symbol, and the word `ab` is the
//! term `a(b(x))`.

use std::fmt::Write;

use unfail_logic::{Letter, Paper, Presented, Problem};
use unfail_term::{Cell, Equation, Signature, Symbol, Term, TermBuf, TermExt, Var};

use super::SavedOrdering;
use crate::Printer;

/// What follows the name of a generator in that of its inverse.
const INVERSE: &str = "^-1";

/// The letters of a presentation, which are numbered in the order `a < a⁻¹ < b < b⁻¹ < …`.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Holds no formulas. It says how the user writes words, as products of constants.
    pub context: Problem,
    presents: Presented,
    /// The constant of each generator.
    generators: Vec<Symbol>,
    product: Symbol,
    inverse: Symbol,
    one: Symbol,
}

impl Alphabet {
    /// `None` unless the problem is a presentation.
    pub(super) fn new(problem: &Problem) -> Option<Alphabet> {
        let paper = problem.paper.as_deref()?;
        let (presents, mut signature) = (paper.presents?, problem.signature.clone());
        let generators = paper.generators.iter().map(|name| signature.function(name, 0)).collect();
        let product = signature.function(Paper::PRODUCT, 2);
        let inverse = signature.function(Paper::INVERSE, 1);
        let one = paper.term(&mut signature, &[]).root()?;
        let context = Problem {
            signature,
            notation: problem.notation,
            paper: problem.paper.clone(),
            declared_variables: problem.declared_variables.clone(),
            ..Problem::default()
        };
        Some(Alphabet { context, presents, generators, product, inverse, one })
    }

    fn paper(&self) -> &Paper {
        self.context.paper.as_deref().expect("a presentation is in paper notation")
    }

    fn letters_per_generator(&self) -> usize {
        1 + usize::from(self.presents == Presented::Group)
    }

    /// Least first.
    pub fn letters(&self) -> impl DoubleEndedIterator<Item = Symbol> + use<> {
        (0..(self.generators.len() * self.letters_per_generator()) as u32).map(Symbol)
    }

    fn letter(&self, symbol: Symbol) -> Letter {
        let each = self.letters_per_generator();
        Letter { generator: symbol.index() / each, is_inverse: symbol.index() % each == 1 }
    }

    fn symbol(&self, Letter { generator, is_inverse }: Letter) -> Symbol {
        Symbol((generator * self.letters_per_generator() + usize::from(is_inverse)) as u32)
    }

    /// The letters as unary symbols.
    pub(super) fn signature(&self) -> Signature {
        let mut signature = Signature::default();
        for Letter { generator, is_inverse } in self.letters().map(|symbol| self.letter(symbol)) {
            let name = self.context.signature.name(self.generators[generator]);
            signature.function(&format!("{name}{}", if is_inverse { INVERSE } else { "" }), 1);
        }
        signature
    }

    pub fn has_empty_word(&self) -> bool {
        self.presents != Presented::Semigroup
    }

    fn spell(&self, word: &[Letter]) -> TermBuf {
        let letters = word.iter().zip((2..word.len() + 2).rev());
        let cells = letters.map(|(&letter, size)| Cell::app(self.symbol(letter), size));
        cells.chain([Cell::var(Var(0))]).collect()
    }

    /// `a a⁻¹ = 1` and `a⁻¹ a = 1` for each generator of a group.
    pub(super) fn cancellations(&self) -> impl Iterator<Item = Equation> {
        let letters = self.letters().filter(|_| self.presents == Presented::Group);
        letters.map(|symbol| self.letter(symbol)).map(|letter| {
            let inverse = Letter { is_inverse: !letter.is_inverse, ..letter };
            Equation::new(self.spell(&[letter, inverse]), self.spell(&[]))
        })
    }

    /// The word of a product of generators. `signature` extends that of the context.
    pub fn word(&self, signature: &Signature, product: &Term) -> Option<TermBuf> {
        let word = self.paper().word(signature, product)?;
        (self.has_empty_word() || !word.is_empty()).then(|| self.spell(&word))
    }

    /// A word as a product of generators, over the signature of the context.
    pub fn product(&self, word: &Term) -> TermBuf {
        let letters: Vec<Letter> = word.symbols().map(|symbol| self.letter(symbol)).collect();
        // It is built from its end.
        let mut cells = TermBuf::new();
        for (count, letter) in letters.iter().rev().enumerate() {
            cells.push(Cell::constant(self.generators[letter.generator]));
            cells.extend(letter.is_inverse.then(|| Cell::app(self.inverse, 2)));
            cells.extend((count > 0).then_some(Cell::app(self.product, cells.len() + 1)));
        }
        cells.extend(letters.is_empty().then(|| Cell::constant(self.one)));
        cells.reverse();
        cells
    }

    /// An equation between words as one between products.
    pub fn products(&self, equation: &Equation) -> Equation {
        Equation::new(self.product(&equation.lhs), self.product(&equation.rhs))
    }

    /// Writes products.
    pub fn printer(&self) -> Printer<'_> {
        Printer::for_problem(&self.context, &self.context.signature)
    }

    /// Their names, with commas between.
    pub fn generators(&self) -> String {
        let printer = self.printer();
        self.generators.iter().map(|&name| printer.symbol(name)).collect::<Vec<_>>().join(", ")
    }

    /// The presentation that has `rules` for its relations.
    pub(super) fn write<'a>(&self, rules: impl Iterator<Item = &'a Equation>) -> String {
        let mut out = match self.presents {
            Presented::Group => String::new(),
            Presented::Monoid => "theory: monoid\n".to_owned(),
            Presented::Semigroup => "theory: semigroup\n".to_owned(),
        };
        let printer = self.printer();
        let _ = writeln!(out, "<{} | >", self.generators());
        rules.for_each(|rule| _ = writeln!(out, "{}", printer.rule(&self.products(rule))));
        out
    }

    /// A precedence or a list of weights, with each inverse spelled as its letter is named.
    pub fn respell(text: &str) -> String {
        ["⁻¹", "^(-1)", "^{-1}", "'"]
            .iter()
            .fold(text.to_owned(), |t, sign| t.replace(sign, INVERSE))
    }

    /// Fills in the letters that an ordering leaves out. An inverse goes just above its generator
    /// and weighs as much, and the other letters go below in their own order.
    pub fn complete(
        &self,
        SavedOrdering { kind, precedence, weights }: SavedOrdering,
    ) -> SavedOrdering {
        let inverse = |symbol| {
            let inverse = self.symbol(Letter { is_inverse: true, ..self.letter(symbol) });
            (self.presents == Presented::Group && inverse != symbol).then_some(inverse)
        };
        let mut is_placed = vec![false; self.letters().count()];
        precedence.iter().for_each(|symbol| is_placed[symbol.index()] = true);
        let mut all = Vec::new();
        for symbol in precedence {
            let above = inverse(symbol).filter(|inverse| !is_placed[inverse.index()]);
            above.iter().for_each(|inverse| is_placed[inverse.index()] = true);
            all.extend(above.into_iter().chain([symbol]));
        }
        all.extend(self.letters().rev().filter(|symbol| !is_placed[symbol.index()]));
        // Of two weights for a letter, the later counts.
        let inherited =
            weights.iter().filter_map(|&(symbol, weight)| Some((inverse(symbol)?, weight)));
        let weights = inherited.chain(weights.iter().copied()).collect();
        SavedOrdering { kind, precedence: all, weights }
    }
}
