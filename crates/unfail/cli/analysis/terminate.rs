//! `unfail terminate`.

use anyhow::ensure;
use unfail_analysis::termination::{self, Family};
use unfail_analysis::{Notation, Report, module};
use unfail_syntax::Parameters;
use unfail_syntax::maude::Check;
use unfail_term::{Deadline, RewriteSystem, Signature, Symbol};

use super::SystemArgs;
use super::input::Input;
use super::metadata::Metadata;
use super::ordering::{Kind, OrderingArgs};
use crate::output::Exit;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    system: SystemArgs,

    #[command(flatten)]
    ordering: OrderingArgs,
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let (options, kind) = (&args.ordering, args.ordering.kind()?);
    args.system.answer(|input, deadline| {
        let notation: Notation = &|signature, term, names| input.show(signature, term, names);
        match &input {
            Input::System(system, _) => {
                of_system(system.clone(), options, kind, notation, deadline)
            }
            Input::Module(module, source, check) => {
                let asked = check
                    .map(|check| if check == Check::Polynomial { Kind::Poly } else { Kind::Rpo });
                of_module(&Metadata { module, source }, options, kind.or(asked), notation, deadline)
            }
        }
    })
}

fn strict(signature: &Signature) -> Parameters<'_> {
    Parameters { signature, lenient: false, unknown: Vec::new() }
}

/// Where to search when an ordering is named without its parameters.
fn family(kind: Kind, options: &OrderingArgs) -> Option<Family> {
    match kind {
        _ if options.has_parameters() || options.least.is_some() => None,
        Kind::Lpo => Some(Family::Lpo),
        Kind::Mpo => Some(Family::MultisetPath),
        Kind::Rpo => Some(Family::Rpo),
        Kind::Kbo => Some(Family::Kbo),
        Kind::Poly => Some(Family::Polynomial),
        Kind::Embedding | Kind::Auto => None,
    }
}

fn of_system(
    mut system: RewriteSystem,
    options: &OrderingArgs,
    kind: Option<Kind>,
    notation: Notation,
    deadline: &Deadline,
) -> anyhow::Result<Report> {
    let mut parameters = strict(&system.signature);
    options.add_theories(&mut parameters, &mut system.theories)?;
    let Some(kind) = kind.filter(|&kind| kind != Kind::Auto) else {
        return Ok(termination::analyse(&system, notation, deadline));
    };
    if let Some(family) = family(kind, options) {
        return Ok(termination::search_in(&system, family, notation, deadline));
    }
    let order =
        options.build(kind, &mut parameters, &system.theories, &termination::symbols(&system))?;
    Ok(termination::judge(&system, &order, notation))
}

fn of_module(
    metadata: &Metadata,
    options: &OrderingArgs,
    kind: Option<Kind>,
    notation: Notation,
    deadline: &Deadline,
) -> anyhow::Result<Report> {
    ensure!(
        options.theory.is_none(),
        "a module states its theories by `assoc` and `comm`, not --theory"
    );
    let module = metadata.module;
    let Some(kind) = kind.or(metadata.kind()).filter(|&kind| kind != Kind::Auto) else {
        return Ok(module::analyse(module, notation, deadline));
    };
    let from_metadata = metadata.kind().is_some()
        && !options.has_parameters()
        && !matches!(kind, Kind::Kbo | Kind::Embedding);
    let order = match family(kind, options) {
        _ if from_metadata => metadata.order(kind, options.least)?,
        Some(family) => return Ok(module::search_in(module, family, notation, deadline)),
        None => {
            let symbols: Vec<Symbol> = module.signature.symbols().collect();
            options.build(kind, &mut strict(&module.signature), &module.theories(), &symbols)?
        }
    };
    Ok(module::judge(module, &order, notation))
}
