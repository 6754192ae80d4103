//! The built-in operators, and the symbols that have a meaning.

use std::sync::LazyLock;

use unfail_logic::{Dialect, Fixity, Operator};

pub const CONS: &str = "$cons";
pub const NIL: &str = "$nil";

/// The precedence of `all x` and `exists x`.
pub const QUANTIFIER: u16 = 750;

/// Above every precedence that can be declared.
pub const LOOSEST: u16 = 1000;

pub const FIXITIES: [(&str, Fixity); 7] = [
    ("infix", Fixity::Infix),
    ("infix_left", Fixity::InfixLeft),
    ("infix_right", Fixity::InfixRight),
    ("prefix", Fixity::Prefix),
    ("prefix_paren", Fixity::PrefixParen),
    ("postfix", Fixity::Postfix),
    ("postfix_paren", Fixity::PostfixParen),
];

pub static BUILT_IN: LazyLock<Dialect> = LazyLock::new(|| {
    let mut dialect = Dialect::default();
    for (precedence, fixity, names) in [
        (810, Fixity::InfixRight, "#"),
        (800, Fixity::Infix, "<-> -> <-"),
        (790, Fixity::InfixRight, "|"),
        (780, Fixity::InfixRight, "&"),
        (700, Fixity::Infix, "= != == < <= > >="),
        (500, Fixity::Infix, "+ * @ / \\ ^ v"),
        (350, Fixity::Prefix, "-"),
        (300, Fixity::Postfix, "'"),
    ] {
        names.split(' ').for_each(|name| dialect.declare(name, Operator { precedence, fixity }));
    }
    dialect
});

/// What a symbol means where a formula is expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    True,
    False,
    Not,
    Or,
    And,
    Implies,
    ImpliedBy,
    Iff,
    All,
    Exists,
    Equal,
    Unequal,
    Attribute,
}

/// Each with its name in `redeclare`, its usual symbol, and its arity as an operator.
pub const MEANINGS: [(Meaning, &str, &str, usize); 13] = [
    (Meaning::True, "true", "$T", 0),
    (Meaning::False, "false", "$F", 0),
    (Meaning::Not, "negation", "-", 1),
    (Meaning::Or, "disjunction", "|", 2),
    (Meaning::And, "conjunction", "&", 2),
    (Meaning::Implies, "implication", "->", 2),
    (Meaning::ImpliedBy, "backward_implication", "<-", 2),
    (Meaning::Iff, "equivalence", "<->", 2),
    (Meaning::All, "universal_quantification", "all", 0),
    (Meaning::Exists, "existential_quantification", "exists", 0),
    (Meaning::Equal, "equality", "=", 2),
    (Meaning::Unequal, "negated_equality", "!=", 2),
    (Meaning::Attribute, "attribute", "#", 2),
];

impl Meaning {
    pub fn of(dialect: &Dialect, name: &str) -> Option<Meaning> {
        MEANINGS.iter().map(|entry| entry.0).find(|meaning| meaning.symbol(dialect) == name)
    }

    pub fn symbol(self, dialect: &Dialect) -> &str {
        let (_, role, usual, _) = MEANINGS[self as usize];
        dialect.redeclared.get(role).map_or(usual, String::as_str)
    }

    pub fn arity(self) -> usize {
        MEANINGS[self as usize].3
    }

    pub fn is_quantifier(self) -> bool {
        matches!(self, Meaning::All | Meaning::Exists)
    }
}

/// Whether a name that no quantifier binds is a variable.
pub fn is_variable(dialect: &Dialect, name: &str) -> bool {
    let letters = if dialect.has_prolog_variables { 'A'..='Z' } else { 'u'..='z' };
    name.starts_with(|first| letters.contains(&first))
}

/// Whether a name that stands alone needs parentheses, so as not to take what follows it.
pub fn wants_operand(dialect: &Dialect, name: &str) -> bool {
    super::is_special(name)
        || dialect.operator(name, 1).is_some_and(|operator| operator.fixity.is_prefix())
        || Meaning::of(dialect, name).is_some_and(Meaning::is_quantifier)
}
