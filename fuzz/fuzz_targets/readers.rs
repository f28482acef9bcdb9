#![no_main]

use std::sync::LazyLock;

use hennie::fuzz::Fuzzer;

static FUZZER: LazyLock<Fuzzer> = LazyLock::new(|| Fuzzer::built_in("readers"));

// A file has no features, so libFuzzer gets no counters. It would scan them after every input.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    FUZZER.run(bytes, &[]);
});
