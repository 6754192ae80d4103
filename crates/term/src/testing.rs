//! Terms for the tests and benchmarks of every crate.

use crate::{Cell, Clause, Equation, Signature, Symbol, Term, TermBuf, TermExt, Var, app};

/// Reads prefix notation such as `f(x, g(a))`. The variables are `x`, `y`, `z`, `u`, `v`, `w`
/// (numbers 0 to 5) and `x0`, `x1`, …
///
/// # Panics
/// If the text is not a term.
pub fn parse(signature: &mut Signature, text: &str) -> TermBuf {
    let text = text.trim();
    let Some((name, rest)) = text.split_once('(') else {
        let named = ["x", "y", "z", "u", "v", "w"].iter().position(|&name| name == text);
        let number = named.map(|n| n as u32).or_else(|| text.strip_prefix('x')?.parse().ok());
        return vec![match number {
            Some(number) => Cell::var(Var(number)),
            None => Cell::constant(signature.function(text, 0)),
        }];
    };
    let mut depth = 0;
    let args: Vec<TermBuf> = (rest.strip_suffix(')').expect("balanced parentheses"))
        .split(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ',' && depth == 0
        })
        .map(|arg| parse(signature, arg))
        .collect();
    app(signature.function(name.trim(), args.len()), &args)
}

/// Reads `s = t`.
pub fn parse_equation(signature: &mut Signature, text: &str) -> Equation {
    let (lhs, rhs) = text.split_once('=').expect("an equation");
    Equation::new(parse(signature, lhs), parse(signature, rhs))
}

/// Reads `s = t`, `s != t`, `s = t & u = v => l = r`, or conditions and `=>` alone for a goal.
pub fn parse_clause(signature: &mut Signature, text: &str) -> Clause {
    if text.contains("!=") {
        return Clause::goal(parse_equation(signature, &text.replace("!=", "=")));
    }
    let (conditions, conclusions) = text.split_once("=>").unwrap_or(("", text));
    let mut list = |text: &str, separator| {
        let parts = text.split(separator).filter(|part: &&str| !part.trim().is_empty());
        parts.map(|part| parse_equation(signature, part)).collect()
    };
    Clause { conditions: list(conditions, '&'), conclusions: list(conclusions, '|') }
}

/// Writes what [`parse`] reads.
pub fn show(signature: &Signature, term: &Term) -> String {
    let Some(root) = term.root() else { return format!("{:?}", term[0]).to_lowercase() };
    let args: Vec<String> = term.args().map(|arg| show(signature, arg)).collect();
    match args.is_empty() {
        true => signature.name(root).to_owned(),
        false => format!("{}({})", signature.name(root), args.join(",")),
    }
}

/// The symbols `a`, `b`, `g/1`, `i/1`, `f/2`, `p/2` and `h/3`, in that order.
pub fn small_signature() -> Signature {
    let mut signature = Signature::default();
    for (name, arity) in [("a", 0), ("b", 0), ("g", 1), ("i", 1), ("f", 2), ("p", 2), ("h", 3)] {
        signature.function(name, arity);
    }
    signature
}

/// A term of at most this depth over the first `vars` variables.
pub fn random_term(
    rng: &mut fastrand::Rng,
    signature: &Signature,
    vars: u32,
    depth: u32,
) -> TermBuf {
    let leaf = depth == 0 || rng.u32(0..4) == 0;
    let symbols: Vec<Symbol> =
        signature.symbols().filter(|&s| (signature.arity(s) == 0) == leaf).collect();
    if symbols.is_empty() || (leaf && vars > 0 && rng.u32(0..3) > 0) {
        return vec![Cell::var(Var(rng.u32(0..vars)))];
    }
    let root = symbols[rng.usize(0..symbols.len())];
    app(root, (0..signature.arity(root)).map(|_| random_term(rng, signature, vars, depth - 1)))
}
