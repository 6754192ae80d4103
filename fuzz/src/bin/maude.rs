#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(source) = unfail_fuzz::source(bytes) else { return };
    unfail_fuzz::rules::check_module(&source);
    unfail_fuzz::rules::check_parameters(&source);
});
