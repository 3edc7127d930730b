//! The built-in steps, one module for each group of the manual.
//!
//! # Adding a step
//!
//! Add one entry to `steps()` in the module of its subject:
//!
//! ```text
//! step("I hover over {element}", "Moves the mouse onto it.", async |c| {
//!     Ok(c.element(0)?.hover().await?)
//! })
//! .web_only(),
//! ```
//!
//! The first argument is the pattern, with [placeholders](crate::definition::argument::placeholder) in braces and
//! `a|b` for either word. The second is its description in the manual. The function reads its arguments from a
//! [`StepCall`](crate::definition::StepCall). The methods of [`BuiltInStep`] declare a table, a doc string and what
//! the step requires.
//!
//! Matching, `onelook check`, masking, completion and `onelook steps` all read that entry, so there is nothing else to
//! register. The first pattern that matches wins, and a test below fails if one hides another. The tables in
//! `docs/steps.md` are the output of `onelook steps --markdown`.

mod baselines;
mod data;
mod device;
mod dialogs;
mod forms;
mod gestures;
mod navigation;
mod network;
mod properties;
mod tables;
mod visibility;

use std::sync::LazyLock;

use crate::definition::BuiltInStep;

/// Each group's heading and its steps, in the order of the manual.
pub(crate) static GROUPS: LazyLock<Vec<(&str, Vec<BuiltInStep>)>> = LazyLock::new(|| {
    vec![
        ("Move", navigation::steps()),
        ("Touch", gestures::steps()),
        ("Enter", forms::steps()),
        ("See", visibility::steps()),
        ("Ask", properties::steps()),
        ("Many at once", tables::steps()),
        ("Baselines", baselines::steps()),
        ("Dialogs and windows", dialogs::steps()),
        ("Sign-in, data and downloads", data::steps()),
        ("Network, logs and time", network::steps()),
        ("Device", device::steps()),
    ]
});

pub(crate) fn all() -> impl Iterator<Item = &'static BuiltInStep> {
    GROUPS.iter().flat_map(|(_, steps)| steps)
}

#[cfg(test)]
mod tests {
    use super::all;
    use crate::gherkin::sentence::Sentence;

    #[test]
    fn each_entry_is_well_formed_and_hidden_by_no_other() {
        for entry in all() {
            assert!(
                !entry.text.contains('{'),
                "`{}` has an unknown placeholder",
                entry.text
            );
            assert_eq!(
                entry.text.ends_with(':'),
                (entry.table.is_some() || entry.takes_doc_string) && !entry.is_optional,
                "{}",
                entry.text
            );
            let example = entry.pattern.example(&Sentence(Vec::new()));
            let first = all().find(|other| other.pattern.matches(&example).is_some());
            assert_eq!(first.unwrap().text, entry.text);
        }
    }
}
