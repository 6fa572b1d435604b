#![no_main]

#[path = "../../tests/fuzzed/ints.rs"]
mod ints;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    ints::check(input);
});
