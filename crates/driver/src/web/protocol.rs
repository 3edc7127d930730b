//! The messages between Rust and the agent, the script in the page. `js/protocol.js` has the same types as typedefs,
//! and a test compares the two.

use onelook_config::internal::ErrorExt;
use onelook_source::Node;
use onelook_source::internal::NodeExt;
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// A request to the agent. An `index` names an element by its position in the agent's last capture. A call gives
/// [`Reply::Done`] unless it says otherwise.
#[derive(Clone, Serialize)]
#[serde(
    tag = "kind",
    rename_all = "camelCase",
    rename_all_fields = "camelCase"
)]
pub(super) enum Call<'a> {
    /// Captures the document. Gives `Captured`, `Loading` or `ErrorPage`.
    Snapshot { capture: CaptureRequest },
    /// Asks whether the last input reached its element. Gives `Missed` if the input guard stopped it. Otherwise it
    /// captures the document, if asked to.
    Verdict { capture: Option<CaptureRequest> },
    /// A `Verdict` that is sent together with the input, to save a round trip. It replies after `releases` buttons or
    /// keys have come up, or with `Loading` if another call arrives first.
    EarlyVerdict {
        capture: CaptureRequest,
        releases: usize,
    },
    /// A `Verdict` with no capture, after the page's timers have had a turn.
    LateVerdict,
    /// Returns once the page as it is now has been painted.
    Drawn,
    /// Finds the point for pointer input on an element. Gives `At` or `Blocked`.
    Aim { index: u32, purpose: AimMode },
    /// Converts a point in the cross-origin frame at `index` to this document's viewport. Gives `At` or `Blocked`.
    Project { index: u32, x: f64, y: f64 },
    /// Gives a field the focus and selects its content. Gives `Field` or `Blocked`.
    Focus { index: u32, text: &'a str },
    /// Replaces the selection in a field with the text, as pasting does.
    Paste { index: u32, text: &'a str },
    /// Takes the focus from a field.
    Leave { index: u32 },
    /// Chooses the `<option>` at `index`. Gives `Done` or `Blocked`.
    Choose { index: u32 },
    /// Prepares a file for the file picker that a click on the element will open.
    Offer { index: u32, file: &'a OfferedFile },
    /// Gives `Done` once the page has taken that file, or `Missed` after the limit.
    Picked { limit_ms: u64 },
    /// Scrolls every list by a page, or only those of the popup at `index`. Gives `Missed` if none could move.
    Explore { index: Option<u32>, is_first: bool },
    /// Fires the events of native drag and drop. Gives `Missed` if the element is not `draggable`.
    Drag { from: u32, to: u32 },
    /// Starts watching for the signs of a navigation.
    Watch,
    /// Puts an element where a WebDriver script can return it. Gives `Lent` or `Blocked`.
    Lend { index: u32 },
    /// Gives `Identified` for the element that WebDriver passes beside the call.
    Identify,
    /// Returns when the DOM changes, or after the limit.
    Change { limit_ms: u64 },
}

#[derive(Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct CaptureRequest {
    /// The token of the tree that the caller still has. If the page is unchanged, that tree is not sent again.
    pub known: Option<u64>,
    /// The token under which the caller will keep this tree.
    pub token: u64,
    /// For how long a sign of navigation, such as a click on a link, makes the page count as loading.
    pub page_limit_ms: u64,
    /// The same for a frame.
    pub frame_limit_ms: u64,
    /// The target's `settle`. With 0, the page's activity is not tracked.
    pub settle_ms: u64,
}

/// A file for the page's file picker.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct OfferedFile {
    pub name: String,
    pub media_type: String,
    pub base64: String,
}

/// What [`Call::Aim`] does besides finding a point.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum AimMode {
    /// Scrolls if needed, requires an enabled and visible element, and arms the guard for the click that follows.
    Press,
    /// Scrolls if needed, and arms no guard.
    Point,
    /// Does not scroll.
    Peek,
    /// Only scrolls the element into view, and gives no real point.
    Reveal,
}

