//! Real input for a web page: aim, send, and ask the page's guard whether it arrived.

use std::io::Write;
use std::path::Path;

use base64::Engine;
use onelook_source::{Node, Rect, Snapshot};
use serde_json::{Value, json};

use super::agent::address;
use super::capture::node_named;
use super::{Page, Pointer};
use crate::input::Halt;
use crate::key::Stroke;
use crate::wire::actions::{self, Gesture, Point};
use crate::wire::element_path;
use crate::{Direction, Error, ErrorKind, Input, Key, Obstacle, Outcome, Result, files};

fn obstacle(snapshot: &Snapshot, frames: &[u32], answer: &str) -> Obstacle {
    let (kind, culprit) = answer.split_once(' ').unwrap_or((answer, ""));
    let described = || match node_named(snapshot, frames, culprit) {
        Some(node) => node.to_string(),
        None => culprit.rsplit(' ').next().unwrap_or_default().to_owned(),
    };
    match kind {
        "hidden" => Obstacle::Hidden,
        "disabled" => Obstacle::Disabled,
        "readonly" => Obstacle::ReadOnly,
        "unfocusable" => Obstacle::Unfocusable,
        "outside" => Obstacle::OutOfView,
        "covered" => Obstacle::Covered(described()),
        "moving" => Obstacle::Moving((!culprit.is_empty()).then(described)),
        _ => Obstacle::Gone,
    }
}

fn point_in(answer: &str) -> Option<Point> {
    let (x, y) = answer.strip_prefix("at ")?.split_once(' ')?;
    x.parse().ok().zip(y.parse().ok())
}

impl Page {
    pub async fn perform(&mut self, input: Input<'_>) -> Result<Outcome> {
        match self.send(input).await {
            Ok(Some(guarded)) => self.verdict(&guarded).await,
            Ok(None) => Ok(Outcome::Done(None)),
            Err(halt) => halt.into_outcome(),
        }
    }

    /// Gives the frames whose script must be asked about the input, if any must.
    async fn send(&mut self, input: Input<'_>) -> Result<Option<Vec<u32>>, Halt> {
        let guarded = match input {
            Input::Tap(node) if self.pointer == Pointer::Elements => {
                self.aim(node, "point").await?;
                self.on_element(node, "click", json!({})).await?;
                None
            }
            Input::Tap(node) => Some(self.press(node, Gesture::Tap).await?),
            Input::DoubleTap(node) => Some(self.press(node, Gesture::DoubleTap).await?),
            Input::LongPress(node) => Some(self.press(node, Gesture::LongPress).await?),
            Input::Hover(_) if self.pointer != Pointer::Mouse => {
                return Err(Error::unsupported("hover on a touch screen").into());
            }
            Input::Hover(node) => {
                let point = self.aim(node, "point").await?;
                self.gesture(Some(node), Gesture::Hover(point)).await?;
                None
            }
            Input::Drag(from, to) => {
                self.aim(to, "point").await?;
                self.aim(from, "point").await?;
                let (end, start) = (self.aim(to, "peek").await?, self.aim(from, "press").await?);
                self.gesture(Some(from), Gesture::Drag([start, end])).await?;
                Some(from)
            }
            Input::Swipe(direction, snapshot, node) => {
                self.swipe(direction, snapshot, node).await.map(|()| None)?
            }
            Input::ScrollTo(node) => {
                let (frames, index) = address(node);
                for (depth, &frame) in frames.iter().chain([&index]).enumerate() {
                    self.ask(node, &frames[..depth], json!(["aim", frame, "reveal"])).await?;
                }
                None
            }
            Input::Type(node, text) => self.type_text(node, text).await?.then_some(node),
            Input::Press(key) if key.stroke.webdriver == '\0' => {
                return Err(Error::unsupported(format_args!("press {} in a browser", key.stroke.name)).into());
            }
            Input::Press(key) => {
                if self.tab.is_none() {
                    // So that a navigation which the key starts is noticed.
                    self.call(&[], json!(["watch"])).await.map_err(Halt::before_input)?;
                }
                self.keys(std::slice::from_ref(key)).await?;
                return Ok(self.is_webkit().then(Vec::new));
            }
            Input::Choose(list, option) => {
                self.aim(list, "point").await?;
                self.on_element(option, "click", json!({})).await?;
                self.is_webkit().then_some(list)
            }
            Input::Slide(..) => return Err(Error::unsupported("move a native slider in a browser").into()),
            Input::Upload(node, file) => {
                let path = self.path_on_server(file).await?;
                self.on_element(node, "value", json!({"text": path})).await.map(|()| None)?
            }
        };
        Ok(guarded.map(|node| address(node).0))
    }

