//! Runs the program and the library as users do.

mod batch;
mod certificates;
mod check;
mod docs;
mod enumeration;
mod goals;
mod library;
#[cfg(unix)]
mod limits;
mod maude;
mod models;
mod notations;
#[cfg(unix)]
mod outputs;
mod prove;
mod reading;
mod report;
mod resuming;
mod rewriting;
#[cfg(unix)]
mod slurm;
mod strength;
mod support;
mod systems;
mod words;
