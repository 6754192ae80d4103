//! Equations between sums in an abelian group, such as the addition of a ring. They are read
//! as linear combinations, as in Stuber's superposition for abelian groups.
//!
//! Such an equation says that a linear combination of *atoms*, the terms that are no sums, is zero.
//! It has a great many forms, which differ in the order of the summands and in the side that each
//! stands on. Only the first form to be selected is kept.

use hashbrown::HashSet;
use unfail_term::{Cell, Renaming, Symbol, Term, TermBuf, TermExt, Theory, Var, app};

use super::ac::mix;
use crate::config::Scoring;
use crate::fact::{FactId, Rewrite};

/// The laws that ordered rewriting needs to sort and cancel a ground sum have no more cells.
const LAW_SIZE: usize = 10;
const SUMMAND_COST: u32 = Scoring::SYMBOL;
/// Longer combinations take the usual way, since their key takes quadratic time.
const MAX_SUMMANDS: usize = 32;

/// The symbols of an abelian group, and the laws that proofs about its sums cite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Group {
    pub plus: Symbol,
    pub minus: Symbol,
    pub zero: Symbol,
    /// `x + y → y + x`
    pub commutativity: Rewrite,
    /// `(x + y) + z → x + (y + z)`
    pub associativity: Rewrite,
    /// `x + (-x + y) → y`
    pub inverse: Rewrite,
    /// `--x → x`
    pub involution: Rewrite,
}

/// An atom by its position in a run, with the factor that it has when all is on the left side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summand {
    pub position: usize,
    pub factor: i32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Abelian {
    group: Option<Group>,
    /// The small equations so far, in both directions, until a group is found among them.
    laws: Vec<(TermBuf, Rewrite)>,
    /// The keys of the combinations that have been selected.
    seen: HashSet<u64>,
}

impl Abelian {
    #[inline]
    pub fn group(&self) -> Option<&Group> {
        self.group.as_ref()
    }

    /// Notes an equation that may be one of the laws.
    pub fn observe(&mut self, fact: FactId, lhs: &Term, rhs: &Term) {
        const MAX_LAWS: usize = 400;
        let is_small = lhs.len() + rhs.len() <= LAW_SIZE && !lhs.is_ground();
        if self.group.is_some() || !is_small || self.laws.len() >= MAX_LAWS {
            return;
        }
        for (sides, reversed) in [([lhs, rhs], false), ([rhs, lhs], true)] {
            let mut run = sides.concat();
            Renaming::default().apply(&mut run);
            self.laws.push((run, Rewrite { fact, reversed, position: 0 }));
        }
        let mut inverses = self.laws.iter().filter(|(run, _)| run.len() == 7 && run[0].size() == 6);
        self.group = inverses.find_map(|(run, _)| self.find(run.root()?, run[3].as_symbol()?));
    }

    fn find(&self, plus: Symbol, minus: Symbol) -> Option<Group> {
        let [x, y] = &[0, 1].map(|number| vec![Cell::var(Var(number))]);
        let (add, negate) = (|a: &Term, b: &Term| app(plus, [a, b]), |a: &Term| app(minus, [a]));
        let law = |lhs: &Term, rhs: &Term| {
            let wanted = [lhs, rhs].concat();
            self.laws.iter().find(|(run, _)| *run == wanted).map(|&(_, law)| law)
        };
        let stated =
            |theory: Theory| theory.laws(plus, plus).iter().find_map(|it| law(&it.lhs, &it.rhs));
        let is_zero =
            |&zero: &Cell| law(&add(x, &[zero]), x).or(law(&add(&[zero], x), x)).is_some();
        let cells = self.laws.iter().filter(|(run, _)| run.len() == 4).flat_map(|(run, _)| run);
        Some(Group {
            plus,
            minus,
            commutativity: stated(Theory::C)?,
            associativity: stated(Theory::A)?,
            inverse: law(&add(x, &add(&negate(x), y)), y)?,
            involution: law(&negate(&negate(x)), x)?,
            zero: cells.copied().filter(|cell| cell.size() == 1).find(is_zero)?.as_symbol()?,
        })
    }

    /// The facts that later proofs may cite.
    pub fn rules(&self) -> impl Iterator<Item = FactId> {
        self.laws.iter().map(|(_, law)| law.fact)
    }

    /// Whether another form of a combination has been selected. A collision of keys could only
    /// lose a pair, which the second pass would hand back.
    pub fn has_seen(&self, key: u64) -> bool {
        self.seen.contains(&key)
    }

    /// Returns whether the key is new.
    pub fn meet(&mut self, key: u64) -> bool {
        self.seen.insert(key)
    }
}

impl Group {
    pub fn is_sum(&self, term: &Term) -> bool {
        term.root() == Some(self.plus)
    }

