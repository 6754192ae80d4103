//! Recursive path orderings with unknown precedence, statuses and argument filter.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::HashMap;
use unfail_order::{Precedence, Rpo, Status};
use unfail_term::{Cell, Signature, Symbol, Term, TermExt, Theories};

use super::circuit::{Bit, Circuit, FALSE, TRUE};
use super::kbo::rank_bits;
use super::number::Number;
use super::{Encoding, Failure};
use crate::termination::{Constraints, Filter, Filtering, Measure};

/// Symbols of more arguments are compared from left to right only.
const MAX_PERMUTED: usize = 5;

/// Which parameters beyond a strict precedence the solver may choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PathShape {
    Lpo,
    Multiset,
    /// Statuses, a quasi-precedence, and a filter where the constraints allows one.
    Any,
}

pub(super) struct Unknowns {
    rank: Number,
    multiset: Bit,
    /// False if the filter replaces the symbol by its one kept argument.
    pub stays: Bit,
    pub keeps: Vec<Bit>,
    /// `slots[k][i]`: argument `i` is compared in place `k`. The used places come first.
    slots: Vec<Vec<Bit>>,
}

pub(super) type Id = usize;

/// A bit, and a term that counts if it holds.
pub(super) type Guarded = (Bit, Id);

pub struct PathEncoding<'a> {
    signature: &'a Signature,
    pub(super) theories: &'a Theories,
    /// A marked associative symbol is read as the symbol itself, so that flattening sees it.
    aliases: BTreeMap<Symbol, Symbol>,
    shape: PathShape,
    filters: bool,
    /// Rubio's cases need static flattening and a total precedence.
    has_ac: bool,
    symbols: BTreeMap<Symbol, Rc<Unknowns>>,
    /// A variable or a symbol, and the flattened arguments.
    pub(super) nodes: Vec<(Cell, Vec<Id>)>,
    ids: HashMap<(Cell, Vec<Id>), Id>,
    relations: HashMap<(Id, Id, bool), Bit>,
}

impl<'a> PathEncoding<'a> {
    pub fn new(constraints: &Constraints<'a>, shape: PathShape) -> Self {
        let mut encoding = PathEncoding::plain(constraints.signature, constraints.theories, shape);
        encoding.filters = !constraints.monotonic;
        encoding.aliases = constraints.marked_associative();
        encoding
    }

    /// Without an argument filter.
    pub fn plain(signature: &'a Signature, theories: &'a Theories, shape: PathShape) -> Self {
        PathEncoding {
            signature,
            theories,
            aliases: BTreeMap::new(),
            shape,
            filters: false,
            has_ac: theories.values().any(|theory| theory.is_associative()),
            symbols: BTreeMap::new(),
            nodes: Vec::new(),
            ids: HashMap::new(),
            relations: HashMap::new(),
        }
    }

    pub(super) fn is_ac(&self, f: Symbol) -> bool {
        self.theories.get(&f).is_some_and(|theory| theory.is_associative())
    }

    fn is_quasi(&self) -> bool {
        self.shape == PathShape::Any && !self.has_ac
    }

    pub(super) fn symbol(&mut self, circuit: &mut Circuit, f: Symbol) -> Rc<Unknowns> {
        if let Some(known) = self.symbols.get(&f) {
            return known.clone();
        }
        let arity = self.signature.arity(f);
        let has_theory = self.theories.contains_key(&f);
        let rank = circuit.fresh_number(rank_bits(self.signature.len()) + 1);
        // The lowest bit of the rank is the status, so that equivalent symbols share theirs.
        let multiset = match self.shape {
            PathShape::Any if self.is_quasi() => rank.bit(0),
            PathShape::Any if !has_theory => circuit.fresh(),
            shape => (has_theory || shape == PathShape::Multiset).into(),
        };
        let free = self.filters && !has_theory && arity > 0;
        let stays = if free && !self.has_ac { circuit.fresh() } else { TRUE };
        let keeps: Vec<Bit> =
            (0..arity).map(|_| if free { circuit.fresh() } else { TRUE }).collect();
        circuit.require(&[multiset, (!has_theory).into()]);
        circuit.require(&[&[stays], &keeps[..]].concat());
        if stays != TRUE {
            circuit.at_most_one(!stays, &keeps);
        }
        let slots = self.slots(circuit, &keeps);
        self.symbols
            .entry(f)
            .or_insert(Rc::new(Unknowns { rank, multiset, stays, keeps, slots }))
            .clone()
    }

