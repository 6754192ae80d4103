//! `unfail._native`, which the package in `python/unfail` wraps. `_native.pyi` has its types.

mod answers;
mod errors;
mod many;
mod models;
mod proofs;
mod settings;
mod systems;
mod waiting;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command line, and ends the process.
#[pyfunction]
fn command(launcher: Vec<OsString>, arguments: Vec<OsString>) {
    unfail_command::run_within(launcher, arguments)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::answers::{Goal, check, prove};
    #[pymodule_export]
    use crate::command;
    #[pymodule_export]
    use crate::many::Many;
    #[pymodule_export]
    use crate::models::{Model, Models};
    #[pymodule_export]
    use crate::systems::{System, analyse};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
