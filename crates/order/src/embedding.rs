//! Homeomorphic embedding: `s` is above `t` if deleting symbols from `s` leaves `t`.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use hashbrown::HashMap;
use unfail_term::{Term, TermExt};

use crate::derivation::deeper;
use crate::{Derivation, ShowTerm, TooLarge};

const MAX_PAIRS: usize = 4_000_000;

pub fn compare(s: &Term, t: &Term) -> Result<Option<Ordering>, TooLarge> {
    Ok(match s.len().cmp(&t.len()) {
        Equal => (s == t).then_some(Equal),
        Greater => Embedding::new(s, t).holds(0, 0)?.then_some(Greater),
        Less => Embedding::new(t, s).holds(0, 0)?.then_some(Less),
    })
}

/// Why `t` is embedded in `s`, or is not.
pub fn explain(show: ShowTerm, s: &Term, t: &Term) -> Result<Derivation, TooLarge> {
    let mut out = Derivation::default();
    Embedding::new(s, t).explain(show, &mut out, 0, 0, 0)?;
    Ok(out)
}

/// Which subterms of `t` are embedded in which of `s`, by position.
struct Embedding<'a> {
    s: &'a Term,
    t: &'a Term,
    known: HashMap<(usize, usize), bool>,
}

fn arg_positions(term: &Term, at: usize) -> impl Iterator<Item = usize> {
    term.at(at).args().scan(at + 1, |next, arg| Some(std::mem::replace(next, *next + arg.len())))
}

impl<'a> Embedding<'a> {
    fn new(s: &'a Term, t: &'a Term) -> Embedding<'a> {
        Embedding { s, t, known: HashMap::new() }
    }

    fn holds(&mut self, i: usize, j: usize) -> Result<bool, TooLarge> {
        if self.s[i].size() < self.t[j].size() {
            return Ok(false);
        }
        if let Some(&known) = self.known.get(&(i, j)) {
            return Ok(known);
        }
        if self.known.len() > MAX_PAIRS {
            return Err(TooLarge);
        }
        let holds = deeper(|| Ok(self.couples(i, j)? || self.dives(i, j)?.is_some()))?;
        self.known.insert((i, j), holds);
        Ok(holds)
    }

    fn arg_pairs(&self, i: usize, j: usize) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        arg_positions(self.s, i).zip(arg_positions(self.t, j))
    }

    /// Whether the roots agree, and the arguments are embedded one by one.
    fn couples(&mut self, i: usize, j: usize) -> Result<bool, TooLarge> {
        if self.s[i].head() != self.t[j].head() {
            return Ok(false);
        }
        for (a, b) in self.arg_pairs(i, j) {
            if !self.holds(a, b)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// An argument in which the whole subterm of `t` is embedded.
    fn dives(&mut self, i: usize, j: usize) -> Result<Option<usize>, TooLarge> {
        for arg in arg_positions(self.s, i) {
            if self.holds(arg, j)? {
                return Ok(Some(arg));
            }
        }
        Ok(None)
    }

    fn explain(
        &mut self,
        show: ShowTerm,
        out: &mut Derivation,
        depth: usize,
        i: usize,
        j: usize,
    ) -> Result<(), TooLarge> {
        if out.is_full() {
            return Ok(());
        }
        let (s, t) = (self.s.at(i), self.t.at(j));
        let mut below = Vec::new();
        let reason = if s == t {
            ": they are equal"
        } else if self.couples(i, j)? {
            below.extend(self.arg_pairs(i, j));
            ": the roots agree, and so argument by argument"
        } else if let Some(arg) = self.dives(i, j)? {
            below.push((arg, j));
            ": delete the root and keep one argument"
        } else if s.len() <= t.len() {
            " fails: deleting symbols makes a term smaller"
        } else {
            below.extend(arg_positions(self.s, i).map(|arg| (arg, j)));
            if s[0].head() == t[0].head() {
                for (a, b) in self.arg_pairs(i, j) {
                    if !self.holds(a, b)? {
                        below.push((a, b));
                        break;
                    }
                }
                " fails: neither in one argument, nor argument by argument"
            } else {
                " fails: the roots differ, and no argument will do"
            }
        };
        out.push(depth, format!("{} >= {}{reason}", show(s), show(t)));
        below.into_iter().try_for_each(|(a, b)| deeper(|| self.explain(show, out, depth + 1, a, b)))
    }
}
