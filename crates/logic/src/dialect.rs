//! What a file says about itself beside its formulas: its operators, and its settings.

use std::collections::BTreeMap;
use std::time::Duration;

/// Where an operator stands, and whether it chains without parentheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Infix,
    InfixLeft,
    InfixRight,
    Prefix,
    PrefixParen,
    Postfix,
    PostfixParen,
}

impl Fixity {
    pub fn is_prefix(self) -> bool {
        matches!(self, Fixity::Prefix | Fixity::PrefixParen)
    }

    pub fn is_postfix(self) -> bool {
        matches!(self, Fixity::Postfix | Fixity::PostfixParen)
    }

    pub fn arity(self) -> usize {
        if self.is_prefix() || self.is_postfix() { 1 } else { 2 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    /// From 1. A lower number binds tighter.
    pub precedence: u16,
    pub fixity: Fixity,
}

impl Operator {
    /// The highest precedence that its left operand may have without parentheses.
    pub fn left_room(self) -> u16 {
        self.precedence - u16::from(!matches!(self.fixity, Fixity::InfixLeft | Fixity::Postfix))
    }

    /// The same for its right operand.
    pub fn right_room(self) -> u16 {
        self.precedence - u16::from(!matches!(self.fixity, Fixity::InfixRight | Fixity::Prefix))
    }
}

/// How a file of Prover9 or of Twee writes its terms, so that answers can do the same.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    /// For a name, its unary and its binary operator. A name with neither is still one token.
    pub operators: BTreeMap<String, [Option<Operator>; 2]>,
    /// The symbols that `redeclare` has given to connectives, by the name of their role.
    pub redeclared: BTreeMap<&'static str, String>,
    /// Whether variables begin with A to Z, and not with u to z.
    pub has_prolog_variables: bool,
}

impl Dialect {
    pub fn operator(&self, name: &str, arity: usize) -> Option<Operator> {
        *self.operators.get(name)?.get(arity.checked_sub(1)?)?
    }

    pub fn declare(&mut self, name: &str, operator: Operator) {
        self.operators.entry(name.to_owned()).or_default()[operator.fixity.arity() - 1] =
            Some(operator);
    }
}

/// What a file asks of the run. The user's own options come first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// [`Duration::MAX`] if the file asks for no limit.
    pub time_limit: Option<Duration>,
    /// The first and the last size of the models to look for.
    pub start_size: Option<usize>,
    pub end_size: Option<usize>,
    /// Where numerals are elements, the largest. No model is without it.
    pub largest_numeral: Option<usize>,
    /// The settings and lists that only guide another program's search.
    pub ignored: Vec<String>,
}
