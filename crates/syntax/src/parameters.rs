//! The parameters of the orderings of `compare` and `terminate`, as a command line gives them.

use std::ops::Range;

use unfail_term::{Signature, Symbol};

use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::fragment::List;
use crate::{Diagnostic, Source};

/// Reads options that name symbols of a signature.
pub struct Parameters<'a> {
    pub signature: &'a Signature,
    /// Whether a name that is no symbol is passed over, instead of being an error.
    pub lenient: bool,
    /// The names that were passed over.
    pub unknown: Vec<String>,
}

/// The pairs of a precedence. Those of a lenient reading may hold symbols past the signature.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct PrecedencePairs {
    pub greater: Vec<(Symbol, Symbol)>,
    pub equivalent: Vec<(Symbol, Symbol)>,
}

/// `NAME = VALUE` or `NAME(PARAMETERS) = VALUE`.
#[derive(Debug)]
pub struct Assignment<'a> {
    pub symbol: Symbol,
    pub start: usize,
    pub parameters: Option<Vec<&'a str>>,
    /// In the source, without the blanks around it.
    pub value: Range<usize>,
}

impl Parameters<'_> {
    /// The symbols of the name at `at`, and its end.
    fn name(
        &mut self,
        source: &Source,
        at: usize,
        separators: &[char],
    ) -> Result<(Vec<Symbol>, usize), Diagnostic> {
        let mut list = List { source, signature: self.signature, at };
        let error = match list.symbols(separators) {
            Ok(symbols) => return Ok((symbols, list.at)),
            Err(error) => error,
        };
        let name = source.text()[at..].split(|c| is_blank(c) || separators.contains(&c)).next();
        let name = name.filter(|name| self.lenient && !name.is_empty()).ok_or(error)?;
        let place = self.unknown.iter().position(|known| known == name).unwrap_or_else(|| {
            self.unknown.push(name.to_owned());
            self.unknown.len() - 1
        });
        Ok((vec![Symbol((self.signature.len() + place) as u32)], at + name.len()))
    }

    /// Reads chains such as `f > g ~ h, f > a`. A list with nothing but commas is one chain.
    pub fn precedence(&mut self, source: &Source) -> Result<PrecedencePairs, Diagnostic> {
        const SIGNS: [char; 6] = ['>', '<', '~', '=', ',', ';'];
        let (mut names, mut signs, mut at) = (Vec::new(), Vec::new(), 0);
        loop {
            let (symbols, end) = self.name(source, skip_blanks(source, at), &SIGNS)?;
            names.push(symbols);
            at = skip_blanks(source, end);
            match source.text()[at..].chars().next() {
                None => break,
                Some(sign) if SIGNS.contains(&sign) => signs.push(sign),
                Some(_) => {
                    let error = source.syntax_error(at, "expected `>`, `~` or `,`");
                    return Err(error.with_help("write chains, as in `f > g ~ h, f > a`"));
                }
            }
            at += 1;
        }
        if signs.iter().all(|&sign| sign == ',') {
            signs.fill('>');
        }
        let mut pairs = PrecedencePairs::default();
        for (sides, sign) in names.windows(2).zip(signs) {
            for (&f, &g) in sides[0].iter().flat_map(|f| sides[1].iter().map(move |g| (f, g))) {
                match sign {
                    '>' => pairs.greater.push((f, g)),
                    '<' => pairs.greater.push((g, f)),
                    '~' | '=' => pairs.equivalent.push((f, g)),
                    _ => {}
                }
            }
        }
        Ok(pairs)
    }

    /// Reads assignments with commas or semicolons between them, such as `example`. A list of
    /// parameters picks among the arities of a name.
    pub fn assignments<'s>(
        &mut self,
        source: &'s Source,
        example: &str,
    ) -> Result<Vec<Assignment<'s>>, Diagnostic> {
        let text = source.text();
        let fault = |at, message: &str| {
            source.syntax_error(at, message).with_help(format!("write `{example}`"))
        };
        let (mut all, mut at): (Vec<Assignment>, _) = (Vec::new(), skip_blanks(source, 0));
        while at < text.len() || at == 0 {
            let start = at;
            let (mut symbols, end) = self.name(source, start, &['=', '('])?;
            symbols.retain(|symbol| symbol.index() < self.signature.len());
            at = skip_blanks(source, end);
            let mut parameters = None;
            if let Some((inside, _)) =
                text[at..].strip_prefix('(').and_then(|rest| rest.split_once(')'))
            {
                let list: Vec<&str> =
                    inside.split(',').map(str::trim).filter(|name| !name.is_empty()).collect();
                let fits = |symbol: &Symbol| self.signature.arity(*symbol) == list.len();
                if !symbols.is_empty() && !symbols.iter().any(fits) {
                    return Err(fault(at, "this is not the symbol's number of arguments"));
                }
                symbols.retain(fits);
                (parameters, at) = (Some(list), skip_blanks(source, at + inside.len() + 2));
            }
            if !text[at..].starts_with('=') {
                return Err(fault(at, "expected `=`"));
            }
            let (first, mut depth) = (skip_blanks(source, at + 1), 0);
            let ends = |c| {
                depth += i64::from(c == '(') - i64::from(c == ')');
                depth == 0 && (c == ',' || c == ';')
            };
            let end = text[first..].find(ends).map_or(text.len(), |length| first + length);
            let value = first..first + text[first..end].trim_end_matches(is_blank).len();
            for symbol in symbols {
                if all.iter().any(|earlier| earlier.symbol == symbol) {
                    let name = cite(self.signature.name(symbol));
                    return Err(source.input_error(start, format!("{name} is named twice")));
                }
                all.push(Assignment {
                    symbol,
                    start,
                    parameters: parameters.clone(),
                    value: value.clone(),
                });
            }
            at = skip_blanks(source, text.len().min(end + 1));
        }
        Ok(all)
    }
}

fn skip_blanks(source: &Source, at: usize) -> usize {
    source.text().len() - source.text()[at..].trim_start_matches(is_blank).len()
}
