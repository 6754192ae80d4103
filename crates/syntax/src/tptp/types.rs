//! Sorts and type declarations, and the refusal of what lies beyond monomorphic first-order logic.

use hashbrown::{HashMap, HashSet};
use tptp::common::{AtomicWord, UntypedAtom};
use tptp::tfx::{AtomTyping, AtomicType, NonAtomicType, TopLevelType, UnitaryType};
use unfail_term::{Signature, Sort, Symbol, SymbolInfo, SymbolKind};

use super::grammar::{Masked, explain};
use super::lexer::{Kind, Token};
use super::statement::expected;
use crate::diagnostic::cite;
use crate::scope::find_symbol;
use crate::{Diagnostic, Source};

const SCOPE: &str = "Unfail handles first-order logic with equality and simple sorts";
const POLYMORPHISM: &str = "polymorphism";

/// The declarations so far.
pub struct Types {
    sorts: HashMap<String, Sort>,
    pub declared: HashSet<String>,
}

pub fn beyond(source: &Source, at: usize, what: &str) -> Diagnostic {
    source.inappropriate(at, format!("{what} is not supported")).with_help(SCOPE)
}

/// Refuses the tokens that only a richer logic has.
pub fn check_logic(source: &Source, tokens: &[Token], typed: bool) -> Result<(), Diagnostic> {
    for (index, token) in tokens.iter().enumerate() {
        let is_quantified = || index > 0 && matches!(tokens[index - 1].sign(), "!" | "?");
        let what = match (token.kind, token.text) {
            (Kind::Number, _) if !typed => {
                let help = format!("for an ordinary constant, write '{}' in quotes", token.text);
                return Err(beyond(source, token.start, "arithmetic").with_help(help));
            }
            (Kind::Number, _) | (Kind::Dollar, "$int" | "$rat" | "$real") => "arithmetic".into(),
            (Kind::Dollar, "$true" | "$false" | "$distinct" | "$i" | "$o" | "$tType") => continue,
            (Kind::Dollar, "$iType" | "$oType") => continue,
            (Kind::Dollar, word) => format!("the interpreted symbol {}", cite(word)),
            (Kind::Sign("#"), _) if tokens.get(index + 1).is_some_and(|t| t.sign() == "[") => {
                "the choice binder `#`".into()
            }
            (Kind::Sign("-->"), _) if index > 0 && tokens[index - 1].sign() == "]" => {
                "a sequent".into()
            }
            _ if !typed => continue,
            (Kind::Sign("!>" | "?*"), _) => POLYMORPHISM.into(),
            (Kind::Sign("@" | "^"), _) => "higher-order logic".into(),
            (Kind::Sign("{" | "#" | "."), _) => "non-classical logic".into(),
            (Kind::Sign("-->"), _) => "a sequent".into(),
            (Kind::Sign("["), _) if !is_quantified() => "a tuple".into(),
            _ => continue,
        };
        return Err(beyond(source, token.start, &what));
    }
    Ok(())
}

/// The distinct object of this name, if it has been declared or used.
pub fn find_object(signature: &Signature, name: &str) -> Option<Symbol> {
    let mut named = signature.named(name).iter().copied();
    named.find(|&symbol| signature.info(symbol).kind == SymbolKind::Distinct)
}

fn declare_object(
    source: &Source,
    object: Token,
    info: SymbolInfo,
    signature: &mut Signature,
) -> Result<(), Diagnostic> {
    let fault = |cause| source.input_error(object.start, format!("{} {cause}", cite(object.text)));
    if !info.args.is_empty() || info.result == Sort::BOOLEAN {
        return Err(fault("is an object, so its type is a sort")
            .with_help("a function or a predicate is named in single quotes"));
    }
    if find_object(signature, &info.name).is_some_and(|o| signature.info(o).result != info.result) {
        return Err(fault("has another type already")
            .with_help("declare each object once, before its first use"));
    }
    signature.intern(SymbolInfo { kind: SymbolKind::Distinct, ..info });
    Ok(())
}

