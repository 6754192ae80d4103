//! The signs of a theory's operations, and which of them a file prefers.

use unfail_logic::Paper;

use super::theory::Theory;
use crate::plain::lexer::Statement;
use crate::plain::names::Names;
use crate::plain::token::{Kind, PRODUCT_SIGNS, Token};

/// Meets and joins that go together.
const LATTICE_SIGNS: [[&str; 2]; 3] = [["∧", "∨"], ["/\\", "\\/"], ["^", "v"]];

fn is_meet(sign: &str) -> bool {
    LATTICE_SIGNS.iter().any(|pair| pair[0] == sign)
}

fn is_join(sign: &str) -> bool {
    LATTICE_SIGNS.iter().any(|pair| pair[1] == sign)
}

/// Whether it is written with `+`, and has no product.
pub fn is_additive(paper: &Paper) -> bool {
    paper.has_sum && !paper.has_product
}

pub fn is_caret(token: &Token) -> bool {
    token.is_operator("^") || token.is_operator("**")
}

/// The name of the symbol that an operator stands for, unless the theory rules it out.
pub fn meaning<'a>(paper: &'a Paper, sign: &'a str, arity: usize) -> Option<&'a str> {
    match (sign, arity) {
        ("'" | "⁻¹", 1) if is_additive(paper) => None,
        ("'" | "¬" | "~", 1) if paper.complement.is_some() => paper.complement.as_deref(),
        ("⁻¹", 1) if paper.complement.is_none() => Some(Paper::INVERSE),
        (_, 2) if PRODUCT_SIGNS.contains(&sign) && !paper.is_lattice() => {
            paper.has_product.then_some(Paper::PRODUCT)
        }
        (_, 2) if paper.is_lattice() && is_meet(sign) => paper.meet.as_deref(),
        (_, 2) if paper.is_lattice() && is_join(sign) => paper.join.as_deref(),
        _ => Some(sign),
    }
}

/// The tokens, but for the sign and the numeral of each exponent.
fn outside_exponents<'t>(statements: &'t [Statement]) -> impl Iterator<Item = &'t Token<'t>> {
    let mut is_exponent = false;
    statements.iter().flat_map(|statement| &statement.tokens).filter(move |token| {
        let is_part = token.is_prefix() || matches!(token.kind, Kind::Open | Kind::Numeral);
        let is_outside = !(is_exponent && is_part);
        is_exponent = is_caret(token) || !is_outside && token.kind != Kind::Numeral;
        is_outside
    })
}

fn operators<'t>(statements: &'t [Statement]) -> impl Iterator<Item = &'t Token<'t>> {
    let tokens = statements.iter().flat_map(|statement| &statement.tokens);
    tokens.filter(|token| matches!(token.kind, Kind::Operator | Kind::Postfix))
}

/// Whether the file writes in the signs of this alternative to the theory that it names.
pub fn prefer(alternative: &Theory, statements: &[Statement]) -> bool {
    if alternative.has("+") {
        return outside_exponents(statements).any(|token| match token.kind {
            Kind::Operator => matches!(&*token.name(), "+" | "-"),
            _ => token.kind == Kind::Numeral && token.text != "1",
        });
    }
    let first = operators(statements).find(|sign| is_meet(sign.text) || is_join(sign.text));
    first.is_some_and(|sign| is_join(sign.text))
}

/// Spells each operation as the file first does.
pub fn follow(paper: &mut Paper, statements: &[Statement], names: &Names) {
    let first = |is_wanted: fn(&str) -> bool| {
        operators(statements).map(Token::name).find(|name| is_wanted(name))
    };
    let (meet, join) = (first(is_meet), first(is_join));
    let is_used = |sign: &&str| [&meet, &join].iter().any(|used| used.as_deref() == Some(sign));
    let usual = LATTICE_SIGNS.iter().find(|pair| pair.iter().any(is_used));
    let [usual_meet, usual_join] = *usual.unwrap_or(&LATTICE_SIGNS[0]);
    let join = join.as_deref().unwrap_or(usual_join);
    paper.writes_v = paper.join.is_some() && join == "v";
    let complement = first(|sign| matches!(sign, "'" | "¬" | "~"));
    let is_one = |token: &&Token| token.text == "1" || token.text == "e" && !names.is_variable("e");
    let one = outside_exponents(statements).find(is_one).filter(|_| paper.e_is_one());
    for (name, spelling) in [
        (&mut paper.meet, meet.as_deref().unwrap_or(usual_meet)),
        // Without the theory, `v` would be no operator.
        (&mut paper.join, if join == "v" { "∨" } else { join }),
        (&mut paper.complement, complement.as_deref().unwrap_or("'")),
        (&mut paper.one, one.map_or("1", |token| token.text)),
    ] {
        name.iter_mut().for_each(|name| *name = spelling.to_owned());
    }
    let mut tokens = statements.iter().flat_map(|statement| &statement.tokens);
    paper.writes_superscripts = tokens.any(|t| t.kind == Kind::Superscript || t.text == "⁻¹");
    paper.writes_primes = paper.is_lattice() || first(|sign| sign == "'").is_some();
}
