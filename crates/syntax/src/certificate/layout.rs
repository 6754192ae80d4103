//! Fitting a proof to the page: wrapped lines, idle brackets left out, and names for large terms.

use std::fmt::{self, Write};
use std::ops::Range;

use hashbrown::HashMap;
use unfail_term::{Builder, Cell, Symbol, Term, TermBuf, TermExt};
use unicode_width::UnicodeWidthChar;

use crate::Sheet;

pub const WIDTH: usize = 100;
/// The sizes of the subterms that may get a name, and how often one must occur.
const NAMED_SIZES: Range<usize> = 7..60;
const RECURRENCES: usize = 3;

/// Writes `text` at `indent`, and what does not fit further in. The bytes in `mark` are highlighted.
pub fn wrap(out: &mut Sheet, indent: usize, text: &str, mark: Range<usize>) -> fmt::Result {
    let (mut start, mut margin) = (0, indent);
    loop {
        let (rest, mut width) = (&text[start..], margin);
        let overflow = rest.char_indices().find(|(_, c)| {
            width += c.width().unwrap_or(0);
            width > WIDTH
        });
        let end = start + overflow.map_or(rest.len(), |(at, _)| break_before(rest, at));
        let line = text[start..end].trim_end();
        let [from, to] = [mark.start, mark.end].map(|at| at.saturating_sub(start).min(line.len()));
        write!(out, "{:margin$}{}", "", &line[..from])?;
        out.mark(&line[from..to])?;
        writeln!(out, "{}", &line[to..])?;
        (start, margin) = (text.len() - text[end..].trim_start().len(), indent + 4);
        if start == text.len() {
            return Ok(());
        }
    }
}

/// The best place up to `limit` to end a line: a space within few brackets, and not too early.
fn break_before(text: &str, limit: usize) -> usize {
    let (mut depth, mut best, mut last) = (0, (i32::MAX, limit), ' ');
    for (at, c) in text.char_indices().take_while(|&(at, _)| at <= limit) {
        // A line that began with `=` would read as a step.
        let cost = match (last, c) {
            (_, ' ') if text[at..].starts_with(" =") => None,
            (_, ' ') => Some(depth + i32::from(!text[at..].starts_with(" + ") && last != ',')),
            (',', _) => Some(depth),
            ('(', _) | (')', '(') => Some(depth + 100),
            _ => None,
        };
        best =
            cost.filter(|&cost| at > limit / 2 && cost <= best.0).map_or(best, |cost| (cost, at));
        (depth, last) = (depth + i32::from(c == '(') - i32::from(c == ')'), c);
    }
    best.1
}

/// The bytes of `text` outside which it agrees with `other`.
pub fn difference(text: &str, other: &str) -> Range<usize> {
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
    };
    let start = shared(&mut text.chars().zip(other.chars()));
    start..text.len() - shared(&mut text[start..].chars().rev().zip(other[start..].chars().rev()))
}

/// `term` with the operands of each associative operator bracketed to one side: the right if
/// `nesting` says `true`, and the left if it says `false`.
pub fn rebracket(term: &Term, nesting: impl Fn(Symbol) -> Option<bool>) -> TermBuf {
    enum Task<'a> {
        Term(&'a Term),
        Open(Symbol),
        Close,
    }
    let (mut out, mut tasks) = (Builder::default(), vec![Task::Term(term)]);
    while let Some(task) = tasks.pop() {
        let (term, root) = match task {
            Task::Term(term @ [_, _, ..]) => (term, Symbol(term[0].head())),
            Task::Term(leaf) => {
                out.term(leaf);
                continue;
            }
            Task::Open(symbol) => {
                out.open(symbol);
                continue;
            }
            Task::Close => {
                out.close();
                continue;
            }
        };
        let first = tasks.len();
        if let Some(is_right) = nesting(root) {
            let (mut operands, mut at) = (Vec::new(), 0);
            while at < term.len() {
                let operand = Some(term.at(at)).filter(|part| part.root() != Some(root));
                at += operand.map_or(1, <[_]>::len);
                operands.extend(operand);
            }
            let last = operands.len() - 1;
            tasks.extend((0..last).filter(|_| !is_right).map(|_| Task::Open(root)));
            for (at, operand) in operands.into_iter().enumerate() {
                tasks.extend((is_right && at < last).then_some(Task::Open(root)));
                tasks.push(Task::Term(operand));
                tasks.extend((!is_right && at > 0).then_some(Task::Close));
            }
            tasks.extend((0..last).filter(|_| is_right).map(|_| Task::Close));
        } else {
            tasks.extend(
                [Task::Open(root)]
                    .into_iter()
                    .chain(term.args().map(Task::Term))
                    .chain([Task::Close]),
            );
        }
        tasks[first..].reverse();
    }
    out.finish()
}

