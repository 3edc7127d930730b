//! Input on a native screen. It never lands on old coordinates.

use onelook_source::{Node, Rect};
use serde_json::json;

use super::find::LIVE_PATH;
use super::native::Native;
use crate::input::Halt;
use crate::wire::actions::{self, Gesture, Point};
use crate::wire::element_path;
use crate::{Direction, Error, ErrorKind, Input, Key, Obstacle, Outcome, Result};

/// What is drawn over a point of the node and would take a tap there.
fn cover_at(node: Node<'_>, point: Point) -> Option<Node<'_>> {
    let later = node
        .snapshot()
        .nodes()
        .filter(|other| other.id() > node.id() && !node.contains(*other) && other.is_visible());
    later.into_iter().find(|other| {
        let takes_taps = other.attribute("clickable") == Some("true") || other.has_type("Keyboard");
        other.has_type("Alert") || (takes_taps && other.bounds().is_some_and(|bounds| bounds.contains(point)))
    })
}

/// A free point of the node, and whether that is where an element click would land.
fn tap_point(node: Node<'_>) -> Result<(Point, bool), Obstacle> {
    let (area, whole) = node.visible_bounds().zip(node.bounds()).ok_or(Obstacle::OutOfView)?;
    // A row-wide iOS switch has its toggle at the far end.
    let is_row = node.checked().is_some() && node.tag().starts_with("XCUI") && area.width > 3.0 * area.height;
    let across = |x: f64, y: f64| (area.x + x * area.width, area.y + y * area.height);
    let points = match is_row {
        true => vec![(area.right() - 25.0, area.centre().1)],
        false => vec![area.centre(), across(0.5, 0.2), across(0.5, 0.8), across(0.2, 0.5), across(0.8, 0.5)],
    };
    match points.iter().position(|&point| cover_at(node, point).is_none()) {
        Some(free) => Ok((points[free], free == 0 && !is_row && area.contains(whole.centre()))),
        None => Err(Obstacle::Covered(
            cover_at(node, points[0]).map(|cover| cover.to_string()).unwrap_or_default(),
        )),
    }
}

/// The part of an area that the keyboard leaves free.
fn above_keyboard(area: Rect, screen: &onelook_source::Snapshot) -> Rect {
    let keyboard =
        screen.nodes().find(|node| node.is_visible() && node.has_type("Keyboard")).and_then(Node::bounds);
    keyboard
        .and_then(|keyboard| area.intersection(Rect::new(area.x, 0.0, area.width, keyboard.y)?))
        .unwrap_or(area)
}

impl Native {
    pub async fn perform(&mut self, input: Input<'_>) -> Result<Outcome> {
        match self.send(input).await {
            Ok(()) => Ok(Outcome::Done(None)),
            Err(halt) => halt.into_outcome(),
        }
    }

    async fn send(&mut self, input: Input<'_>) -> Result<(), Halt> {
        match input {
            Input::Tap(node) => self.tap(node).await,
            Input::DoubleTap(node) => self.touch(&[node], Gesture::DoubleTap(tap_point(node)?.0)).await,
            Input::LongPress(node) => self.touch(&[node], Gesture::LongPress(tap_point(node)?.0)).await,
            Input::Drag(from, to) => {
                self.touch(&[from, to], Gesture::Drag([tap_point(from)?.0, tap_point(to)?.0])).await
            }
            Input::Swipe(direction, screen, node) => {
                let area = node.map_or(screen.viewport(), Node::visible_bounds).ok_or(Obstacle::OutOfView)?;
                self.touch(node.as_slice(), Gesture::Swipe(direction.across(above_keyboard(area, screen))))
                    .await
            }
            Input::Type(node, text) => self.type_text(node, text).await,
            Input::Press(key) => self.press(key).await,
            Input::ScrollTo(node) => Ok(node.visible_bounds().map(drop).ok_or(Obstacle::OutOfView)?),
            Input::Hover(_) => Err(Error::unsupported("hover on a touch screen").into()),
            Input::Choose(..) | Input::Upload(..) => {
                Err(Error::unsupported("work a web form's control on a native screen").into())
            }
        }
    }

    async fn tap(&mut self, node: Node<'_>) -> Result<(), Halt> {
        // SwiftUI puts the real switch inside one that spans the row.
        let node = node
            .descendants()
            .find(|inner| node.checked().is_some() && inner.checked().is_some())
            .unwrap_or(node);
        let (point, is_centre) = tap_point(node)?;
        if !(is_centre && self.has_unique_id(node)) {
            return self.touch(&[node], Gesture::Tap(point)).await;
        }
        let element = self.live(node).await?.ok_or(Obstacle::Gone)?;
        self.first_input(&format!("{element}/click"), json!({})).await
    }

    /// A stale element is refused before anything happens, so that much may be tried again.
    async fn first_input(&self, path: &str, body: serde_json::Value) -> Result<(), Halt> {
        match self.wire.post(path, body).await {
            Err(error) if error.is("stale element reference") => Err(Obstacle::Gone.into()),
            other => Ok(other.map(drop)?),
        }
    }

    /// Sends a gesture, once a new page source shows the nodes where they were.
    async fn touch(&mut self, nodes: &[Node<'_>], gesture: Gesture) -> Result<(), Halt> {
        // A server locator's match was measured a moment ago, and must cost no page source.
        if nodes.iter().any(|node| node.attribute(LIVE_PATH).is_none()) {
            let now = self.snapshot().await.map_err(Halt::before_input)?;
            for &node in nodes {
                let is_alike = |other: &Node<'_>| {
                    (other.type_name(), other.identifier()) == (node.type_name(), node.identifier())
                        && other.name() == node.name()
                };
                let alike: Vec<_> = now.nodes().filter(is_alike).collect();
                // In a list that has shifted by a row, the same button can stand in the same place for another item.
                let row_text = |it: Node<'_>| {
                    it.ancestors()
                        .find(|outer| matches!(outer.role(), Some("listitem" | "row")))
                        .and_then(Node::text)
                };
                match alike
                    .iter()
                    .find(|other| other.bounds() == node.bounds() && row_text(**other) == row_text(node))
                {
                    None if alike.is_empty() => return Err(Obstacle::Gone.into()),
                    None => return Err(Obstacle::Moving(None).into()),
                    Some(same) if !same.is_visible() => return Err(Obstacle::Hidden.into()),
                    Some(same) if same.is_enabled() != node.is_enabled() => {
                        return Err(Obstacle::Disabled.into());
                    }
                    Some(same) if tap_point(*same)?.0 != tap_point(node)?.0 => {
                        return Err(Obstacle::Moving(None).into());
                    }
                    Some(_) => {}
                }
            }
        }
        Ok(self.wire.post("actions", actions::pointer(gesture, true)).await.map(drop)?)
    }

    /// iOS has no back key, and where its driver finds no button for one, it does nothing and says nothing.
    pub(super) async fn back(&mut self) -> Result<()> {
        if self.is_android() {
            return self.wire.post("back", json!({})).await.map(drop);
        }
        let refused = |cause: String| Error::new(ErrorKind::Refused, format!("cannot go back: {cause}"));
        let screen = self.snapshot().await?;
        let in_bars =
            screen.nodes().filter(|node| node.has_type("NavigationBar")).flat_map(Node::descendants);
        let is_back = |node: &Node<'_>| {
            node.identifier() == Some("BackButton") || node.name().as_deref() == Some("Back")
        };
        let button = in_bars.filter(|node| node.is_visible() && node.is_control()).find(is_back);
        let button = button
            .ok_or_else(|| refused("the navigation bar has no Back button. Tap what leads back".into()))?;
        self.tap(button).await.map_err(|halt| match halt {
            Halt::Blocked(obstacle) => refused(format!("{button} {obstacle}")),
            Halt::Failed(error) => error,
        })
    }

    pub(super) async fn scroll(&self, direction: Direction, list: Node<'_>) -> Result<()> {
        let Some(area) = list.visible_bounds() else { return Ok(()) };
        let gesture = Gesture::Scroll(direction.across(above_keyboard(area, list.snapshot())));
        self.wire.post("actions", actions::pointer(gesture, true)).await.map(drop)
    }

    async fn type_text(&mut self, field: Node<'_>, text: &str) -> Result<(), Halt> {
        let takes_lines = self.is_android() || field.has_type("TextView");
        crate::key::check_typeable(text, field, |character| takes_lines && character == '\n')?;
        tap_point(field)?;
        let element = self.live(field).await?.ok_or(Obstacle::Gone)?;
        if field.has_type("PickerWheel") {
            return self.first_input(&format!("{element}/value"), json!({"text": text})).await;
        }
        // Android sets the text without focusing the field, and a key that follows would go elsewhere.
        self.first_input(&format!("{element}/click"), json!({})).await?;
        self.wire.post(&format!("{element}/clear"), json!({})).await?;
        // Its server also takes a final backslash and "n" for the Enter key, so they are sent apart.
        let split = if self.is_android() && text.ends_with("\\n") { text.len() - 1 } else { text.len() };
        for part in [&text[..split], &text[split..]].into_iter().filter(|part| !part.is_empty()) {
            self.wire.post(&format!("{element}/value"), json!({"text": part})).await?;
        }
        Ok(())
    }

    pub(super) async fn focused_element(&self) -> Result<Option<String>> {
        match self.wire.get("element/active").await {
            Err(error) if error.kind() == ErrorKind::Refused && error.is("no such element") => Ok(None),
            active => Ok(element_path(&active?)),
        }
    }

    async fn press(&mut self, key: &Key) -> Result<(), Halt> {
        let (stroke, unknown) =
            (&key.stroke, || Error::unsupported(format_args!("press {} on this device", key.stroke.name)));
        if self.is_android() {
            let bits = [("Shift", 0x1), ("Alt", 0x2), ("Control", 0x1000), ("Meta", 0x10000)];
            let held = bits
                .iter()
                .filter(|(name, _)| key.modifiers.iter().any(|it| it.name == *name))
                .map(|(_, bit)| bit);
            let state = held.sum::<u32>() | u32::from(stroke.webdriver.is_ascii_uppercase());
            self.mobile(
                "pressKey",
                json!({"keycode": stroke.android.ok_or_else(unknown)?, "metastate": state}),
            )
            .await?;
            return Ok(());
        }
        let text = match stroke.name.as_str() {
            _ if !key.modifiers.is_empty() => {
                return Err(Error::unsupported("press a key combination on iOS").into());
            }
            "Home" | "VolumeUp" | "VolumeDown" => {
                return Ok(self
                    .mobile("pressButton", json!({"name": stroke.name.to_lowercase()}))
                    .await
                    .map(drop)?);
            }
            "Back" => return Ok(self.back().await?),
            "Enter" | "Search" => "\n",
            "Tab" => "\t",
            "Backspace" => "\u{e003}",
            character if stroke.is_character() => character,
            _ => return Err(unknown().into()),
        };
        let field = self.focused_element().await?.ok_or(Obstacle::Unfocusable)?;
        self.first_input(&format!("{field}/value"), json!({"text": text})).await
    }
}
