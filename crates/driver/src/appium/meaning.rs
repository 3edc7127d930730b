//! Which button of an alert accepts it, and which dismisses it. Their order tells nothing.

use onelook_source::text::fold;

/// Best first. A `*` stands for any further words.
const ACCEPTING: &str = "allow while using *|while using the app|allow full access|allow all*|allow|allow once|\
    only this time|allow *|always allow|change to always allow|ok|okay|yes|yes *|accept|accept *|agree|i agree|\
    confirm|continue|got it|done";
const REFUSING: &str = "cancel|don't allow*|deny*|ask app not to track|no|no *|not now|later|maybe later|\
    remind me later|decline|dismiss|don't *|do not *|skip|close|go back|keep|keep *|stay|stay *|never|never *";
/// Android's ids for its buttons, which are the same in every language.
const ACCEPTING_IDS: &str = "permission_allow_foreground_only_button|permission_allow_button|permission_allow_all*|permission_allow*|button1";
const REFUSING_IDS: &str = "permission_deny_button|permission_deny*|aerr_close|button2";

#[derive(Clone, Copy)]
pub(super) enum Answer<'a> {
    Accept,
    Dismiss,
    Named(&'a str),
}

pub(super) struct Button {
    pub name: String,
    pub id: String,
}

fn comparable(words: &str) -> String {
    fold(words)
        .to_lowercase()
        .replace([',', '!'], "")
        .trim_end_matches('.')
        .to_owned()
}

/// How early a pattern that fits stands in the list.
fn rank(patterns: &str, text: &str) -> Option<usize> {
    patterns.split('|').position(|pattern| {
        pattern
            .strip_suffix('*')
            .map_or(text == pattern, |start| text.starts_with(start))
    })
}

impl Answer<'_> {
    /// The position of the button to tap, or why there is no telling.
    pub fn pick(self, buttons: &[Button]) -> Result<usize, String> {
        let names: Vec<String> = buttons
            .iter()
            .map(|button| comparable(&button.name))
            .collect();
        let best = |ranks: Vec<Option<usize>>| {
            ranks
                .iter()
                .zip(0..)
                .filter_map(|(rank, at)| Some(((*rank)?, at)))
                .min()
        };
        let by_words = |patterns| {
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
        let (chosen, trouble) = match self {
            Self::Accept => {
                // What is left beside "Cancel" is the action that the alert asks about.
                let action = || only(&|name| rank(REFUSING, name).is_none());
                let notice =
                    || only(&|_| true).filter(|_| matches!(&*names[0], "close" | "dismiss"));
                let marked =
                    || by_id(ACCEPTING_IDS).filter(|&at| rank(REFUSING, &names[at]).is_none());
                (
                    by_words(ACCEPTING)
                        .or_else(action)
                        .or_else(notice)
                        .or_else(marked),
                    "it is not clear which button accepts the alert".into(),
                )
            }
            Self::Dismiss => {
                let marked =
                    || by_id(REFUSING_IDS).filter(|&at| rank(ACCEPTING, &names[at]).is_none());
                (
                    by_words(REFUSING)
                        .or_else(|| only(&|_| true))
                        .or_else(marked),
                    "it is not clear which button dismisses the alert".into(),
                )
            }
            Self::Named(wanted) => {
                let exact = buttons
                    .iter()
                    .position(|button| fold(&button.name) == fold(wanted));
                (
                    exact.or_else(|| only(&|name| *name == comparable(wanted))),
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
                "{trouble}\n  buttons: {}\n  fix: name one, as in `I tap {} in the alert`",
                listed.join(", "),
                listed.first().map_or("\"OK\"", |it| it)
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Buttons are parted by `|`, and an id follows a `#`.
    fn picks(buttons: &str) -> [Option<String>; 2] {
        let parts = buttons
            .split('|')
            .map(|it| it.split_once('#').unwrap_or((it, "")));
        let buttons: Vec<Button> = parts
            .map(|(name, id)| Button {
                name: name.into(),
                id: format!("android:id/{id}"),
            })
            .collect();
        [Answer::Accept, Answer::Dismiss].map(|answer| {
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
        for (buttons, accepting, refusing) in cases {
            let expected = [accepting, refusing]
                .map(|name| Some(name.to_owned()).filter(|name| !name.is_empty()));
            assert_eq!(picks(buttons), expected, "{buttons}");
        }
    }
}
