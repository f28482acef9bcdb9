#![no_main]

use std::sync::LazyLock;

use hennie::fuzz::{Counters, Fuzzer, Target};

static FUZZER: LazyLock<Fuzzer> = LazyLock::new(|| Target::Readers.fuzzer());
/// A file has no features, so libFuzzer is not shown these. It would scan them after every input.
static UNSEEN: Counters = Counters::new();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    FUZZER.run(bytes, &UNSEEN);
});
