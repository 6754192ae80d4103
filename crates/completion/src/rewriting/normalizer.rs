//! Innermost normalisation, as a small stack machine.
//!
//! The result is written from left to right, and a rule is looked for when an application closes.
//! Its arguments are then normal, so the bindings of a match are copied and never visited again.

use unfail_index::Cursor;
use unfail_term::{Cell, Deadline, Symbol, Term, TermExt};

use super::{GuardScratch, Op, RewriteSystem, Rule, compile};
use crate::fact::{FactId, Rewrite};

/// What one normalisation uses, and when it gives up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mode {
    /// Whether unorientable equations rewrite too.
    pub ordered: bool,
    pub record: bool,
    /// An equation that is being tested again, and so must not rewrite.
    pub without: Option<FactId>,
    pub max_cells: usize,
    pub max_steps: u64,
    /// After so many steps only rules rewrite. Sorting a long sum takes exponential time while
    /// some of the laws of AC are missing.
    pub ordered_steps: u64,
}

impl Mode {
    /// For a test whose failure is harmless.
    pub const TEST: Mode = Mode {
        ordered: true,
        record: false,
        without: None,
        max_cells: 2_000,
        max_steps: 10_000,
        ordered_steps: u64::MAX,
    };
    /// For a clause that may be kept.
    pub const FULL: Mode =
        Mode { record: true, max_cells: 1 << 22, max_steps: 1 << 24, ..Mode::TEST };
}

/// Places in the store must fit the payload of an instruction.
const MAX_STORE: usize = 1 << 26;

#[derive(Clone, Debug, Default)]
pub(crate) struct Normalizer {
    /// The normal form.
    pub out: Vec<Cell>,
    /// The steps taken, if they were recorded.
    pub trail: Vec<Rewrite>,
    /// What the instructions copy from.
    pub store: Vec<Cell>,
    /// The instructions, last first.
    pub todo: Vec<Op>,
    pub guards: GuardScratch,
    pub cursor: Cursor,
    pub deadline: Deadline,
    /// How many rewrites have yet to be counted.
    pub steps: u64,
    open: Vec<u32>,
    ops: u64,
}

impl Normalizer {
    /// The nodes visited, cells compared and instructions run since the last call.
    pub fn take_work(&mut self) -> u64 {
        use std::mem::take;
        take(&mut self.cursor.visits) + take(&mut self.guards.cells) + take(&mut self.ops)
    }

    /// Normalises each term of a run into `out`. Returns false if it gave up.
    pub fn normalize(&mut self, system: &RewriteSystem, run: &[Cell], mode: Mode) -> bool {
        self.store.clear();
        self.store.extend_from_slice(run);
        self.todo.clear();
        self.open.clear();
        compile(run, &mut self.todo, &mut self.open, |at, code| {
            code.extend(run[at].is_var().then(|| Op::copy(at)));
            run[at].is_var()
        });
        self.todo.reverse();
        self.execute(system, mode)
    }

    /// A rule that rewrites `term` at its root.
    #[inline]
    pub fn redex<'s>(
        system: &'s RewriteSystem,
        term: &Term,
        mode: &Mode,
        cursor: &mut Cursor,
        guards: &mut GuardScratch,
    ) -> Option<&'s Rule> {
        let mut accept = |rule: &Rule, bindings: &[u32]| {
            system.may_use(rule.fact, mode.without) && rule.applies(system, term, bindings, guards)
        };
        match system.oriented.find(term, cursor, &mut accept) {
            None if mode.ordered => system.unorientable.find(term, cursor, accept),
            found => found,
        }
    }

    /// Runs the instructions in `todo`. Returns false if it gave up.
    pub fn execute(&mut self, system: &RewriteSystem, mut mode: Mode) -> bool {
        let Normalizer { out, trail, store, todo, open, cursor, guards, .. } = self;
        out.clear();
        trail.clear();
        open.clear();
        let (mut steps, mut ops) = (0, 0);
        let finished = loop {
            let Some(op) = todo.pop() else { break true };
            ops += 1;
            match op.kind() {
                Op::OPEN => {
                    open.push(out.len() as u32);
                    out.push(Cell::constant(Symbol(op.payload() as u32)));
                }
                Op::COPY => match store.at(op.payload()) {
                    [cell] => out.push(*cell),
                    _ if out.len() > mode.max_cells => break false,
                    term => {
                        ops += term.len() as u64 / 16;
                        out.extend_from_slice(term);
                    }
                },
                Op::RELEASE => store.truncate(op.payload()),
                _ => {
                    let start = open.pop().expect("an application is open") as usize;
                    let redex = &mut out[start..];
                    redex[0].set_size(redex.len());
                    let Some(rule) = Normalizer::redex(system, redex, &mode, cursor, guards) else {
                        continue;
                    };
                    steps += 1;
                    if steps > mode.max_steps
                        || store.len() > MAX_STORE
                        || steps % 1024 == 0 && self.deadline.expired()
                    {
                        break false;
                    }
                    mode.ordered &= steps < mode.ordered_steps;
                    if mode.record {
                        trail.push(Rewrite {
                            fact: rule.fact,
                            reversed: rule.reversed,
                            position: start as u32,
                        });
                    }
                    // A step at the root of a right side no longer needs that side's bindings.
                    while let Some(release) = todo.pop_if(|op| op.kind() == Op::RELEASE) {
                        store.truncate(release.payload());
                    }
                    let base = store.len();
                    store.extend_from_slice(redex);
                    ops += 4 + redex.len() as u64 / 16;
                    out.truncate(start);
                    todo.push(Op::new(Op::RELEASE, base));
                    todo.extend(rule.code.iter().map(|&op| match op.kind() {
                        Op::COPY => {
                            let (var, back) = (
                                op.payload() >> Rule::BACK_BITS,
                                op.payload() % (1 << Rule::BACK_BITS),
                            );
                            Op::copy(base + cursor.bindings[var] as usize - back)
                        }
                        _ => op,
                    }));
                }
            }
        };
        self.steps += steps;
        self.ops += ops;
        finished
    }
}
