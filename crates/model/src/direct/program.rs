//! A clause compiled to table look-ups.

use hashbrown::HashMap;
use unfail_term::{Clause, Term, TermExt};

use super::tables::{Place, Tables, VALUE};
use crate::Element;
use crate::preparation::Prepared;

/// One look-up, at `offset + high * stride + low`.
#[derive(Clone, Copy)]
struct Step {
    offset: Place,
    high: u32,
    low: u32,
    /// All ones if the result is an argument of another look-up.
    inner: u32,
    /// Whether the step only combines arguments, for a symbol with more than two.
    is_partial: bool,
}

#[derive(Clone, Copy)]
struct Literal {
    sides: [usize; 2],
    positive: bool,
    /// The steps up to here give both sides.
    end: usize,
}

/// What the tables say of an instance.
pub(super) enum Verdict {
    True,
    False,
    /// It holds only if the entry has this value, or, with `false`, lacks it.
    Forces(Place, Element, bool),
    /// Nothing follows before this entry is filled.
    WaitsFor(Place),
    /// It holds if the two empty entries get the same value, or, if negative, different ones.
    Links(Place, Place),
}

/// The registers hold the variables, the number 0, the pinned constants, and then each step.
pub(super) struct Program {
    /// The size of each variable's domain.
    pub sizes: Vec<u32>,
    steps: Vec<Step>,
    literals: Vec<Literal>,
    first_step: usize,
    registers: Vec<Element>,
    /// The entry that each step last looked at.
    places: Vec<Place>,
}

impl Program {
    pub fn new(clause: &Clause, prepared: &Prepared, sizes: &[u32], tables: &Tables) -> Program {
        let sorts = prepared.theory.var_sorts(clause).into_iter();
        let sizes: Vec<u32> = sorts.map(|sort| sort.map_or(1, |s| sizes[s.index()])).collect();
        let mut registers = vec![0; sizes.len() + 1];
        let mut constants = HashMap::new();
        for symbol in clause.terms().flat_map(TermExt::symbols) {
            if let Some(element) = prepared.pinned[symbol.index()] {
                constants.entry(symbol).or_insert_with(|| {
                    registers.push(element);
                    registers.len() as u32 - 1
                });
            }
        }
        let (zero, first_step) = (sizes.len() as u32, registers.len());
        let (mut steps, mut known) = (Vec::<Step>::new(), HashMap::new());
        let mut compile = |term: &Term, steps: &mut Vec<Step>| {
            let mut step = |offset, high: u32, low: u32, is_partial| {
                for arg in [high, low].into_iter().filter(|&arg| arg as usize >= first_step) {
                    steps[arg as usize - first_step].inner = u32::MAX;
                }
                *known.entry((offset, high, low, is_partial)).or_insert_with(|| {
                    steps.push(Step { offset, high, low, inner: 0, is_partial });
                    (first_step + steps.len() - 1) as u32
                })
            };
            let mut stack: Vec<u32> = Vec::new();
            for cell in term.iter().rev() {
                let register = match cell.as_symbol() {
                    None => cell.as_var().map_or(zero, |var| var.0),
                    Some(symbol) if constants.contains_key(&symbol) => constants[&symbol],
                    Some(symbol) => {
                        let arity = prepared.theory.operation(symbol).args.len();
                        let mut args = stack.drain(stack.len() - arity..);
                        let low = args.next().unwrap_or(zero);
                        let high = args.rev().reduce(|high, low| step(0, high, low, true));
                        step(tables.offsets[symbol.index()], high.unwrap_or(zero), low, false)
                    }
                };
                stack.push(register);
            }
            stack[0] as usize
        };
        let mut literals = Vec::new();
        for (equations, positive) in [(&clause.conditions, false), (&clause.conclusions, true)] {
            for equation in equations {
                let sides = equation.sides().map(|side| compile(side, &mut steps));
                literals.push(Literal { sides, positive, end: steps.len() });
            }
        }
        registers.resize(first_step + steps.len(), 0);
        Program { sizes, places: vec![0; steps.len()], steps, literals, first_step, registers }
    }

    /// The work of one evaluation.
    pub fn cost(&self) -> u64 {
        3 + self.steps.len() as u64 / 2
    }

    /// Evaluates the instance whose variables have the values in `assignment`, up to its first
    /// literal that is not false.
    #[inline]
    pub fn run(&mut self, assignment: &[u8], tables: &Tables) -> Verdict {
        let (registers, places) = (&mut self.registers[..], &mut self.places[..]);
        for (register, &value) in registers.iter_mut().zip(&assignment[..self.sizes.len()]) {
            *register = value.into();
        }
        let (unknown, first_step, mut start) = (tables.unknown, self.first_step, 0);
        for (index, literal) in self.literals.iter().enumerate() {
            // Of the empty inner entries, the one that will be filled last wakes it least often.
            let mut latest = 0;
            for (at, step) in (start..).zip(&self.steps[start..literal.end]) {
                let (high, low) = (registers[step.high as usize], registers[step.low as usize]);
                let place = step.offset + high * (unknown + 1) + low;
                if step.is_partial {
                    registers[first_step + at] = place;
                    continue;
                }
                let slot = tables.slots[place as usize];
                registers[first_step + at] = slot & VALUE;
                places[at] = place;
                latest = latest.max(slot & step.inner);
            }
            start = literal.end;
            let values = literal.sides.map(|side| registers[side]);
            if values[0] != unknown && values[1] != unknown {
                if (values[0] == values[1]) == literal.positive {
                    return Verdict::True;
                }
                continue;
            }
            let place = |side: usize| places[literal.sides[side] - first_step];
            let is_stuck = |side: usize| values[side] == unknown && !tables.is_empty(place(side));
            let open = usize::from(values[0] != unknown);
            return if is_stuck(0) || is_stuck(1) {
                Verdict::WaitsFor(tables.order[(latest >> 8) as usize - 1])
            } else if index + 1 < self.literals.len() {
                Verdict::WaitsFor(place(open))
            } else if values[1 - open] != unknown {
                Verdict::Forces(place(open), values[1 - open], literal.positive)
            } else {
                Verdict::Links(place(0), place(1))
            };
        }
        Verdict::False
    }

    /// The entries that the last run read, if it reached the last literal.
    pub fn read(&self) -> impl Iterator<Item = Place> {
        self.steps.iter().zip(&self.places).filter(|(step, _)| !step.is_partial).map(|x| *x.1)
    }
}
