//! Reads which module of a crate imports from which, however the import is written.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::support::find_files;

/// The names in a path, such as `["web", "channel"]`. The crate's root is the empty one.
pub type Names = Vec<String>;

/// Every path in the code, with `a::{b, c::d}` spelt out as `a::b` and `a::c::d`. Comments and strings hold none.
fn paths(code: TokenStream, prefix: &[String]) -> Vec<Names> {
    let (mut all, mut path, mut continues) = (Vec::new(), Names::new(), false);
    for token in code {
        let whole = [prefix, &path].concat();
        match token {
            TokenTree::Punct(mark) if mark.as_char() == ':' && !path.is_empty() => {
                continues |= mark.spacing() == proc_macro2::Spacing::Joint;
            }
            TokenTree::Ident(name) if continues => {
                path.push(name.to_string());
                continues = false;
            }
            TokenTree::Group(group) if continues && group.delimiter() == Delimiter::Brace => {
                all.extend(paths(group.stream(), &whole));
                (path, continues) = (Names::new(), false);
            }
            other => {
                all.extend((!path.is_empty()).then_some(whole));
                (path, continues) = (Names::new(), false);
                match other {
                    TokenTree::Ident(name) => path.push(name.to_string()),
                    TokenTree::Group(group) => all.extend(paths(group.stream(), &[])),
                    _ => {}
                }
            }
        }
    }
    all.extend((!path.is_empty()).then(|| [prefix, &path].concat()));
    all.retain(|path| path.len() > 1);
    all
}

/// The paths in each module of a crate, its unit tests aside.
pub struct Crate(BTreeMap<Names, Vec<Names>>);

impl Crate {
    pub fn read(source: &Path) -> Self {
        let read = |file: &Path| {
            let inside = file.strip_prefix(source).unwrap().with_extension("");
            let names = inside.iter().map(|name| name.to_str().unwrap().to_owned());
            let text = std::fs::read_to_string(file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests").next().unwrap();
            (
                names.filter(|it| it != "mod" && it != "lib").collect(),
                paths(code.parse().unwrap(), &[]),
            )
        };
        Self(
            find_files(source, &["rs"])
                .iter()
                .map(|it| read(it))
                .collect(),
        )
    }

    pub fn top_level_modules(&self) -> BTreeSet<&str> {
        let first_names = self.0.keys().filter_map(|module| module.first());
        first_names.map(String::as_str).collect()
    }

    /// The module that defines what `path` names in the module `from`, unless that lies in another crate.
    fn resolve(&self, from: &[String], path: &[String]) -> Option<Names> {
        let mut module = from.to_vec();
        for (position, name) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ if position == 0 => return None,
                _ if module == from => break,
                // A name that the module itself imports is followed to where it comes from.
                _ => {
                    let import = self.0[&module].iter().find(|it| it.last() == Some(name));
                    return import.map_or(Some(module.clone()), |it| self.resolve(&module, it));
                }
            }
        }
        Some(module)
    }

    /// Each import between two siblings, or modules inside them: `a::x` using `a::y::z` gives `(a::x, a::y)`.
    ///
    /// A module and its own submodules are one unit, so imports between those are left out.
    pub fn imports(&self) -> BTreeSet<(Names, Names)> {
        let mut imports = BTreeSet::new();
        for (from, paths) in &self.0 {
            for to in paths.iter().filter_map(|path| self.resolve(from, path)) {
                if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
                    imports.insert((from[..=fork].to_vec(), to[..=fork].to_vec()));
                }
            }
        }
        imports
    }
}
