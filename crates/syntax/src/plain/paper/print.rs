//! Writing terms in the paper notation. Different terms are written differently, so that each step
//! of a proof can be seen: `xyz` is `x(yz)`, and `(xy)z` keeps its parentheses.

use std::fmt::Write;

use unfail_logic::{Paper, with_stack};
use unfail_term::{Signature, Symbol, Term, TermExt};

use super::MAX_COUNT;
use super::exponent::SUPERSCRIPTS;
use super::signs::{is_additive, meaning};
use crate::Printer;
use crate::plain::names::Declaration;
use crate::plain::print::{Fixity, fixity};
use crate::plain::prose::is_keyword;
use crate::plain::token::{is_numeral, is_single, is_usual_variable};

/// The lines that give a file this notation and the words of `signature`, but no axioms.
pub fn preamble(paper: &Paper, signature: &Signature) -> String {
    let (mut out, mut paper) = (format!("notation: {}\n", paper.theory), paper.clone());
    super::add_words(&mut paper, signature, is_usual_variable);
    let constants = paper.constants.iter().filter(|name| !paper.generators.contains(name));
    for (kind, names) in [
        (Declaration::Generators, paper.generators.iter().collect::<Vec<_>>()),
        (Declaration::Constants, constants.collect()),
        (Declaration::Functions, paper.functions.iter().collect()),
    ] {
        if !names.is_empty() {
            let names: Vec<&str> = names.into_iter().map(String::as_str).collect();
            let _ = writeln!(out, "{}: {}", kind.label(), names.join(" "));
        }
    }
    out
}

/// Whether the operator is read back as the symbol of its own name.
pub fn is_own_sign(paper: &Paper, name: &str, arity: usize) -> bool {
    let is_taken = match (name, arity) {
        ("-", 2) => paper.has_minus,
        ("^" | "**", 2) => !paper.is_lattice(),
        ("<=" | ">=" | "≤" | "≥" | "⩽" | "⩾", 2) => paper.is_lattice(),
        (_, 2) => {
            name.starts_with("==")
                || name == "."
                || name.starts_with(['<', '>']) && name.ends_with(['-', '~', '¬'])
        }
        _ => false,
    };
    !is_taken && meaning(paper, name, arity) == Some(name)
}

/// Whether the identifier is read back as the symbol of its own name.
pub fn is_own_word(paper: &Paper, name: &str, arity: usize) -> bool {
    match (name, arity) {
        _ if is_keyword(name) => false,
        (_, 0) if paper.one.as_deref() == Some(name) => true,
        ("0", 0) => true,
        ("1", 0) => paper.one.is_none() && paper.presents.is_none() && !is_additive(paper),
        _ if is_numeral(name) || name == "e" && paper.e_is_one() => false,
        (_, 0) if paper.constants.contains(name) => true,
        (_, 1..) if paper.functions.contains(name) => true,
        _ => !paper.reserves(name),
    }
}

/// `keeps_nesting` writes every parenthesis that associativity would allow to be dropped.
pub fn term(printer: &Printer, paper: &Paper, term: &Term, keeps_nesting: bool, out: &mut String) {
    let has_long_letters = printer
        .variable_names()
        .chain(paper.generators.iter().map(String::as_str))
        .any(|name| !is_single(name));
    Writer { printer, paper, keeps_nesting, has_long_letters, out }.term(term, Level::Sum);
}

/// How tightly the written term holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// Anything, such as an operator of the file's own.
    Sum,
    /// `x·1`, `2x` and `-x`.
    Summand,
    Product,
    /// `x⁻¹`.
    Factor,
    Base,
}

struct Writer<'a> {
    printer: &'a Printer<'a>,
    paper: &'a Paper,
    keeps_nesting: bool,
    /// Then letters that touch could spell another.
    has_long_letters: bool,
    out: &'a mut String,
}

