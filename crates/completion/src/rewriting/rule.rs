//! Rewrite rules, and when they apply.

use hashbrown::HashSet;
use unfail_index::MatchTree;
use unfail_order::{Comparer, Order};
use unfail_term::{Cell, Renaming, Signature, Sort, Term, TermBuf, TermExt, instantiate_into};

use super::{Op, compile};
use crate::fact::{Fact, FactId};

/// How the sides of an equation compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Orientation {
    /// The left side is greater.
    Strict,
    /// The right side is the left one with least constants for some variables, so each instance
    /// is decreasing or trivial.
    Weak,
    /// It depends on the instance.
    None,
}

impl Orientation {
    /// The values of `reversed` in which such an equation is used.
    pub fn directions(self) -> &'static [bool] {
        if self == Orientation::None { &[false, true] } else { &[false] }
    }
}

/// One direction of a unit fact, with variables numbered along its left side.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub fact: FactId,
    pub reversed: bool,
    pub orientation: Orientation,
    /// Builds the right side, last instruction first. The payload of a copy is a variable and,
    /// in the low [`Rule::BACK_BITS`], how far before its binding the subterm to copy starts.
    pub code: Box<[Op]>,
    pub lhs: Box<Term>,
    pub rhs: Box<Term>,
    sort: Sort,
    /// For an unorientable equation: the position of each of its [rivals](Comparer::rivals), and the
    /// [decisive position](Comparer::decisive_position) of the left side against that.
    guards: Box<[(u32, u32)]>,
}

/// Scratch space for [`Rule::applies`].
#[derive(Clone, Debug, Default)]
pub(crate) struct GuardScratch {
    pub comparer: Comparer,
    /// How many cells all checks have compared.
    pub cells: u64,
    left: TermBuf,
    right: TermBuf,
}

fn instance<'a>(
    term: &Term,
    subject: &'a Term,
    bindings: &[u32],
    buffer: &'a mut TermBuf,
) -> &'a Term {
    if let Some(var) = term.as_var() {
        return subject.at(bindings[var.index()] as usize);
    }
    buffer.clear();
    instantiate_into(term, |var| Some(subject.at(bindings[var.index()] as usize)), buffer);
    buffer
}

impl Rule {
    pub const BACK_BITS: usize = 8;

    pub fn new(
        id: FactId,
        fact: &Fact,
        reversed: bool,
        orientation: Orientation,
        order: &Order,
    ) -> Rule {
        let (lhs, rhs) = fact.directed(reversed);
        let (mut lhs, mut rhs) = (Box::<Term>::from(lhs), Box::<Term>::from(rhs));
        let mut renaming = Renaming::default();
        renaming.apply(&mut lhs);
        renaming.apply(&mut rhs);
        let mut guards = Vec::new();
        if orientation == Orientation::None {
            let mut comparer = Comparer::default();
            for rival in comparer.rivals(order, &lhs, &rhs) {
                guards.push((
                    rival as u32,
                    comparer.decisive_position(order, &lhs, rhs.at(rival)) as u32,
                ));
            }
        }
        let sort = fact.sort.expect("a rule is a unit");
        Rule {
            fact: id,
            reversed,
            orientation,
            code: Rule::compile(&lhs, &rhs),
            lhs,
            rhs,
            sort,
            guards: guards.into(),
        }
    }

    /// A part of the right side that is also a proper subterm of the left one is normal already.
    fn compile(lhs: &Term, rhs: &Term) -> Box<[Op]> {
        let search = lhs.len() * rhs.len() < 10_000;
        let mut code = Vec::new();
        compile(rhs, &mut code, &mut Vec::new(), |at, code| {
            let part = rhs.at(at);
            let mut near = part.iter().take(1 << Rule::BACK_BITS).enumerate();
            let Some((back, var)) = near.find_map(|(back, cell)| Some((back, cell.as_var()?)))
            else {
                return false;
            };
            let is_shared = || {
                let bound_at = lhs.iter().position(|&cell| cell == Cell::var(var));
                bound_at.is_some_and(|at| at > back && lhs.at(at - back) == part)
            };
            let known = back == 0 || search && is_shared();
            code.extend(known.then(|| Op::copy(var.index() << Rule::BACK_BITS | back)));
            known
        });
        code.into_iter().rev().collect()
    }

    /// Whether the step from `subject`, which matches the left side, is decreasing.
    #[inline]
    pub fn applies(
        &self,
        system: &RewriteSystem,
        subject: &Term,
        bindings: &[u32],
        scratch: &mut GuardScratch,
    ) -> bool {
        self.orientation == Orientation::Strict
            || self.decreases(system, subject, bindings, scratch)
    }

    fn decreases(
        &self,
        system: &RewriteSystem,
        subject: &Term,
        bindings: &[u32],
        scratch: &mut GuardScratch,
    ) -> bool {
        if self.orientation == Orientation::Weak {
            let mut pairs = self.lhs.iter().zip(&self.rhs).filter(|(l, r)| l != r);
            return system.sorts.get(subject[0].head() as usize) == Some(&self.sort)
                && pairs.any(|(l, r)| {
                    l.as_var().is_some_and(|x| subject[bindings[x.index()] as usize] != *r)
                });
        }
        let GuardScratch { comparer, cells, left, right } = scratch;
        self.guards.iter().all(|&(rival, decisive)| {
            let (rival, decisive) = (self.rhs.at(rival as usize), decisive as usize);
            if decisive > 0 {
                let s = instance(self.lhs.at(decisive), subject, bindings, left);
                let t = instance(rival.at(decisive), subject, bindings, right);
                *cells += (s.len() + t.len()) as u64;
                if s != t {
                    return comparer.greater(&system.order, s, t);
                }
            }
            let rival = instance(rival, subject, bindings, right);
            *cells += (subject.len() + rival.len()) as u64;
            comparer.greater(&system.order, subject, rival)
        })
    }
}

/// The rules that rewrite, in one tree for oriented rules and one for unorientable equations.
#[derive(Clone, Debug)]
pub(crate) struct RewriteSystem {
    pub order: Order,
    /// The result sort of each symbol.
    pub sorts: Vec<Sort>,
    pub oriented: MatchTree<Rule>,
    pub unorientable: MatchTree<Rule>,
    /// Rules that were found redundant. They rewrite, but must not justify the removal of others.
    pub retired: HashSet<FactId>,
}

impl RewriteSystem {
    pub fn new(order: Order, signature: &Signature) -> RewriteSystem {
        let sorts = signature.symbols().map(|symbol| signature.info(symbol).result).collect();
        let (oriented, unorientable, retired) = Default::default();
        RewriteSystem { order, sorts, oriented, unorientable, retired }
    }

    /// Whether `fact` may be used in a test that leaves out `without`.
    #[inline]
    pub fn may_use(&self, fact: FactId, without: Option<FactId>) -> bool {
        without.is_none_or(|without| fact != without && !self.retired.contains(&fact))
    }

    fn tree(&mut self, orientation: Orientation) -> &mut MatchTree<Rule> {
        if orientation == Orientation::None { &mut self.unorientable } else { &mut self.oriented }
    }

    pub fn insert(&mut self, rule: Rule) {
        self.tree(rule.orientation).insert(&rule.lhs.clone(), rule);
    }

    pub fn remove(&mut self, id: FactId, fact: &Fact, orientation: Orientation) {
        for &reversed in orientation.directions() {
            let mut lhs = fact.directed(reversed).0.to_vec();
            Renaming::default().apply(&mut lhs);
            self.tree(orientation).remove(&lhs, |rule| rule.fact == id);
        }
    }
}