    fn slots(&self, circuit: &mut Circuit, keeps: &[Bit]) -> Vec<Vec<Bit>> {
        let arity = keeps.len();
        if !self.permutes(arity) {
            let row = |k| (0..arity).map(|i| if i == k { keeps[i] } else { FALSE }).collect();
            return (0..arity).map(row).collect();
        }
        let slots: Vec<Vec<Bit>> =
            (0..arity).map(|_| (0..arity).map(|_| circuit.fresh()).collect()).collect();
        for at in 0..arity {
            let column: Vec<Bit> = slots.iter().map(|row| row[at]).collect();
            circuit.at_most_one(TRUE, &slots[at]);
            circuit.at_most_one(TRUE, &column);
            circuit.require(&[&[!keeps[at]], &column[..]].concat());
            column.iter().for_each(|&slot| circuit.require(&[!slot, keeps[at]]));
            for &slot in slots.get(at + 1).into_iter().flatten() {
                circuit.require(&[&[!slot], &slots[at][..]].concat());
            }
        }
        slots
    }

    fn permutes(&self, arity: usize) -> bool {
        self.shape == PathShape::Any && (2..=MAX_PERMUTED).contains(&arity)
    }

    fn intern(&mut self, term: &Term) -> Id {
        let head =
            term.root().map_or(term[0], |f| Cell::constant(*self.aliases.get(&f).unwrap_or(&f)));
        let args = term.args().map(|arg| self.intern(arg)).collect();
        self.node(head, args)
    }

    pub(super) fn node(&mut self, head: Cell, mut args: Vec<Id>) -> Id {
        if head.as_symbol().is_some_and(|f| self.is_ac(f)) {
            let flat = |arg: Id| match &self.nodes[arg] {
                (inner, args) if *inner == head => args.clone(),
                _ => vec![arg],
            };
            args = args.into_iter().flat_map(flat).collect();
            args.sort_unstable();
        }
        *self.ids.entry((head, args)).or_insert_with_key(|key| {
            self.nodes.push(key.clone());
            self.nodes.len() - 1
        })
    }

    /// The arguments of `term`, each with whether the filter keeps it.
    pub(super) fn args(&mut self, circuit: &mut Circuit, term: Id) -> Vec<Guarded> {
        let Some(f) = self.nodes[term].0.as_symbol() else { return Vec::new() };
        let keeps =
            self.symbol(circuit, f).keeps.clone().into_iter().chain(std::iter::repeat(TRUE));
        keeps.zip(self.nodes[term].1.iter().copied()).collect()
    }

    /// Whether `f` is above `g`, or if not `strictly`, at least `g`.
    pub(super) fn ranks(
        &mut self,
        circuit: &mut Circuit,
        f: Symbol,
        g: Symbol,
        strictly: bool,
    ) -> Bit {
        let (f, g) = (self.symbol(circuit, f), self.symbol(circuit, g));
        circuit.exceeds(&f.rank, &g.rank, strictly)
    }

    /// A bit that implies `s > t`, or if not `strict`, `s >= t`.
    pub(super) fn relate(
        &mut self,
        c: &mut Circuit,
        s: Id,
        t: Id,
        strict: bool,
    ) -> Result<Bit, Failure> {
        if s == t {
            return Ok((!strict).into());
        }
        if let Some(&known) = self.relations.get(&(s, t, strict)) {
            return Ok(known);
        }
        c.check_size()?;
        let (f, g) = (self.nodes[s].0.as_symbol(), self.nodes[t].0.as_symbol());
        let [f_stays, g_stays] = [f, g].map(|root| root.map_or(TRUE, |h| self.symbol(c, h).stays));
        let mut cases = Vec::new();
        for (kept, arg) in self.args(c, s) {
            let weak = self.relate(c, arg, t, false)?;
            let enough =
                if strict && f_stays != TRUE { self.relate(c, arg, t, true)? } else { TRUE };
            let enough = c.any([f_stays, enough]);
            cases.push(c.all([kept, weak, enough]));
        }
        let right = self.args(c, t);
        if g_stays != TRUE {
            for &(kept, arg) in &right {
                let holds = self.relate(c, s, arg, strict)?;
                cases.push(c.all([!g_stays, kept, holds]));
            }
        }
        if let (Some(f), Some(g)) = (f, g) {
            if f == g && self.is_ac(f) {
                cases.push(self.relate_ac(c, f, s, t, strict)?);
            } else {
                let below = self.above_all(c, s, &right)?;
                let roots =
                    if below == FALSE { FALSE } else { self.by_roots(c, [f, g], s, t, strict)? };
                cases.push(c.all([f_stays, g_stays, below, roots]));
            }
        }
        let bit = c.any(cases);
        self.relations.insert((s, t, strict), bit);
        Ok(bit)
    }

