//! Calls the script in the page, in whichever frame holds an element.

use std::sync::LazyLock;

use serde_json::{Value, json};

use super::{Page, dialog_error};
use crate::wire::element_path;
use crate::{Error, ErrorKind, Result};

/// An expression that installs the script and gives its entry point. Comments stay behind.
pub(super) static INSTALL: LazyLock<String> = LazyLock::new(|| {
    let sources = [
        include_str!("js/natives.js"),
        include_str!("js/capture.js"),
        include_str!("js/rest.js"),
        include_str!("js/leaving.js"),
        include_str!("js/guard.js"),
        include_str!("js/aim.js"),
        include_str!("js/agent.js"),
    ];
    let is_comment = |line: &str| {
        line.starts_with("//")
            || line.starts_with('*')
            || (line.starts_with("/*") && line.find("*/").is_none_or(|end| end + 2 == line.len()))
    };
    let code: Vec<&str> = sources
        .iter()
        .flat_map(|source| source.lines())
        .map(str::trim)
        .filter(|line| !is_comment(line))
        .collect();
    format!("(() => {{\"use strict\";\n{}\nreturn install();}})()", code.join("\n"))
});

/// The whole script goes with every call, since a second request to install it would cost more.
static OVER_WEBDRIVER: LazyLock<String> = LazyLock::new(|| {
    format!("const a = arguments; (window.__onelook || {})(a[5], a[0], a[1], a[2], a[3], a[4]);", *INSTALL)
});

const TAKE_LENT: &str = "const lent = window.__onelookLent; delete window.__onelookLent; return lent;";

impl Page {
    /// Runs an operation, given with up to four arguments, inside the cross-origin `frames`.
    pub(super) async fn call(&mut self, frames: &[u32], call: Value) -> Result<String> {
        if let (Some(tab), []) = (&self.tab, frames) {
            return tab.call(&call).await;
        }
        self.enter(frames).await?;
        self.call_here(call).await
    }

    /// Runs an operation in the frame that WebDriver is in.
    pub(super) async fn call_here(&mut self, call: Value) -> Result<String> {
        let arguments: Vec<Value> = (0..5).map(|at| call[at].clone()).collect();
        match self.wire.post("execute/async", json!({"script": *OVER_WEBDRIVER, "args": arguments})).await {
            Ok(Value::String(answer)) => Ok(answer),
            Ok(_) => Err(Error::capture("the page's script was interrupted")),
            Err(error) if error.kind() == ErrorKind::Dialog => {
                Err(dialog_error(&self.wire.alert_text().await?))
            }
            // A page that is replaced under the script gives one of several codes.
            Err(error) if error.kind() == ErrorKind::Refused && !error.is("no such window") => {
                Err(Error::capture(error))
            }
            Err(error) => Err(error),
        }
    }

    pub(super) async fn enter(&mut self, frames: &[u32]) -> Result<()> {
        self.top().await?;
        for &index in frames {
            let frame =
                self.borrow_here(index).await?.ok_or_else(|| Error::capture("a frame was replaced"))?;
            self.switch_to(frame).await?;
        }
        Ok(())
    }

    async fn switch_to(&mut self, frame: Value) -> Result<()> {
        self.at_top = false;
        match self.wire.post("frame", json!({"id": frame})).await {
            Err(error) if error.kind() == ErrorKind::Refused => Err(Error::capture(error)),
            other => other.map(drop),
        }
    }

    async fn borrow_here(&mut self, index: u32) -> Result<Option<Value>> {
        let Ok(depth) = self.call_here(json!(["lend", index])).await?.parse::<usize>() else {
            return Ok(None);
        };
        for _ in 0..depth {
            let frame = self.wire.execute(TAKE_LENT, json!([])).await?;
            self.switch_to(frame).await?;
        }
        match self.wire.execute(TAKE_LENT, json!([])).await {
            Err(error) if error.is("stale element reference") => Ok(None),
            lent => lent.map(|lent| element_path(&lent).map(|_| lent)),
        }
    }

    /// The WebDriver reference to a node, unless it is gone. WebDriver is left in the node's frame.
    pub(super) async fn borrow(&mut self, node: onelook_source::Node<'_>) -> Result<Option<Value>> {
        let (frames, index) = address(node);
        self.enter(&frames).await?;
        self.borrow_here(index).await
    }
}

/// The cross-origin frames around a node, and its index in the innermost one's table.
pub(super) fn address(node: onelook_source::Node<'_>) -> (Vec<u32>, u32) {
    let mut frames = node.live_path();
    let index = frames.pop().unwrap_or_default();
    (frames, index)
}
