//! Lean's names for the user's: the same where Lean allows it, and no two alike.

use hashbrown::{HashMap, HashSet};
use unfail_term::SymbolInfo;

/// `tools/lean_names.lean` prints both lists.
const KEYWORDS: &str = include_str!("keywords.txt");
const DECLARED: &str = include_str!("declared.txt");
/// Keywords of the libraries that a theorem may be pasted beside.
const LIBRARY_KEYWORDS: &str = "lemma alias to irreducible_def recall says exact";
/// What the proofs themselves mention, and so nothing may hide.
const USED: &str = "And Classical Eq Exists False Fin Inhabited List Nat Or True absurd congr congrArg default \
    eq_true iff_of_false iff_of_true of_eq_true rfl trivial";

/// The words for common operators, by their arity.
const OPERATORS: [(&str, usize, &str); 20] = [
    ("* · ⋅ ×", 2, "mul"),
    ("+", 2, "add"),
    ("-", 2, "sub"),
    ("-", 1, "neg"),
    ("' ⁻¹", 1, "inv"),
    ("/", 2, "div"),
    ("\\", 2, "ldiv"),
    ("∧ /\\ ⊓", 2, "meet"),
    ("∨ \\/ ⊔", 2, "join"),
    ("¬ ~", 1, "compl"),
    ("^", 2, "hat"),
    ("◇", 2, "op"),
    ("∘", 2, "comp"),
    ("@", 2, "app"),
    ("|", 2, "bar"),
    ("<= ≤", 2, "le"),
    ("<", 2, "lt"),
    ("0", 0, "zero"),
    ("1", 0, "one"),
    ("$i", 0, "α"),
];

fn lists(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|other| other == word)
}

pub fn is_used(name: &str) -> bool {
    lists(USED, name)
}

pub fn is_declared(name: &str) -> bool {
    lists(DECLARED, name)
}

/// As an identifier. No quotes can hold their own closing sign or a line break.
pub fn spell(name: &str) -> String {
    let name = name.replace(|c: char| c.is_control() || "«»".contains(c), "_");
    let is_letter = |c: char| c.is_ascii_alphabetic() || ('α'..='ω').contains(&c) && c != 'λ';
    let is_part = |c: char| {
        is_letter(c) || c.is_ascii_digit() || "_'".contains(c) || ('₀'..='₉').contains(&c)
    };
    let is_keyword =
        || name.len() > 1 && (lists(KEYWORDS, &name) || lists(LIBRARY_KEYWORDS, &name));
    match name.starts_with(is_letter) && name.chars().all(is_part) && !is_keyword() {
        true => name,
        false if name.chars().all(|c| c == '_') => format!("x{name}"),
        false => format!("«{name}»"),
    }
}

/// What has a name throughout a theorem. The proofs of its lemmas have signatures of their own.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Named {
    Sort(String),
    /// With its type.
    Symbol(String, unfail_term::SymbolKind, String),
    /// With what it says.
    Hypothesis(String, String),
    /// A variable, or something that a proof brings in.
    Local(String),
}

#[derive(Default)]
pub struct Names {
    given: HashMap<Named, String>,
    taken: HashSet<String>,
    /// How many have wanted each name.
    rivals: HashMap<String, usize>,
}

impl Names {
    pub fn get(&mut self, named: Named) -> String {
        if let Some(name) = self.given.get(&named) {
            return name.clone();
        }
        let wanted = match &named {
            Named::Sort(name) => word(name, 0).to_owned(),
            Named::Symbol(name, _, kind) => word(name, kind.matches('→').count()).to_owned(),
            Named::Hypothesis(name, _) => name.replace(' ', "_"),
            Named::Local(name) => name.clone(),
        };
        let count = self.rivals.entry(wanted.clone()).or_default();
        let name = loop {
            *count += 1;
            let name =
                spell(&if *count == 1 { wanted.clone() } else { format!("{wanted}_{count}") });
            if !is_used(&name) && self.taken.insert(name.clone()) {
                break name;
            }
        };
        self.given.entry(named).or_insert(name).clone()
    }

    pub fn local(&mut self, name: &str) -> String {
        self.get(Named::Local(name.to_owned()))
    }

    pub fn symbol(&mut self, info: &SymbolInfo, kind: &str) -> String {
        self.get(Named::Symbol(info.name.clone(), info.kind, kind.to_owned()))
    }
}

fn word(name: &str, arity: usize) -> &str {
    OPERATORS.iter().find(|it| it.1 == arity && lists(it.0, name)).map_or(name, |it| it.2)
}