/// The large subterm whose name would spare the most symbols.
pub fn most_recurrent(terms: &[TermBuf]) -> Option<TermBuf> {
    let mut counts = HashMap::<&Term, usize>::new();
    let parts = terms.iter().flat_map(|term| term.subterms().skip(1)).map(|(_, part)| part);
    parts
        .filter(|part| NAMED_SIZES.contains(&part.len()))
        .for_each(|part| *counts.entry(part).or_default() += 1);
    let recurrent = counts.into_iter().filter(|&(_, count)| count >= RECURRENCES);
    recurrent
        .max_by_key(|&(part, count)| ((count - 1) * (part.len() - 1), part))
        .map(|it| it.0.to_vec())
}

/// `term` with the constant `name` in place of each occurrence of `part`.
pub fn abbreviate(term: &Term, part: &Term, name: Symbol) -> TermBuf {
    let (mut out, mut ends, mut at) = (Builder::default(), Vec::new(), 0);
    while at < term.len() {
        let (subterm, is_part) = (term.at(at), term.at(at) == part);
        match subterm {
            _ if is_part => out.term(&[Cell::constant(name)]),
            [_] => out.term(subterm),
            _ => {
                out.open(Symbol(subterm[0].head()));
                ends.push(at + subterm.len());
            }
        }
        at += if is_part { part.len() } else { 1 };
        while ends.pop_if(|end| *end == at).is_some() {
            out.close();
        }
    }
    out.finish()
}

#[cfg(test)]
mod tests {
    use unfail_term::testing::{random_term, small_signature};
    use unicode_width::UnicodeWidthStr;

    use super::*;
    use crate::Medium;

    const MARKS: [&str; 2] = ["\x1b[1;33m", "\x1b[0m"];

    #[test]
    fn wrapping_keeps_every_sign_and_marks_the_same_ones() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let pieces = ["x⁻¹", " + ", "(", ")", ",", " = ", "群", "abcdefghijklmnopqrstuvwxyz"];
            let mut some =
                || -> String { (0..rng.usize(1..60)).map(|_| pieces[rng.usize(..8)]).collect() };
            let ([before, marked, after], mut out) = ([some(), some(), some()], String::new());
            wrap(
                &mut Sheet::new(Medium::Terminal, &mut out),
                6,
                &format!("{before}{marked}{after}"),
                before.len()..before.len() + marked.len(),
            )
            .unwrap();
            let signs = |text: &str| text.replace([' ', '\n'], "");
            let shown: String =
                out.split(MARKS[0]).skip(1).map(|it| it.split(MARKS[1]).next().unwrap()).collect();
            let plain = out.replace(MARKS[0], "").replace(MARKS[1], "");
            assert_eq!(
                (signs(&shown), signs(&plain)),
                (signs(&marked), signs(&(before + &marked + &after)))
            );
            assert!(plain.lines().all(|line| line.width() <= WIDTH));
        }
    }

    #[test]
    fn rebracketing_keeps_the_operands_and_nests_them_to_one_side() {
        let (signature, mut rng) = (small_signature(), fastrand::Rng::with_seed(2));
        let f = signature.named("f")[0];
        for round in 0..300 {
            let term = random_term(&mut rng, &signature, 2, 5);
            let new = rebracket(&term, |symbol| (symbol == f).then_some(round % 2 == 1));
            let others = |term: &Term| {
                Vec::from_iter(term.iter().map(|cell| cell.head()).filter(|&it| it != f.0))
            };
            assert_eq!((new.len(), others(&new)), (term.len(), others(&term)));
            let products = new.subterms().filter(|(_, part)| part.root() == Some(f));
            assert!(
                { products }
                    .all(|(_, part)| part.args().nth(1 - round % 2).unwrap().root() != Some(f))
            );
        }
    }
}
