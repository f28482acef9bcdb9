//! The layout of `src` shows the architecture: imports run one way, and a name means one type.

mod source;

use std::collections::{BTreeMap, BTreeSet};

use source::{ModulePath, Source};

/// The parts that `src/lib.rs` declares, in its groups. Each may use those of the groups before its own.
fn groups(library: &str) -> Vec<Vec<&str>> {
    let mut groups = Vec::new();
    for paragraph in library.split("\n\n") {
        let lines = paragraph.lines().map(|line| line.trim_start_matches("pub "));
        groups
            .push(lines.filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect());
    }
    groups
}

#[test]
fn each_part_uses_only_those_before_it() {
    let source = Source::of_this_crate();
    let groups = groups(&source.modules[&ModulePath::new()]);
    let group_of = |part: &str| groups.iter().position(|group| group.contains(&part)).unwrap();
    // A fault in code that these two shared would cancel itself out.
    assert_eq!(group_of("paper"), group_of("oracle"));

    for (user, used) in source.imports() {
        if let (Some(user), Some(used)) = (user.first(), used.first()) {
            assert!(user == used || group_of(used) < group_of(user), "{user} uses {used}");
        }
    }
}

/// Each import that lies on a circle among the files and folders of one folder. A folder's `mod.rs`
/// is one of those files.
fn imports_in_circles(source: &Source) -> Vec<String> {
    let mut edges = BTreeMap::new();
    for (user, used) in source.imports() {
        let folder = user.iter().zip(&used).take_while(|(one, other)| one == other).count();
        let entry_of_folder =
            |path: &ModulePath| path.iter().take(folder + 1).cloned().collect::<Vec<_>>();
        let import = format!("{} uses {}", user.join("::"), used.join("::"));
        edges.insert(import, (folder, entry_of_folder(&user), entry_of_folder(&used)));
    }

    let mut in_circles = Vec::new();
    for (import, (folder, user, used)) in &edges {
        let mut reached = BTreeSet::from([used]);
        let mut unexplored = vec![used];
        while let Some(entry) = unexplored.pop() {
            for (other_folder, from, to) in edges.values() {
                if other_folder == folder && from == entry && reached.insert(to) {
                    unexplored.push(to);
                }
            }
        }
        if reached.contains(user) {
            in_circles.push(import.clone());
        }
    }
    in_circles
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let imports = imports_in_circles(&Source::of_this_crate());
    assert!(imports.is_empty(), "these imports are in circles:\n{}", imports.join("\n"));
}

#[test]
fn a_circle_is_found_through_a_re_export() {
    let source = Source::of([
        ("", "mod a;"),
        ("a", "pub use one::One;"),
        ("a::one", "use super::{three::Three, two::Two};\npub struct One;"),
        ("a::two", "use crate::a::One;\npub struct Two;"),
        ("a::three", "pub struct Three;"),
    ]);
    assert_eq!(imports_in_circles(&source), ["a::one uses a::two", "a::two uses a::one"]);
}

/// The names that more than one struct, enum, trait or alias has.
fn shared_type_names(source: &Source) -> Vec<&str> {
    let mut seen = BTreeSet::new();
    let names = source.modules.values().flat_map(|code| source::type_names(code));
    names.filter(|&name| !seen.insert(name)).collect()
}

#[test]
fn no_two_types_share_a_name() {
    assert_eq!(shared_type_names(&Source::of_this_crate()), [""; 0]);

    let source = Source::of([("a", "pub(crate) struct Shape;"), ("b", "enum Shape {}")]);
    assert_eq!(shared_type_names(&source), ["Shape"]);
}
