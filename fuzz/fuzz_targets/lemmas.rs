#![no_main]

hennie::fuzz_target!(hennie::fuzz::Target::Lemmas.fuzzer());