    async fn ask(&mut self, about: Node<'_>, frames: &[u32], call: Value) -> Result<Point, Halt> {
        let answer = self.call(frames, call).await.map_err(Halt::before_input)?;
        point_in(&answer).ok_or_else(|| obstacle(about.snapshot(), frames, &answer).into())
    }

    /// The frames in which input for a node is sent. Firefox does not route it into another origin's.
    fn input_frames(&self, node: Node<'_>) -> Vec<u32> {
        if self.is_firefox() { address(node).0 } else { Vec::new() }
    }

    /// The point at which input reaches the node, in the viewport of its [`Page::input_frames`].
    async fn aim(&mut self, node: Node<'_>, purpose: &str) -> Result<Point, Halt> {
        let (frames, index) = address(node);
        let own = self.ask(node, &frames, json!(["aim", index, purpose])).await?;
        let mut point = own;
        for (depth, frame) in frames.iter().enumerate().rev() {
            point = self.ask(node, &frames[..depth], json!(["project", frame, point.0, point.1])).await?;
        }
        Ok(if self.input_frames(node).is_empty() { point } else { own })
    }

    async fn press<'a>(&mut self, node: Node<'a>, gesture: fn(Point) -> Gesture) -> Result<Node<'a>, Halt> {
        let point = self.aim(node, "press").await?;
        self.gesture(Some(node), gesture(point)).await?;
        Ok(node)
    }

    async fn gesture(&mut self, on: Option<Node<'_>>, gesture: Gesture) -> Result<()> {
        match (&self.tab, gesture) {
            _ if self.pointer == Pointer::Elements => Err(Error::unsupported(
                "make that gesture on a phone's web page: switch to the native view for it",
            )),
            (Some(tab), Gesture::Hover(point)) => tab.click(point, 0).await,
            (Some(tab), Gesture::Tap(point)) => tab.click(point, 1).await,
            (Some(tab), Gesture::DoubleTap(point)) => tab.click(point, 2).await,
            _ => {
                let touch = self.pointer == Pointer::Touch || matches!(gesture, Gesture::Swipe(_));
                self.enter(&on.map(|node| self.input_frames(node)).unwrap_or_default()).await?;
                self.wire.post("actions", actions::pointer(gesture, touch)).await.map(drop)
            }
        }
    }

    async fn swipe(
        &mut self,
        direction: Direction,
        snapshot: &Snapshot,
        node: Option<Node<'_>>,
    ) -> Result<(), Halt> {
        let mut area = snapshot.viewport();
        if let Some(node) = node {
            // Aiming may scroll, so the area is placed around the point that it gives.
            let (x, y) = self.aim(node, "point").await?;
            let size = node.bounds().ok_or(Obstacle::Hidden)?;
            let around = Rect::new(x - size.width / 2.0, y - size.height / 2.0, size.width, size.height);
            area = around.zip(area).and_then(|(around, viewport)| around.intersection(viewport));
        }
        Ok(self.gesture(node, Gesture::Swipe(direction.across(area.ok_or(Obstacle::OutOfView)?))).await?)
    }

    /// Says whether keys were sent.
    async fn type_text(&mut self, node: Node<'_>, text: &str) -> Result<bool, Halt> {
        let invalid = |cause: String| Halt::from(Error::new(ErrorKind::InvalidInput, cause));
        let text = text.replace("\r\n", "\n");
        crate::key::check_typeable(&text, node, |character| match character {
            '\n' => node.tag() != "input",
            // DevTools can insert what WebDriver can only press.
            _ => self.tab.is_some() && (character == '\t' || !character.is_control()),
        })?;
        let (frames, index) = address(node);
        if !frames.is_empty() {
            self.aim(node, "point").await?;
        }
        let answer = self.call(&frames, json!(["field", index, text])).await.map_err(Halt::before_input)?;
        let keys: Vec<Key> = match answer.as_str() {
            "set" => return Ok(false),
            "malformed" => {
                return Err(invalid(format!(
                    "{node} does not take that value: write dates as 2026-12-31, times as 23:59"
                )));
            }
            "empty" if text.is_empty() => return Ok(true),
            "filled" if text.is_empty() => Stroke::named("Backspace").map(Key::alone).into_iter().collect(),
            "empty" | "filled" => {
                let stroke = |c| if c == '\n' { Stroke::named("Enter") } else { Some(Stroke::character(c)) };
                text.chars().filter_map(stroke).map(Key::alone).collect()
            }
            _ => return Err(obstacle(node.snapshot(), &frames, &answer).into()),
        };
        if self.pointer == Pointer::Elements {
            self.on_element(node, "clear", json!({})).await?;
            self.on_element(node, "value", json!({"text": text})).await?;
        } else {
            self.keys(&keys).await?;
        }
        Ok(true)
    }

    async fn keys(&mut self, keys: &[Key]) -> Result<(), Halt> {
        match &self.tab {
            Some(tab) => tab.press(keys).await?,
            None if self.pointer == Pointer::Elements => {
                let focused =
                    element_path(&self.wire.get("element/active").await?).ok_or(Obstacle::Unfocusable)?;
                let strokes = keys.iter().flat_map(|key| key.modifiers.iter().chain([&key.stroke]));
                let text: String = strokes.map(|stroke| stroke.webdriver).collect();
                self.wire.post(&format!("{focused}/value"), json!({"text": text})).await?;
            }
            None => drop(self.wire.post("actions", actions::keys(keys)).await?),
        }
        Ok(())
    }

    async fn on_element(&mut self, node: Node<'_>, command: &str, body: Value) -> Result<(), Halt> {
        let reference = self.borrow(node).await.map_err(Halt::before_input)?;
        let path = reference.as_ref().and_then(element_path).ok_or(Obstacle::Gone)?;
        match self.wire.post(&format!("{path}/{command}"), body).await {
            // WebDriver gives these before it sends anything.
            Err(error) if error.is("stale element reference") => Err(Obstacle::Gone.into()),
            Err(error) if error.is("element click intercepted") => {
                Err(Obstacle::Covered("another element".into()).into())
            }
            other => Ok(other.map(drop)?),
        }
    }

    async fn verdict(&mut self, frames: &[u32]) -> Result<Outcome> {
        let call = if self.is_webkit() {
            // WebKit starts a script's navigation from a timer, and tells the page only after a further round trip.
            json!(["late verdict"])
        } else if self.tab.is_none() && frames.is_empty() {
            // Over HTTP the next snapshot rides along, which saves a request.
            self.capture_call("verdict")
        } else {
            json!(["verdict", null])
        };
        let seen = match self.call(frames, call).await {
            Ok(answer) if answer == "missed" => return Ok(Outcome::Blocked(Obstacle::Gone)),
            Ok(answer) => self.assemble(answer).await,
            Err(error) => Err(error),
        };
        match seen {
            Err(error) if error.kind() == ErrorKind::SessionLost => Err(error),
            // The input opened a dialog, left the page or closed the window. It has arrived.
            seen => Ok(Outcome::Done(seen.ok())),
        }
    }

    async fn path_on_server(&mut self, file: &Path) -> Result<Value> {
        let content = files::read(file)?;
        let local = Value::from(file.canonicalize().unwrap_or_else(|_| file.to_owned()).to_string_lossy());
        if !self.remote {
            return Ok(local);
        }
        let archive = zipped(&file.file_name().unwrap_or_default().to_string_lossy(), &content);
        let archive = archive
            .map_err(|error| Error::new(ErrorKind::InvalidInput, format!("cannot pack the file: {error}")))?;
        match self
            .wire
            .post("se/file", json!({"file": base64::prelude::BASE64_STANDARD.encode(archive)}))
            .await
        {
            // A bare driver has no such route, and shares its disk with us if it is of any use here.
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(local),
            other => other,
        }
    }
}

fn zipped(name: &str, content: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file(name, zip::write::SimpleFileOptions::default())?;
    archive.write_all(content)?;
    Ok(archive.finish()?.into_inner())
}
