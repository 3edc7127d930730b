//! Android's windows: which app owns the one in front, and which system windows lie over the app.

use onelook_source::internal::layers::Alert;
use onelook_source::{Node, Rect, Snapshot};
use serde_json::{Value, json};

use crate::Result;
use crate::appium::os::{Overlay, OverlayKind, ScreenOwner};
use crate::appium::session::{AppiumSession, if_supported};

const SYSTEM_UI: &str = "com.android.systemui";
/// `AccessibilityWindowInfo.TYPE_INPUT_METHOD`, the window type of a keyboard.
const INPUT_METHOD: u64 = 2;
/// The greatest thickness assumed for a system bar, as a share of the screen's longer side.
const MAX_BAR_SHARE: f64 = 0.075;
/// The greatest height assumed for a keyboard, as a share of a portrait screen's height.
const MAX_KEYBOARD_SHARE: f64 = 0.6;
/// The share assumed when the driver says that a keyboard shows, but not how tall it is.
const TYPICAL_KEYBOARD_SHARE: f64 = 0.45;

/// Tells whose screen a snapshot shows, from the packages of its top-level windows.
pub(super) fn screen_owner(screen: &Snapshot, app_id: Option<&str>) -> ScreenOwner {
    let has = |id: &str| screen.nodes().any(|node| node.identifier() == Some(id));
    let packages: Vec<&str> = screen
        .root()
        .children()
        .filter_map(|window| window.attribute("package"))
        .collect();
    // Android's crash and "not responding" dialogs have `aerr_*` ids, which are the same in every language.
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
        let title = Alert::on(screen).map(Alert::title).unwrap_or_default();
        return ScreenOwner::CrashDialog(format!("an app {what}, and Android says {title:?}"));
    }
    let is_launcher = |package: &&str| {
        ["launcher", ".home", "trebuchet"]
            .iter()
            .any(|sign| package.contains(sign))
    };
    match app_id {
        Some(own) if !packages.is_empty() && !packages.contains(&own) => match packages.last() {
            _ if packages.iter().any(is_launcher) => ScreenOwner::HomeScreen,
            other => ScreenOwner::Other(other.copied().unwrap_or_default().to_owned()),
        },
        _ => ScreenOwner::App,
    }
}

/// The bottom `share` of the screen, extended downwards by a bar's thickness.
fn bottom_part(screen: Rect, share: f64) -> Option<Rect> {
    // The page source's height can leave out the bar at the bottom.
    Rect::new(
        0.0,
        screen.height * (1.0 - share),
        screen.width,
        screen.height * (share + MAX_BAR_SHARE),
    )
}

/// Where the system bars could be, and where the keyboard could be if a field has the focus.
pub(super) fn overlay_zones(node: Node<'_>, screen: Rect) -> (Vec<Rect>, Option<Rect>) {
    // With `enableMultiWindows`, the bars and the keyboard are in the page source, so there is nothing to ask.
    if node
        .snapshot()
        .root()
        .children()
        .any(|window| window.attribute("package") == Some(SYSTEM_UI))
    {
        return (Vec::new(), None);
    }
    let (Rect { width, height, .. }, bar) =
        (screen, MAX_BAR_SHARE * screen.width.max(screen.height));
    let (is_portrait, rect) = (height > width, Rect::new);
    // The bottom and right zones extend past the screen's edge, since the source's size can exclude a bar.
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
        .chain(sides.into_iter().filter(|_| !is_portrait))
        .flatten()
        .collect();
    let is_typing = node
        .snapshot()
        .nodes()
        .any(|field| field.is_editable() && field.is_focused());
    (
        bars,
        bottom_part(screen, if is_portrait { MAX_KEYBOARD_SHARE } else { 1.0 })
            .filter(|_| is_typing),
    )
}

/// The windows above the node's own, from `mobile: listWindows`.
pub(super) async fn overlays(session: &AppiumSession, node: Node<'_>) -> Result<Vec<Overlay>> {
    let listed = if_supported(
        session
            .mobile("listWindows", json!({"skipScreenshots": true}))
            .await,
    )?;
    let mut windows: Vec<&Value> = listed.as_array().into_iter().flatten().collect();
    windows.retain(|window| window["displayId"].as_u64().unwrap_or(0) == 0);
    windows.sort_by_key(|window| std::cmp::Reverse(window["layer"].as_i64()));
    let own = node.attribute("package").or(session.app_id().ok());
    let Some(position) = windows
        .iter()
        .position(|window| window["packageName"].as_str() == own)
    else {
        return overlays_by_adb(session, node).await;
    };
    let whole = windows
        .iter()
        .filter_map(|window| area_of(window))
        .map(Rect::area)
        .fold(0.0, f64::max);
    let above = windows[..position].iter().filter_map(|window| {
        // A window over 90% of the screen must be transparent, or the page source would show it and not the app.
        let area = area_of(window).filter(|area| area.area() < 0.9 * whole)?;
        let package = window["packageName"].as_str().unwrap_or_default();
        let is_keyboard = window["type"] == INPUT_METHOD || package.contains("inputmethod");
        let kind = match package {
            _ if is_keyboard => OverlayKind::Keyboard,
            SYSTEM_UI if area.y <= 0.0 && area.width > area.height => OverlayKind::StatusBar,
            SYSTEM_UI => OverlayKind::NavigationBar,
            other => OverlayKind::Window(other.to_owned()),
        };
        Some(Overlay { kind, area })
    });
    Ok(above.collect())
}

fn area_of(window: &Value) -> Option<Rect> {
    let [left, top, right, bottom] =
        ["left", "top", "right", "bottom"].map(|edge| window["rect"][edge].as_f64());
    Rect::new(left?, top?, right? - left?, bottom? - top?)
}

/// The fallback for a driver without `mobile: listWindows`. The keyboard's height is a guess here.
async fn overlays_by_adb(session: &AppiumSession, node: Node<'_>) -> Result<Vec<Overlay>> {
    let bars = if_supported(session.mobile("getSystemBars", json!({})).await)?;
    let named = [
        ("statusBar", OverlayKind::StatusBar),
        ("navigationBar", OverlayKind::NavigationBar),
    ];
    let shown = named
        .into_iter()
        .filter(|(key, _)| bars[key]["visible"] == true)
        .filter_map(|(key, kind)| {
            let [x, y, width, height] =
                ["x", "y", "width", "height"].map(|side| bars[key][side].as_f64());
            Some(Overlay {
                kind,
                area: Rect::new(x?, y?, width?, height?)?,
            })
        });
    let mut overlays: Vec<Overlay> = shown.collect();
    if let Some(area) = node
        .snapshot()
        .viewport()
        .and_then(|screen| bottom_part(screen, TYPICAL_KEYBOARD_SHARE))
        && if_supported(session.mobile("isKeyboardShown", json!({})).await)? == true
    {
        overlays.push(Overlay {
            kind: OverlayKind::Keyboard,
            area,
        });
    }
    Ok(overlays)
}
