//! Runs the program and the library as users do.

mod batch;
mod check;
mod docs;
mod enumeration;
mod library;
#[cfg(unix)]
mod limits;
mod maude;
mod models;
#[cfg(unix)]
mod outputs;
mod prove;
mod report;
mod resuming;
mod rewriting;
#[cfg(unix)]
mod slurm;
mod support;
mod systems;
mod words;
