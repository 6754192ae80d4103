//! Terms, precedences and weights given on their own, as on a command line.

use hashbrown::HashSet;
use unfail_logic::{Notation, Problem};
use unfail_term::{Equation, Signature, Sort, Symbol, SymbolKind, TermBuf};

use crate::decode::is_blank;
use crate::diagnostic::cite;
use crate::scope::Scope;
use crate::tptp::{quoted_length, unescape};
use crate::{Diagnostic, Source, plain, tptp};

/// Reads terms that share their variables. Unknown symbols are added to the signature.
pub struct TermReader<'a> {
    signature: &'a mut Signature,
    notation: Notation,
    declared: &'a [String],
    scope: Scope,
}

impl<'a> TermReader<'a> {
    pub fn new(signature: &'a mut Signature, notation: Notation) -> TermReader<'a> {
        TermReader { signature, notation, declared: &[], scope: Scope::default() }
    }

    /// Reads as the problem was read. `signature` is the problem's, or an extension of it.
    pub fn for_problem(problem: &'a Problem, signature: &'a mut Signature) -> TermReader<'a> {
        TermReader {
            declared: &problem.declared_variables,
            ..TermReader::new(signature, problem.notation)
        }
    }

    /// The name of each variable so far, for [`Printer::named`](crate::Printer::named).
    pub fn variables(&self) -> &[String] {
        &self.scope.names
    }

    pub fn term(&mut self, text: &str) -> Result<TermBuf, Diagnostic> {
        let source = Source::new("<term>", text);
        match self.notation {
            Notation::Tptp => tptp::read_term(&source, self.signature, &mut self.scope),
            Notation::Plain => {
                plain::read_term(&source, self.signature, &mut self.scope, self.declared)
            }
        }
    }

    /// Reads `s = t`, or in the plain notation also `l -> r`.
    pub fn equation(&mut self, text: &str) -> Result<Equation, Diagnostic> {
        let source = Source::new("<equation>", text);
        let formula = match self.notation {
            Notation::Tptp => tptp::read_formula(&source, self.signature, &mut self.scope),
            Notation::Plain => {
                plain::read_formula(&source, self.signature, &mut self.scope, self.declared)
            }
        };
        match formula? {
            unfail_logic::Formula::Atom(equation) if equation.sort != Sort::BOOLEAN => Ok(equation),
            _ => Err(source.syntax_error(0, "expected one equation").with_help("write `s = t`")),
        }
    }
}

/// Reads `i > * > e`, greatest first; commas may stand for `>`, and `e < * < i` is turned round.
/// A name may be quoted, and `-/1` picks one of several arities.
pub fn parse_precedence(text: &str, signature: &Signature) -> Result<Vec<Symbol>, Diagnostic> {
    let source = Source::new("--precedence", text);
    let mut list = List { source: &source, signature, at: 0 };
    let (mut order, mut direction, mut seen) = (Vec::new(), None, HashSet::new());
    loop {
        let start = list.skip_blanks();
        for symbol in list.symbols(&['>', '<', ','])? {
            if !seen.insert(symbol) {
                return Err(list.twice(start, symbol));
            }
            order.push(symbol);
        }
        let at = list.skip_blanks();
        let Some(separator) = list.rest().chars().next() else { break };
        let ascending = separator == '<';
        if !"><,".contains(separator) || *direction.get_or_insert(ascending) != ascending {
            let wanted = if direction == Some(true) { "expected `<`" } else { "expected `>`" };
            return Err(source
                .syntax_error(at, wanted)
                .with_help("write one chain, as in `i > * > e`"));
        }
        list.at += 1;
    }
    if direction == Some(true) {
        order.reverse();
    }
    Ok(order)
}

/// Reads `i=0,*=2`, with names as in [`parse_precedence`].
pub fn parse_weights(text: &str, signature: &Signature) -> Result<Vec<(Symbol, u32)>, Diagnostic> {
    let source = Source::new("--weights", text);
    let fault = |at, message| source.syntax_error(at, message).with_help("write `i=0,*=2`");
    let mut list = List { source: &source, signature, at: 0 };
    let (mut weights, mut seen) = (Vec::new(), HashSet::new());
    loop {
        let start = list.skip_blanks();
        let symbols = list.symbols(&['='])?;
        let at = list.skip_blanks();
        let rest = list.rest().strip_prefix('=').ok_or_else(|| fault(at, "expected `=`"))?;
        let number = rest.split(',').next().unwrap_or_default();
        let weight = (number.trim_matches(is_blank).parse())
            .map_err(|_| fault(at + 1, "expected a whole number from 0 to 4294967295"))?;
        for symbol in symbols {
            if !seen.insert(symbol) {
                return Err(list.twice(start, symbol));
            }
            weights.push((symbol, weight));
        }
        if number.len() == rest.len() {
            return Ok(weights);
        }
        list.at += number.len() + 2;
    }
}

/// A text in which symbols are named.
pub(crate) struct List<'a> {
    pub source: &'a Source,
    pub signature: &'a Signature,
    pub at: usize,
}

impl<'a> List<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text()[self.at..]
    }

    fn skip_blanks(&mut self) -> usize {
        self.at = self.source.text().len() - self.rest().trim_start_matches(is_blank).len();
        self.at
    }

    /// The symbols of the next name, with the greatest arity first.
    pub fn symbols(&mut self, separators: &[char]) -> Result<Vec<Symbol>, Diagnostic> {
        let rest = self.rest();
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
                self.at += end;
                return Ok(found);
            }
        }
        let name = &word[..cuts.min().unwrap_or(0)];
        let message = match name {
            "" => "expected a symbol".to_owned(),
            _ => format!("there is no symbol {}", cite(name)),
        };
        let symbols =
            self.signature.symbols().filter(|&s| self.signature.info(s).kind != SymbolKind::True);
        let known: Vec<&str> = symbols.map(|symbol| self.signature.name(symbol)).take(21).collect();
        let more = if known.len() > 20 { " …" } else { "" };
        Err((self.source.input_error(self.at, message))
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

    fn twice(&self, at: usize, symbol: Symbol) -> Diagnostic {
        let message = format!("{} is named twice", cite(self.signature.name(symbol)));
        (self.source.input_error(at, message))
            .with_help("name each symbol once; `-/1` and `-/2` tell arities apart")
    }
}
