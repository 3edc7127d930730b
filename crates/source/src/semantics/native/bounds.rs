//! Derives the viewport, and each native node's bounds and visible and disabled flags. It also detects a junk capture.

use super::attributes::{PlatformFamily, clips_content, family, parse_bool, short_type};
use crate::error::ParseError;
use crate::tree::{Arena, Rect, flag};

/// In points. A disabled iOS view of type `Other` up to this tall is taken for a control, and disables what is in it. A
/// taller one is taken for a container, and does not.
const MAX_UNTYPED_CONTROL_HEIGHT: f64 = 120.0;

/// What an attribute says about layout.
#[derive(Clone, Copy, PartialEq)]
enum LayoutAttribute {
    None,
    /// One of `x`, `y`, `width` and `height`, by its position in that list.
    Edge(usize),
    Corners,
    Shown,
    Offscreen,
    Enabled,
    Clickable,
}

/// What one element's own attributes say.
#[derive(Default)]
struct ReportedLayout {
    has_geometry: bool,
    bounds: Option<Rect>,
    hidden: bool,
    disabled: bool,
    clickable: bool,
}

/// A table from the id of an attribute's name to its kind, so that each element is read in one pass.
fn attribute_kinds(arena: &Arena) -> Vec<LayoutAttribute> {
    let edges = ["x", "y", "width", "height"]
        .into_iter()
        .enumerate()
        .map(|(at, name)| (name, LayoutAttribute::Edge(at)));
    let others = [
        ("bounds", LayoutAttribute::Corners),
        ("visible", LayoutAttribute::Shown),
        ("isVisible", LayoutAttribute::Shown),
        ("displayed", LayoutAttribute::Shown),
        ("IsOffscreen", LayoutAttribute::Offscreen),
        ("enabled", LayoutAttribute::Enabled),
        ("isEnabled", LayoutAttribute::Enabled),
        ("IsEnabled", LayoutAttribute::Enabled),
        ("clickable", LayoutAttribute::Clickable),
    ];
    let mut attribute_kinds = Vec::new();
    for (id, kind) in edges
        .chain(others)
        .filter_map(|(name, kind)| Some((arena.names.id(name)?, kind)))
    {
        attribute_kinds.resize(
            attribute_kinds.len().max(id as usize + 1),
            LayoutAttribute::None,
        );
        attribute_kinds[id as usize] = kind;
    }
    attribute_kinds
}

fn reported_layout(
    arena: &Arena,
    attribute_kinds: &[LayoutAttribute],
    index: u32,
) -> ReportedLayout {
    let (mut reported, mut edges) = (ReportedLayout::default(), [None; 4]);
    for attribute in arena.attributes_of(index) {
        let value = || &arena.pool[attribute.value.range()];
        match attribute_kinds
            .get(attribute.name as usize)
            .unwrap_or(&LayoutAttribute::None)
        {
            LayoutAttribute::None => {}
            LayoutAttribute::Edge(at) => {
                edges[*at] = Some(value().trim().parse().unwrap_or(f64::NAN))
            }
            LayoutAttribute::Corners => {
                (reported.has_geometry, reported.bounds) = (true, corners(value()))
            }
            LayoutAttribute::Shown => reported.hidden |= parse_bool(value()) == Some(false),
            LayoutAttribute::Offscreen => reported.hidden |= parse_bool(value()) == Some(true),
            LayoutAttribute::Enabled => reported.disabled = parse_bool(value()) == Some(false),
            LayoutAttribute::Clickable => reported.clickable = parse_bool(value()) == Some(true),
        }
    }
    if let ([Some(x), Some(y), Some(width), Some(height)], false) = (edges, reported.has_geometry) {
        (reported.has_geometry, reported.bounds) = (true, Rect::new(x, y, width, height));
    }
    reported
}

/// Parses Android's `[left,top][right,bottom]`.
fn corners(text: &str) -> Option<Rect> {
    let parts = text
        .as_bytes()
        .split(|byte| matches!(byte, b'[' | b']' | b','))
        .filter(|part| !part.is_empty());
    let mut numbers = parts.map(|part| str::from_utf8(part).ok()?.trim().parse::<f64>().ok());
    let (left, top, right, bottom) = (
        numbers.next()??,
        numbers.next()??,
        numbers.next()??,
        numbers.next()??,
    );
    Rect::new(left, top, right - left, bottom - top)
}

/// Extends bounds that end exactly at the reported screen height down to the real one.
///
/// UiAutomator2 can report a screen that is shorter than it is, and then cuts every container at that height.
pub(crate) fn untruncated_bounds(arena: &Arena, bounds: Rect) -> Rect {
    let reported_height = arena
        .elements()
        .next()
        .and_then(|root| arena.attribute(root, "height")?.parse::<f64>().ok());
    match arena.viewport {
        Some(screen)
            if reported_height == Some(bounds.bottom()) && screen.bottom() > bounds.bottom() =>
        {
            Rect {
                height: screen.bottom() - bounds.y,
                ..bounds
            }
        }
        _ => bounds,
    }
}

