//! Builds the request bodies of WebDriver's Perform Actions command.

use serde_json::{Value, json};

use crate::Key;

pub(crate) type Point = (f64, f64);

/// A movement of one pointer.
#[derive(Clone, Copy)]
pub(crate) enum Gesture {
    Tap(Point),
    DoubleTap(Point),
    RightClick(Point),
    LongPress(Point),
    Hover(Point),
    /// Lets go while moving, so that the content flings.
    Swipe([Point; 2]),
    /// Stops before letting go, so that the content moves only as far as the finger.
    Scroll([Point; 2]),
    /// Holds first, which is what picks a thing up on a touch screen.
    Drag([Point; 2]),
    /// The two halves of a drag, between which the page can scroll.
    PickUp(Point),
    PutDown(Point),
}

/// The actions of a gesture, for a finger or a mouse. Durations are in milliseconds. A finger holds for 700 before a
/// drag and 1,000 for a long press, since phones take about 500 to recognise one.
pub(crate) fn pointer(gesture: Gesture, touch: bool) -> Value {
    let go = |(x, y): Point, ms: u32| json!({"type": "pointerMove", "duration": ms, "origin": "viewport", "x": x.floor() as i64, "y": y.floor() as i64});
    let hold = |ms: u32| json!({"type": "pause", "duration": ms});
    let (down, up) = (
        || json!({"type": "pointerDown", "button": 0}),
        || json!({"type": "pointerUp", "button": 0}),
    );
    let halfway = |from: Point, to: Point| ((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0);
    let steps = match gesture {
        Gesture::Hover(at) => vec![go(at, 0)],
        Gesture::Tap(at) if touch => vec![go(at, 0), down(), hold(50), up()],
        Gesture::Tap(at) => vec![go(at, 0), down(), up()],
        Gesture::DoubleTap(at) if touch => {
            vec![
                go(at, 0),
                down(),
                hold(50),
                up(),
                hold(80),
                down(),
                hold(50),
                up(),
            ]
        }
        Gesture::DoubleTap(at) => vec![go(at, 0), down(), up(), down(), up()],
        Gesture::RightClick(at) => {
            let right = |kind| json!({"type": kind, "button": 2});
            vec![go(at, 0), right("pointerDown"), right("pointerUp")]
        }
        Gesture::PickUp(at @ (x, y)) => {
            vec![
                go(at, 0),
                down(),
                hold(if touch { 700 } else { 0 }),
                go((x + 4.0, y + 4.0), 50),
                go((x + 12.0, y + 12.0), 50),
            ]
        }
        Gesture::PutDown(at @ (x, y)) => vec![
            go((x, (y - 2.0).max(0.0)), 50),
            go(at, 100),
            go(at, 50),
            up(),
        ],
        Gesture::LongPress(at) => vec![go(at, 0), down(), hold(1000), up()],
        Gesture::Swipe([from, to]) => {
            vec![
                go(from, 0),
                down(),
                go(halfway(from, to), 100),
                go(to, 100),
                up(),
            ]
        }
        Gesture::Scroll([from, to]) => vec![go(from, 0), down(), go(to, 400), hold(150), up()],
        Gesture::Drag([from, to]) => {
            let pick_up = hold(if touch { 700 } else { 0 });
            vec![
                go(from, 0),
                down(),
                pick_up,
                go(halfway(from, to), 100),
                go(to, 100),
                go(to, 50),
                up(),
            ]
        }
    };
    let kind = if touch { "touch" } else { "mouse" };
    json!({"actions": [{"type": "pointer", "id": kind, "parameters": {"pointerType": kind}, "actions": steps}]})
}

/// The actions that press and release each key in turn, with its modifiers held.
pub(crate) fn keys(keys: &[Key]) -> Value {
    let step =
        |kind: &str, stroke: &crate::key::Stroke| json!({"type": kind, "value": stroke.webdriver});
    let mut steps = Vec::new();
    for key in keys {
        let strokes = key.modifiers.iter().chain([&key.stroke]);
        steps.extend(strokes.clone().map(|stroke| step("keyDown", stroke)));
        steps.extend(strokes.rev().map(|stroke| step("keyUp", stroke)));
    }
    json!({"actions": [{"type": "key", "id": "keyboard", "actions": steps}]})
}
