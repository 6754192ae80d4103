//! Names that a format can read back, and terms in prefix notation.

use hashbrown::HashSet;
use unfail_term::{RewriteSystem, Symbol, Term, TermExt, Var};

/// A name for each symbol and variable of a system, all different.
pub struct Spelling {
    pub symbols: Vec<String>,
    pub variables: Vec<String>,
}

impl Spelling {
    /// `repair` turns a name into one that the format allows, and leaves a good one as it is.
    pub fn new(system: &RewriteSystem, repair: impl Fn(&str) -> String) -> Spelling {
        let signature = &system.signature;
        let mut taken = HashSet::new();
        let mut unused = |mut name: String, is_own: bool| {
            while taken.contains(&name) || !(is_own || signature.named(&name).is_empty()) {
                name.push('_');
            }
            taken.insert(name.clone());
            name
        };
        let symbols = signature.symbols().map(|f| {
            let name = repair(signature.name(f));
            let is_own = name == signature.name(f);
            unused(name, is_own)
        });
        let symbols = symbols.collect();
        let count = system.rules.iter().map(|rule| rule.var_bound()).max().unwrap_or(0) as usize;
        let letters = ["x", "y", "z", "u", "v", "w"];
        let variables = (0..count).map(|n| match n / letters.len() {
            0 => unused(letters[n].to_owned(), false),
            round => unused(format!("{}{round}", letters[n % letters.len()]), false),
        });
        Spelling { symbols, variables: variables.collect() }
    }
}

/// Writes `term` with `open` for each application, given its symbol, and `separator` between
/// arguments. An application ends in a parenthesis.
pub fn prefix<'a>(
    term: &Term,
    separator: &str,
    symbol: impl Fn(Symbol) -> &'a str,
    variable: impl Fn(Var) -> &'a str,
    open: impl Fn(&str, &mut String),
) -> String {
    let (mut out, mut ends) = (String::new(), Vec::new());
    for (at, subterm) in term.subterms() {
        let name = match subterm.as_var() {
            Some(var) => variable(var),
            None => symbol(Symbol(subterm[0].head())),
        };
        if subterm.len() > 1 {
            open(name, &mut out);
            ends.push(at + subterm.len());
            continue;
        }
        out.push_str(name);
        while ends.pop_if(|end| *end == at + 1).is_some() {
            out.push(')');
        }
        if !ends.is_empty() {
            out.push_str(separator);
        }
    }
    out
}
