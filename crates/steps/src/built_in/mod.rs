//! The built-in steps, in the groups and the order of the manual.

mod ask;
mod baselines;
mod data;
mod device;
mod dialogs;
mod enter;
mod many;
mod moving;
mod network;
mod see;
mod touch;

use std::sync::LazyLock;

use super::entry::Entry;

pub(super) static GROUPS: LazyLock<Vec<(&str, Vec<Entry>)>> = LazyLock::new(|| {
    vec![
        ("Move", moving::steps()),
        ("Touch", touch::steps()),
        ("Enter", enter::steps()),
        ("See", see::steps()),
        ("Ask", ask::steps()),
        ("Many at once", many::steps()),
        ("Baselines", baselines::steps()),
        ("Dialogs and windows", dialogs::steps()),
        ("Sign-in, data and downloads", data::steps()),
        ("Network, logs and time", network::steps()),
        ("Device", device::steps()),
    ]
});

pub(super) fn all() -> impl Iterator<Item = &'static Entry> {
    GROUPS.iter().flat_map(|(_, entries)| entries)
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
