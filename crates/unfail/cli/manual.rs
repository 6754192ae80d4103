//! `unfail completions` and `unfail man`, both made from the definition of the command line.

use clap::CommandFactory;
use clap_mangen::Man;

use crate::Cli;
use crate::output::{self, Exit};

#[derive(clap::Args)]
pub struct Args {
    shell: clap_complete::Shell,
}

pub fn completions(args: &Args) -> anyhow::Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "unfail", &mut script);
    output::print(&String::from_utf8(script)?);
    Ok(Exit::Decided)
}

/// One page, with a section for each subcommand.
pub fn man() -> anyhow::Result<Exit> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let main = Man::new(command.clone());
    main.render_title(&mut page)?;
    main.render_name_section(&mut page)?;
    main.render_synopsis_section(&mut page)?;
    main.render_description_section(&mut page)?;
    main.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands().filter(|command| !command.is_hide_set()) {
        let man = Man::new(subcommand.clone());
        let mut section = Vec::new();
        man.render_synopsis_section(&mut section)?;
        man.render_description_section(&mut section)?;
        man.render_options_section(&mut section)?;
        page.extend(format!(".SH \"UNFAIL {}\"\n", subcommand.get_name().to_uppercase()).bytes());
        page.extend(String::from_utf8(section)?.replace("\n.SH ", "\n.SS ").bytes());
    }
    let examples = crate::EXAMPLES.lines().skip(1).map(|line| line.trim().replace('-', "\\-"));
    let examples = examples.collect::<Vec<_>>().join("\n");
    output::print(&format!("{}.SH EXAMPLES\n.nf\n{examples}\n.fi\n", String::from_utf8(page)?));
    Ok(Exit::Decided)
}
