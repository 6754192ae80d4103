#![no_main]

use unfail_logic::Notation;
use unfail_syntax::{Format, read_annotated};
use unfail_term::{Deadline, Signature};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(source) = unfail_fuzz::source(bytes) else { return };
    unfail_fuzz::check_problem(&source, Format::Tptp);
    unfail_fuzz::check_fragments(&source, Notation::Tptp);
    let _ = read_annotated(&source, &mut Signature::default(), &Deadline::never());
});
