//! The built-in steps, listed for people and programs.

use serde_json::{Value, json};

use crate::built_in::GROUPS;
use crate::definition::{Availability, BuiltInStep};

fn availability(step: &BuiltInStep) -> &'static str {
    match step.availability {
        Availability::Anywhere => "anywhere",
        Availability::Web => "web",
        Availability::Devices => "devices",
    }
}

fn listing(heading: impl Fn(&str) -> String, line: impl Fn(&BuiltInStep) -> String) -> String {
    GROUPS
        .iter()
        .flat_map(|(group, steps)| [heading(group)].into_iter().chain(steps.iter().map(&line)))
        .collect()
}

/// The built-in steps as `onelook steps` prints them.
pub fn steps_as_text() -> String {
    let steps = listing(
        |group| format!("\n{group}\n"),
        |step| format!("  {}\n      {}\n", step.text, step.help),
    );
    format!(
        "\"E\" is the words on the screen, a phrase such as: the \"Save\" button in the dialog, an element of the current page, or a locator. N is a number, and a|b either word.\n{steps}"
    )
}

/// The built-in steps as the tables of the manual.
pub fn steps_as_markdown() -> String {
    let row = |step: &BuiltInStep| {
        format!(
            "| `{}` | {} | {} |\n",
            step.text.replace('|', "\\|"),
            step.help,
            availability(step)
        )
    };
    listing(
        |group| format!("\n### {group}\n\n| Step | Meaning | Works |\n|---|---|---|\n"),
        row,
    )
}

/// The built-in steps as an array of objects with `group`, `step`, `help` and `works`.
pub fn steps_as_json() -> Value {
    let describe = |group, step: &BuiltInStep| {
        json!({
            "group": group,
            "step": step.text,
            "help": step.help,
            "works": availability(step),
        })
    };
    GROUPS
        .iter()
        .flat_map(|(group, steps)| steps.iter().map(move |step| describe(group, step)))
        .collect()
}
