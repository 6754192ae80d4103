//! The walk through least tables as a finder. It meets each isomorphism class once, so it is the
//! quickest where the axioms leave few models, as those of groups and rings do.

use unfail_term::{Sort, Symbol, SymbolKind};

use super::law::{self, Law};
use super::layout::{Layout, MAX_ENTRIES, Set};
use super::walk::Walk;
use crate::finder::Turn;
use crate::preparation::Prepared;
use crate::sizes::{Cost, Method};
use crate::theory::{Operation, Theory};
use crate::tuples::count;
use crate::{Element, Model};

const BYTES_PER_CELL: u64 = 40;

pub(crate) struct Orderly(Theory);

pub(crate) struct Attempt {
    /// There are none if the tables or the instances do not fit.
    laws: Option<(Layout, Vec<Law>)>,
    walk: Walk,
    model: Option<Model>,
}

impl Orderly {
    pub fn new(prepared: &Prepared, work: &mut u64) -> Orderly {
        let mut theory = prepared.theory.clone();
        for (at, operation) in theory.operations.iter_mut().enumerate() {
            if !prepared.used[at] {
                // The walk would try every table for a symbol that no clause has.
                let (result, kind) = (Sort::BOOLEAN, SymbolKind::True);
                *operation = Operation { args: Vec::new(), result, kind };
            } else if prepared.pinned[at].is_some() && operation.result != Sort::BOOLEAN {
                operation.kind = SymbolKind::Distinct;
            }
        }
        *work += theory.size() as u64;
        Orderly(theory)
    }
}

impl Method for Orderly {
    type Attempt = Attempt;

    fn cost(&self, prepared: &Prepared, size: u32) -> Cost {
        let (theory, sizes) = (&self.0, prepared.sort_sizes(size));
        let entries = theory.symbols().map(|symbol| count(theory.arg_sizes(symbol, &sizes)));
        let entries = entries.fold(0, u64::saturating_add);
        let cells = theory.clauses.iter().map(|clause| {
            let ranges = theory.var_sorts(clause).into_iter().flatten().map(|it| sizes[it.index()]);
            count(ranges).saturating_mul(clause.terms().map(|term| term.len() as u64).sum())
        });
        let cells = cells.fold(entries.saturating_mul(6), u64::saturating_add);
        let fits = size <= Set::BITS && entries <= MAX_ENTRIES;
        Cost {
            bytes: if fits { cells.saturating_mul(BYTES_PER_CELL) } else { u64::MAX },
            work: cells,
        }
    }

    fn start(&self, size: u32, _: Option<Attempt>, turn: &mut Turn) -> Attempt {
        let layout =
            Layout::new(&self.0, turn.prepared.first_name, &turn.prepared.sort_sizes(size));
        let laws = layout.and_then(|layout| {
            turn.work += 200 + 10 * (u64::from(layout.sink()) + self.0.size() as u64);
            let (laws, is_whole) = law::compile(&self.0, &layout, u64::MAX);
            is_whole.then_some((layout, laws))
        });
        let mut walk = Walk::default();
        walk.start(Vec::new());
        Attempt { laws, walk, model: None }
    }

    fn advance(&self, attempt: &mut Attempt, turn: &mut Turn) -> Option<bool> {
        let (Attempt { laws, walk, model }, before) = (attempt, turn.work);
        turn.work += turn.quantum;
        let ((layout, laws), done) = (laws.as_ref()?, walk.work());
        let Ok(found) = walk.advance((layout, laws), turn.quantum, turn.deadline) else {
            // A walk that was interrupted has lost its place.
            *walk = Walk::default();
            walk.start(Vec::new());
            return None;
        };
        (turn.work, *model) = (before + walk.work() - done, found);
        (model.is_some() || walk.is_idle()).then_some(model.is_some())
    }

    fn value(&self, attempt: &Attempt, symbol: Symbol, args: &[Element]) -> Element {
        attempt
            .model
            .as_ref()
            .map_or(0, |model| model.tables[symbol.index()].get(args.iter().copied()))
    }
}
