#![no_main]

hennie::fuzz_target!(hennie::fuzz::Target::Steps.fuzzer());
