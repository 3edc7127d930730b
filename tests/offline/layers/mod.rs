//! Imports point down. Cargo sees to that between the crates, and these tests do inside each.

mod imports;

use std::collections::BTreeSet;

use crate::support::project::Project;
use crate::support::root;
use imports::{Crate, Names};

/// Each crate's top-level modules, from the ground up.
const LAYERS: &[(&str, &str)] = &[
    (
        "source",
        "limits thresholds strings text error tree semantics parse layout naming content layers controls collections regions query display internal",
    ),
    (
        "config",
        "paths error files variables yaml keys secrets environment settings target document internal",
    ),
    (
        "host",
        "poll http process static_server site request program",
    ),
    (
        "driver",
        "key input traffic ability driver ability_call context_options webdriver prefetch vendor screenless web selenium appium backends internal",
    ),
    ("macros", "attributes expand"),
    (
        "onelook",
        "screenshot_diff error find outline pages explain expect state wait scroll session element screenshot sign_in baseline page_object contract internal",
    ),
    (
        "steps",
        "error gherkin rust_steps context definition built_in registry analysis sign_in execute listing session",
    ),
    (
        "runner",
        "error session_cache paths digest interrupt misplaced_files wireframe retries changes output_folders screen_recorder results durations events evidence last_failed totals filter pool project options plan state app_server run_hooks scenario_run step_session schedule run",
    ),
    (
        "report",
        "error common blob html json junit terminal merge format",
    ),
    (
        "check",
        "baselines targets findings error dry_run screens audit coverage locators repair check",
    ),
    (
        "cucumber",
        "summary report error merge settings run suite internal",
    ),
    (
        "live",
        "outcome draft screen live_session line_editor shell step_recorder record watch mcp_tools mcp",
    ),
    ("scripted", "screen state driver app wrappers"),
];

/// The top-level modules that are not in the list, or that import from one later in it.
fn upward_imports(code: &Crate, layers: &str) -> Vec<String> {
    let level = |module: &str| layers.split(' ').position(|it| it == module);
    let listed: BTreeSet<&str> = layers.split(' ').collect();
    let modules = code.top_level_modules();
    let misplaced = listed.symmetric_difference(&modules);
    let misplaced = misplaced.map(|name| format!("{name} is only in LAYERS or only in the crate"));
    let imports = code.imports().into_iter();
    let upward = imports
        .filter(|(from, to)| from.len() == 1 && level(&from[0]) < level(&to[0]))
        .map(|(from, to)| format!("{} imports from {}", from[0], to[0]));
    misplaced.chain(upward).collect()
}

/// The imports, at any depth, from which a chain of imports leads back to the importer.
fn circular_imports(code: &Crate) -> Vec<String> {
    let imports = code.imports();
    let leads_back = |(from, to): &&(Names, Names)| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![to]);
        while let Some(module) = next.pop() {
            let onward = imports.iter().filter(|(importer, _)| importer == module);
            next.extend(onward.map(|(_, it)| it).filter(|it| seen.insert(*it)));
        }
        seen.contains(from)
    };
    let circular = imports.iter().filter(leads_back);
    circular
        .map(|(from, to)| format!("{} imports from {}", from.join("/"), to.join("/")))
        .collect()
}

#[test]
fn no_module_imports_one_above_it_or_in_a_circle() {
    let mut faults = Vec::new();
    for folder in std::fs::read_dir(root().join("crates")).unwrap() {
        let folder = folder.unwrap();
        // The CLI is a binary, whose few files lie beside `main.rs`.
        let (name, source) = (folder.file_name(), folder.path().join("src"));
        if !source.exists() {
            continue;
        }
        let layers = LAYERS.iter().find(|(known, _)| name == *known);
        let code = Crate::read(&source);
        let upward = upward_imports(&code, layers.map_or("", |(_, layers)| layers));
        let in_crate = upward.into_iter().chain(circular_imports(&code));
        faults.extend(in_crate.map(|fault| format!("{}: {fault}", name.display())));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn an_upward_import_is_found_however_it_is_written() {
    let found = |name: &str, code: &str| {
        let project = Project::empty()
            .with("lib.rs", "mod high; mod low; pub use high::{Tower};")
            .with("high.rs", "use crate::low::Floor;")
            .with("low/mod.rs", "")
            .with("low/deep.rs", "")
            .with(name, code);
        upward_imports(&Crate::read(project.root()), "low high")
    };
    for (name, code) in [
        ("low/mod.rs", "use crate::{low::{Floor}, Tower};"),
        ("low/mod.rs", "use super::high;"),
        ("low/deep.rs", "fn f() { g!(crate::high::g()); }"),
        ("low/deep.rs", "fn f(it: super::super::Tower) {}"),
    ] {
        assert_eq!(found(name, code), ["low imports from high"], "{code}");
    }
    for code in [
        "// crate::high",
        "use super::Tower;",
        "use other::high::Tower;",
    ] {
        assert_eq!(found("low/deep.rs", code), [""; 0], "{code}");
    }
    assert_eq!(
        found("new.rs", "")[0],
        "new is only in LAYERS or only in the crate"
    );
}

#[test]
fn a_circle_is_found_at_any_depth_and_through_a_re_export() {
    let project = Project::empty()
        .with("lib.rs", "mod web;")
        .with("web/mod.rs", "pub use cookies::Cookie;")
        .with("web/channel/mod.rs", "")
        .with("web/channel/socket.rs", "use crate::web::Cookie;")
        .with("web/cookies.rs", "use super::store::Store;")
        .with("web/store.rs", "use super::channel::socket::Socket;")
        .with("web/input.rs", "use super::{Page, channel::Channel};");
    let expected = [
        "web/channel imports from web/cookies",
        "web/cookies imports from web/store",
        "web/store imports from web/channel",
    ];
    assert_eq!(circular_imports(&Crate::read(project.root())), expected);
}

#[test]
fn a_threshold_that_the_script_shares_has_one_value() {
    let values = |path: &str, lead: &str| -> Vec<(String, f64)> {
        let code = std::fs::read_to_string(root().join("crates").join(path)).unwrap();
        let constants = code
            .lines()
            .filter_map(|line| line.strip_prefix(lead)?.split_once(" = "));
        let parsed = constants.map(|(name, value)| {
            (
                name.split(':').next().unwrap().into(),
                value.trim_end_matches(';').parse().unwrap(),
            )
        });
        parsed.collect()
    };
    let in_rust = values("source/src/thresholds.rs", "pub const ");
    let in_script = values("driver/src/web/js/thresholds.js", "export const ");
    let shared: Vec<_> = in_script
        .iter()
        .filter(|it| in_rust.iter().any(|own| own.0 == it.0))
        .collect();
    assert!(
        !shared.is_empty() && shared.iter().all(|it| in_rust.contains(it)),
        "{shared:?}"
    );
}
