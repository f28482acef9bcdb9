//! One test for each file in `regressions/`, found when the tests run.

use std::path::Path;

use hennie::Counterexample;
use hennie::fuzz::Fuzzer;
use libtest_mimic::{Arguments, Failed, Trial};

fn replay(path: &Path) -> Result<(), Failed> {
    if path.extension().is_some_and(|extension| extension == "input") {
        Fuzzer::built_in("readers").run(&std::fs::read(path)?, &[]);
        return Ok(());
    }
    Counterexample::open(path)?.replay()?.assert_as_expected();
    Ok(())
}

fn main() -> std::io::Result<()> {
    let mut trials = Vec::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("regressions").read_dir()? {
        let path = entry?.path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if !name.starts_with('.') {
            trials.push(Trial::test(name, move || replay(&path)));
        }
    }
    trials.sort_by(|a, b| a.name().cmp(b.name()));
    libtest_mimic::run(&Arguments::from_args(), trials).exit()
}
