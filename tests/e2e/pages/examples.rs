//! The programs in `examples/`, which `cargo test` builds.

use std::path::Path;
use std::process::Command;

use crate::support::project::{Output, Project};

pub fn example(name: &str, project: &Project, arguments: &[&str]) -> Output {
    let program = Path::new(env!("CARGO_BIN_EXE_onelook"))
        .with_file_name("examples")
        .join(name);
    let output = Command::new(&program)
        .args(arguments)
        .current_dir(project.root())
        .output();
    Output::from(output.unwrap_or_else(|error| {
        panic!(
            "{}: {error}. Run `cargo build --examples`",
            program.display()
        )
    }))
}

#[test]
fn each_prints_what_it_read() {
    let expected = [
        ("sign_in", "Hello, Ada"),
        ("sign_up", "Welcome, Zoë!"),
        ("pick_from_list", "$1,250.00"),
        ("absent_link", "help: true, admin: false"),
        ("custom_search", "Join the shop"),
    ];
    for (name, printed) in expected {
        assert_eq!(
            example(name, &Project::demo(), &[]).exits(0).stdout.trim(),
            printed
        );
    }
}

#[test]
fn the_contract_runs_against_any_config() {
    let project = crate::support::phone::Phone::ios().project("");
    let subject = "--target=ios|--physical|--address=signup.html|--field=Full name|--toggle=Send me the newsletter|--button=Create account|\
        --result=id=error|--far=That is all the small print.";
    example(
        "contract",
        &project,
        &subject.split('|').collect::<Vec<_>>(),
    )
    .exits(0)
    .says("9 of 9 clauses hold");
}
