//! Takes the snapshot: one request, and a few more for each cross-origin frame.

use onelook_source::{Node, NodeId, ParseErrorKind, ServerStrategy, Snapshot, WebCapture};
use serde_json::{Value, json};

use super::{Page, arrival};
use crate::{Error, ErrorKind, Result};

const DEEPEST_FRAME: usize = 8;

impl Page {
    pub async fn snapshot(&mut self) -> Result<Snapshot> {
        loop {
            let navigations = match &self.tab {
                Some(tab) => Some(tab.loaded().await?),
                None => None,
            };
            let call = self.capture_call("snapshot");
            let answer = self.call(&[], call).await?;
            // A capture that overlaps a navigation may show the page that is being left.
            if self.tab.as_ref().map(|tab| tab.navigations()) == navigations {
                return self.assemble(answer).await;
            }
        }
    }

    pub(super) fn capture_call(&mut self, operation: &str) -> Value {
        self.captures += 1;
        let known = self.latest.as_ref().map_or("", |(token, ..)| token);
        let (page_ms, frame_ms) = self.leaving_limits_ms();
        json!([operation, known, self.captures.to_string(), page_ms, frame_ms])
    }

    /// Builds the snapshot from the top frame's answer to [`Page::capture_call`].
    pub(super) async fn assemble(&mut self, answer: String) -> Result<Snapshot> {
        if let Some(error_page) = answer.strip_prefix('E') {
            return Err(arrival::firefox_error(error_page));
        }
        let mut capture = self.with_frames(&[], answer).await?;
        let mut token = self.captures.to_string();
        if let Some((known, earlier, snapshot)) = self.latest.as_ref().filter(|_| capture.tree.is_empty()) {
            if capture.frames == earlier.frames {
                return Ok(snapshot.clone());
            }
            (token, capture.tree) = (known.clone(), earlier.tree.clone());
        }
        self.latest = None;
        let snapshot = capture.parse().map_err(|error| match error.kind() {
            ParseErrorKind::TooLarge => {
                Error::new(ErrorKind::Unsupported, format!("cannot capture the page: {error}"))
            }
            _ => Error::capture(error),
        })?;
        self.check_arrived(&snapshot)?;
        self.latest = Some((token, capture, snapshot.clone()));
        Ok(snapshot)
    }

    async fn with_frames(&mut self, path: &[u32], mut answer: String) -> Result<WebCapture> {
        let what = if path.is_empty() { "the page" } else { "a frame" };
        let bar = answer.find('|').ok_or_else(|| Error::capture(format!("{what} is still loading")))?;
        let listed: String = answer.drain(..=bar).collect();
        let mut capture = WebCapture { tree: answer, frames: Vec::new() };
        // The XCUITest driver cannot enter a frame of another origin.
        let can_enter = path.len() < DEEPEST_FRAME && !self.is_on_ios();
        for frame in listed[..bar].split_terminator(';').filter(|_| can_enter) {
            let numbers: Vec<f64> = frame.split(',').filter_map(|number| number.parse().ok()).collect();
            let [index, x, y] = numbers[..] else {
                return Err(Error::capture("the list of frames is broken"));
            };
            let inner = [path, &[index as u32]].concat();
            let answer =
                self.call(&inner, json!(["snapshot", "", "", 0, self.leaving_limits_ms().1])).await?;
            capture.frames.push((index as u32, (x, y), Box::pin(self.with_frames(&inner, answer)).await?));
        }
        Ok(capture)
    }

    /// The nodes of a new snapshot that these WebDriver references stand for.
    pub(super) async fn nodes_for(&mut self, references: &[Value]) -> Result<(Snapshot, Vec<NodeId>)> {
        let snapshot = self.snapshot().await?;
        self.top().await?;
        let mut nodes = Vec::new();
        for reference in references {
            let answer = self.call_here(json!(["index", reference])).await?;
            let node = node_named(&snapshot, &[], &answer);
            nodes.push(node.ok_or_else(|| Error::capture("an element is no longer on the page"))?.id());
        }
        Ok((snapshot, nodes))
    }

    pub async fn find(&mut self, strategy: ServerStrategy, value: &str) -> Result<(Snapshot, Vec<NodeId>)> {
        let (using, value) = match strategy {
            ServerStrategy::XPath => ("xpath", value.to_owned()),
            ServerStrategy::Id => {
                let escaped: String =
                    value.chars().map(|character| format!("\\{:x} ", u32::from(character))).collect();
                ("css selector", format!("[id=\"{escaped}\"]"))
            }
            _ => return Err(Error::unsupported("answer an iOS or Android locator on a web page")),
        };
        let found = self.top().await?.post("elements", json!({"using": using, "value": value})).await?;
        self.nodes_for(found.as_array().ok_or_else(|| Error::capture("the server gave no list of elements"))?)
            .await
    }
}

/// The node that the script means by "INDEX TAG".
pub(super) fn node_named<'a>(snapshot: &'a Snapshot, frames: &[u32], name: &str) -> Option<Node<'a>> {
    let (index, tag) = name.split_once(' ')?;
    let path = [frames, &[index.parse().ok()?]].concat();
    snapshot.nodes().find(|node| node.tag() == tag && node.live_path() == path)
}
