//! The windows around the app's: whose is in front, and which lie over it.

use onelook_source::widgets::Alert;
use onelook_source::{Node, Rect, Snapshot};
use serde_json::{Value, json};

use crate::Result;
use crate::appium::remote::{Remote, if_supported};
use crate::appium::system::STATUS_BAR;
use crate::appium::system::{Front, Overlay};

const SYSTEM_UI: &str = "com.android.systemui";
const INPUT_METHOD: u64 = 2;
/// The most that a system bar takes, as a share of the screen's longer side.
const BAR: f64 = 0.075;
/// The most of an upright screen's height that a keyboard takes, and what it usually does.
const TALLEST_KEYBOARD: f64 = 0.6;
const USUAL_KEYBOARD: f64 = 0.45;

pub(super) fn front(screen: &Snapshot, app_id: Option<&str>) -> Front {
    let has = |id: &str| screen.nodes().any(|node| node.identifier() == Some(id));
    let packages: Vec<&str> = screen
        .root()
        .children()
        .filter_map(|window| window.attribute("package"))
        .collect();
    // The ids of these dialogs are the same in every language.
    if packages.contains(&"android")
        && ["aerr_close", "aerr_restart", "aerr_app_info"]
            .iter()
            .any(|id| has(&format!("android:id/{id}")))
    {
        let what = if has("android:id/aerr_wait") {
            "is not responding"
        } else {
            "has crashed"
        };
        let said = Alert::on(screen).map(Alert::title).unwrap_or_default();
        return Front::Trouble(format!("an app {what}, and Android says {said:?}"));
    }
    let is_launcher = |package: &&str| {
        ["launcher", ".home", "trebuchet"]
            .iter()
            .any(|sign| package.contains(sign))
    };
    match app_id {
        Some(own) if !packages.is_empty() && !packages.contains(&own) => match packages.last() {
            _ if packages.iter().any(is_launcher) => Front::Home,
            other => Front::Other(other.copied().unwrap_or_default().to_owned()),
        },
        _ => Front::App,
    }
}

fn lower_part(screen: Rect, share: f64) -> Option<Rect> {
    // The page source's height can leave out the bar at the bottom.
    Rect::new(
        0.0,
        screen.height * (1.0 - share),
        screen.width,
        screen.height * (share + BAR),
    )
}

pub(super) fn zones(node: Node<'_>, screen: Rect) -> (Vec<Rect>, Option<Rect>) {
    // With `enableMultiWindows` they are all in the tree.
    if node
        .snapshot()
        .root()
        .children()
        .any(|window| window.attribute("package") == Some(SYSTEM_UI))
    {
        return (Vec::new(), None);
    }
    let (Rect { width, height, .. }, bar) = (screen, BAR * screen.width.max(screen.height));
    let (is_upright, rect) = (height > width, Rect::new);
    // The far ones run on, since the source's size can leave a bar out.
    let across = [
        rect(0.0, 0.0, width, bar),
        rect(0.0, height - bar, width, 2.0 * bar),
    ];
    let sides = [
        rect(0.0, 0.0, bar, height),
        rect(width - bar, 0.0, 2.0 * bar, height),
    ];
    let bars = across
        .into_iter()
        .chain(sides.into_iter().filter(|_| !is_upright))
        .flatten()
        .collect();
    let is_typing = node
        .snapshot()
        .nodes()
        .any(|field| field.is_editable() && field.is_focused());
    (
        bars,
        lower_part(screen, if is_upright { TALLEST_KEYBOARD } else { 1.0 }).filter(|_| is_typing),
    )
}

pub(super) async fn overlays(remote: &Remote, node: Node<'_>) -> Result<Vec<Overlay>> {
    let listed = if_supported(
        remote
            .mobile("listWindows", json!({"skipScreenshots": true}))
            .await,
    )?;
    let mut windows: Vec<&Value> = listed.as_array().into_iter().flatten().collect();
    windows.retain(|window| window["displayId"].as_u64().unwrap_or(0) == 0);
    windows.sort_by_key(|window| std::cmp::Reverse(window["layer"].as_i64()));
    let own = node.attribute("package").or(remote.app_id().ok());
    let Some(position) = windows
        .iter()
        .position(|window| window["packageName"].as_str() == own)
    else {
        return overlays_by_adb(remote, node).await;
    };
    let whole = windows
        .iter()
        .filter_map(|window| area_of(window))
        .map(Rect::area)
        .fold(0.0, f64::max);
    let above = windows[..position].iter().filter_map(|window| {
        // One that spans the screen is a clear layer, or it would be the one in the page source.
        let area = area_of(window).filter(|area| area.area() < 0.9 * whole)?;
        let package = window["packageName"].as_str().unwrap_or_default();
        let is_keyboard = window["type"] == INPUT_METHOD || package.contains("inputmethod");
        let name = match package {
            _ if is_keyboard => "the keyboard".into(),
            SYSTEM_UI if area.y <= 0.0 && area.width > area.height => STATUS_BAR.into(),
            SYSTEM_UI => "the system's navigation bar".into(),
            other => format!("a window of {other}"),
        };
        Some(Overlay {
            name,
            area,
            is_keyboard,
        })
    });
    Ok(above.collect())
}

fn area_of(window: &Value) -> Option<Rect> {
    let [left, top, right, bottom] =
        ["left", "top", "right", "bottom"].map(|edge| window["rect"][edge].as_f64());
    Rect::new(left?, top?, right? - left?, bottom? - top?)
}

/// For a driver that cannot list windows. It tells whether the keyboard shows, but not how tall that is.
async fn overlays_by_adb(remote: &Remote, node: Node<'_>) -> Result<Vec<Overlay>> {
    let bars = if_supported(remote.mobile("getSystemBars", json!({})).await)?;
    let named = [
        ("statusBar", STATUS_BAR),
        ("navigationBar", "the system's navigation bar"),
    ];
    let shown = named
        .into_iter()
        .filter(|(key, _)| bars[key]["visible"] == true)
        .filter_map(|(key, name)| {
            let [x, y, width, height] =
                ["x", "y", "width", "height"].map(|side| bars[key][side].as_f64());
            Some(Overlay {
                name: name.into(),
                area: Rect::new(x?, y?, width?, height?)?,
                is_keyboard: false,
            })
        });
    let mut overlays: Vec<Overlay> = shown.collect();
    if let Some(area) = node
        .snapshot()
        .viewport()
        .and_then(|screen| lower_part(screen, USUAL_KEYBOARD))
        && if_supported(remote.mobile("isKeyboardShown", json!({})).await)? == true
    {
        overlays.push(Overlay {
            name: "the keyboard".into(),
            area,
            is_keyboard: true,
        });
    }
    Ok(overlays)
}
