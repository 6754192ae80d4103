//! Runs the program and the library as users do.

mod batch;
mod check;
mod docs;
mod library;
#[cfg(unix)]
mod limits;
mod models;
mod prove;
mod report;
mod support;
mod systems;
