#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hennie::fuzz::Target::Unary.run(bytes));
