//! Maude's functional modules.
//!
//! A file is cut into tokens and then into modules and statements. Only the module that is asked
//! for, and what it imports, is read further: first the declarations, which give a grammar, and
//! then the equations in that grammar.

mod attributes;
mod builtin;
mod chart;
mod declaration;
mod equation;
mod file;
mod grammar;
mod lexer;
mod metadata;
mod print;
mod signature;
#[cfg(test)]
mod tests;

use unfail_module::Module;
use unfail_order::OrderingKind;
use unfail_term::Deadline;

pub use metadata::Metadata;
pub use print::show_term;

use crate::{Diagnostic, Source};
use builtin::{Booleans, Closure, Part};
use declaration::Declarations;
use grammar::Grammar;

/// The module that `name` asks for, or else the one that the file's commands select, or else
/// the last one. Also the ordering that a `check-AvCrpo` or `check-poly` command asks for.
pub fn read(
    source: &Source,
    name: Option<&str>,
    deadline: &Deadline,
) -> Result<(Module, Option<OrderingKind>), Diagnostic> {
    let tokens = lexer::tokens(source)?;
    let file = file::File::read(source, &tokens)?;
    let (main, check) = file.select(source, name)?;
    let builtin_source = builtin::source();
    let builtin_tokens = lexer::tokens(&builtin_source)?;
    let builtins = file::File::read(&builtin_source, &builtin_tokens)?;
    let closure = Closure::new(&file, main)?;
    let read_with = |booleans| flatten(&closure.parts(&builtins, booleans), deadline);

    // As little of `BOOL` as will do, since an ordering has to cover every symbol.
    let (least, most) = closure.booleans().into_inner();
    let mut result = read_with(least);
    let further = [Booleans::Values, Booleans::Connectives];
    for booleans in further.into_iter().filter(|&booleans| least < booleans && booleans <= most) {
        let place = |error: &Diagnostic| error.place.as_ref().map(|at| (at.line, at.column));
        result = match result {
            Err(first) => read_with(booleans)
                .map_err(|second| if place(&second) > place(&first) { second } else { first }),
            Ok(module) if booleans == Booleans::Connectives && builtin::has_connective(&module) => {
                let own = |error| if closure.declares_bool() { Ok(module) } else { Err(error) };
                read_with(booleans).or_else(own)
            }
            complete => complete,
        };
    }
    Ok((result?, check))
}

/// One module for all the parts, of which the last is the one asked for.
fn flatten(parts: &[Part], deadline: &Deadline) -> Result<Module, Diagnostic> {
    let declared: Vec<Declarations> =
        parts.iter().map(|part| Declarations::read(part.text)).collect::<Result<_, _>>()?;
    let (mut module, tables) = signature::build(parts[parts.len() - 1].text, parts, &declared)?;
    for (at, part) in parts.iter().enumerate() {
        let grammar = Grammar::new(&module, &tables, part, &declared[at])?;
        for statement in part.text.statements.iter().filter(|s| equation::is_equation(s)) {
            if let Some(statement) = equation::read(&module, &grammar, statement, deadline)? {
                module.statements.push(statement);
            }
        }
    }
    Ok(module)
}

fn unsupported(source: &Source, at: usize, what: &str) -> Diagnostic {
    (source.inappropriate(at, format!("{what} not supported")))
        .with_help("Unfail reads functional modules: sorts, operators and equations")
}