    pub(super) fn above_all(
        &mut self,
        c: &mut Circuit,
        s: Id,
        terms: &[Guarded],
    ) -> Result<Bit, Failure> {
        let mut conditions = Vec::new();
        for &(counts, term) in terms {
            let greater = self.relate(c, s, term, true)?;
            conditions.push(c.any([!counts, greater]));
        }
        Ok(c.all(conditions))
    }

    fn by_roots(
        &mut self,
        c: &mut Circuit,
        [f, g]: [Symbol; 2],
        s: Id,
        t: Id,
        strict: bool,
    ) -> Result<Bit, Failure> {
        let above = self.ranks(c, f, g, true);
        let small = |h| self.signature.arity(h) <= MAX_PERMUTED;
        if f != g && !(self.is_quasi() && small(f) && small(g)) {
            return Ok(above);
        }
        let (left, right) = (self.args(c, s), self.args(c, t));
        let multiset = self.symbol(c, f).multiset;
        // With few arguments the two statuses agree.
        let by_arguments = if multiset == FALSE || (left.len() < 2 && right.len() < 2) {
            self.lexicographic(c, [f, g], s, t, strict)?
        } else if multiset == TRUE {
            self.multiset(c, &left, &right, strict)?
        } else {
            let by_multiset = self.multiset(c, &left, &right, strict)?;
            let by_sequence = self.lexicographic(c, [f, g], s, t, strict)?;
            let cases = [c.all([multiset, by_multiset]), c.all([!multiset, by_sequence])];
            c.any(cases)
        };
        let level = self.ranks(c, f, g, false);
        let tie = c.all([level, by_arguments]);
        Ok(c.any([above, tie]))
    }

    fn lexicographic(
        &mut self,
        c: &mut Circuit,
        [f, g]: [Symbol; 2],
        s: Id,
        t: Id,
        strict: bool,
    ) -> Result<Bit, Failure> {
        let (left, right) = (self.symbol(c, f), self.symbol(c, g));
        let (s, t) = (self.nodes[s].1.clone(), self.nodes[t].1.clone());
        let mut rest = Bit::from(!strict);
        for k in (0..s.len().max(t.len())).rev() {
            c.check_size()?;
            let [row, column] =
                [&left, &right].map(|h| h.slots.get(k).map_or(&[][..], Vec::as_slice));
            let here = c.fresh();
            let [filled, needed] =
                [row, column].map(|bits| bits.iter().fold(FALSE, |x, &y| c.or(x, y)));
            c.require(&[!here, filled, !needed]);
            c.require(&[!here, filled, rest]);
            for (i, &a) in row.iter().enumerate().filter(|&(_, &a)| a != FALSE) {
                for (j, &b) in column.iter().enumerate().filter(|&(j, _)| f != g || i == j) {
                    let weak = self.relate(c, s[i], t[j], false)?;
                    let greater = self.relate(c, s[i], t[j], true)?;
                    c.require(&[!here, !a, !b, weak]);
                    c.require(&[!here, !a, !b, greater, rest]);
                }
            }
            rest = here;
        }
        Ok(rest)
    }

