//! The sorts, kinds and symbols that the declarations of all parts make.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use unfail_module::{Module, Operator};
use unfail_term::{Sort, Symbol, SymbolInfo, SymbolKind, Theory};

use super::builtin::Part;
use super::declaration::{Attributes, Declarations, OperatorText, TypeName};
use super::file::ModuleText;
use super::unsupported;
use crate::diagnostic::cite;
use crate::{Diagnostic, Source};

/// The subsort relation is kept closed, which is quadratic.
const MAX_SORTS: usize = 1_000;

/// What a grammar needs to know beyond the module.
#[derive(Default)]
pub struct Tables<'a> {
    /// Each sort with the parts that declare it.
    sorts: HashMap<&'a str, (Sort, Vec<usize>)>,
    /// By symbol.
    pub attributes: Vec<Attributes<'a>>,
    /// For each symbol, the part that each of its declarations stands in.
    pub parts: Vec<Vec<usize>>,
}

impl Tables<'_> {
    pub fn find_sort(&self, part: &Part, name: &str) -> Option<Sort> {
        let (sort, declared) = self.sorts.get(name)?;
        declared.iter().any(|at| part.visible.contains(at)).then_some(*sort)
    }

    pub fn resolve(
        &self,
        module: &Module,
        part: &Part,
        name: TypeName,
    ) -> Result<Sort, Diagnostic> {
        let sort = self.find_sort(part, name.sort.text).ok_or_else(|| {
            let message = format!("the sort {} is not declared", cite(name.sort.text));
            part.text.source.input_error(name.sort.start, message)
        })?;
        Ok(if name.is_kind { module.kind(sort) } else { sort })
    }
}

pub fn build<'a>(
    main: &ModuleText,
    parts: &[Part],
    declared: &[Declarations<'a>],
) -> Result<(Module, Tables<'a>), Diagnostic> {
    let mut module = Module { name: main.name.text.to_owned(), ..Module::default() };
    let mut tables = Tables::default();
    for (at, declarations) in declared.iter().enumerate() {
        for name in &declarations.sorts {
            if tables.sorts.len() == MAX_SORTS {
                return Err(parts[at]
                    .text
                    .source
                    .input_error(name.start, format!("the limit is {MAX_SORTS} sorts")));
            }
            let new = || (module.signature.add_sort(name.text), Vec::new());
            tables.sorts.entry(name.text).or_insert_with(new).1.push(at);
        }
    }
    order_sorts(&mut module, &tables, parts, declared)?;
    let mut first_declarations = Vec::new();
    for (at, declarations) in declared.iter().enumerate() {
        for text in &declarations.operators {
            if declare(&mut module, &mut tables, &parts[at], at, text)? {
                first_declarations.push((parts[at].text.source, text.start));
            }
        }
    }
    for (symbol, (source, start)) in module.signature.symbols().zip(first_declarations) {
        add_laws(&mut module, symbol, &tables.attributes[symbol.index()], source, start)?;
    }
    Ok((module, tables))
}

/// Closes the subsort relation, and puts a kind on top of each connected component.
fn order_sorts(
    module: &mut Module,
    tables: &Tables,
    parts: &[Part],
    declared: &[Declarations],
) -> Result<(), Diagnostic> {
    module.supersorts = module.signature.sorts().map(|sort| BTreeSet::from([sort])).collect();
    let mut components: Vec<Sort> = module.signature.sorts().collect();
    for (part, declarations) in parts.iter().zip(declared) {
        for &(below, above) in &declarations.subsorts {
            let resolve = |sort| tables.resolve(module, part, TypeName { sort, is_kind: false });
            let (lower, upper) = (resolve(below)?, resolve(above)?);
            if module.is_subsort(upper, lower) {
                let message = format!("this puts the sort {} below itself", cite(below.text));
                return Err(part.text.source.input_error(below.start, message));
            } else if module.is_subsort(lower, upper) {
                continue;
            }
            let new = module.supersorts[upper.index()].clone();
            let affected = module
                .supersorts
                .iter_mut()
                .filter(|set| set.contains(&lower) && !set.contains(&upper));
            affected.for_each(|set| set.extend(&new));
            let (old, merged) = (components[lower.index()], components[upper.index()]);
            components.iter_mut().filter(|component| **component == old).for_each(|c| *c = merged);
        }
    }
    let mut kinds: HashMap<Sort, Sort> = HashMap::new();
    for sort in module.signature.sorts().filter(|&sort| sort > Sort::BOOLEAN) {
        let component = components[sort.index()];
        let kind = *kinds.entry(component).or_insert_with(|| {
            let name = format!("[{}]", module.signature.sort_name(component));
            let kind = module.signature.add_sort(&name);
            module.supersorts.push(BTreeSet::from([kind]));
            kind
        });
        module.supersorts[sort.index()].insert(kind);
    }
    Ok(())
}

