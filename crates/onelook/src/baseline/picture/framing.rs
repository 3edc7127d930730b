//! From a screenshot to a picture: masked, cut to its element, and with its parts listed.

use std::collections::HashMap;

use anyhow::{Context as _, Result, bail};
use image::Rgba;
use onelook::internal::Shot;
use onelook::source::text::shorten;
use onelook::source::widgets::outline::own_words;
use onelook::{Node, Platform, Session};

use super::area::Area;
use super::file::{Legend, Part, Picture};
use crate::screenshot::{Density, exposing, painted_over};

pub(super) const IGNORED: Rgba<u8> = Rgba([160, 160, 160, 255]);
pub(super) const STATUS_BAR: &str = "the status bar";
const MOST_PARTS: usize = 3000;
/// Letters and smoothing reach a little beyond a box.
const MARGIN: i64 = 2;

/// Why there is no picture to compare, which a later look may mend.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct Unframed(pub String);

/// The area of the screenshot that the picture shows.
fn frame(shot: &Shot<'_>, screen: Area, scale: f64, platform: Platform) -> Result<Area> {
    let Some(part) = shot.part else {
        return Ok(screen);
    };
    // On a device, a list's rows end where the list does.
    let bounds = if platform == Platform::Web {
        part.bounds()
    } else {
        part.visible_bounds()
    };
    let area = bounds.map(|it| Area::scaled(it, scale));
    match area.and_then(|area| Some((area, area.within(screen)?))) {
        Some((area, inside)) if screen.grown(1).encloses(area) || platform != Platform::Web => {
            Ok(inside)
        }
        Some((area, _)) if area.width > screen.width || area.height > screen.height => {
            bail!(Unframed(format!(
                "{part} is {}x{} and does not fit the screen's {}x{}: set a larger `viewport`, or picture its parts",
                area.width, area.height, screen.width, screen.height
            )))
        }
        _ => bail!(Unframed(format!("{part} is not wholly on the screen"))),
    }
}

fn parts(
    root: Node<'_>,
    place: impl Fn(Node<'_>) -> Option<Area>,
    exposed: &[Node<'_>],
    session: &Session,
) -> Vec<Part> {
    let (mut parts, mut positions) = (Vec::new(), HashMap::new());
    let nodes = [root]
        .into_iter()
        .chain(root.descendants())
        .filter(|it| it.is_visible());
    for (node, area) in nodes
        .filter_map(|it| Some((it, place(it)?)))
        .take(MOST_PARTS)
    {
        let kind = node.role().unwrap_or(node.type_name()).to_owned();
        let (mut label, mut words) = (node.to_string(), shorten(&own_words(node), 200));
        // A secret may be cut short, or spread over several elements.
        let is_near_secret = exposed.iter().any(|it| {
            it.snapshot().is_same(node.snapshot()) && (it.contains(node) || node.contains(*it))
        });
        let secrets = session.target().secrets();
        if is_near_secret || secrets.count_in(&label) > 0 || secrets.mask(&label) != label {
            (label, words) = (kind.clone(), String::new());
        }
        let parent = node
            .ancestors()
            .find_map(|it| positions.get(&it.id()).copied());
        positions.insert(node.id(), parts.len());
        parts.push(Part {
            label,
            kind,
            words,
            area,
            parent,
            control: node.is_control(),
        });
    }
    parts
}

/// `names` are what the step calls the elements that it ignores.
pub(super) fn picture_of(shot: &Shot<'_>, names: &[String], session: &Session) -> Result<Picture> {
    let (secrets, platform) = (session.target().secrets(), session.platform());
    let screens = [shot.before]
        .into_iter()
        .chain(&shot.after)
        .filter(|_| !secrets.is_empty());
    let exposed: Vec<Node<'_>> = screens.flat_map(|it| exposing(it, secrets)).collect();
    let density = Density::of(platform, &shot.density);
    let masked = painted_over(shot.picture.clone(), &exposed, density, secrets)?;
    let image = Picture::decode(&masked)
        .context("the screenshot cannot be compared")?
        .image;
    let Some(scale) = density.and_then(|it| it.scale(image.dimensions(), shot.before)) else {
        if shot.part.is_some() || !names.is_empty() || session.target().is_device() {
            bail!(Unframed("the screenshot shows more or less than the page's viewport, so nothing in it can be placed".into()));
        }
        return Ok(Picture {
            image,
            legend: Legend::default(),
        });
    };
    let frame = frame(shot, Area::of(&image), scale, platform)?;
    let mut image = frame.cut_from(&image);
    let (whole, in_frame) = (Area::of(&image), |area: Area| {
        area.shifted(-frame.x, -frame.y)
    });
    let place = |node: Node<'_>| Some(in_frame(Area::scaled(node.bounds()?, scale)));

    let mut legend = Legend::default();
    for (name, nodes) in names.iter().zip(&shot.ignored) {
        let areas = nodes
            .iter()
            .filter_map(|it| place(*it)?.grown(MARGIN).within(whole));
        legend.ignored.insert(name.clone(), areas.collect());
    }
    let bar = shot.status_bar.map(|height| Area {
        x: frame.x,
        y: 0,
        width: frame.width,
        height: (height * scale).ceil() as i64,
    });
    legend.ignored.extend(
        bar.and_then(|it| in_frame(it).within(whole))
            .map(|it| (STATUS_BAR.into(), vec![it])),
    );
    let ignored: Vec<Area> = legend.ignored.values().flatten().copied().collect();
    ignored
        .iter()
        .for_each(|area| area.paint(&mut image, IGNORED));
    let shown = |node: Node<'_>| {
        place(node).filter(|area| area.meets(whole) && !ignored.iter().any(|it| it.encloses(*area)))
    };
    legend.parts = parts(
        shot.part.unwrap_or(shot.before.root()),
        shown,
        &exposed,
        session,
    );
    Ok(Picture { image, legend })
}
