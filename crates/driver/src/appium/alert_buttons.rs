//! Choosing the button that accepts or dismisses an alert.
//!
//! Appium's drivers choose by position, but position says nothing: the last button of an iOS permission alert is often
//! "Don't Allow". So the choice is made by label, and then by Android's resource id.

use onelook_source::text::fold;

/// Labels that accept, in order of preference. Patterns are separated by `|`, and a final `*` matches any ending.
const ACCEPTING: &str = "allow while using *|while using the app|allow full access|allow all*|allow|allow once|\
    only this time|allow *|always allow|change to always allow|ok|okay|yes|yes *|accept|accept *|agree|i agree|\
    confirm|continue|got it|done";
/// Labels that dismiss, in the same form.
const DISMISSING: &str = "cancel|don't allow*|deny*|ask app not to track|no|no *|not now|later|maybe later|\
    remind me later|decline|dismiss|don't *|do not *|skip|close|go back|keep|keep *|stay|stay *|never|never *";
/// Android's resource ids for accepting buttons, which are the same in every language. `button1` is the positive button
/// of an `AlertDialog`, and `button2` the negative one.
const ACCEPTING_IDS: &str = "permission_allow_foreground_only_button|permission_allow_button|permission_allow_all*|permission_allow*|button1";
const DISMISSING_IDS: &str = "permission_deny_button|permission_deny*|aerr_close|button2";

/// What a step wants done with an alert.
#[derive(Clone, Copy)]
pub(super) enum AlertAnswer<'a> {
    Accept,
    Dismiss,
    /// Tap the button with this label.
    Named(&'a str),
}

pub(super) struct AlertButton {
    pub name: String,
    /// The resource id on Android, or empty.
    pub id: String,
}

/// Normalises a label for matching: `No, thanks!` becomes `no thanks`.
fn normalise(words: &str) -> String {
    fold(words)
        .to_lowercase()
        .replace([',', '!'], "")
        .trim_end_matches('.')
        .to_owned()
}

/// The index of the first pattern that matches the text.
fn rank(patterns: &str, text: &str) -> Option<usize> {
    patterns.split('|').position(|pattern| {
        pattern
            .strip_suffix('*')
            .map_or(text == pattern, |start| text.starts_with(start))
    })
}