impl Writer<'_> {
    fn name(&self, term: &Term) -> &str {
        term.root().map_or("", |root| self.printer.signature.name(root))
    }

    fn binary<'t>(&self, term: &'t Term, name: &str) -> Option<(&'t Term, &'t Term)> {
        let mut args = term.args();
        let pair = (args.next()?, args.next()?);
        (self.name(term) == name && args.next().is_none()).then_some(pair)
    }

    fn unary<'t>(&self, term: &'t Term, name: &str) -> Option<&'t Term> {
        term.args().next().filter(|arg| arg.len() + 1 == term.len() && self.name(term) == name)
    }

    fn product<'t>(&self, term: &'t Term) -> Option<(&'t Term, &'t Term)> {
        self.binary(term, Paper::PRODUCT).filter(|_| self.paper.has_product)
    }

    fn sum<'t>(&self, term: &'t Term) -> Option<(&'t Term, &'t Term)> {
        self.binary(term, "+").filter(|_| self.paper.has_sum)
    }

    fn is_numeral(&self, term: &Term) -> bool {
        term.len() == 1 && is_numeral(self.name(term))
    }

    /// A product whose factors can stand side by side, as `x` and `1` cannot.
    fn juxtaposition<'t>(&self, term: &'t Term) -> Option<(&'t Term, &'t Term)> {
        self.product(term).filter(|(left, right)| !self.is_numeral(left) && !self.is_numeral(right))
    }

    fn level(&self, term: &Term) -> Level {
        match fixity(self.printer, term.root()) {
            _ if self.juxtaposition(term).is_some() => Level::Product,
            _ if self.product(term).is_some() => Level::Summand,
            _ if self.sum(term).is_some() && self.summands(term).1.is_empty() => Level::Summand,
            Fixity::Infix => Level::Sum,
            Fixity::Prefix => Level::Summand,
            Fixity::Postfix => Level::Factor,
            Fixity::Closed => Level::Base,
        }
    }

    fn term(&mut self, term: &Term, room: Level) {
        let is_enclosed = room > Level::Sum && self.level(term) < room;
        self.out.push_str(if is_enclosed { "(" } else { "" });
        with_stack(|| self.bare(term));
        self.out.push_str(if is_enclosed { ")" } else { "" });
    }

    fn bare(&mut self, term: &Term) {
        if self.juxtaposition(term).is_some() {
            return self.factors(term);
        } else if let Some((left, right)) = self.product(term) {
            self.term(left, Level::Product);
            self.out.push('·');
            return self.term(right, Level::Product);
        } else if self.sum(term).is_some() {
            return self.write_sum(term);
        } else if let Some(var) = term.as_var() {
            return self.out.push_str(&self.printer.variable(var));
        }
        let (symbol, args) = (Symbol(term[0].head()), term.args());
        let (name, fixity) = (self.printer.symbol(symbol), fixity(self.printer, Some(symbol)));
        if matches!(fixity, Fixity::Closed | Fixity::Prefix) {
            self.out.push_str(&name);
        }
        for (index, arg) in args.enumerate() {
            match fixity {
                Fixity::Closed => {
                    self.out.push_str(if index == 0 { "(" } else { ", " });
                    self.term(arg, Level::Sum);
                }
                Fixity::Prefix => self.term(arg, Level::Factor),
                Fixity::Postfix if name == Paper::INVERSE && !self.paper.writes_primes => {
                    self.power(arg, true, 1);
                }
                Fixity::Postfix => {
                    let is_same = self.unary(arg, "'").is_some() && name == "'";
                    match is_same || self.level(arg) == Level::Summand {
                        true => self.factor(arg),
                        false => self.term(arg, Level::Base),
                    }
                    self.out.push_str(&name);
                }
                Fixity::Infix => {
                    let is_v = self.paper.writes_v && self.paper.join.as_deref() == Some(&name);
                    if index > 0 {
                        let _ = write!(self.out, " {} ", if is_v { "v" } else { &name });
                    }
                    let is_prefixed = self::fixity(self.printer, arg.root()) == Fixity::Prefix;
                    let room = if is_prefixed { Level::Summand } else { Level::Product };
                    self.term(
                        arg,
                        if self.printer.continues(term, arg) { Level::Sum } else { room },
                    );
                }
            }
        }
        self.out.push_str(if fixity == Fixity::Closed && term.len() > 1 { ")" } else { "" });
    }

    /// The first summand with how often it is written as a multiple, and the others.
    fn summands<'t>(&self, mut term: &'t Term) -> ((&'t Term, usize), Vec<&'t Term>) {
        let mut rest = Vec::new();
        while let Some((left, right)) =
            self.sum(term).filter(|_| rest.is_empty() || !self.keeps_nesting)
        {
            rest.push(right);
            term = left;
        }
        let is_countable = match self.is_numeral(term) {
            true => self.paper.one.as_deref() == Some(self.name(term)),
            false => {
                self.sum(term).is_none()
                    && self.level(term) >= Level::Product
                    && !self.begins_with_numeral(term)
            }
        };
        let mut count = 1;
        while is_countable && count < MAX_COUNT && rest.pop_if(|next| *next == term).is_some() {
            count += 1;
        }
        rest.reverse();
        ((term, count), rest)
    }

    /// Whether a numeral before the term would run into one of its own, or stand alone in brackets.
    fn begins_with_numeral(&self, mut term: &Term) -> bool {
        while term.len() > 1 && (self.product(term).is_some() || self.level(term) == Level::Factor)
        {
            term = term.at(1);
        }
        self.is_numeral(term)
    }

    fn write_sum(&mut self, term: &Term) {
        let ((first, count), rest) = self.summands(term);
        if count > 1 {
            let _ = write!(self.out, "{count}");
        }
        if count == 1 || !self.is_numeral(first) {
            self.term(first, Level::Summand);
        }
        for summand in rest {
            match self.unary(summand, "-").filter(|_| self.paper.has_minus) {
                Some(negated) => {
                    self.out.push_str(" - ");
                    let is_signed = fixity(self.printer, negated.root()) == Fixity::Prefix;
                    self.term(negated, if is_signed { Level::Product } else { Level::Summand });
                }
                None => {
                    self.out.push_str(" + ");
                    self.term(summand, Level::Summand);
                }
            }
        }
    }

    fn factors(&mut self, whole: &Term) {
        let mut term = whole;
        let is_associative = self.paper.is_associative || self.printer.continues(term, term);
        let (mut factors, is_flat) = (Vec::new(), is_associative && !self.keeps_nesting);
        while let Some((left, right)) = self.juxtaposition(term) {
            factors.push(left);
            term = right;
            if !is_flat || left == right {
                break;
            }
        }
        factors.push(term);
        // Where the letters began that touch the end of the text.
        let mut word = None;
        let runs = factors.chunk_by(|a, b| is_flat && a == b).flat_map(|run| run.chunks(MAX_COUNT));
        for (index, run) in runs.enumerate() {
            let start = self.out.len();
            match self.unary(run[0], Paper::INVERSE).filter(|_| self.paper.has_inverse) {
                // What is left of a chain without brackets, from a numeral on.
                _ if self.printer.continues(whole, run[0]) => {
                    self.out.extend(self.begins_with_numeral(run[0]).then_some('·'));
                    self.term(run[0], Level::Summand);
                }
                _ if run.len() == 1 => self.factor(run[0]),
                Some(base) => self.power(base, true, run.len()),
                None => self.power(run[0], false, run.len()),
            }
            if index > 0 && self.needs_space(start, word) {
                self.out.insert(start, ' ');
                word = None;
            }
            let start = start + usize::from(self.out[start..].starts_with(' '));
            word =
                self.out[start..].chars().all(char::is_alphabetic).then(|| word.unwrap_or(start));
        }
    }

    /// `(2)` among factors is not read, and `1 + 1` says more there.
    fn factor(&mut self, term: &Term) {
        let ((first, count), rest) = self.summands(term);
        if self.sum(term).is_some() && rest.is_empty() && self.is_numeral(first) {
            let _ = write!(self.out, "({})", vec![self.name(first); count].join(" + "));
        } else {
            self.term(term, Level::Factor);
        }
    }

    /// Whether the factor at `start` is kept apart from the one before. `word` is where that one's
    /// letters begin, if it is a bare name.
    fn needs_space(&self, start: usize, word: Option<usize>) -> bool {
        let (before, factor) = self.out.split_at(start);
        let is_name = |c: char| crate::plain::token::is_word_char(c) || c == '"';
        if !before.ends_with(is_name) {
            return factor.starts_with(|c: char| c.is_ascii_digit());
        }
        let last = &before[word.unwrap_or(start)..];
        let previous_is_letter = word.is_some() && (is_single(last) || !self.is_name(last));
        let length = factor.find(|c| !is_name(c)).unwrap_or(factor.len());
        let (next, after) = factor.split_at(length);
        let joined = [last, next].concat();
        !previous_is_letter
            || !next.is_empty()
                && (self.has_long_letters
                    || next.chars().count() > 1
                    || !next.starts_with(char::is_alphabetic)
                    || after.starts_with('(')
                    || self.is_name(&joined))
    }

    fn is_name(&self, word: &str) -> bool {
        is_keyword(word)
            || self.paper.reserves(word)
            || self.printer.is_variable(word)
            || !self.printer.signature.named(word).is_empty()
    }

    fn power(&mut self, base: &Term, is_negative: bool, times: usize) {
        match self.level(base) {
            Level::Summand => self.factor(base),
            _ => self.term(base, Level::Base),
        }
        if !self.paper.writes_superscripts {
            let _ = write!(self.out, "^{}{times}", if is_negative { "-" } else { "" });
            return;
        }
        self.out.extend(is_negative.then_some('⁻'));
        self.out
            .extend(times.to_string().bytes().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]));
    }
}
