//! Turns a raw screenshot into what a baseline stores: masked, cropped to its element, and with a legend.

use std::collections::HashMap;

use image::Rgba;
use onelook_config::internal::SecretsExt;
use onelook_source::internal::SnapshotExt;
use onelook_source::internal::controls::outline::own_words;
use onelook_source::internal::text::shorten;

use super::area::PixelRect;
use super::file::{AnnotatedImage, Legend, LegendElement};
use crate::baseline::subject::StillScreenshot;
use crate::screenshot::{nodes_showing_secrets, paint_over};
use crate::{Node, Platform, Session};

pub(super) const IGNORED_COLOUR: Rgba<u8> = Rgba([160, 160, 160, 255]);
/// The key under which a legend lists a phone's status bar, which is always ignored.
pub(super) const STATUS_BAR_KEY: &str = "the status bar";
/// Bounds the size of a legend. Differences in later elements are still found, and only named less exactly.
const MAX_LEGEND_ELEMENTS: usize = 3000;
/// How far letters and anti-aliasing reach beyond the box of an ignored element, in pixels.
const IGNORED_MARGIN: i64 = 2;

/// Why a screenshot gives no image to compare.
pub(super) enum FramingError {
    /// The element's place in it is unknown or off the screen. A later look may succeed.
    Unplaced(String),
    /// No later look can help.
    Fatal(String),
}

/// The area to crop the screenshot to. On the web the element must be wholly on the screen, give or take a pixel.
fn crop_area(
    screenshot: &StillScreenshot<'_>,
    screen: PixelRect,
    scale: f64,
    platform: Platform,
) -> Result<PixelRect, FramingError> {
    let Some(element) = screenshot.element else {
        return Ok(screen);
    };
    // On a device, a row that is partly scrolled out of its list is cropped to the visible part.
    let bounds = if platform == Platform::Web {
        element.bounds()
    } else {
        element.visible_bounds()
    };
    let area = bounds.map(|it| PixelRect::scaled(it, scale));
    match area.and_then(|area| Some((area, area.intersection(screen)?))) {
        Some((area, inside)) if screen.grown(1).contains(area) || platform != Platform::Web => {
            Ok(inside)
        }
        Some((area, _)) if area.width > screen.width || area.height > screen.height => {
            Err(FramingError::Unplaced(format!(
                "{element} is {}x{} and does not fit the screen's {}x{}: set a larger `viewport`, or picture its parts",
                area.width, area.height, screen.width, screen.height
            )))
        }
        _ => Err(FramingError::Unplaced(format!(
            "{element} is not wholly on the screen"
        ))),
    }
}

/// The visible elements from `root` down to which `place` gives an area, in document order.
fn legend_elements(
    root: Node<'_>,
    place: impl Fn(Node<'_>) -> Option<PixelRect>,
    exposed: &[Node<'_>],
    session: &Session,
) -> Vec<LegendElement> {
    let (mut elements, mut positions) = (Vec::new(), HashMap::new());
    let nodes = [root]
        .into_iter()
        .chain(root.descendants())
        .filter(|it| it.is_visible());
    for (node, area) in nodes
        .filter_map(|it| Some((it, place(it)?)))
        .take(MAX_LEGEND_ELEMENTS)
    {
        let kind = node.role().unwrap_or(node.type_name()).to_owned();
        let (mut label, mut text) = (node.to_string(), shorten(&own_words(node), 200));
        // A secret may be truncated or spread over several elements, where masking would miss it. So an element in or
        // around one that shows a secret is listed by its kind alone.
        let is_near_secret = exposed.iter().any(|it| {
            it.snapshot().is_same(node.snapshot()) && (it.contains(node) || node.contains(*it))
        });
        let secrets = session.target().secrets();
        if is_near_secret || secrets.count_in(&label) > 0 || secrets.mask(&label) != label {
            (label, text) = (kind.clone(), String::new());
        }
        let parent = node
            .ancestors()
            .find_map(|it| positions.get(&it.id()).copied());
        positions.insert(node.id(), elements.len());
        elements.push(LegendElement {
            label,
            kind,
            text,
            area,
            parent,
            is_control: node.is_control(),
        });
    }
    elements
}

/// `ignored_keys` has the key for each entry of `screenshot.ignored`.
pub(super) fn annotate(
    screenshot: &StillScreenshot<'_>,
    ignored_keys: &[String],
    session: &Session,
) -> Result<AnnotatedImage, FramingError> {
    let (secrets, platform) = (session.target().secrets(), session.platform());
    let screens = [screenshot.before]
        .into_iter()
        .chain(&screenshot.after)
        .filter(|_| !secrets.is_empty());
    let exposed: Vec<Node<'_>> = screens
        .flat_map(|it| nodes_showing_secrets(it, secrets))
        .collect();
    let density = screenshot.density;
    let masked = paint_over(screenshot.png.clone(), &exposed, density, secrets)
        .map_err(|error| FramingError::Fatal(error.to_string()))?;
    let image = AnnotatedImage::decode(&masked)
        .map_err(|cause| {
            FramingError::Fatal(format!("the screenshot cannot be compared: {cause}"))
        })?
        .image;
    let Some(scale) = density.and_then(|it| it.scale(image.dimensions(), screenshot.before)) else {
        // With no scale, only a desktop browser's whole screenshot can be compared, and with no legend.
        if screenshot.element.is_some() || !ignored_keys.is_empty() || session.target().is_device()
        {
            return Err(FramingError::Unplaced("the screenshot shows more or less than the page's viewport, so nothing in it can be placed".into()));
        }
        return Ok(AnnotatedImage {
            image,
            legend: Legend::default(),
        });
    };
    let frame = crop_area(screenshot, PixelRect::of(&image), scale, platform)?;
    let mut image = frame.crop(&image);
    let (whole, in_frame) = (PixelRect::of(&image), |area: PixelRect| {
        area.shifted(-frame.x, -frame.y)
    });
    let place = |node: Node<'_>| Some(in_frame(PixelRect::scaled(node.bounds()?, scale)));

    let mut legend = Legend::default();
    for (key, nodes) in ignored_keys.iter().zip(&screenshot.ignored) {
        let areas = nodes
            .iter()
            .filter_map(|it| place(*it)?.grown(IGNORED_MARGIN).intersection(whole));
        legend.ignored.insert(key.clone(), areas.collect());
    }
    let bar = screenshot.status_bar_height.map(|height| PixelRect {
        x: frame.x,
        y: 0,
        width: frame.width,
        height: (height * scale).ceil() as i64,
    });
    legend.ignored.extend(
        bar.and_then(|it| in_frame(it).intersection(whole))
            .map(|it| (STATUS_BAR_KEY.into(), vec![it])),
    );
    let ignored: Vec<PixelRect> = legend.ignored.values().flatten().copied().collect();
    ignored
        .iter()
        .for_each(|area| area.fill(&mut image, IGNORED_COLOUR));
    let shown = |node: Node<'_>| {
        place(node)
            .filter(|area| area.intersects(whole) && !ignored.iter().any(|it| it.contains(*area)))
    };
    legend.elements = legend_elements(
        screenshot.element.unwrap_or(screenshot.before.root()),
        shown,
        &exposed,
        session,
    );
    Ok(AnnotatedImage { image, legend })
}
