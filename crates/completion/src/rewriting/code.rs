//! The instructions that tell the normaliser what to build.

use unfail_term::Cell;

/// Two bits of kind under thirty of payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Op(u32);

impl Op {
    /// Starts an application of the symbol in the payload.
    pub const OPEN: u32 = 0;
    /// Ends the innermost application, and rewrites it if a rule matches.
    pub const CLOSE: u32 = 1;
    /// Copies the term, known to be normal, that starts at this place in the store.
    pub const COPY: u32 = 2;
    /// Shortens the store to this length.
    pub const RELEASE: u32 = 3;

    #[inline]
    pub fn new(kind: u32, payload: usize) -> Op {
        Op((payload as u32) << 2 | kind)
    }

    #[inline]
    pub fn copy(place: usize) -> Op {
        Op::new(Op::COPY, place)
    }

    #[inline]
    pub fn kind(self) -> u32 {
        self.0 & 3
    }

    #[inline]
    pub fn payload(self) -> usize {
        self.0 as usize >> 2
    }
}

/// Appends the instructions that build `run`, first to last. `known` may append its own for the
/// subterm at a position and say so, and must for a variable. `ends` is scratch space.
#[inline]
pub(crate) fn compile(
    run: &[Cell],
    code: &mut Vec<Op>,
    ends: &mut Vec<u32>,
    mut known: impl FnMut(usize, &mut Vec<Op>) -> bool,
) {
    let mut at = 0;
    while at < run.len() {
        if known(at, code) {
            at += run[at].size();
        } else {
            code.push(Op::new(Op::OPEN, run[at].head() as usize));
            ends.push((at + run[at].size()) as u32);
            at += 1;
        }
        while ends.pop_if(|end| *end as usize == at).is_some() {
            code.push(Op::new(Op::CLOSE, 0));
        }
    }
}
