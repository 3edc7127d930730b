//! Imports point down, between the modules of each crate. Cargo sees to that between the crates.
//!
//! `source` is left out: a node offers every query as a method, so its modules are one unit.

use std::path::Path;

use onelook::driver::files::find;
use proc_macro2::{TokenStream, TokenTree};

use crate::support::root;

/// Each crate's modules, from the ground up.
const LAYERS: [(&str, &str); 6] = [
    (
        "config",
        "paths error files variables dotenv secrets yaml keys settings target document",
    ),
    (
        "driver",
        "poll process key input traffic command driver wire spare serve profile request program vendor web selenium appium screenless backends",
    ),
    ("macros", "attributes expand"),
    (
        "onelook",
        "error find pages explain expect aftermath notes link connection wait scroll session element objects contract",
    ),
    (
        "cucumber",
        "gherkin overlooked select outline screenshot baseline steps run last_failed report durations affected error options launch merge suite open check",
    ),
    (
        "live",
        "notebook screen workbench editor shell gestures record watch tools mcp",
    ),
];

/// Every token as text, with a marker at each end of a group. Comments and strings never read as names.
fn words(code: TokenStream) -> Vec<String> {
    let flat = code.into_iter().flat_map(|token| match token {
        TokenTree::Group(group) => {
            [vec!["{".into()], words(group.stream()), vec!["}".into()]].concat()
        }
        other => vec![other.to_string()],
    });
    flat.collect()
}

/// The first name of each path that leads to the crate's root, from a file that lies `depth` modules below it.
fn names_at_the_root(code: &str, depth: usize) -> Vec<String> {
    let (words, mut names) = (
        words(code.split("#[cfg(test)]").next().unwrap().parse().unwrap()),
        Vec::new(),
    );
    let text = words.join(" ");
    for start in ["crate : : ".to_owned(), "super : : ".repeat(depth)] {
        for rest in text.split(&start).skip(1) {
            let (mut nesting, mut previous) = (0, "");
            for word in rest.split(' ') {
                if word != "{"
                    && word != "}"
                    && (nesting == 0 || (nesting == 1 && matches!(previous, "{" | ",")))
                {
                    names.push(word.to_owned());
                }
                nesting += i32::from(word == "{") - i32::from(word == "}");
                previous = word;
                if nesting == 0 {
                    break;
                }
            }
        }
    }
    names
}

/// The module that a name at the root is, or is re-exported from.
fn home<'a>(name: &str, modules: &[&'a str], library: &str) -> Option<&'a str> {
    let exports = |module: &&str| {
        let mut lists = library
            .split(';')
            .filter_map(|item| Some(item.split_once(&format!("use {module}::"))?.1));
        lists.any(|list| {
            list.split(|it: char| !it.is_alphanumeric() && it != '_')
                .any(|it| it == name)
        })
    };
    modules
        .iter()
        .copied()
        .find(|module| *module == name)
        .or_else(|| modules.iter().copied().find(exports))
}

fn upward_imports(source: &Path, layers: &str) -> Vec<String> {
    let (modules, mut faults): (Vec<&str>, _) = (layers.split(' ').collect(), Vec::new());
    let library = std::fs::read_to_string(source.join("lib.rs")).unwrap();
    for path in find(source, &["rs"])
        .unwrap()
        .iter()
        .filter(|path| !path.ends_with("lib.rs"))
    {
        let inside = path.strip_prefix(source).unwrap().with_extension("");
        let own = inside.iter().next().unwrap().to_str().unwrap();
        let Some(level) = modules.iter().position(|module| *module == own) else {
            faults.push(format!("{own} has no place in LAYERS"));
            continue;
        };
        let depth = inside.iter().filter(|part| *part != "mod").count();
        for name in names_at_the_root(&std::fs::read_to_string(path).unwrap(), depth) {
            let above =
                home(&name, &modules, &library).filter(|it| modules[level + 1..].contains(it));
            faults.extend(
                above.map(|above| format!("{} imports {name} from {above}", inside.display())),
            );
        }
    }
    faults
}

#[test]
fn no_module_imports_one_above_it() {
    let in_crate = |(name, layers): (&str, &str)| {
        upward_imports(&root().join("crates").join(name).join("src"), layers)
    };
    assert_eq!(
        LAYERS.into_iter().flat_map(in_crate).collect::<Vec<_>>(),
        [""; 0]
    );
}

#[test]
fn an_upward_import_is_found_however_it_is_written() {
    let project = crate::support::project::Project::empty()
        .with("lib.rs", "mod high; mod low; pub use high::{Tower};")
        .with("high.rs", "use crate::low::Floor;")
        .with(
            "low/mod.rs",
            "use crate::{low::{Tower}, Tower}; // crate::high\n use super::high;",
        )
        .with(
            "low/deep.rs",
            "use super::Tower; fn f() { crate::high::g(); }",
        );
    let expected = [
        "low/deep imports high from high",
        "low/mod imports Tower from high",
        "low/mod imports high from high",
    ];
    assert_eq!(upward_imports(project.root(), "low high"), expected);
}
