//! Equations side by side: `and`, `or`, `not`, and chains such as `a = b = c`.

use unfail_logic::{Formula, MAX_FORMULA_DEPTH};

use super::term::{Parsed, Parser};
use super::token::{Kind, Token, outermost};
use crate::Diagnostic;
use crate::diagnostic::cite;
use crate::read::formula_too_deep;

/// Operators that someone may take for a connective, with the one that is to be written.
const LOOKALIKES: [(&[&str], &str); 5] = [
    (&["∧", "/\\", "&&", ";", "."], "and"),
    (&["∨", "\\/", "||", "v"], "or"),
    (&["->", "→", "⟶", "==>", "-->", "⊃", "⊢", "|-", "|=", "⊨"], "=>"),
    (&["<->", "↔", "⟷", "<==>", "<-->", "≡", "=="], "<=>"),
    (&["<-", "←", "<=", "<==", "⇐", "⟸", ":-", "%", "//", "--"], "=>"),
];

impl Parser<'_> {
    /// A formula without `=>`, `<=>` or a quantifier, other than in parentheses.
    pub fn junction(&mut self, tokens: &[Token], at: usize, depth: usize) -> Parsed<Formula> {
        let relations = relations(tokens);
        if relations.is_empty() {
            return Err(self.no_equation(tokens, at));
        }
        let mut joints = Vec::new();
        for pair in relations.windows(2) {
            joints.extend(self.joint(tokens, pair[0], pair[1])?);
        }
        let is_or = |&at: &usize| tokens[at].kind == Kind::Or || tokens[at].text == "|";
        if let Some(pair) = joints.windows(2).find(|pair| is_or(&pair[0]) != is_or(&pair[1])) {
            let (f, g) = (tokens[pair[0]].text, tokens[pair[1]].text);
            let message = format!("{} and {} are mixed without parentheses", cite(f), cite(g));
            return Err((self.source.syntax_error(tokens[pair[1]].start, message))
                .with_help(format!("write `(… {f} …) {g} …` or `… {f} (… {g} …)`")));
        }
        let (mut parts, mut start) = (Vec::new(), 0);
        for &end in joints.iter().chain([&tokens.len()]) {
            parts.push(self.unit(&tokens[start..end], depth)?);
            start = end + 1;
        }
        Ok(if joints.first().is_some_and(is_or) {
            Formula::any(parts)
        } else {
            Formula::all(parts)
        })
    }

    /// The connective between the relations at `left` and `right`. The links of a chain have none.
    fn joint(&mut self, tokens: &[Token], left: usize, right: usize) -> Parsed<Option<usize>> {
        let from = left + tokens[left].span;
        let between = &tokens[from..right];
        let find = |is_wanted: &dyn Fn(&Token) -> bool| {
            let mut found = outermost(between).filter(|(_, token)| is_wanted(token));
            Some((from + found.next()?.0, found.next().map(|(_, second)| *second)))
        };
        let found = find(&|token| matches!(token.kind, Kind::And | Kind::Or))
            .or_else(|| find(&|token| token.is_operator("&")))
            .or_else(|| find(&|token| token.is_operator("|")));
        // A line that ends in `.` or `;` goes on only where there is no other way to read it.
        let ends_line = |pair: &&[Token]| {
            pair[0].is_stop()
                && self
                    .source
                    .text()
                    .get(pair[0].end()..pair[1].start)
                    .is_some_and(|gap| gap.contains('\n'))
        };
        let stop = tokens[from..=right].windows(2).find(ends_line);
        let (at, message, help) = match (found, stop) {
            (Some((only, None)), _) if tokens[only].text == "&" => return Ok(Some(only)),
            (_, Some(stop)) => (
                stop[0].start,
                "it is not clear whether this ends the statement".to_owned(),
                "leave it out, or put the term that it belongs to in parentheses".to_owned(),
            ),
            (Some((only, None)), _) => {
                if tokens[only].text == "|" {
                    self.usage.bar.get_or_insert(tokens[only].start);
                }
                return Ok(Some(only));
            }
            (Some((_, Some(second))), _) if second.kind == Kind::Operator => (
                second.start,
                format!("it is not clear which `{}` joins the equations", second.text),
                format!("put a term that has `{}` as an operator in parentheses", second.text),
            ),
            (Some((_, Some(second))), _) => (
                second.start,
                format!("expected an equation before {}", cite(second.text)),
                "it joins whole equations, as in `a = c and b = c`".to_owned(),
            ),
            (None, _) => return self.check_link(tokens, left, right).map(|()| None),
        };
        Err(self.source.syntax_error(at, message).with_help(help))
    }

    fn check_link(&mut self, tokens: &[Token], left: usize, right: usize) -> Parsed<()> {
        if let Some(open) = [left, right].into_iter().find(|&at| tokens[at].kind == Kind::Open) {
            let message = "a second equation begins without `and`, `or` or `=>`";
            let help = "write one equation a line, or join equations with `&` and `=>`";
            // A parenthesis that was closed too late is the likelier fault.
            self.term(&tokens[open..open + tokens[open].span], 0)?;
            return Err(self.source.syntax_error(tokens[right].start, message).with_help(help));
        }
        let member = &tokens[left + 1..right];
        let lookalike = outermost(member).find_map(|(_, sign)| {
            let is_sign = sign.kind == Kind::Operator;
            let row = LOOKALIKES.iter().find(|row| is_sign && row.0.contains(&&*sign.name()))?;
            Some((sign, row.1))
        });
        let Some((sign, connective)) = lookalike else { return Ok(()) };
        let text = |from, to| self.source.text().get(from..to).unwrap_or_default().trim();
        let (a, b) = (text(member[0].start, sign.start), text(sign.end(), tokens[right].start));
        let (first, second, shown) = (tokens[left].text, tokens[right].text, sign.text);
        let joined = cite(&format!("… {first} {a} {connective} {b} {second} …"));
        let chained = cite(&format!("… {first} ({a} {shown} {b}) {second} …"));
        let message =
            format!("{} may join two equations, or be an operator in a chain", cite(shown));
        let help = match LOOKALIKES[4].0.contains(&shown) {
            true => format!("put the condition first, as in `s = t => u = v`, or write {chained}"),
            false => format!("write {joined} or {chained}"),
        };
        Err(self.source.syntax_error(sign.start, message).with_help(help))
    }

    /// An equation, a chain, a formula in parentheses, or the denial of one of them.
    fn unit(&mut self, tokens: &[Token], depth: usize) -> Parsed<Formula> {
        let denials = tokens.iter().take_while(|token| token.kind == Kind::Not).count();
        if depth + denials > MAX_FORMULA_DEPTH {
            return Err(formula_too_deep(self.source, tokens[0].start));
        }
        let tokens = &tokens[denials..];
        let relations = relations(tokens);
        let first = tokens[relations[0]];
        let formula = match first.kind {
            Kind::Open if first.span == tokens.len() => {
                self.formula(&tokens[1..tokens.len() - 1], first.end(), depth + denials + 1)?
            }
            Kind::Open => {
                let message = "an equation in parentheses cannot be part of a term";
                return Err((self.source.syntax_error(first.start, message)).with_help(
                    "close the parenthesis before the `=`; a denial is written `s != t`",
                ));
            }
            _ => self.links(tokens, &relations)?,
        };
        Ok((0..denials).fold(formula, |formula, _| formula.negated()))
    }

    fn links(&mut self, tokens: &[Token], relations: &[usize]) -> Parsed<Formula> {
        let mut denials = relations.iter().filter(|&&at| tokens[at].kind == Kind::Unequal);
        if let Some(&second) = denials.nth(1) {
            return Err(self.chain_of_denials(tokens[second]));
        }
        let mut links = Vec::new();
        for (index, &at) in relations.iter().enumerate() {
            let start = index.checked_sub(1).map_or(0, |before| relations[before] + 1);
            let end = relations.get(index + 1).copied().unwrap_or(tokens.len());
            let link = self.equation(&tokens[start..end], at - start)?;
            links.push(match tokens[at].kind {
                Kind::Equal => link,
                Kind::Unequal => link.negated(),
                _ => self.order(link, tokens[at]),
            });
        }
        Ok(Formula::all(links))
    }

    fn chain_of_denials(&self, second: Token) -> Diagnostic {
        let message = "it is not clear whether the ends of this chain differ too";
        (self.source.syntax_error(second.start, message))
            .with_help("write `a != b and b != c`, and `and a != c` if they do")
    }
}

fn relations(tokens: &[Token]) -> Vec<usize> {
    outermost(tokens).filter(|(_, token)| token.has_relation).map(|(at, _)| at).collect()
}
