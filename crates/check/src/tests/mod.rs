//! Each checker is given valid certificates, and then the same with one place spoiled.

mod cases;
mod models;
mod orderings;
mod proofs;
mod systems;
