//! A project on a machine whose programs are scripts that the test writes.

use std::os::unix::fs::PermissionsExt;

use crate::support::project::Project;

pub const HOME: &str = "Scenario: A\n * I open \"/\"\n * I should see \"Home\"\n";

pub fn program(project: &Project, name: &str, script: &str) {
    let path = std::env::var("PATH").unwrap();
    project.write(name, format!("#!/bin/sh\nPATH='{path}'\n{script}\n"));
    std::fs::set_permissions(project.path(name), PermissionsExt::from_mode(0o755)).unwrap();
}

/// A machine whose `PATH` has only these programs, and no driver in its cache.
pub fn machine(keys: &str, programs: &[(&str, &str)]) -> Project {
    let project = Project::web(keys).with_scenarios(&HOME.repeat(2));
    for (name, script) in programs.iter().chain(&[("rm", r#"exec rm "$@""#)]) {
        program(&project, &format!("bin/{name}"), script);
    }
    let [path, cache] = ["bin", "cache"].map(|it| project.path(it).display().to_string());
    project
        .with_variable("PATH", path)
        .with_variable("XDG_CACHE_HOME", cache)
}