    /// Each right term is covered by a left one, which either exceeds all that it covers, or is
    /// at least the one that it covers.
    pub(super) fn multiset(
        &mut self,
        c: &mut Circuit,
        left: &[Guarded],
        right: &[Guarded],
        strict: bool,
    ) -> Result<Bit, Failure> {
        let holds = c.fresh();
        let mut coverers: Vec<Vec<Bit>> =
            right.iter().map(|&(counts, _)| vec![!holds, !counts]).collect();
        let mut progress = vec![!holds, (!strict).into()];
        for &(counts, s) in left.iter().filter(|(counts, _)| *counts != FALSE) {
            let (exceeds, mut covered) = (c.fresh(), Vec::new());
            c.require(&[!exceeds, counts]);
            progress.push(exceeds);
            for (&(_, t), coverers) in right.iter().zip(&mut coverers) {
                let weak = self.relate(c, s, t, false)?;
                if weak != FALSE {
                    let (greater, covers) = (self.relate(c, s, t, true)?, c.fresh());
                    c.require(&[!covers, counts]);
                    c.require(&[!covers, weak]);
                    c.require(&[!covers, !exceeds, greater]);
                    covered.push(covers);
                    coverers.push(covers);
                }
            }
            c.at_most_one(!exceeds, &covered);
        }
        coverers.iter().chain([&progress]).for_each(|clause| c.require(clause));
        Ok(holds)
    }

    /// A bit that implies `s > t`.
    pub fn greater(&mut self, circuit: &mut Circuit, s: &Term, t: &Term) -> Result<Bit, Failure> {
        let (s, t) = (self.intern(s), self.intern(t));
        self.relate(circuit, s, t, true)
    }

    /// The rank of `f` in the last model, from 1, or 0 if it played no part.
    pub fn rank(&self, circuit: &Circuit, f: Symbol) -> u64 {
        self.symbols.get(&f).map_or(0, |unknowns| circuit.read(&unknowns.rank) + 1)
    }
}

impl Encoding for PathEncoding<'_> {
    fn decrease(&mut self, circuit: &mut Circuit, s: &Term, t: &Term) -> Result<[Bit; 2], Failure> {
        let (s, t) = (self.intern(s), self.intern(t));
        Ok([self.relate(circuit, s, t, false)?, self.relate(circuit, s, t, true)?])
    }

    fn regards(&mut self, circuit: &mut Circuit, f: Symbol, arg: usize) -> Bit {
        self.symbol(circuit, f).keeps[arg]
    }

    fn decode(&self, circuit: &Circuit) -> Option<Measure> {
        let mut filter = Filter { aliases: self.aliases.clone(), ..Filter::default() };
        let mut statuses = BTreeMap::new();
        for (&f, unknowns) in &self.symbols {
            let chosen = |row: &Vec<Bit>| row.iter().position(|&bit| circuit.value(bit));
            let order: Vec<usize> = unknowns.slots.iter().filter_map(chosen).collect();
            let mut kept = order.clone();
            kept.sort_unstable();
            let place = |arg| kept.partition_point(|&other| other < arg);
            let status = match circuit.value(unknowns.multiset) {
                true => Status::Multiset,
                false if order == kept => Status::LeftToRight,
                false => Status::Permuted(order.into_iter().map(place).collect()),
            };
            if !circuit.value(unknowns.stays) {
                filter.symbols.insert(f, Filtering::Collapse(*kept.first()?));
                continue;
            } else if kept.len() < unknowns.keeps.len() {
                filter.symbols.insert(f, Filtering::Keep(kept));
            }
            statuses.insert(f, status);
        }
        // A symbol that the filter removes, or that plays no part, is equivalent to no other.
        let count = self.signature.len() as u64;
        let level = |f: Symbol| match statuses.contains_key(&f) {
            true => count + self.rank(circuit, f),
            false => u64::from(f.0),
        };
        let ranks = self.signature.symbols().map(level).collect();
        let precedence = if self.is_quasi() {
            Precedence::from_levels(ranks)
        } else {
            Precedence::from_ranks(ranks)
        };
        let status = |f| statuses.get(&f).cloned().unwrap_or(Status::LeftToRight);
        let signature = filter.signature(self.signature);
        let rpo = Rpo::new(&signature, self.theories, precedence, status).ok()?;
        Some(Measure::Path(filter, rpo))
    }
}
