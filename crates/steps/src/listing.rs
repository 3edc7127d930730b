//! The built-in steps, listed for people and programs.

use serde_json::{Value, json};

use super::built_in::GROUPS;
use super::entry::{Entry, Works};

fn place(step: &Entry) -> &'static str {
    match step.works {
        Works::Anywhere => "anywhere",
        Works::OnTheWeb => "web",
        Works::OnDevices => "devices",
    }
}

fn listing(heading: impl Fn(&str) -> String, line: impl Fn(&Entry) -> String) -> String {
    GROUPS
        .iter()
        .flat_map(|(group, steps)| [heading(group)].into_iter().chain(steps.iter().map(&line)))
        .collect()
}

/// The steps for a terminal.
pub fn as_text() -> String {
    let steps = listing(
        |group| format!("\n{group}\n"),
        |step| format!("  {}\n      {}\n", step.text, step.help),
    );
    format!(
        "\"E\" is an element of the current page, or else a locator. N is a number, and a|b either word.\n{steps}"
    )
}

/// The steps for the manual.
pub fn as_markdown() -> String {
    let row = |step: &Entry| {
        format!(
            "| `{}` | {} | {} |\n",
            step.text.replace('|', "\\|"),
            step.help,
            place(step)
        )
    };
    listing(
        |group| format!("\n### {group}\n\n| Step | Meaning | Works |\n|---|---|---|\n"),
        row,
    )
}

/// The steps for programs.
pub fn as_json() -> Value {
    let describe = |group, step: &Entry| json!({"group": group, "step": step.text, "help": step.help, "works": place(step)});
    GROUPS
        .iter()
        .flat_map(|(group, steps)| steps.iter().map(move |step| describe(group, step)))
        .collect()
}
