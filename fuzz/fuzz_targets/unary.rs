#![no_main]

hennie::fuzz_target!(hennie::fuzz::Fuzzer::built_in("unary"));
