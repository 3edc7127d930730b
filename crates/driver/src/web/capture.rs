//! Takes the snapshot: one request, and a few more for each cross-origin frame.

use onelook_source::{Node, NodeId, ParseErrorKind, ServerStrategy, Snapshot, WebCapture};
use serde_json::{Value, json};

use super::protocol::{Call, Capture, Frame, Reference, Reply};
use super::{Page, arrival};
use crate::{Error, ErrorKind, Result};

const DEEPEST_FRAME: usize = 8;

impl Page {
    pub async fn snapshot(&mut self) -> Result<Snapshot> {
        loop {
            let capture = self.next_capture();
            match self.channel.capture(capture).await {
                Ok(Some(reply)) => return self.assemble(reply).await,
                Ok(None) => {}
                Err(error) => self.leave_closed_window(error).await?,
            }
        }
    }

    pub(super) fn next_capture(&mut self) -> Capture {
        self.captures += 1;
        let known = self.latest.as_ref().map(|(token, ..)| *token);
        Capture {
            known,
            token: self.captures,
            ..self.leaving_limits()
        }
    }

    /// Builds the snapshot from the top frame's reply to [`Page::next_capture`].
    pub(super) async fn assemble(&mut self, reply: Reply) -> Result<Snapshot> {
        if let Reply::ErrorPage { address } = &reply {
            return Err(arrival::error_page(address));
        }
        let mut capture = self.with_frames(&[], reply).await?;
        let mut token = self.captures;
        if let Some((known, earlier, snapshot)) =
            self.latest.as_ref().filter(|_| capture.tree.is_empty())
        {
            if capture.frames == earlier.frames {
                return Ok(snapshot.clone());
            }
            (token, capture.tree) = (*known, earlier.tree.clone());
        }
        self.latest = None;
        let snapshot = capture
            .parse_with_test_id(self.options.test_id.as_deref())
            .map_err(|error| match error.kind() {
                ParseErrorKind::TooLarge => Error::new(
                    ErrorKind::Unsupported,
                    format!("cannot capture the page: {error}"),
                ),
                _ => Error::capture(error),
            })?;
        self.check_arrived(&snapshot)?;
        self.note_origin(snapshot.url().unwrap_or_default());
        self.latest = Some((token, capture, snapshot.clone()));
        Ok(snapshot)
    }

    async fn with_frames(&mut self, path: &[u32], reply: Reply) -> Result<WebCapture> {
        let Reply::Captured {
            frames,
            activity,
            tree,
        } = reply
        else {
            let what = if path.is_empty() {
                "the page"
            } else {
                "a frame"
            };
            return Err(Error::capture(format!("{what} is still loading")));
        };
        self.check_rules_hold(activity.is_served)?;
        match path {
            [] => self.progress.note_capture(activity, &tree),
            _ => self.progress.add_frame(activity),
        }
        let mut capture = WebCapture {
            tree,
            frames: Vec::new(),
        };
        let can_enter = path.len() < DEEPEST_FRAME && !self.quirks.lacks_foreign_frames;
        for Frame { index, x, y } in frames.into_iter().filter(|_| can_enter) {
            let inner = [path, &[index]].concat();
            let call = Call::Snapshot {
                capture: self.leaving_limits(),
            };
            let reply = self.channel.call(&inner, &call).await?;
            capture.frames.push((
                index,
                (x, y),
                Box::pin(self.with_frames(&inner, reply)).await?,
            ));
        }
        Ok(capture)
    }

    /// The nodes of a new snapshot that these WebDriver references stand for.
    pub(super) async fn nodes_for(
        &mut self,
        references: &[Value],
    ) -> Result<(Snapshot, Vec<NodeId>)> {
        let snapshot = self.snapshot().await?;
        let (webdriver, mut nodes) = (self.channel.webdriver().await?, Vec::new());
        for reference in references {
            let node = match webdriver.call_here(&Call::Identify, reference).await? {
                Reply::Identified { element } => node_for(&snapshot, &[], &element),
                _ => None,
            };
            nodes.push(
                node.ok_or_else(|| Error::capture("an element is no longer on the page"))?
                    .id(),
            );
        }
        Ok((snapshot, nodes))
    }

    pub async fn find(
        &mut self,
        strategy: ServerStrategy,
        value: &str,
    ) -> Result<(Snapshot, Vec<NodeId>)> {
        let (using, value) = match strategy {
            ServerStrategy::XPath => ("xpath", value.to_owned()),
            ServerStrategy::Id => {
                let escaped: String = value
                    .chars()
                    .map(|character| format!("\\{:x} ", u32::from(character)))
                    .collect();
                ("css selector", format!("[id=\"{escaped}\"]"))
            }
            _ => {
                return Err(Error::unsupported(
                    "answer an iOS or Android locator on a web page",
                ));
            }
        };
        let found = self
            .channel
            .webdriver()
            .await?
            .wire
            .post("elements", json!({"using": using, "value": value}))
            .await?;
        self.nodes_for(
            found
                .as_array()
                .ok_or_else(|| Error::capture("the server gave no list of elements"))?,
        )
        .await
    }
}

/// The node that the script in `frames` refers to.
pub(super) fn node_for<'a>(
    snapshot: &'a Snapshot,
    frames: &[u32],
    element: &Reference,
) -> Option<Node<'a>> {
    let path = [frames, &[element.index?]].concat();
    snapshot
        .nodes()
        .find(|node| node.tag() == element.tag && node.live_path() == path)
}
