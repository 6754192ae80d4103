//! Precedences, and lists that give symbols their values.

use std::ops::Range;

use hashbrown::HashSet;
use unfail_order::{Cycle, Precedence};
use unfail_term::{Signature, Symbol, SymbolKind};

use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::tptp::{quoted_length, unescape};
use crate::{Diagnostic, Source, plain};

/// Reads options that name symbols of a signature.
pub struct Parameters<'a> {
    pub signature: &'a Signature,
    /// Whether a name that is no symbol is passed over, instead of being an error.
    lenient: bool,
    /// The names that were passed over.
    pub unknown: Vec<String>,
}

/// The symbols of one name in a precedence, its offset, and the sign after it with its offset.
struct Link {
    symbols: Vec<Symbol>,
    start: usize,
    sign: Option<(char, usize)>,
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

/// Reads one chain such as `i > * > e`, greatest first; commas may stand for `>`, and `e < * < i` is
/// turned round. A name may be quoted, and `-/1` picks one of several arities.
pub fn parse_precedence(text: &str, signature: &Signature) -> Result<Vec<Symbol>, Diagnostic> {
    let source = Source::new("--precedence", text);
    let links = Parameters::strict(signature).links(&source)?;
    let ascends = matches!(links[0].sign, Some(('<', _)));
    let (mut order, signs) = (Vec::new(), if ascends { "<" } else { ">," });
    let mut seen = HashSet::new();
    for Link { symbols, start, sign } in links {
        if let Some(&symbol) = symbols.iter().find(|&&symbol| !seen.insert(symbol)) {
            return Err(twice(&source, start, signature.name(symbol)));
        } else if let Some((_, at)) = sign.filter(|&(sign, _)| !signs.contains(sign)) {
            let error = source.syntax_error(at, format!("expected `{}`", &signs[..1]));
            return Err(error.with_help("write one chain, as in `i > * > e`"));
        }
        order.extend(symbols);
    }
    if ascends {
        order.reverse();
    }
    Ok(order)
}

/// Reads `i=0,*=2`, with names as in [`parse_precedence`].
pub fn parse_weights(text: &str, signature: &Signature) -> Result<Vec<(Symbol, u32)>, Diagnostic> {
    Parameters::strict(signature).weights(Some(text))
}

fn twice(source: &Source, at: usize, name: &str) -> Diagnostic {
    (source.input_error(at, format!("{} is named twice", cite(name))))
        .with_help("name each symbol once; `-/1` and `-/2` tell arities apart")
}

impl Parameters<'_> {
    pub fn strict(signature: &Signature) -> Parameters<'_> {
        Parameters { signature, lenient: false, unknown: Vec::new() }
    }

    pub fn lenient(signature: &Signature) -> Parameters<'_> {
        Parameters { signature, lenient: true, unknown: Vec::new() }
    }

    /// The symbols of the name at `at`, with the greatest arity first, and its end.
    fn name(
        &mut self,
        source: &Source,
        at: usize,
        separators: &[char],
    ) -> Result<(Vec<Symbol>, usize), Diagnostic> {
        let rest = &source.text()[at..];
        let word = &rest[..rest.find(is_blank).unwrap_or(rest.len())];
        // An operator such as `->` holds a separator, so the longest known name wins.
        let cuts = word.match_indices(separators).map(|(at, _)| at).chain([word.len()]);
        let quoted = rest.starts_with(['\'', '"']).then(|| quoted_length(rest).ok()).flatten();
        let with_arity = |end: usize| {
            let digits = rest[end..]
                .strip_prefix('/')
                .map(|r| r.bytes().take_while(u8::is_ascii_digit).count());
            end + digits.map_or(0, |digits| digits + 1)
        };
        for end in cuts.clone().rev().chain(quoted.map(with_arity)) {
            let found = self.resolve(&rest[..end]);
            if !found.is_empty() {
                return Ok((found, at + end));
            }
        }
        let name = &word[..cuts.min().unwrap_or(0)];
        if self.lenient && !name.is_empty() {
            let place = self.unknown.iter().position(|known| known == name).unwrap_or_else(|| {
                self.unknown.push(name.to_owned());
                self.unknown.len() - 1
            });
            return Ok((vec![Symbol((self.signature.len() + place) as u32)], at + name.len()));
        }
        let message = match name {
            "" => "expected a symbol".to_owned(),
            _ => format!("there is no symbol {}", cite(name)),
        };
        let symbols =
            self.signature.symbols().filter(|&s| self.signature.info(s).kind != SymbolKind::True);
        let known: Vec<&str> = symbols.map(|symbol| self.signature.name(symbol)).take(21).collect();
        let more = if known.len() > 20 { " …" } else { "" };
        Err((source.input_error(at, message))
            .with_help(format!("the symbols are {}{more}", known[..known.len().min(20)].join(" "))))
    }

    fn resolve(&self, text: &str) -> Vec<Symbol> {
        let named = |text: &str| {
            let is_quoted = text.starts_with(['\'', '"']) && quoted_length(text) == Ok(text.len());
            let name = if is_quoted { unescape(&text[1..text.len() - 1]) } else { text.into() };
            match self.signature.named(&name) {
                [] => self.signature.named(&plain::respell(&name)).to_vec(),
                symbols => symbols.to_vec(),
            }
        };
        let mut symbols = named(text);
        if let (true, Some((name, arity))) = (symbols.is_empty(), text.rsplit_once('/')) {
            symbols = named(name);
            symbols.retain(|&symbol| arity.parse() == Ok(self.signature.arity(symbol)));
        }
        symbols.sort_by_key(|&symbol| std::cmp::Reverse(self.signature.arity(symbol)));
        symbols
    }

    fn links(&mut self, source: &Source) -> Result<Vec<Link>, Diagnostic> {
        const SIGNS: [char; 6] = ['>', '<', '~', '=', ',', ';'];
        let (mut links, mut next) = (Vec::new(), Some(0));
        while let Some(start) = next.map(|at| skip_blanks(source, at)) {
            let (symbols, end) = self.name(source, start, &SIGNS)?;
            let at = skip_blanks(source, end);
            let sign = source.text()[at..].chars().next();
            if sign.is_some_and(|sign| !SIGNS.contains(&sign)) {
                let error =
                    source.syntax_error(at, "expected `>`, or another sign between two names");
                return Err(error.with_help("write a chain, as in `i > * > e`"));
            }
            links.push(Link { symbols, start, sign: sign.map(|sign| (sign, at)) });
            next = sign.map(|_| at + 1);
        }
        Ok(links)
    }

    /// Reads chains such as `f > g ~ h, f > a`. A list with nothing but commas is one chain.
    pub fn precedence(&mut self, text: Option<&str>) -> Result<Precedence, Diagnostic> {
        let links = text.map(|text| self.links(&Source::new("--precedence", text)));
        let links = links.transpose()?.unwrap_or_default();
        let is_list = links.iter().filter_map(|link| link.sign).all(|(sign, _)| sign == ',');
        let (mut greater, mut equivalent) = (Vec::new(), Vec::new());
        for (left, right) in links.iter().zip(links.iter().skip(1)) {
            let pairs =
                left.symbols.iter().flat_map(|&f| right.symbols.iter().map(move |&g| (f, g)));
            match left.sign {
                Some(('<', _)) => greater.extend(pairs.map(|(f, g)| (g, f))),
                Some(('~' | '=', _)) => equivalent.extend(pairs),
                Some((sign, _)) if sign == '>' || is_list => greater.extend(pairs),
                _ => {}
            }
        }
        let (signature, unknown) = (self.signature, &self.unknown);
        let count = signature.len() + unknown.len();
        Precedence::from_pairs(count, &greater, &equivalent).map_err(|Cycle(f)| {
            let beyond = f.index().checked_sub(signature.len());
            let name = beyond.map_or_else(|| signature.name(f), |at| &unknown[at]);
            super::invalid(format!("the precedence puts `{name}` above itself"))
        })
    }

    pub(super) fn weights(&mut self, text: Option<&str>) -> Result<Vec<(Symbol, u32)>, Diagnostic> {
        let wanted = "a whole number from 0 to 4294967295";
        self.values(("--weights", text), (wanted, "i=0,*=2"), |number| number.parse().ok())
    }

    /// The values that an option gives to symbols.
    pub(super) fn values<T>(
        &mut self,
        (option, text): (&str, Option<&str>),
        (wanted, example): (&str, &str),
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Vec<(Symbol, T)>, Diagnostic> {
        let Some(source) = text.map(|text| Source::new(option, text)) else {
            return Ok(Vec::new());
        };
        let parsed = |Assignment { symbol, value, .. }| {
            let fault = || source.syntax_error(value.start, format!("expected {wanted}"));
            let parsed = parse(&source.text()[value.clone()]);
            Ok((symbol, parsed.ok_or_else(|| fault().with_help(format!("write `{example}`")))?))
        };
        self.assignments(&source, example)?.into_iter().map(parsed).collect()
    }

    /// Reads assignments with commas or semicolons between them, such as `example`. A list of
    /// parameters picks among the arities of a name.
    pub(super) fn assignments<'s>(
        &mut self,
        source: &'s Source,
        example: &str,
    ) -> Result<Vec<Assignment<'s>>, Diagnostic> {
        let text = source.text();
        let fault = |at, message: &str| {
            source.syntax_error(at, message).with_help(format!("write `{example}`"))
        };
        let (mut all, mut at): (Vec<Assignment>, _) = (Vec::new(), skip_blanks(source, 0));
        let mut seen = HashSet::new();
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
                if !seen.insert(symbol) {
                    return Err(twice(source, start, self.signature.name(symbol)));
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