pub fn word<'m>(word: &AtomicWord<'m>) -> &'m str {
    match word {
        AtomicWord::Lower(word) => word.0,
        AtomicWord::SingleQuoted(word) => word.0,
    }
}

impl Types {
    pub fn new(signature: &Signature) -> Types {
        let own =
            signature.sorts().filter(|sort| ![Sort::INDIVIDUAL, Sort::BOOLEAN].contains(sort));
        let sorts = own.map(|sort| (signature.sort_name(sort).to_owned(), sort)).collect();
        Types { sorts, declared: HashSet::new() }
    }

    fn named(&self, source: &Source, at: usize, name: &str) -> Result<Sort, Diagnostic> {
        self.sorts.get(name).copied().ok_or_else(|| {
            let declaration = format!("tff(a_name, type, {}: $tType).", super::quote_word(name));
            (source.input_error(at, format!("the sort {} is not declared", cite(name))))
                .with_help(format!("put {} before its first use", cite(&declaration)))
        })
    }

    fn defined(source: &Source, at: usize, name: &str) -> Result<Sort, Diagnostic> {
        match name.trim_start_matches('$') {
            "i" | "iType" => Ok(Sort::INDIVIDUAL),
            "o" | "oType" => Ok(Sort::BOOLEAN),
            "tType" => Err(beyond(source, at, POLYMORPHISM)),
            _ => Err(source.syntax_error(at, "expected a sort").with_help("the default is `$i`")),
        }
    }

    /// Hides the sorts in quantifiers, which leaves the grammar of `fof`. Returns the sort of each
    /// such variable by its offset.
    pub fn take_sorts(
        &self,
        masked: &mut Masked,
        tokens: &[Token],
    ) -> Result<HashMap<usize, Sort>, Diagnostic> {
        let (source, mut sorts, mut in_binders) = (masked.source, HashMap::new(), false);
        for window in tokens.windows(4) {
            let &[variable, colon, name, next] = window else { continue };
            in_binders = (in_binders || variable.sign() == "[") && variable.sign() != "]";
            if !in_binders || variable.kind != Kind::Upper || colon.sign() != ":" {
                continue;
            }
            let sort = match name.kind {
                Kind::Dollar => Types::defined(source, name.start, name.text)?,
                Kind::Upper => return Err(beyond(source, name.start, POLYMORPHISM)),
                _ if next.sign() == "(" => return Err(beyond(source, name.start, POLYMORPHISM)),
                Kind::Lower | Kind::Quoted => self.named(source, name.start, &name.value())?,
                _ => return Err(expected(source, name, "a sort").with_help("write `![X: sort]:`")),
            };
            if sort == Sort::BOOLEAN || next.sign() == ">" {
                return Err(beyond(source, variable.start, "a variable for formulas or functions"));
            }
            sorts.insert(variable.start, sort);
            masked.hide(colon);
            masked.hide(name);
        }
        Ok(sorts)
    }

