#![no_main]

use unfail_logic::Notation;
use unfail_syntax::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(source) = unfail_fuzz::source(bytes) else { return };
    unfail_fuzz::check_problem(&source, Format::Prover9);
    unfail_fuzz::check_fragments(&source, Notation::Prover9);
});