    /// Lists the summands of an equation from left to right. Returns false if neither side is a
    /// sum, or if the equation is best left to the other rules.
    pub fn summands(&self, run: &[Cell], summands: &mut Vec<Summand>) -> bool {
        let (second, mut at) = (run[0].size(), 0);
        if !self.is_sum(run) && !self.is_sum(&run[second..]) {
            return false;
        }
        summands.clear();
        let is_skipped = |cell: Cell| [self.plus.0, self.zero.0].contains(&cell.head());
        while at < run.len() {
            if is_skipped(run[at]) {
                at += 1;
                continue;
            }
            let is_negative = run[at].head() == self.minus.0;
            let position = at + usize::from(is_negative);
            if is_skipped(run[position]) || run[position].head() == self.minus.0 {
                return false;
            }
            let factor = if is_negative == (at >= second) { 1 } else { -1 };
            summands.push(Summand { position, factor });
            at += run[at].size();
        }
        let is_law = run.len() <= LAW_SIZE && summands.iter().all(|s| run[s.position].is_var());
        !is_law && summands.len() <= MAX_SUMMANDS
    }

    /// Writes the two largest atoms as an equation, to be scored in place of the whole, and returns
    /// the cost of the rest. As with Gröbner bases, the degree matters more than the length.
    pub fn leading_terms(&self, run: &[Cell], combination: &[Summand], out: &mut TermBuf) -> u32 {
        let zero = [Cell::constant(self.zero)];
        let (mut largest, mut count) = ([&zero[..]; 2], 0);
        for summand in combination {
            for _ in 0..summand.factor.unsigned_abs() {
                let atom = run.at(summand.position);
                if count == 0 || atom.len() > largest[0].len() {
                    largest = [atom, largest[0]];
                } else if count == 1 || atom.len() > largest[1].len() {
                    largest[1] = atom;
                }
                count += 1;
            }
        }
        out.clear();
        out.extend(largest.into_iter().flatten());
        SUMMAND_COST * count
    }
}

/// Adds up the factors of equal atoms, and drops those that cancel.
pub(crate) fn combine(run: &[Cell], summands: &mut Vec<Summand>) {
    for later in 1..summands.len() {
        let Summand { position, factor } = summands[later];
        let is_same = |s: &&mut Summand| s.factor != 0 && run.at(s.position) == run.at(position);
        if let Some(earlier) = summands[..later].iter_mut().find(is_same) {
            earlier.factor += factor;
            summands[later].factor = 0;
        }
    }
    summands.retain(|summand| summand.factor != 0);
}

/// A hash that ignores the order of the atoms, the names of the variables, and a change of all signs.
pub(crate) fn key(run: &[Cell], combination: &[Summand], renaming: &mut Renaming) -> u64 {
    let mut sum = 0u64;
    for a in combination {
        for b in combination {
            renaming.clear();
            let hash =
                run.at(a.position).iter().chain(run.at(b.position)).fold(0u64, |hash, cell| {
                    let cell = cell.as_var().map_or(*cell, |var| Cell::var(renaming.rename(var)));
                    (hash.rotate_left(7) ^ u64::from(cell.head() + 1))
                        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                });
            sum = sum.wrapping_add(mix(hash).wrapping_mul(i64::from(a.factor * b.factor) as u64));
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use unfail_term::Signature;
    use unfail_term::testing::parse_equation;

    use super::*;

    #[test]
    fn the_forms_of_one_combination_share_a_key() {
        let (mut signature, mut abelian) = (Signature::default(), Abelian::default());
        let laws = [
            "p(x,y) = p(y,x)",
            "p(x,p(y,z)) = p(p(x,y),z)",
            "p(x,p(i(x),y)) = y",
            "i(i(x)) = x",
            "p(e,x) = x",
        ];
        for (index, law) in (0..).zip(laws) {
            assert!(abelian.group.is_none());
            let law = parse_equation(&mut signature, law);
            abelian.observe(FactId(index), &law.lhs, &law.rhs);
        }
        let group = abelian.group.unwrap();
        assert!(group.associativity.reversed);
        let mut key_of = |text| {
            let (run, mut summands) =
                (parse_equation(&mut signature, text).sides().concat(), vec![]);
            assert!(group.summands(&run, &mut summands));
            combine(&run, &mut summands);
            key(&run, &summands, &mut Renaming::default())
        };
        let first = key_of("p(m(x,y),a) = m(y,x)");
        for text in ["p(p(m(z,y),i(m(y,z))),i(a)) = e", "p(b,m(x,y)) = p(a,p(m(y,x),b))"] {
            assert_eq!(key_of(text), first, "{text}");
        }
        for text in ["p(m(x,y),a) = i(m(y,x))", "p(m(x,y),a) = m(z,x)", "p(m(x,y),p(a,a)) = m(y,x)"]
        {
            assert_ne!(key_of(text), first, "{text}");
        }
    }
}
