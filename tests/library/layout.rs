//! Imports run one way, in the order in which `src/lib.rs` lists its parts.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// The parts, in groups. Each may use those of the groups before its own.
fn groups(library: &str) -> Vec<Vec<&str>> {
    library
        .split("\n\n")
        .map(|group| {
            let declared = group.lines().map(|line| line.trim_start_matches("pub "));
            declared.filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect()
        })
        .collect()
}

/// The first word after each `crate::` in the code at `path`. Unit tests may reach anywhere.
fn used_by(path: &Path) -> BTreeSet<String> {
    if path.is_dir() {
        return path
            .read_dir()
            .unwrap()
            .flat_map(|entry| used_by(&entry.unwrap().path()))
            .collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let is_code = |line: &&str| !line.trim().starts_with("//") && !path.ends_with("tests.rs");
    let first_word = |rest: &str| rest.split([':', ';', ')']).next().unwrap().to_owned();
    let lines = code.lines().filter(is_code).map(|line| line.replace("$crate", ""));
    lines
        .flat_map(|line| line.split("crate::").skip(1).map(first_word).collect::<Vec<_>>())
        .collect()
}

#[test]
fn each_part_uses_only_those_before_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let library = fs::read_to_string(source.join("lib.rs")).unwrap();
    let groups = groups(&library);
    let group_of = |part: &str| groups.iter().position(|group| group.contains(&part));
    // A fault in code that these two shared would cancel itself out.
    assert_eq!(group_of("paper").unwrap(), group_of("oracle").unwrap());

    for &part in groups.iter().flatten() {
        let folder = source.join(part);
        let path = if folder.is_dir() { folder } else { folder.with_extension("rs") };
        for used in used_by(&path).into_iter().filter(|used| used != part) {
            let is_before = group_of(&used).is_some_and(|group| Some(group) < group_of(part));
            assert!(is_before, "{part} uses {used}");
        }
    }
}
