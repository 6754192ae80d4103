//! Equations that follow from associativity and commutativity alone.
//!
//! Ordered rewriting with the two laws and `x(yz) = y(xz)` sorts every ground term, so all other
//! such equations are ground joinable.

use unfail_term::{Cell, Renaming, Symbol, Term, TermBuf, TermExt, Var, app};

use super::mix;

/// The laws of three variables, which the others depend on, have no more cells a side.
const LAW_SIZE: usize = 5;

#[derive(Clone, Debug, Default)]
pub(crate) struct AcSymbols {
    associative: Vec<Symbol>,
    commutative: Vec<Symbol>,
    both: Vec<Symbol>,
    pub drops_rotations: bool,
}

/// Whether two equations differ only in their direction and in the names of variables.
fn is_variant(lhs: &Term, rhs: &Term, law: &[TermBuf; 2]) -> bool {
    [[lhs, rhs], [rhs, lhs]].into_iter().any(|sides| {
        let mut run = sides.concat();
        Renaming::default().apply(&mut run);
        run == law.concat()
    })
}

/// Whether a law of three variables moves the last one, as `x(yz) = z(xy)` does. Such laws join
/// more open terms, but to apply one, LPO must compare two whole sums.
fn is_rotation(lhs: &Term, rhs: &Term) -> bool {
    lhs.len() == LAW_SIZE && lhs.last() != rhs.last()
}

impl AcSymbols {
    /// Notes an equation that is one of the two laws.
    pub fn observe(&mut self, lhs: &Term, rhs: &Term) {
        let Some(f) = lhs.root().filter(|_| lhs.len() <= LAW_SIZE && lhs.len() == rhs.len()) else {
            return;
        };
        let [x, y, z] = &[0, 1, 2].map(|number| vec![Cell::var(Var(number))]);
        let op = |a: &Term, b: &Term| app(f, [a, b]);
        if is_variant(lhs, rhs, &[op(x, y), op(y, x)]) {
            self.commutative.push(f);
        } else if is_variant(lhs, rhs, &[op(&op(x, y), z), op(x, &op(y, z))]) {
            self.associative.push(f);
        }
        if self.commutative.contains(&f) && self.associative.contains(&f) && !self.both.contains(&f)
        {
            self.both.push(f);
        }
    }

    pub fn contains(&self, cell: Cell) -> bool {
        cell.as_symbol().is_some_and(|symbol| self.both.contains(&symbol))
    }

    /// Whether the equation is redundant because of the laws. A collision of hashes could only
    /// lose a pair, which the second pass would hand back.
    #[inline]
    pub fn proves(&self, lhs: &Term, rhs: &Term, stack: &mut Vec<u64>) -> bool {
        lhs.len() == rhs.len()
            && (lhs.len() > LAW_SIZE || self.drops_rotations && is_rotation(lhs, rhs))
            && lhs[0] == rhs[0]
            && !self.both.is_empty()
            && self.hash(lhs, stack) == self.hash(rhs, stack)
    }

    /// Under an AC symbol the hashes of the arguments are added, and nested uses pass their sum up.
    fn hash(&self, term: &Term, stack: &mut Vec<u64>) -> u64 {
        stack.clear();
        for (_, subterm) in term.subterms().rev() {
            let head = mix(u64::from(subterm[0].head()) + 1);
            let is_ac =
                subterm.len() > 2 && subterm.root().is_some_and(|root| self.both.contains(&root));
            let hash = subterm.args().fold(if is_ac { 0 } else { head }, |hash: u64, arg| {
                let below = stack.pop().expect("arguments are hashed first");
                match is_ac {
                    true if arg[0].head() == subterm[0].head() => hash.wrapping_add(below),
                    true => hash.wrapping_add(mix(below ^ head)),
                    false => mix(mix(hash).wrapping_add(below)),
                }
            });
            stack.push(hash);
        }
        stack[0]
    }
}
