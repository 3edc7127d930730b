//! Bounds, visibility and the enabled state of native nodes, and the signs of a failed capture.

use super::{Family, clips, family, short_type, truth};
use crate::arena::{Arena, flag};
use crate::{ParseError, Rect};

/// In iOS's points.
const TALLEST_CONTROL: f64 = 120.0;

/// The attributes that matter here, by the id of their name, so that each element is read in one pass.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    None,
    Edge(usize),
    Corners,
    Shown,
    Offscreen,
    Enabled,
    Clickable,
}

#[derive(Default)]
struct Facts {
    has_geometry: bool,
    bounds: Option<Rect>,
    hidden: bool,
    disabled: bool,
    clickable: bool,
}

fn meanings(arena: &Arena) -> Vec<Meaning> {
    let edges = ["x", "y", "width", "height"]
        .into_iter()
        .enumerate()
        .map(|(at, name)| (name, Meaning::Edge(at)));
    let others = [
        ("bounds", Meaning::Corners),
        ("visible", Meaning::Shown),
        ("isVisible", Meaning::Shown),
        ("displayed", Meaning::Shown),
        ("IsOffscreen", Meaning::Offscreen),
        ("enabled", Meaning::Enabled),
        ("isEnabled", Meaning::Enabled),
        ("IsEnabled", Meaning::Enabled),
        ("clickable", Meaning::Clickable),
    ];
    let mut meanings = Vec::new();
    for (id, meaning) in edges
        .chain(others)
        .filter_map(|(name, meaning)| Some((arena.names.id(name)?, meaning)))
    {
        meanings.resize(meanings.len().max(id as usize + 1), Meaning::None);
        meanings[id as usize] = meaning;
    }
    meanings
}

fn facts(arena: &Arena, meanings: &[Meaning], index: u32) -> Facts {
    let (mut facts, mut edges) = (Facts::default(), [None; 4]);
    for attribute in arena.attributes_of(index) {
        let value = || &arena.pool[attribute.value.range()];
        match meanings
            .get(attribute.name as usize)
            .unwrap_or(&Meaning::None)
        {
            Meaning::None => {}
            Meaning::Edge(at) => edges[*at] = Some(value().trim().parse().unwrap_or(f64::NAN)),
            Meaning::Corners => (facts.has_geometry, facts.bounds) = (true, corners(value())),
            Meaning::Shown => facts.hidden |= truth(value()) == Some(false),
            Meaning::Offscreen => facts.hidden |= truth(value()) == Some(true),
            Meaning::Enabled => facts.disabled = truth(value()) == Some(false),
            Meaning::Clickable => facts.clickable = truth(value()) == Some(true),
        }
    }
    if let ([Some(x), Some(y), Some(width), Some(height)], false) = (edges, facts.has_geometry) {
        (facts.has_geometry, facts.bounds) = (true, Rect::new(x, y, width, height));
    }
    facts
}

/// Android's `[left,top][right,bottom]`.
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

/// UiAutomator2 can take the screen for shorter than it is, and then cuts every container at that height.
pub(crate) fn true_extent(arena: &Arena, bounds: Rect) -> Rect {
    let told = arena
        .elements()
        .next()
        .and_then(|root| arena.attribute(root, "height")?.parse::<f64>().ok());
    match arena.viewport {
        Some(screen) if told == Some(bounds.bottom()) && screen.bottom() > bounds.bottom() => {
            Rect {
                height: screen.bottom() - bounds.y,
                ..bounds
            }
        }
        _ => bounds,
    }
}

pub(crate) fn derive(arena: &mut Arena) -> Result<(), ParseError> {
    let meanings = meanings(arena);
    arena.viewport = screen(arena, &meanings)?;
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
        let facts = facts(arena, &meanings, index);
        let on_screen = facts
            .bounds
            .and_then(|bounds| bounds.intersection(clip.unwrap_or(bounds)));
        let visible = !facts.hidden && (on_screen.is_some() || !facts.has_geometry);
        let end = arena.slot(index).end;
        if end > index + 1 {
            let kind = || short_type(arena.tag(index));
            // What lies in a row that is scrolled away has made-up bounds on iOS, inside the screen.
            if facts.has_geometry
                && (clips(arena, index) || (on_screen.is_none() && kind() == "Cell"))
            {
                let inside = facts.bounds.map(|bounds| true_extent(arena, bounds));
                let inside = inside.and_then(|inside| inside.intersection(clip.unwrap_or(inside)));
                clip = inside.or(Rect::new(0.0, 0.0, 0.0, 0.0));
            }
            // React Native's and Flutter's controls may have no type of their own on iOS.
            let is_untyped =
                || kind() == "Other" && facts.bounds.is_some_and(|it| it.height <= TALLEST_CONTROL);
            let is_control = || {
                facts.clickable || matches!(kind(), "Button" | "Cell" | "Switch") || is_untyped()
            };
            open.push((end, clip, inherited || (facts.disabled && is_control())));
        }
        let slot = &mut arena.slots[index as usize];
        slot.bounds = facts.bounds;
        slot.flags = if visible { flag::VISIBLE } else { 0 };
        slot.flags |= if facts.disabled || inherited {
            flag::DISABLED
        } else {
            0
        };
    }
    Ok(())
}

fn screen(arena: &Arena, meanings: &[Meaning]) -> Result<Option<Rect>, ParseError> {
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
        (Family::Apple, "Any")
            if arena
                .elements()
                .all(|index| index < first || arena.tag(index).ends_with("Any")) =>
        {
            return Err(ParseError::junk(
                "every element has the type Any, and there is no application",
            ));
        }
        (Family::Apple, "Application") => {
            let application = facts(arena, meanings, first);
            if application.has_geometry && application.bounds.is_none() {
                return Err(ParseError::junk(
                    "the application's rectangle is impossible",
                ));
            }
        }
        // The root's size can leave out the system bars, and a popup does not fill the screen.
        (Family::Android, _) => (width, height) = (number("width"), number("height")),
        _ => return Ok(None),
    }
    // What a window paints behind the system's bottom bar shows where the screen ends.
    let bar_backgrounds = tops
        .iter()
        .flat_map(|&top| arena.children(top))
        .filter(|&child| {
            arena.attribute(child, "resource-id") == Some("android:id/navigationBarBackground")
        });
    let outermost = tops.iter().copied().chain(bar_backgrounds);
    for bounds in outermost.filter_map(|index| facts(arena, meanings, index).bounds) {
        (width, height) = (bounds.right().max(width), bounds.bottom().max(height));
    }
    // A desktop has screens left of and above the origin.
    Ok(Rect::new(0.0, 0.0, width, height)
        .filter(|screen| !screen.is_empty() && arena.dialect.platform().is_some()))
}