    /// Takes in `name: type`.
    pub fn declare(
        &mut self,
        source: &Source,
        tokens: &[Token],
        signature: &mut Signature,
    ) -> Result<(), Diagnostic> {
        check_logic(source, tokens, true)?;
        if let Some(arrow) = tokens.iter().filter(|token| token.sign() == ">").nth(1) {
            return Err(beyond(source, arrow.start, "a higher-order type")
                .with_help("a function of two arguments has the type `(a * b) > c`"));
        }
        // The crate backtracks over the parentheses of a type, and no useful one has many.
        if let Some(open) = tokens.iter().filter(|token| token.sign() == "(").nth(16) {
            return Err((source.input_error(open.start, "a type is limited to 16 parentheses"))
                .with_help("write `name: (a * b * c) > d`"));
        }
        let mut masked = Masked::new(source, tokens);
        let object = tokens.iter().find(|token| token.sign() != "(");
        let object = object.filter(|token| token.kind == Kind::Distinct);
        object.into_iter().for_each(|&object| masked.disguise(object));
        let typing: AtomTyping = masked.parse().map_err(|offset| {
            explain(source, tokens, offset)
                .with_help("write `s: $tType`, `c: s`, `f: s > s` or `p: (s * s) > $o`")
        })?;
        let mut typing = &typing;
        let (atom, declared) = loop {
            match typing {
                AtomTyping::Parenthesised(inner) => typing = inner,
                AtomTyping::Typing(UntypedAtom::Constant(atom), declared) => {
                    break (atom, declared);
                }
                AtomTyping::Typing(..) => {
                    return Err(beyond(source, masked.start, "a system symbol"));
                }
            }
        };
        let (name, at) = (masked.name(word(&atom.0.0)), masked.offset(word(&atom.0.0)));
        let mut args = Vec::new();
        let result = match declared {
            TopLevelType::Atomic(atomic) => match &**atomic {
                AtomicType::Defined(defined) if defined.0.0.0.0 == "tType" && object.is_none() => {
                    if !self.sorts.contains_key(&*name) {
                        self.sorts.insert(name.to_string(), signature.add_sort(&name));
                    }
                    return Ok(());
                }
                atomic => self.atomic(&masked, atomic)?,
            },
            TopLevelType::NonAtomic(mapping) => self.mapping(&masked, mapping, &mut args)?,
        };
        if args.contains(&Sort::BOOLEAN) {
            return Err(beyond(source, at, "a formula as an argument"));
        }
        let info = SymbolInfo { name: name.to_string(), args, result, kind: SymbolKind::User };
        if let Some(&object) = object {
            return declare_object(source, object, info, signature);
        }
        match find_symbol(signature, &name, info.args.len(), result == Sort::BOOLEAN) {
            Some(old)
                if signature.info(old).args == info.args
                    && signature.info(old).result == result => {}
            None if !self.declared.contains(&*name) => drop(signature.intern(info)),
            _ => {
                return Err((source
                    .input_error(at, format!("{} has another type already", cite(&name))))
                .with_help("declare each symbol once, before its first use"));
            }
        }
        self.declared.insert(name.into_owned());
        Ok(())
    }

    fn mapping(
        &self,
        masked: &Masked,
        mapping: &NonAtomicType,
        args: &mut Vec<Sort>,
    ) -> Result<Sort, Diagnostic> {
        match mapping {
            NonAtomicType::Parenthesised(inner) => self.mapping(masked, inner, args),
            NonAtomicType::Quantified(_) => Err(beyond(masked.source, masked.start, POLYMORPHISM)),
            NonAtomicType::Mapping(mapping) => {
                let mut pending = vec![&*mapping.domain];
                while let Some(part) = pending.pop() {
                    match part {
                        UnitaryType::Atomic(atomic) => args.push(self.atomic(masked, atomic)?),
                        UnitaryType::Product(product) => pending.extend(product.0.iter().rev()),
                    }
                }
                self.atomic(masked, &mapping.range)
            }
        }
    }

    fn atomic(&self, masked: &Masked, atomic: &AtomicType) -> Result<Sort, Diagnostic> {
        let source = masked.source;
        let polymorphic = |part| Err(beyond(source, masked.offset(part), POLYMORPHISM));
        match atomic {
            AtomicType::Constant(constant) => {
                let name = word(&constant.0.0);
                self.named(source, masked.offset(name), &masked.name(name))
            }
            AtomicType::Defined(defined) => {
                let name = defined.0.0.0.0;
                Types::defined(source, masked.offset(name), name)
            }
            AtomicType::Variable(variable) => polymorphic(variable.0.0),
            AtomicType::Function(functor, _) => polymorphic(word(&functor.0)),
        }
    }
}
