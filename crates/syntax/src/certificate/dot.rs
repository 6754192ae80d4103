//! The graph of a proof, for Graphviz: an arrow leads from each fact to those that use it.

use std::collections::BTreeSet;
use std::fmt::Write;

use unfail_proof::{Chain, Source};

use super::Derivation;

/// A label is wrapped at about this many characters, and cut after so many lines.
const WIDTH: usize = 44;
const LINES: usize = 8;

const AXIOM: &str = "#dbe9f6";
const LEMMA: &str = "#ffffff";
const GOAL: &str = "#fde3c4";

impl Derivation<'_> {
    pub fn dot(&self) -> String {
        let (printer, labels) = (self.printer(), self.labels());
        let refuted: BTreeSet<usize> = self.proof.refutations().map(|end| end.clause).collect();
        let mut out = String::from(
            "digraph proof {\n  node [shape=box, style=\"rounded,filled\", fontname=\"Helvetica\"];\n  \
             edge [color=\"#666666\"];\n",
        );
        let cases = self.first_case()..self.first_case() + self.proof.cases.len();
        let clauses = self.cited_clauses().into_iter().chain(cases).map(|index| {
            let colour = if refuted.contains(&index) { GOAL } else { AXIOM };
            (Source::Clause(index), self.clause_text(index), colour)
        });
        let definitions = (0..).zip(&self.proof.definitions).map(|(index, definition)| {
            (Source::Definition(index), printer.equation(definition), AXIOM)
        });
        let lemmas = (0..).zip(&self.proof.lemmas).map(|(index, lemma)| {
            (Source::Lemma(index), printer.equation(&lemma.equation()), LEMMA)
        });
        for (source, text, colour) in clauses.chain(definitions).chain(lemmas) {
            write_node(&id(source), &labels.of(source), &text, colour, &mut out);
        }
        for (index, lemma) in self.proof.lemmas.iter().enumerate() {
            write_edges(lemma, &id(Source::Lemma(index)), &mut out);
        }
        let numbers = self.case_numbers();
        for (at, refutation) in self.proof.refutations().enumerate() {
            let (suffix, within) = match at.checked_sub(1) {
                Some(case) => (format!("_{case}"), format!(" in case {}", numbers[case])),
                None => Default::default(),
            };
            for (index, chain) in refutation.conditions.iter().enumerate() {
                let node = format!("conclusion{index}{suffix}");
                write_node(
                    &node,
                    "conclusion",
                    &printer.equation(&chain.equation()),
                    LEMMA,
                    &mut out,
                );
                write_edges(chain, &node, &mut out);
                let _ = writeln!(out, "  {node} -> end{suffix};");
            }
            let style = format!("fillcolor=\"{GOAL}\", penwidth=2");
            let _ = writeln!(out, "  end{suffix} [label=\"contradiction{within}\", {style}];");
            let _ = writeln!(out, "  {} -> end{suffix};", id(Source::Clause(refutation.clause)));
            refutation
                .cases()
                .iter()
                .for_each(|case| _ = writeln!(out, "  end_{case} -> end{suffix};"));
        }
        out + "}\n"
    }
}

fn id(source: Source) -> String {
    match source {
        Source::Clause(index) => format!("clause{index}"),
        Source::Definition(index) => format!("definition{index}"),
        Source::Lemma(index) => format!("lemma{index}"),
    }
}

fn write_node(id: &str, title: &str, text: &str, colour: &str, out: &mut String) {
    let lines: Vec<String> =
        wrap(title).into_iter().chain(wrap(text)).map(|line| escape(&line)).collect();
    let _ = writeln!(out, "  {id} [label=\"{}\", fillcolor=\"{colour}\"];", lines.join("\\n"));
}

fn write_edges(chain: &Chain, target: &str, out: &mut String) {
    for source in chain.all_steps().map(|step| step.by).collect::<BTreeSet<_>>() {
        let _ = writeln!(out, "  {} -> {target};", id(source));
    }
}

/// Breaks after a space or a comma where it can.
fn wrap(text: &str) -> Vec<String> {
    let (mut lines, mut length) = (vec![String::new()], 0);
    let mut may_break = false;
    for c in text.chars() {
        if (length >= WIDTH && may_break) || length >= 2 * WIDTH {
            if lines.len() == LINES {
                lines[LINES - 1].push('…');
                break;
            }
            lines.push(String::new());
            length = 0;
        }
        lines.last_mut().into_iter().for_each(|line| line.push(c));
        length += 1;
        may_break = matches!(c, ' ' | ',');
    }
    lines
}

/// Graphviz gives a meaning to backslashes and to HTML entities, even in a plain label.
fn escape(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    text.replace(char::is_control, " ")
}
