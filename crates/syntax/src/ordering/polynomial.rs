//! Reading the polynomials of `--interpretation`, such as `2x^2 y + 3*(x + 1)`.

use unfail_order::{Polynomial, TooLarge};

use super::parameters::Assignment;
use crate::{Diagnostic, Source};

const MAX_NESTING: usize = 100;
const MAX_EXPONENT: u32 = 256;

/// Without a list of parameters, the arguments are called `x1`, `x2`, …
pub fn parse(
    source: &Source,
    assignment: &Assignment,
    arity: usize,
) -> Result<Polynomial, Diagnostic> {
    let names: Vec<String> = match &assignment.parameters {
        Some(names) => names.iter().map(|&name| name.to_owned()).collect(),
        None => (1..=arity).map(|number| format!("x{number}")).collect(),
    };
    let is_bad = |at: &usize| {
        !names[*at].starts_with(char::is_alphabetic) || names[..*at].contains(&names[*at])
    };
    if (0..names.len()).any(|at| is_bad(&at)) {
        return Err(source.input_error(assignment.start, "the parameters must be different names"));
    }
    let mut parser =
        Parser { source, at: assignment.value.start, end: assignment.value.end, names };
    let polynomial = parser.sum(0)?;
    if parser.rest().is_empty() { Ok(polynomial) } else { Err(parser.expected("`+`, `*` or `;`")) }
}

struct Parser<'a> {
    source: &'a Source,
    at: usize,
    end: usize,
    names: Vec<String>,
}

impl<'a> Parser<'a> {
    /// Skips blanks first.
    fn rest(&mut self) -> &'a str {
        let rest = self.source.text()[self.at..self.end].trim_start();
        self.at = self.end - rest.len();
        rest
    }

    fn eat(&mut self, sign: char) -> bool {
        let found = self.rest().starts_with(sign);
        self.at += if found { sign.len_utf8() } else { 0 };
        found
    }

    fn digits(&mut self) -> &'a str {
        let rest = self.rest();
        let digits = &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()];
        self.at += digits.len();
        digits
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let variables = match self.names.is_empty() {
            true => "a constant has no variables".to_owned(),
            false => format!("the variables here are {}", self.names.join(", ")),
        };
        (self.source.syntax_error(self.at, format!("expected {wanted}")))
            .with_help(format!("coefficients are natural numbers, and {variables}"))
    }

    fn times(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial, Diagnostic> {
        a.times(b)
            .map_err(|TooLarge| self.source.input_error(self.at, "this polynomial is too large"))
    }

    fn sum(&mut self, depth: usize) -> Result<Polynomial, Diagnostic> {
        let mut sum = self.product(depth)?;
        while self.eat('+') {
            sum = sum.plus(&self.product(depth)?);
        }
        Ok(sum)
    }

    fn product(&mut self, depth: usize) -> Result<Polynomial, Diagnostic> {
        let mut product = self.power(depth)?;
        while self.eat('*')
            || self.eat('·')
            || self.rest().starts_with(|c: char| c == '(' || c.is_alphabetic())
        {
            let factor = self.power(depth)?;
            product = self.times(&product, &factor)?;
        }
        Ok(product)
    }

    fn power(&mut self, depth: usize) -> Result<Polynomial, Diagnostic> {
        let base = self.atom(depth)?;
        if !self.eat('^') {
            return Ok(base);
        }
        let exponent =
            self.digits().parse().ok().filter(|&exponent: &u32| exponent <= MAX_EXPONENT);
        let exponent =
            exponent.ok_or_else(|| self.expected(&format!("an exponent up to {MAX_EXPONENT}")))?;
        (0..exponent).try_fold(Polynomial::constant(1), |power, _| self.times(&power, &base))
    }

    fn atom(&mut self, depth: usize) -> Result<Polynomial, Diagnostic> {
        if depth < MAX_NESTING && self.eat('(') {
            let inner = self.sum(depth + 1)?;
            return if self.eat(')') { Ok(inner) } else { Err(self.expected("`)`")) };
        }
        if let Some(number) = Polynomial::from_digits(self.digits()) {
            return Ok(number);
        }
        // The longest name wins, so that `xy` is a product and `x12` is not `x1` times 2.
        let rest = self.rest();
        let matching = (0..).zip(&self.names).filter(|(_, name)| rest.starts_with(name.as_str()));
        let (number, name) = matching
            .max_by_key(|(_, name)| name.len())
            .ok_or_else(|| self.expected("a number or a variable"))?;
        self.at += name.len();
        Ok(Polynomial::variable(number))
    }
}
