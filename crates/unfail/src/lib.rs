//! An equational theorem prover based on unfailing completion.
