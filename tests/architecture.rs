//! The code is laid out as docs/architecture.md says.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::support::ROOT;

/// A module's path from its crate's root.
type Module = Vec<String>;

/// One crate's files, without comments or unit tests.
struct Crate(BTreeMap<Module, String>);

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files.extend(rust_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

/// The paths of the tree that `text` begins with, and what follows: `a::{b, c}` is `a::b`, `a::c`.
fn read_tree(text: &str) -> (Vec<Module>, &str) {
    if let Some(mut rest) = text.strip_prefix('{') {
        let mut paths = Vec::new();
        loop {
            rest = rest.trim_start_matches([' ', '\n', ',']);
            if let Some(after) = rest.strip_prefix('}') {
                return (paths, after);
            }
            let (branch, after) = read_tree(rest);
            assert!(after.len() < rest.len(), "cannot read the import at {rest:.40}");
            paths.extend(branch);
            rest = after;
        }
    }
    let (name, rest) =
        text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    let (tails, rest) = rest.strip_prefix("::").map_or((vec![Vec::new()], rest), read_tree);
    (tails.into_iter().map(|tail| [vec![name.to_owned()], tail].concat()).collect(), rest)
}

impl Crate {
    fn read(folder: &str) -> Self {
        let root = Path::new(ROOT).join(folder);
        let mut modules = BTreeMap::new();
        for path in rust_files(&root) {
            let relative = path.strip_prefix(&root).unwrap().with_extension("");
            let mut module: Module =
                relative.iter().map(|name| name.to_str().unwrap().to_owned()).collect();
            if module == ["main"] {
                continue;
            }
            module.pop_if(|name| ["mod", "lib"].contains(&name.as_str()));
            let text = std::fs::read_to_string(path).unwrap();
            let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let code: Vec<&str> =
                lines.filter(|line| !line.trim_start().starts_with("//")).collect();
            modules.insert(module, code.join("\n"));
        }
        Self(modules)
    }

    /// The file that defines what `path` names, through any re-exports.
    fn defining(&self, path: &[String]) -> Module {
        let depth = (0..=path.len()).rfind(|depth| self.0.contains_key(&path[..*depth])).unwrap();
        let module = path[..depth].to_vec();
        let code = &self.0[&module];
        for (start, keyword) in code.match_indices("use ") {
            for export in read_tree(&code[start + keyword.len()..]).0 {
                if export.last() == path.get(depth) {
                    return match export[0].as_str() {
                        "crate" => self.defining(&export[1..]),
                        _ => self.defining(&[module, export].concat()),
                    };
                }
            }
        }
        module
    }

    /// The other files that `module` names, or declares.
    fn imports(&self, module: &Module) -> BTreeSet<Module> {
        let code = &self.0[module];
        let parent = &module[..module.len().saturating_sub(1)];
        let children = self
            .0
            .keys()
            .filter(|other| other.len() == module.len() + 1 && other.starts_with(module));
        let mut imports: BTreeSet<Module> = children.cloned().collect();
        for (prefix, base) in [("crate::", &[][..]), ("super::", parent)] {
            for (start, _) in code.match_indices(prefix) {
                let paths = read_tree(&code[start + prefix.len()..]).0;
                imports.extend(paths.iter().map(|path| self.defining(&[base, path].concat())));
            }
        }
        imports.remove(module);
        imports
    }

    /// The files that are left when those that import nothing are taken away, again and again.
    fn in_or_above_a_circle(&self) -> Vec<Module> {
        let mut left: BTreeMap<_, _> =
            self.0.keys().map(|module| (module.clone(), self.imports(module))).collect();
        loop {
            let before: BTreeSet<Module> = left.keys().cloned().collect();
            left.retain(|_, imports| !imports.is_disjoint(&before));
            if left.len() == before.len() {
                return left.into_keys().collect();
            }
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for folder in ["src", "python/src"] {
        assert_eq!(Crate::read(folder).in_or_above_a_circle(), Vec::<Module>::new(), "in {folder}");
    }
    let files =
        [("", ""), ("a", "use crate::{b::{self, Thing}};"), ("b", "fn f() { super::a::g() }")];
    let module = |name: &str| name.split_terminator(' ').map(str::to_owned).collect();
    let circle = Crate(files.map(|(name, code)| (module(name), code.to_owned())).into());
    assert_eq!(circle.in_or_above_a_circle().len(), 3, "a circle must be seen");
}

#[test]
fn the_librarys_imports_point_down_the_documented_table() {
    let page = std::fs::read_to_string(format!("{ROOT}/docs/architecture.md")).unwrap();
    let table = page.split("## The library").nth(1).unwrap().split("\n## ").next().unwrap();
    let mut rank = BTreeMap::new();
    for row in table.lines().filter(|line| line.starts_with("| `")) {
        for name in row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2) {
            rank.insert(name, rank.len());
        }
    }
    let library = Crate::read("src");
    let documented = |module: &Module| {
        *rank.get(&module[0][..]).unwrap_or_else(|| panic!("{module:?} is not in the table"))
    };
    for module in library.0.keys().filter(|module| !module.is_empty()) {
        for import in library.imports(module) {
            assert!(documented(module) <= documented(&import), "{module:?} imports {import:?}");
        }
    }
    assert!(rank.keys().all(|name| library.0.contains_key(&vec![name.to_string()])));
}

#[test]
fn the_library_knows_nothing_of_the_command_line_or_the_console() {
    let is_library = |module: &Module| module.first().is_some_and(|name| name != "pipeline");
    for (module, code) in Crate::read("src").0.into_iter().filter(|(module, _)| is_library(module))
    {
        for word in ["clap", "indicatif", "ctrlc", "println!", "stdout", "stderr", "process::exit"]
        {
            assert!(!code.contains(word), "{module:?} has {word}");
        }
    }
}
