//! What Rust and the script in the page say to each other. `js/protocol.js` has the same types, and a test holds the
//! two together.

use onelook_source::Node;
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

#[derive(Clone, Serialize)]
#[serde(
    tag = "kind",
    rename_all = "camelCase",
    rename_all_fields = "camelCase"
)]
pub(super) enum Call<'a> {
    /// Gives `Captured`, `Loading` or `ErrorPage`.
    Snapshot { capture: Capture },
    /// Gives `Missed` if the guard stopped the last input. Otherwise it takes the snapshot, if one is asked for.
    Verdict { capture: Option<Capture> },
    /// The same, sent along with the input. It answers after that many buttons or keys have been let go, or with
    /// `Loading` at the next call.
    EarlyVerdict { capture: Capture, releases: usize },
    /// A verdict with no snapshot, after the page's timers have had a turn.
    LateVerdict,
    /// Returns once the page as it is now has been painted.
    Drawn,
    /// Gives `At` or `Blocked`.
    Aim { index: u32, purpose: Purpose },
    /// Moves a point in the frame at `index` out to this document. Gives `At` or `Blocked`.
    Project { index: u32, x: f64, y: f64 },
    /// Gives a field the focus and selects its content. Gives `Field` or `Blocked`.
    Focus { index: u32, text: &'a str },
    /// Puts text in the place of what is selected in a field, in one piece.
    Paste { index: u32, text: &'a str },
    /// Takes the focus from a field.
    Leave { index: u32 },
    /// Chooses the `<option>` at `index`. Gives `Done` or `Blocked`.
    Choose { index: u32 },
    /// Holds a file ready for the picker that a click on the element opens.
    Offer { index: u32, file: &'a Offered },
    /// Gives `Done` once that file was taken, or else `Missed`.
    Picked { limit_ms: u64 },
    /// Scrolls every list on, or those of one popup. Gives `Missed` if none could move.
    Explore { index: Option<u32>, is_first: bool },
    /// Sends the events of the browser's own drag and drop. Gives `Missed` if the element takes no part in that.
    Drag { from: u32, to: u32 },
    /// Starts looking out for a navigation.
    Watch,
    /// Leaves an element where WebDriver can pick it up. Gives `Lent` or `Blocked`.
    Lend { index: u32 },
    /// Gives `Identified`, for the element that is passed beside the call.
    Identify,
    /// Returns when the page changes.
    Change { limit_ms: u64 },
}

#[derive(Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Capture {
    /// The token of the tree that the caller still has, and the one under which it will keep this one.
    pub known: Option<u64>,
    pub token: u64,
    /// How long the signs that the page, or a frame in it, is being left are believed.
    pub page_limit_ms: u64,
    pub frame_limit_ms: u64,
    pub settle_ms: u64,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Offered {
    pub name: String,
    pub media_type: String,
    pub base64: String,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Purpose {
    /// Arms the guard for the input that follows.
    Press,
    Point,
    /// Does not scroll.
    Peek,
    /// Only scrolls.
    Reveal,
}

#[derive(Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase", deny_unknown_fields)]
pub(super) enum Reply {
    Done,
    Loading,
    ErrorPage {
        address: String,
    },
    Captured {
        frames: Vec<Frame>,
        activity: Activity,
        /// Empty if the caller still has it.
        #[serde(skip)]
        tree: String,
    },
    Missed,
    At {
        x: f64,
        y: f64,
    },
    Blocked {
        cause: Cause,
        culprit: Option<Reference>,
    },
    Field {
        state: FieldState,
    },
    Lent {
        depth: usize,
    },
    Identified {
        element: Reference,
    },
}

/// A frame of another origin, and where its content starts.
#[derive(Debug, Deserialize)]
pub(super) struct Frame {
    pub index: u32,
    pub x: f64,
    pub y: f64,
}

/// An element, by its place in the last capture unless it is newer than that.
#[derive(Debug, Deserialize)]
pub(super) struct Reference {
    pub index: Option<u32>,
    pub tag: String,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Cause {
    Gone,
    Hidden,
    Disabled,
    ReadOnly,
    Unfocusable,
    Outside,
    Covered,
    Moving,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum FieldState {
    Empty,
    Filled,
    /// It keeps a selection of its own, which only keys change.
    Editor,
    /// It has no keys that work in every locale, and was given the value directly.
    Set,
    Malformed,
}

/// How a page and its frames of the same origin are doing.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Activity {
    /// When the document was made, which tells it from any other.
    pub page: f64,
    /// Of the document's own reply, or 0 where the browser does not tell.
    pub status: u16,
    /// The uncaught errors so far.
    pub errors: u32,
    /// Whether it has a script that could load others unseen.
    pub may_import: bool,
    /// Whether a service worker stands between it and the network.
    pub is_served: bool,
    /// How long ago the last input, or the last work that it caused, ended.
    pub idle_ms: f64,
    pub pending: Vec<Pending>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Pending {
    pub work: Work,
    pub what: String,
    pub is_from_load: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Work {
    Request,
    Timer,
    Script,
    Frame,
    /// A framework's work on what it has been told.
    Rendering,
    /// An animation, or a pause for what cannot be followed.
    Turn,
}

impl Call<'_> {
    /// It travels as text, which no page can distort.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}

impl Reply {
    /// A reply is a line of JSON. A tree follows it as it is, since escaping that would cost more than making it.
    pub fn parse(mut text: String) -> Result<Self> {
        let end = text.find('\n').map_or(text.len(), |at| at + 1);
        let broken =
            |error| Error::capture(format!("the page's script gave a broken answer: {error}"));
        let mut reply = serde_json::from_str(&text[..end]).map_err(broken)?;
        if let Self::Captured { tree, .. } = &mut reply {
            text.drain(..end);
            *tree = text;
        }
        Ok(reply)
    }
}

/// Where the script finds a node: the frames of other origins around it, and its index in the innermost one's table.
pub(super) struct Address {
    pub frames: Vec<u32>,
    pub index: u32,
}

impl Address {
    pub fn of(node: Node<'_>) -> Self {
        let mut frames = node.live_path();
        let index = frames.pop().unwrap_or_default();
        Self { frames, index }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    fn body<'a>(source: &'a str, start: &str, end: &str) -> &'a str {
        let rest = source
            .split_once(start)
            .unwrap_or_else(|| panic!("no {start}"))
            .1;
        rest.split_once(end).unwrap().0
    }

    /// The names of its variants and fields in order, without case or underscores.
    fn names(body: &str, is_name: impl Fn(&str, &str) -> bool) -> Vec<String> {
        let is_part = |it: char| it.is_alphanumeric() || it == '_';
        let starts = body
            .char_indices()
            .filter(|&(at, it)| is_part(it) && !body[..at].ends_with(is_part));
        let words = starts.map(|(at, _)| {
            let length = body[at..]
                .find(|it| !is_part(it))
                .unwrap_or(body.len() - at);
            (&body[..at], &body[at..at + length], &body[at + length..])
        });
        let named =
            words.filter(|(before, _, after)| after.starts_with(':') || is_name(before, after));
        named
            .map(|(_, word, _)| word.to_lowercase().replace('_', ""))
            .collect()
    }

    #[test]
    fn the_scripts_typedefs_have_the_same_variants_and_fields() {
        let is_code = |line: &&str| !line.trim_start().starts_with(['/', '#']);
        let own = include_str!("protocol.rs")
            .split("#[cfg(test)]")
            .next()
            .unwrap();
        let own = own.lines().filter(is_code).collect::<Vec<_>>().join("\n");
        let script = include_str!("js/protocol.js");
        let mut compared = BTreeSet::new();
        for typedef in script.split("@typedef ").skip(1) {
            let (shape, rest) = typedef
                .split("*/")
                .next()
                .unwrap()
                .rsplit_once("} ")
                .unwrap();
            let name = rest.split_whitespace().next().unwrap();
            let mut theirs = names(shape, |before, after| {
                before.ends_with('"') && after.starts_with('"')
            });
            theirs.retain(|it| it != "kind");
            let kind = if shape.contains('"') {
                "enum"
            } else {
                "struct"
            };
            let declared = body(&own, &format!("{kind} {name}"), "\n}");
            assert_eq!(
                names(declared, |before, _| kind == "enum"
                    && before.ends_with("\n    ")),
                theirs,
                "{name}"
            );
            compared.insert(name);
        }
        assert_eq!(
            compared.len(),
            own.matches("pub(super) ").count() - 1,
            "all but `Address`"
        );
    }
}