/// Adds a declaration, and says whether its symbol is new.
fn declare<'a>(
    module: &mut Module,
    tables: &mut Tables<'a>,
    part: &Part,
    at: usize,
    text: &OperatorText<'a>,
) -> Result<bool, Diagnostic> {
    let resolve = |&name: &TypeName| tables.resolve(module, part, name);
    let args: Vec<Sort> = text.args.iter().map(resolve).collect::<Result<_, _>>()?;
    let result = resolve(&text.result)?;
    let symbol = module.signature.intern(SymbolInfo {
        name: text.name.clone(),
        args: args.iter().map(|&sort| module.kind(sort)).collect(),
        result: module.kind(result),
        kind: SymbolKind::User,
    });
    let is_new = symbol.index() == module.operators.len();
    let fault = |cause: &str| {
        part.text.source.input_error(text.start, format!("{} {cause}", cite(&text.name)))
    };
    match &text.attributes {
        None if is_new => return Err(fault("has no earlier declaration for `ditto` to copy")),
        Some(attributes) if is_new => {
            let offset = (!part.is_builtin).then_some(text.start);
            module.operators.push(Operator { offset, ..Operator::default() });
            tables.attributes.push(attributes.clone());
            tables.parts.push(Vec::new());
        }
        Some(attributes) if *attributes != tables.attributes[symbol.index()] => {
            let error = fault("is overloaded in the same kinds with other attributes");
            return Err(
                error.with_help("repeat the attributes of the first declaration, or write `ditto`")
            );
        }
        _ => {}
    }
    let operator = &mut module.operators[symbol.index()];
    operator.declarations.push((args, result));
    operator.metadata.extend(text.metadata.map(|string| (string.to_owned(), text.start)));
    tables.parts[symbol.index()].push(at);
    Ok(is_new)
}

fn add_laws(
    module: &mut Module,
    symbol: Symbol,
    attributes: &Attributes,
    source: &Source,
    start: usize,
) -> Result<(), Diagnostic> {
    let Attributes { associative, commutative, mut identity, .. } = *attributes;
    let info = module.signature.info(symbol);
    let fault = |cause: &str| source.input_error(start, format!("{} {cause}", cite(&info.name)));
    if commutative {
        identity = [identity[0].or(identity[1]), identity[1].or(identity[0])];
    }
    let mut constants = [None; 2];
    if associative || commutative || identity != [None; 2] {
        let [first, second] = info.args[..] else {
            return Err(fault("needs 2 arguments for its attributes"));
        };
        let collapses =
            |side: usize| identity[side].is_some() && info.args[1 - side] != info.result;
        if ((associative || commutative) && first != second)
            || (associative && first != info.result)
            || collapses(0)
            || collapses(1)
        {
            return Err(fault("has sorts whose kinds do not fit its attributes"));
        } else if associative && identity[0] != identity[1] {
            return Err(unsupported(source, start, "`assoc` with an identity on one side only is"));
        }
        for (side, name) in identity.into_iter().enumerate() {
            let Some(name) = name else { continue };
            let fits = |&&c: &&Symbol| {
                module.signature.arity(c) == 0 && module.signature.info(c).result == info.args[side]
            };
            let constant = module.signature.named(name).iter().find(fits);
            let missing = || {
                fault(&format!("has the identity {}, which is no constant of its kind", cite(name)))
            };
            constants[side] = Some(*constant.ok_or_else(missing)?);
        }
    }
    let operator = &mut module.operators[symbol.index()];
    operator.identity = constants;
    // Maude reads an empty strategy as the default one.
    operator.precedence = attributes.precedence;
    operator.strategy = attributes.strategy.clone().filter(|order| !order.is_empty());
    operator.theory = match (associative, commutative) {
        (true, true) => Some(Theory::AC),
        (true, false) => Some(Theory::A),
        (false, true) => Some(Theory::C),
        (false, false) => None,
    };
    Ok(())
}
