//! Writing lemmas and their chains for people.

use std::fmt::{self, Write};
use std::ops::Range;

use hashbrown::HashMap;
use unfail_logic::Paper;
use unfail_proof::{Chain, Source};
use unfail_term::{Cell, Equation, Symbol, Term, TermBuf, TermExt, replace};
use unicode_width::UnicodeWidthStr;

use super::labels::Labels;
use super::layout::{self, WIDTH};
use super::outline::{Line, Outline};
use crate::{Medium, Printer, Sheet};

/// The reasons of a chain stand in one column, unless a term is wider than this.
const WIDEST_ALIGNED: usize = 64;
/// The subterms of a chain get names while one of its terms is wider than this.
const WIDEST_UNNAMED: usize = 80;
const MAX_NAMED_CELLS: usize = 100_000;

pub struct Page<'a, 'o> {
    pub printer: Printer<'a>,
    pub labels: Labels,
    pub outline: &'a Outline,
    /// Constants that no proof has, to name subterms.
    pub spare: &'a [Symbol],
    /// Another, if the part that a step rewrites is to be highlighted.
    pub marker: Option<Symbol>,
    /// The indentation of the present case.
    pub margin: usize,
    /// In HTML, what has been stated so far. A step has what it cites as its title.
    pub statements: HashMap<Source, String>,
    pub out: &'a mut Sheet<'o>,
}

/// How the terms of one chain are shown.
struct View<'a> {
    printer: Printer<'a>,
    names: Vec<(Symbol, TermBuf)>,
}

impl View<'_> {
    fn shape(&self, term: &Term) -> TermBuf {
        let Printer { flat, paper, signature, .. } = &self.printer;
        // On paper, products go without brackets when they nest to the right.
        let is_product = |symbol| {
            paper.is_some_and(|it| it.has_product) && signature.name(symbol) == Paper::PRODUCT
        };
        let term =
            layout::rebracket(term, |symbol| flat.contains(&symbol).then(|| is_product(symbol)));
        self.names.iter().fold(term, |term, (name, part)| layout::abbreviate(&term, part, *name))
    }

    fn text(&self, term: &Term) -> String {
        self.printer.term(&self.shape(term))
    }

    fn claim(&self, chain: &Chain) -> String {
        let [lhs, rhs] = [&chain.start[..], chain.end()].map(|side| self.shape(side));
        self.printer.equation(&Equation { lhs, rhs, sort: chain.sort })
    }
}

