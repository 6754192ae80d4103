//! `unfail confluence`.

use anyhow::anyhow;
use unfail_analysis::{Notation, confluence, module};

use super::SystemArgs;
use super::input::Input;
use crate::output::Exit;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    system: SystemArgs,
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    args.system.answer(|input, deadline| {
        let notation: Notation = &|signature, term, names| input.show(signature, term, names);
        Ok(match &input {
            Input::System(system, _) => confluence::analyse(system, notation, deadline),
            Input::Module(module, ..) => {
                module::confluence(module, notation, deadline).map_err(|feature| {
                    anyhow!(
                        "confluence is not supported for a module with {feature}, as {} has",
                        module.name
                    )
                })?
            }
        })
    })
}
