#![no_main]

use unfail_syntax::wst;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(source) = unfail_fuzz::source(bytes) else { return };
    unfail_fuzz::rules::check_system(&source, wst::read);
});
