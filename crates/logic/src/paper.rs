//! What a theory or a presentation adds to a problem: the operations that its notation stands for.

use std::collections::BTreeSet;

use unfail_term::{Builder, Cell, Signature, Term, TermBuf, TermExt};

/// The operations of a theory, and how its file spells them. Symbols go by name, so that this holds
/// for any signature.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Paper {
    /// As a `theory:` line names it.
    pub theory: String,
    /// The names of the formulas that the theory brought. No other formula has one of them.
    pub axioms: Vec<String>,
    /// Whether [`PRODUCT`](Self::PRODUCT) is the theory's.
    pub has_product: bool,
    pub is_associative: bool,
    /// Whether [`INVERSE`](Self::INVERSE) is a group's inverse.
    pub has_inverse: bool,
    /// Whether `+` is the theory's.
    pub has_sum: bool,
    /// Whether the prefix `-` is the theory's.
    pub has_minus: bool,
    /// The name of the product's identity: `1` or `e`.
    pub one: Option<String>,
    pub meet: Option<String>,
    pub join: Option<String>,
    pub complement: Option<String>,
    /// The file writes `x²`, and not `x^2`.
    pub writes_superscripts: bool,
    /// The file writes `x'`, and not `x^-1`.
    pub writes_primes: bool,
    /// The file writes the join as `v`.
    pub writes_v: bool,
    /// The words that name the file's own constants, the generators among them.
    pub constants: BTreeSet<String>,
    /// The words that name its own functions.
    pub functions: BTreeSet<String>,
    /// The constants that a presentation lists, in its order.
    pub generators: Vec<String>,
    /// What they generate, if its elements are words. The axioms of the file are its relations.
    pub presents: Option<Presented>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presented {
    Group,
    Monoid,
    Semigroup,
}

/// A generator by its place in the presentation, or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter {
    pub generator: usize,
    pub is_inverse: bool,
}

impl Paper {
    pub const PRODUCT: &str = "*";
    pub const INVERSE: &str = "'";

    /// Whether the formula of this name is the theory's, and not the file's own.
    pub fn is_axiom(&self, name: &str) -> bool {
        self.axioms.iter().any(|axiom| axiom == name)
    }

    /// Whether the theory has a meet or a join.
    pub fn is_lattice(&self) -> bool {
        self.meet.is_some() || self.join.is_some()
    }

    /// Whether `e` is another name for `1`. In a ring it is free, as idempotents are called so.
    pub fn e_is_one(&self) -> bool {
        self.one.is_some() && !self.has_sum && !self.generators.iter().any(|name| name == "e")
    }

    /// Whether the notation gives this name a meaning, even if no formula has it.
    pub fn reserves(&self, name: &str) -> bool {
        match name {
            "e" if self.e_is_one() => true,
            "v" if self.is_lattice() => true,
            _ => self.constants.contains(name) || self.functions.contains(name),
        }
    }

    /// The word of a term in the generators, with nothing cancelled.
    pub fn word(&self, signature: &Signature, term: &Term) -> Option<Vec<Letter>> {
        let (mut word, mut pending) = (Vec::new(), vec![(term, false)]);
        while let Some((term, is_inverse)) = pending.pop() {
            let (root, mut args) = (term.root()?, term.args());
            match (signature.name(root), signature.arity(root)) {
                (Paper::PRODUCT, 2) => {
                    let (left, right) = (args.next()?, args.next()?);
                    let order = if is_inverse { [left, right] } else { [right, left] };
                    pending.extend(order.map(|factor| (factor, is_inverse)));
                }
                (Paper::INVERSE, 1) if self.has_inverse => {
                    pending.push((args.next()?, !is_inverse))
                }
                (name, 0) if self.one.as_deref() == Some(name) => {}
                (name, 0) => {
                    let generator = self.generators.iter().position(|known| known == name)?;
                    word.push(Letter { generator, is_inverse });
                }
                _ => return None,
            }
        }
        Some(word)
    }

    /// The term of a word, which is printed without parentheses.
    pub fn term(&self, signature: &mut Signature, word: &[Letter]) -> TermBuf {
        if word.is_empty() {
            return vec![Cell::constant(signature.function(self.one.as_deref().unwrap_or("1"), 0))];
        }
        let mut term = Builder::default();
        for (index, letter) in word.iter().enumerate() {
            if index + 1 < word.len() {
                term.open(signature.function(Paper::PRODUCT, 2));
            }
            if letter.is_inverse {
                term.term(&[Cell::app(signature.function(Paper::INVERSE, 1), 2)]);
            }
            term.term(&[Cell::constant(signature.function(&self.generators[letter.generator], 0))]);
        }
        (1..word.len()).for_each(|_| term.close());
        term.finish()
    }
}
