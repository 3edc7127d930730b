//! The README and the manual: their examples are read by the product, and what is generated is current.
//! Their Rust examples are compiled as doc tests.

use crate::support::find_files;
use crate::support::project::Project;
use crate::support::{assert_has, root};

fn read(name: &str) -> String {
    std::fs::read_to_string(root().join(name)).unwrap()
}

fn pages() -> Vec<String> {
    let paths = find_files(&root().join("docs"), &["md"])
        .into_iter()
        .chain([root().join("README.md")]);
    paths
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect()
}

pub fn blocks(language: &str) -> Vec<String> {
    let opening = format!("```{language}\n");
    pages()
        .iter()
        .flat_map(|page| page.split(&opening).skip(1))
        .map(|rest| rest.split("```").next().unwrap().to_owned())
        .collect()
}

#[test]
fn the_list_of_steps_is_the_step_table() {
    let generated = Project::empty()
        .run(&["steps", "--markdown"])
        .exits(0)
        .stdout;
    assert!(
        read("docs/steps.md").ends_with(&generated),
        "end docs/steps.md with the output of `onelook steps --markdown`"
    );
}

#[test]
fn every_config_page_file_and_feature_in_it_passes_a_check() {
    let (configs, page_files): (Vec<_>, Vec<_>) = blocks("yaml")
        .into_iter()
        .partition(|block| block.contains("targets:"));
    assert!(configs.len() >= 3 && !page_files.is_empty() && !blocks("gherkin").is_empty());
    let project = Project::web("");
    let plain = project.read("config.yml") + "logins: {admin: [I reload]}";
    page_files
        .iter()
        .enumerate()
        .for_each(|(at, text)| project.write(&format!("features/pages/{at}.yml"), text));
    for config in configs {
        project.write("config.yml", config);
        project.run(&["check"]).exits(0);
    }
    project.write("config.yml", plain);
    blocks("gherkin")
        .iter()
        .enumerate()
        .for_each(|(at, text)| project.write(&format!("features/{at}.feature"), text));
    project.run(&["check"]).exits(0);
}

#[test]
fn every_command_line_in_it_is_accepted() {
    let lines: Vec<String> = blocks("sh")
        .iter()
        .flat_map(|block| block.lines())
        .filter(|line| line.starts_with("onelook "))
        .map(String::from)
        .collect();
    assert!(lines.len() > 10);
    for line in lines {
        let command = line.split(['#', '>', '&']).next().unwrap().replacen(
            "onelook",
            env!("CARGO_BIN_EXE_onelook"),
            1,
        );
        let output = std::process::Command::new("sh")
            .args(["-c", &format!("{command} --help")])
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{line}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}

#[test]
fn every_locator_in_it_parses_and_every_config_key_is_in_it() {
    let page = read("docs/locators.md");
    let forms = page
        .lines()
        .filter_map(|row| row.strip_prefix("| `")?.split(" | ").next());
    let locators: Vec<&str> = forms
        .flat_map(|cell| cell.trim_end_matches('`').split("`, `"))
        .collect();
    assert!(locators.len() > 20);
    locators
        .iter()
        .for_each(|locator| drop(onelook::Locator::parse(locator).unwrap()));

    let schema = onelook::Config::schema();
    for keys in [
        &schema["properties"],
        &schema["definitions"]["target"]["properties"],
    ] {
        keys.as_object()
            .unwrap()
            .keys()
            .for_each(|key| assert_has(&read("docs/config.md"), &format!("`{key}`")));
    }
}
