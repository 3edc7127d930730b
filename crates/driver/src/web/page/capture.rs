//! Takes snapshots: one round trip for the page, and a few more for each cross-origin frame.

use onelook_config::internal::ErrorExt;
use onelook_source::internal::{NodeExt, WebCapture};
use onelook_source::{Node, NodeId, ParseErrorKind, ServerStrategy, Snapshot};
use serde_json::{Value, json};

use super::{Page, load_state};
use crate::web::protocol::{Call, CaptureRequest, CrossOriginFrame, ElementRef, Reply};
use crate::{Error, ErrorKind, Result};

/// How many nested cross-origin frames are entered. It stops pages that embed each other without end.
const MAX_FRAME_DEPTH: usize = 8;

impl Page {
    /// Captures the page, again if a navigation overlapped the capture or the window closed itself.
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

    pub(super) fn next_capture(&mut self) -> CaptureRequest {
        self.captures += 1;
        let known = self.latest.as_ref().map(|(token, ..)| *token);
        CaptureRequest {
            known,
            token: self.captures,
            ..self.capture_limits()
        }
    }

    /// Builds the snapshot from the top frame's reply to [`Page::next_capture`].
    pub(super) async fn assemble(&mut self, reply: Reply) -> Result<Snapshot> {
        if let Reply::ErrorPage { address } = &reply {
            return Err(load_state::error_page(address));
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
        self.check_loaded(&snapshot)?;
        self.note_origin(snapshot.url().unwrap_or_default());
        self.latest = Some((token, capture, snapshot.clone()));
        Ok(snapshot)
    }

    /// Completes the capture of the frame at `path` with those of the cross-origin frames inside it.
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
        self.check_routes_apply(activity.is_served)?;
        match path {
            [] => self.settling.note_capture(activity, &tree),
            _ => self.settling.add_frame(activity),
        }
        let mut capture = WebCapture {
            tree,
            frames: Vec::new(),
        };
        let can_enter = path.len() < MAX_FRAME_DEPTH && !self.quirks.lacks_cross_origin_frames;
        for CrossOriginFrame { index, x, y } in frames.into_iter().filter(|_| can_enter) {
            let inner = [path, &[index]].concat();
            let call = Call::Snapshot {
                capture: self.capture_limits(),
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

    /// Has the server answer a locator (WebDriver, "Find Elements").
    pub async fn find(
        &mut self,
        strategy: ServerStrategy,
        value: &str,
    ) -> Result<(Snapshot, Vec<NodeId>)> {
        let (using, value) = match strategy {
            ServerStrategy::XPath => ("xpath", value.to_owned()),
            ServerStrategy::Id => {
                // WebDriver has no strategy for ids. Hex escapes make any id safe in a selector (CSS Syntax,
                // "Escaping").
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
            .session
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

/// The node for an element that the agent in `frames` has named.
pub(super) fn node_for<'a>(
    snapshot: &'a Snapshot,
    frames: &[u32],
    element: &ElementRef,
) -> Option<Node<'a>> {
    let path = [frames, &[element.index?]].concat();
    snapshot
        .nodes()
        .find(|node| node.tag() == element.tag && node.live_path() == path)
}