impl<'a> Page<'a, '_> {
    pub fn line(&mut self, indent: usize, text: &str) -> fmt::Result {
        layout::wrap(self.out, self.margin + indent, text, 0..0)
    }

    /// Keeps what a source says, for the steps that cite it.
    pub fn remember(&mut self, source: Source, text: impl FnOnce(&Self) -> String) {
        if self.out.medium == Medium::Html {
            let statement = format!("{}: {}", self.labels.of(source), text(self));
            self.statements.insert(source, statement);
        }
    }

    /// Each comes with its index.
    pub fn lemmas<'c>(
        &mut self,
        lemmas: impl IntoIterator<Item = (usize, &'c Chain)>,
    ) -> fmt::Result {
        let outline = self.outline;
        let mut shown = lemmas.into_iter().filter(|&(index, _)| outline.shows(index));
        shown.try_for_each(|(index, lemma)| {
            self.remember(Source::Lemma(index), |page| page.bare_view(lemma).claim(lemma));
            self.claim(&format!("Lemma {}", self.labels.number(index)), lemma)
        })
    }

    /// States what a chain proves, and then proves it.
    pub fn claim(&mut self, title: &str, chain: &Chain) -> fmt::Result {
        let view = self.view(chain);
        self.line(0, &format!("{title}: {}", view.claim(chain)))?;
        for (at, (name, part)) in view.names.iter().enumerate() {
            let word = if at == 0 { "where" } else { "  and" };
            self.line(
                2,
                &format!("{word} {} is {}", view.printer.symbol(*name), view.printer.term(part)),
            )?;
        }
        self.chain(chain, &view, 2)?;
        writeln!(self.out)
    }

    /// One in which no subterm has a name.
    fn bare_view(&self, chain: &Chain) -> View<'a> {
        let mut view = View { printer: self.printer.clone(), names: Vec::new() };
        view.printer.flat = self.outline.flat.values().copied().collect();
        if view.shape(&chain.start) == view.shape(chain.end()) {
            // The brackets are all that it is about.
            view.printer = self.printer.explicit();
        }
        view
    }

    fn view(&self, chain: &Chain) -> View<'a> {
        let mut view = self.bare_view(chain);
        let results = self.outline.lines(chain).into_iter().map(|line| &line.step.result[..]);
        let mut terms: Vec<TermBuf> =
            results.chain([&chain.start[..]]).map(|term| view.shape(term)).collect();
        terms.dedup();
        let is_small = terms.iter().map(Vec::len).sum::<usize>() <= MAX_NAMED_CELLS;
        for &name in self.spare.iter().filter(|_| is_small) {
            let is_wide = terms.iter().any(|term| view.printer.term(term).width() > WIDEST_UNNAMED);
            let Some(part) = is_wide.then(|| layout::most_recurrent(&terms)).flatten() else {
                break;
            };
            terms.iter_mut().for_each(|term| *term = layout::abbreviate(term, &part, name));
            view.names.push((name, part));
        }
        view
    }

    fn chain(&mut self, chain: &Chain, view: &View, indent: usize) -> fmt::Result {
        let (mut lines, mut texts) = (Vec::<Line>::new(), vec![view.text(&chain.start)]);
        for line in self.outline.lines(chain) {
            let text = view.text(&line.step.result);
            if texts.last() == Some(&text) && line.reasons.equations.is_empty() {
                continue;
            }
            // A step there and back has only moved brackets.
            let undoes = |last: &mut Line| {
                texts[texts.len() - 2] == text
                    && last.step.conditions.len() + line.step.conditions.len() == 0
                    && last.reasons.undoes(&line.reasons)
            };
            match lines.pop_if(undoes) {
                Some(_) => _ = texts.pop(),
                None => {
                    lines.push(line);
                    texts.push(text);
                }
            }
        }
        let widths = texts[1..].iter().map(|text| text.width());
        let column = widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
        self.out.open("span", &[("class", "chain")])?;
        for (at, text) in texts.iter().enumerate() {
            let mark = match lines.get(at).zip(self.marker) {
                Some((Line { before, position: Some(position), .. }, marker)) => {
                    layout::difference(
                        text,
                        &view.text(&replace(before, *position, &[Cell::constant(marker)])),
                    )
                }
                Some(_) => layout::difference(text, &texts[at + 1]),
                None => 0..0,
            };
            let mark = mark.start + 2..mark.end + 2;
            match at.checked_sub(1) {
                Some(at) => self.step(&lines[at], (text, mark), view, [indent, column])?,
                None => {
                    self.out.open("span", &[])?;
                    layout::wrap(self.out, self.margin + indent, &format!("  {text}"), mark)?;
                    self.out.close("span")?;
                }
            }
        }
        self.out.close("span")
    }

    /// Writes a line, with the chains of its conditions.
    fn step(
        &mut self,
        line: &Line,
        (text, mark): (&str, Range<usize>),
        view: &View,
        [indent, column]: [usize; 2],
    ) -> fmt::Result {
        let laws = line.reasons.laws.iter().map(|&law| Source::Clause(law));
        let sources = line.reasons.equations.keys().map(|key| key.0).chain(laws);
        let mut cited =
            Vec::from_iter(sources.filter_map(|it| Some(&self.statements.get(&it)?[..])));
        cited.dedup();
        self.out.open("span", &[("class", "step"), ("title", &cited.join("\n"))])?;
        let conditions =
            Vec::from_iter(line.step.conditions.iter().filter(|chain| !chain.steps.is_empty()));
        let since = if conditions.is_empty() { "" } else { ", since" };
        let (reason, margin) =
            (format!("by {}{since}", self.reasons(line, view)), self.margin + indent);
        let padding = column.saturating_sub(text.width());
        let forms = [padding, 0].map(|padding| format!("= {text}{:padding$}   {reason}", ""));
        if let Some(whole) = forms.into_iter().find(|it| margin + it.width() <= WIDTH) {
            layout::wrap(self.out, margin, &whole, mark)?;
        } else {
            layout::wrap(self.out, margin, &format!("= {text}"), mark)?;
            self.line(indent + 8, &reason)?;
        }
        for (index, condition) in conditions.into_iter().enumerate() {
            if index > 0 {
                self.line(indent + 4, "and")?;
            }
            let is_brackets = view.shape(&condition.start) == view.shape(condition.end());
            let explicit = View { printer: self.printer.explicit(), names: view.names.clone() };
            self.chain(condition, if is_brackets { &explicit } else { view }, indent + 6)?;
        }
        self.out.close("span")
    }

    /// What a line uses, and how often.
    fn reasons(&self, Line { reasons, instance, .. }: &Line, view: &View) -> String {
        let reason = |(&(source, reversed), &count): (&(Source, bool), &usize)| {
            let direction = if reversed { ", reversed" } else { "" };
            let times = if count > 1 { format!(" ({count} times)") } else { String::new() };
            // Without brackets, it is hard to see which factors the variable stands for.
            let product = instance.as_ref().filter(|(_, value)| {
                value.root().is_some_and(|root| view.printer.flat.contains(&root))
            });
            let with = product.map(|(x, value)| format!(", with {x} := {}", view.text(value)));
            format!("{}{direction}{times}{}", self.labels.of(source), with.unwrap_or_default())
        };
        let is_idle = |law: &usize| {
            self.outline.flat.get(law).is_some_and(|it| view.printer.flat.contains(it))
        };
        // Moving summands is said in full, and moving brackets on the way to another step is not.
        let only_moves = reasons.equations.is_empty() && reasons.grows.is_none();
        let laws = reasons.laws.iter().filter(|law| only_moves || !is_idle(law));
        let laws = Vec::from_iter(laws.map(|&law| self.labels.of(Source::Clause(law)))).join(", ");
        let all = reasons.equations.iter().map(reason).chain((!laws.is_empty()).then_some(laws));
        Vec::from_iter(all).join("; ")
    }
}