/// A node is visible unless the source marks it hidden, or it lies wholly outside the screen or a scroll container
/// around it. It is disabled if it says so, or lies in a disabled control.
pub(crate) fn derive(arena: &mut Arena) -> Result<(), ParseError> {
    let attribute_kinds = attribute_kinds(arena);
    arena.viewport = screen(arena, &attribute_kinds)?;
    // For each open ancestor: where it ends, the area that its content may show in, and whether it disables it.
    let mut open: Vec<(u32, Option<Rect>, bool)> = Vec::new();
    for index in 0..arena.slots.len() as u32 {
        if !arena.is_element(index) {
            continue;
        }
        while open.last().is_some_and(|(end, ..)| *end <= index) {
            open.pop();
        }
        let (mut clip, inherited) = open
            .last()
            .map_or((arena.viewport, false), |(_, clip, off)| (*clip, *off));
        let reported = reported_layout(arena, &attribute_kinds, index);
        let on_screen = reported
            .bounds
            .and_then(|bounds| bounds.intersection(clip.unwrap_or(bounds)));
        let visible = !reported.hidden && (on_screen.is_some() || !reported.has_geometry);
        let end = arena.slot(index).end;
        if end > index + 1 {
            let kind = || short_type(arena.tag(index));
            // iOS gives the children of a cell that is scrolled away false bounds inside the screen, so such a cell
            // clips them.
            if reported.has_geometry
                && (clips_content(arena, index) || (on_screen.is_none() && kind() == "Cell"))
            {
                let inside = reported
                    .bounds
                    .map(|bounds| untruncated_bounds(arena, bounds));
                let inside = inside.and_then(|inside| inside.intersection(clip.unwrap_or(inside)));
                clip = inside.or(Rect::new(0.0, 0.0, 0.0, 0.0));
            }
            // React Native's and Flutter's controls may have no type of their own on iOS.
            let is_untyped = || {
                kind() == "Other"
                    && reported
                        .bounds
                        .is_some_and(|it| it.height <= MAX_UNTYPED_CONTROL_HEIGHT)
            };
            let is_control = || {
                reported.clickable || matches!(kind(), "Button" | "Cell" | "Switch") || is_untyped()
            };
            open.push((end, clip, inherited || (reported.disabled && is_control())));
        }
        let slot = &mut arena.slots[index as usize];
        slot.bounds = reported.bounds;
        slot.flags = if visible { flag::VISIBLE } else { 0 };
        slot.flags |= if reported.disabled || inherited {
            flag::DISABLED
        } else {
            0
        };
    }
    Ok(())
}

/// The screen's rectangle, for iOS and Android. It is an error if the source shows that the capture failed.
fn screen(arena: &Arena, attribute_kinds: &[LayoutAttribute]) -> Result<Option<Rect>, ParseError> {
    let Some(root) = arena.elements().next() else {
        return Ok(None);
    };
    let wrapped = matches!(arena.tag(root), "AppiumAUT" | "hierarchy");
    let tops: Vec<u32> = if wrapped {
        arena
            .children(root)
            .filter(|&top| arena.is_element(top))
            .collect()
    } else {
        vec![root]
    };
    let Some(&first) = tops.first() else {
        return Err(ParseError::junk(&format!("<{}> is empty", arena.tag(root))));
    };
    let number = |name| {
        arena
            .attribute(root, name)
            .and_then(|value| value.parse::<f64>().ok())
            .unwrap_or(0.0)
    };
    let (mut width, mut height) = (0.0, 0.0);
    match (family(arena), short_type(arena.tag(first))) {
        (PlatformFamily::Apple, "Any")
            if arena
                .elements()
                .all(|index| index < first || arena.tag(index).ends_with("Any")) =>
        {
            return Err(ParseError::junk(
                "every element has the type Any, and there is no application",
            ));
        }
        (PlatformFamily::Apple, "Application") => {
            let application = reported_layout(arena, attribute_kinds, first);
            if application.has_geometry && application.bounds.is_none() {
                return Err(ParseError::junk(
                    "the application's rectangle is impossible",
                ));
            }
        }
        // The root's size can leave out the system bars, and a popup does not fill the screen.
        (PlatformFamily::Android, _) => (width, height) = (number("width"), number("height")),
        _ => return Ok(None),
    }
    // The background of the system's navigation bar reaches the real bottom of the screen.
    let bar_backgrounds = tops
        .iter()
        .flat_map(|&top| arena.children(top))
        .filter(|&child| {
            arena.attribute(child, "resource-id") == Some("android:id/navigationBarBackground")
        });
    let outermost = tops.iter().copied().chain(bar_backgrounds);
    for bounds in
        outermost.filter_map(|index| reported_layout(arena, attribute_kinds, index).bounds)
    {
        (width, height) = (bounds.right().max(width), bounds.bottom().max(height));
    }
    // A desktop gets no viewport, since it can have screens left of and above the origin.
    Ok(Rect::new(0.0, 0.0, width, height)
        .filter(|screen| !screen.is_empty() && arena.dialect.platform().is_some()))
}
