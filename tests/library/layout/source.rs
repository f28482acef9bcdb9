//! Just enough of a reader of Rust to tell which file imports which. It relies on rustfmt's layout.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The names that lead from the crate's root to a module, or to an item in one.
pub type ModulePath = Vec<String>;

/// The code of each file, without its comments and its unit tests, which may reach anywhere.
pub struct Source {
    pub modules: BTreeMap<ModulePath, String>,
}

impl Source {
    pub fn of_this_crate() -> Self {
        let mut source = Source { modules: BTreeMap::new() };
        source.read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]);
        source
    }

    /// Made-up modules, each with a path such as `a::b` and its code.
    pub fn of<const N: usize>(modules: [(&str, &str); N]) -> Self {
        let modules = modules.map(|(path, code)| (segments(path), code.to_owned()));
        Source { modules: modules.into() }
    }

    fn read_folder(&mut self, folder: &Path, module: &[String]) {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let child = [module, &[name.to_owned()]].concat();
            match name {
                "main" | "tests" => {}
                "lib" | "mod" => _ = self.modules.insert(module.to_vec(), code_in(&path)),
                _ if path.is_dir() => self.read_folder(&path, &child),
                _ => _ = self.modules.insert(child, code_in(&path)),
            }
        }
    }

    /// Each file, with each other file that defines something which it imports or calls by a path
    /// from `crate`. Re-exporting an item does not count as using it.
    pub fn imports(&self) -> BTreeSet<(ModulePath, ModulePath)> {
        let mut imports = BTreeSet::new();
        for (user, code) in &self.modules {
            let mut paths = use_paths(code, "use ");
            for line in code.lines().filter(|line| !line.contains("use ")) {
                paths.extend(paths_from_the_root(line));
            }
            for path in paths {
                let used = self.absolute(user, &path).map(|path| self.definer(&path));
                imports.extend(used.filter(|used| used != user).map(|used| (user.clone(), used)));
            }
        }
        imports
    }

    /// `path` as `module` means it, from the crate's root. It is `None` if it leads to another crate.
    fn absolute(&self, module: &[String], path: &[String]) -> Option<ModulePath> {
        match path.first()?.as_str() {
            "crate" => Some(path[1..].to_vec()),
            "super" => {
                let levels = path.iter().take_while(|name| *name == "super").count();
                Some([&module[..module.len() - levels], &path[levels..]].concat())
            }
            _ if self.modules.contains_key(&[module, &path[..1]].concat()) => {
                Some([module, path].concat())
            }
            _ => None,
        }
    }

    /// The file that defines the item at `path`, once all re-exports have been followed.
    fn definer(&self, path: &[String]) -> ModulePath {
        let depth =
            (0..=path.len()).rfind(|&depth| self.modules.contains_key(&path[..depth])).unwrap();
        let (module, item) = path.split_at(depth);
        match item.first().and_then(|name| self.origin(module, name)) {
            Some(origin) => self.definer(&origin),
            None => module.to_vec(),
        }
    }

    /// The path from which `module` imports `name`, if it does.
    fn origin(&self, module: &[String], name: &str) -> Option<ModulePath> {
        let code = &self.modules[module];
        for start in ["use ", "pub use ", "pub(crate) use ", "pub(super) use "] {
            for path in use_paths(code, start) {
                let Some(mut path) = self.absolute(module, &path) else { continue };
                let last = path.pop()?;
                if last == name || (last == "*" && self.has_item(&path, name)) {
                    path.push(name.to_owned());
                    return Some(path);
                }
            }
        }
        None
    }

    /// Whether `module` defines or imports something called `name`.
    fn has_item(&self, module: &[String], name: &str) -> bool {
        let Some(code) = self.modules.get(module) else { return false };
        let is_defined = |line: &str| {
            let mut words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
            line.starts_with("pub") && words.find(|word| !KEYWORDS.contains(word)) == Some(name)
        };
        code.lines().any(is_defined) || self.origin(module, name).is_some()
    }
}

/// What may stand before an item's name.
const KEYWORDS: [&str; 10] =
    ["", "pub", "crate", "const", "enum", "fn", "mod", "struct", "trait", "type"];

fn code_in(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    let before_the_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = before_the_tests.lines().filter(|line| !line.trim().starts_with("//"));
    lines.collect::<Vec<_>>().join("\n")
}

fn segments(path: &str) -> ModulePath {
    let names = path.split("::").filter(|name| !name.is_empty() && *name != "self");
    names.map(str::to_owned).collect()
}

/// The paths in those statements of `code` that begin with `start`, with their braces multiplied out.
fn use_paths(code: &str, start: &str) -> Vec<ModulePath> {
    let mut paths = Vec::new();
    for (at, _) in code.match_indices(start) {
        let before = code[..at].trim_end_matches(' ');
        if !before.is_empty() && !before.ends_with('\n') {
            continue;
        }
        let (tree, _) = code[at + start.len()..].split_once(';').unwrap();
        // What stands before each brace that is still open.
        let mut prefixes: Vec<&str> = Vec::new();
        for piece in tree.split_inclusive(['{', '}', ',']) {
            let name =
                piece.trim_end_matches(['{', '}', ',']).split_whitespace().next().unwrap_or("");
            if piece.ends_with('{') {
                prefixes.push(name);
                continue;
            }
            if !name.is_empty() {
                paths.push(segments(&(prefixes.concat() + name)));
            }
            if piece.ends_with('}') {
                prefixes.pop();
            }
        }
    }
    paths
}

/// The paths in `line` that start with `crate::`. A macro's `$crate::` is used only where it expands.
fn paths_from_the_root(line: &str) -> impl Iterator<Item = ModulePath> {
    let words = line.split(|c: char| !c.is_alphanumeric() && !"_:$".contains(c));
    words.filter(|word| word.starts_with("crate::")).map(segments)
}

/// The names of the structs, enums, traits and aliases in `code`. An indented `type` is an associated one.
pub fn type_names(code: &str) -> impl Iterator<Item = &str> {
    code.lines().filter_map(|line| {
        let mut words = line.split_whitespace().skip_while(|word| word.starts_with("pub"));
        match words.next()? {
            "struct" | "enum" | "trait" => {}
            "type" if !line.starts_with(' ') => {}
            _ => return None,
        }
        words.next()?.split(|c: char| !c.is_alphanumeric()).next()
    })
}