/// The agent's answer to a [`Call`].
#[derive(Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase", deny_unknown_fields)]
pub(super) enum Reply {
    Done,
    /// The document is still being parsed, or is about to be replaced.
    Loading,
    /// Firefox shows its error page, which has this URL.
    ErrorPage {
        address: String,
    },
    Captured {
        frames: Vec<CrossOriginFrame>,
        activity: Activity,
        /// Empty if the caller still has it.
        #[serde(skip)]
        tree: String,
    },
    /// The call had no effect. Each call says what that means.
    Missed,
    /// A point in the viewport, in CSS pixels.
    At {
        x: f64,
        y: f64,
    },
    /// Input cannot be sent. `culprit` is the element that covers the target or moves it.
    Blocked {
        cause: BlockCause,
        culprit: Option<ElementRef>,
    },
    Field {
        state: FieldState,
    },
    /// The element is in `window.__onelookLent`, `depth` same-origin frames down. Each window on the way has the next
    /// frame there.
    Lent {
        depth: usize,
    },
    Identified {
        element: ElementRef,
    },
}

/// A cross-origin frame, and where its content starts in the viewport.
#[derive(Debug, Deserialize)]
pub(super) struct CrossOriginFrame {
    pub index: u32,
    pub x: f64,
    pub y: f64,
}

/// An element, by its index in the last capture. It has none if it is newer than that.
#[derive(Debug, Deserialize)]
pub(super) struct ElementRef {
    pub index: Option<u32>,
    pub tag: String,
}

/// Why an element cannot take input. Each becomes an [`Obstacle`](crate::Obstacle).
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum BlockCause {
    Gone,
    Hidden,
    Disabled,
    ReadOnly,
    Unfocusable,
    Outside,
    Covered,
    Moving,
}

/// What [`Call::Focus`] found in a field.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum FieldState {
    Empty,
    Filled,
    /// A rich-text or code editor. It keeps its own selection, so only keys can clear it.
    Editor,
    /// It needs no text keys: a date or range input was given its value directly, or it is an ARIA slider.
    Set,
    /// The value does not have the format that the input's type requires.
    Malformed,
}

/// The unfinished work and the status of a page and its same-origin frames.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Activity {
    /// The document's `performance.timeOrigin`, which identifies it.
    pub page: f64,
    /// The document's HTTP status, or 0 if the browser lacks `responseStatus` (Resource Timing).
    pub status: u16,
    /// The uncaught errors so far.
    pub errors: u32,
    /// Whether it has a script that could call `import()`, which the agent cannot track.
    pub may_import: bool,
    /// Whether a service worker controls it.
    pub is_served: bool,
    /// How long ago the last input, or the last work that it caused, ended.
    pub idle_ms: f64,
    pub pending: Vec<PendingWork>,
}

/// One unfinished timer, request or the like.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PendingWork {
    pub work: WorkKind,
    /// How a note names it, such as "POST /orders".
    pub what: String,
    /// Whether the page's load caused it, and not an input.
    pub is_from_load: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum WorkKind {
    Request,
    Timer,
    Script,
    Frame,
    /// A framework's scheduled rendering.
    Rendering,
    /// An animation, the wait for a socket's or a worker's answer, or a pause for work that cannot be tracked.
    Turn,
}

impl Call<'_> {
    /// A call travels as a string, since a page can distort the objects that a driver builds in it.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}

impl Reply {
    /// Reads one line of JSON. A tree follows that line unescaped, since escaping it would cost more than capturing it.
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

/// Where the agent finds a node: the indexes of the cross-origin frames around it, and its index in the innermost one.
pub(super) struct NodePath {
    pub frames: Vec<u32>,
    pub index: u32,
}

impl NodePath {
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
            "all but `NodePath`"
        );
    }
}
