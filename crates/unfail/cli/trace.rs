//! `--trace`.

use unfail::Observer;

use crate::output::{self, Exit};

#[derive(Clone, Copy, Default, clap::Args)]
pub struct Trace {
    /// Show each inference on standard error; with =sets, also the equations E and the rules R
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true, default_missing_value = "steps")]
    trace: Option<Detail>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Detail {
    Steps,
    Sets,
}

impl Observer for Trace {
    fn wants_inferences(&self) -> bool {
        self.trace.is_some()
    }

    fn inference(&mut self, line: &str) {
        if !output::note(line) {
            Exit::ClosedPipe.now();
        }
    }

    fn wants_sets(&self) -> bool {
        self.trace == Some(Detail::Sets)
    }

    fn sets(&mut self, equations: &[(usize, &str)], rules: &[(usize, &str)]) {
        for (name, set) in [("E", equations), ("R", rules)] {
            let members: Vec<String> =
                set.iter().map(|(number, text)| format!("{number}. {text}")).collect();
            self.inference(&format!("        {name} = {{{}}}", members.join(",\n             ")));
        }
    }
}
