//! Equations that follow from associativity and commutativity alone are redundant, as Avenhaus,
//! Hillenbrand and Löchner showed.
//!
//! Ordered rewriting with the two laws and `x(yz) = y(xz)` sorts every ground term, so all other
//! such equations are ground joinable.

use unfail_term::{Cell, Symbol, Term, TermExt, Theories, Theory};

/// The laws of three variables, which the others depend on, have no more cells a side.
const LAW_SIZE: usize = 5;

#[derive(Clone, Debug, Default)]
pub(crate) struct AcSymbols {
    theories: Theories,
    both: Vec<Symbol>,
    drops_rotations: bool,
}

pub(super) fn mix(hash: u64) -> u64 {
    let hash = (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    hash ^ hash >> 29
}

/// Whether a law of three variables moves the last one, as `x(yz) = z(xy)` does. Such laws join
/// more open terms, but to apply one, LPO must compare two whole sums.
fn is_rotation(lhs: &Term, rhs: &Term) -> bool {
    lhs.len() == LAW_SIZE && lhs.last() != rhs.last()
}

impl AcSymbols {
    pub fn new(keeps_rotations: bool) -> AcSymbols {
        AcSymbols { drops_rotations: !keeps_rotations, ..AcSymbols::default() }
    }

    /// Notes an equation that is one of the two laws.
    pub fn observe(&mut self, lhs: &Term, rhs: &Term) {
        let Some((f, law)) = Theory::stated_by(lhs, rhs) else { return };
        let theory = self.theories.entry(f).or_insert(law);
        *theory = theory.union(law);
        if *theory == Theory::AC && !self.both.contains(&f) {
            self.both.push(f);
        }
    }

    pub fn len(&self) -> usize {
        self.both.len()
    }

    pub fn contains(&self, cell: Cell) -> bool {
        cell.as_symbol().is_some_and(|symbol| self.both.contains(&symbol))
    }

    /// Whether the equation is redundant because of the laws. A collision of hashes could only
    /// lose a pair, which the second pass would hand back.
    #[inline]
    pub fn proves(&self, lhs: &Term, rhs: &Term, stack: &mut Vec<u64>) -> bool {
        let label = |cell: Cell| cell.head().into();
        lhs.len() == rhs.len()
            && (lhs.len() > LAW_SIZE || self.drops_rotations && is_rotation(lhs, rhs))
            && lhs[0] == rhs[0]
            && !self.both.is_empty()
            && self.hash(lhs, label, stack) == self.hash(rhs, label, stack)
    }

    /// Under an AC symbol the hashes of the arguments are added, and nested uses pass their sum up.
    pub fn hash(&self, term: &Term, label: impl Fn(Cell) -> u64, stack: &mut Vec<u64>) -> u64 {
        stack.clear();
        for (_, subterm) in term.subterms().rev() {
            let head = mix(label(subterm[0]) + 1);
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