impl AlertAnswer<'_> {
    /// The index of the button to tap, or a message that lists the buttons if the choice is not clear.
    ///
    /// To accept, the first rule that applies wins: a known accepting label; the only button without a dismissing label
    /// ("Delete" beside "Cancel"); a lone "Close" or "Dismiss"; an accepting id. To dismiss: a known dismissing label;
    /// the only button; a dismissing id. An id never overrides a label with the opposite meaning.
    pub fn pick(self, buttons: &[AlertButton]) -> Result<usize, String> {
        let names: Vec<String> = buttons
            .iter()
            .map(|button| normalise(&button.name))
            .collect();
        let best = |ranks: Vec<Option<usize>>| {
            ranks
                .iter()
                .zip(0..)
                .filter_map(|(rank, at)| Some(((*rank)?, at)))
                .min()
        };
        let by_label = |patterns| {
            best(names.iter().map(|name| rank(patterns, name)).collect()).map(|(_, at)| at)
        };
        let by_id = |patterns| {
            let ids = buttons
                .iter()
                .map(|button| button.id.rsplit(":id/").next().unwrap_or_default());
            best(ids.map(|id| rank(patterns, id)).collect()).map(|(_, at)| at)
        };
        let only = |keep: &dyn Fn(&String) -> bool| match (0..names.len())
            .filter(|&at| keep(&names[at]))
            .collect::<Vec<_>>()[..]
        {
            [only] => Some(only),
            _ => None,
        };
        let (chosen, problem) = match self {
            Self::Accept => {
                // What is left beside "Cancel" is the action that the alert asks about.
                let action = || only(&|name| rank(DISMISSING, name).is_none());
                let notice =
                    || only(&|_| true).filter(|_| matches!(&*names[0], "close" | "dismiss"));
                let with_id =
                    || by_id(ACCEPTING_IDS).filter(|&at| rank(DISMISSING, &names[at]).is_none());
                (
                    by_label(ACCEPTING)
                        .or_else(action)
                        .or_else(notice)
                        .or_else(with_id),
                    "it is not clear which button accepts the alert".into(),
                )
            }
            Self::Dismiss => {
                let with_id =
                    || by_id(DISMISSING_IDS).filter(|&at| rank(ACCEPTING, &names[at]).is_none());
                (
                    by_label(DISMISSING)
                        .or_else(|| only(&|_| true))
                        .or_else(with_id),
                    "it is not clear which button dismisses the alert".into(),
                )
            }
            Self::Named(wanted) => {
                let exact = buttons
                    .iter()
                    .position(|button| fold(&button.name) == fold(wanted));
                (
                    exact.or_else(|| only(&|name| *name == normalise(wanted))),
                    format!("the alert has no button {wanted:?}"),
                )
            }
        };
        chosen.ok_or_else(|| {
            let listed: Vec<String> = buttons
                .iter()
                .map(|button| format!("{:?}", button.name))
                .collect();
            format!(
                "{problem}\n  buttons: {}\n  fix: name one, as in `I tap {} in the alert`",
                listed.join(", "),
                listed.first().map_or("\"OK\"", |it| it)
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The labels chosen to accept and to dismiss. Buttons are separated by `|`, and an id follows a `#`.
    fn picks(buttons: &str) -> [Option<String>; 2] {
        let parts = buttons
            .split('|')
            .map(|it| it.split_once('#').unwrap_or((it, "")));
        let buttons: Vec<AlertButton> = parts
            .map(|(name, id)| AlertButton {
                name: name.into(),
                id: format!("android:id/{id}"),
            })
            .collect();
        [AlertAnswer::Accept, AlertAnswer::Dismiss].map(|answer| {
            answer
                .pick(&buttons)
                .ok()
                .map(|at| buttons[at].name.clone())
        })
    }

    #[test]
    fn the_meaning_decides_and_not_the_place() {
        let cases = [
            (
                "Allow Once|Allow While Using App|Don’t Allow",
                "Allow While Using App",
                "Don’t Allow",
            ),
            (
                "Limit Access…|Allow Full Access|Don’t Allow",
                "Allow Full Access",
                "Don’t Allow",
            ),
            (
                "Ask App Not to Track|Allow",
                "Allow",
                "Ask App Not to Track",
            ),
            ("Delete|Cancel", "Delete", "Cancel"),
            ("Don’t Save|Cancel|Save", "Save", "Cancel"),
            ("Cancel order|Keep order", "Cancel order", "Keep order"),
            ("No, thanks|Yes, please!", "Yes, please!", "No, thanks"),
            ("DELETE#button2|CANCEL#button1", "DELETE", "CANCEL"),
            ("Abbrechen#button2|Löschen#button1", "Löschen", "Abbrechen"),
            (
                "Nur dieses Mal#permission_allow_one_time_button|Nicht zulassen#permission_deny_button",
                "Nur dieses Mal",
                "Nicht zulassen",
            ),
            ("Verstanden", "Verstanden", "Verstanden"),
            ("Close", "Close", "Close"),
            ("Nicht erlauben|OK", "OK", ""),
            ("Erlauben|Nicht erlauben", "", ""),
            ("Camera|Photo Library|Cancel", "", "Cancel"),
            ("Cancel", "", "Cancel"),
        ];
        for (buttons, accepting, dismissing) in cases {
            let expected = [accepting, dismissing]
                .map(|name| Some(name.to_owned()).filter(|name| !name.is_empty()));
            assert_eq!(picks(buttons), expected, "{buttons}");
        }
    }
}
