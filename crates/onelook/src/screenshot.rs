//! Screenshots that are safe to store: each element that shows a secret is painted black.

use std::collections::HashMap;
use std::io::Cursor;

use onelook_config::Secrets;
use onelook_config::internal::SecretsExt;
use onelook_driver::internal::PageScale;
use onelook_source::NodeId;

use crate::{Error, ErrorKind, Node, Platform, Rect, Result, Session, Snapshot};

/// How far letters reach beyond their element's box, and how far rounding can change a size, in a snapshot's units.
const MARGIN: f64 = 2.0;
/// In CSS pixels. A larger gap between the viewport and the visual viewport means that the page is zoomed.
const MAX_SCROLLBAR_WIDTH: f64 = 40.0;

/// A screenshot with every secret painted over. It fails rather than give one in which a secret may show.
pub async fn masked_screenshot(session: &Session) -> Result<Vec<u8>> {
    let secrets = session.target().secrets();
    if secrets.is_empty() {
        return session.screenshot().await;
    }
    // A secret may appear or move meanwhile, so the screen is read before and after the screenshot.
    let before = session.snapshot().await?;
    let screenshot = session.screenshot().await?;
    let after = session.snapshot().await?;
    let exposed: Vec<Node<'_>> = [&before, &after]
        .into_iter()
        .flat_map(|it| nodes_showing_secrets(it, secrets))
        .collect();
    if exposed.is_empty() {
        return Ok(screenshot);
    }
    let page_scale = match session.platform() {
        Platform::Web => read_page_scale(session).await?,
        _ => None,
    };
    let density = Density::of(session.platform(), page_scale);
    paint_over(screenshot, &exposed, density, secrets)
}

/// Gives `None` for a page that is zoomed and panned, since its bounds then do not start at the screenshot's corner.
async fn read_page_scale(session: &Session) -> Result<Option<PageScale>> {
    const SCRIPT: &str = "const view = visualViewport;\
        return view.offsetLeft || view.offsetTop ? null : [devicePixelRatio, view.scale, [view.width, view.height]]";
    let reply = session.script(SCRIPT, &[]).await?.json().cloned();
    let numbers = reply.and_then(|it| serde_json::from_value(it).ok());
    Ok(
        numbers.map(|(device_pixel_ratio, zoom, viewport)| PageScale {
            device_pixel_ratio,
            zoom,
            viewport,
        }),
    )
}

/// Paints the `exposed` nodes black in a PNG.
pub(crate) fn paint_over(
    screenshot: Vec<u8>,
    exposed: &[Node<'_>],
    density: Option<Density>,
    secrets: &Secrets,
) -> Result<Vec<u8>> {
    let Some(first) = exposed.first() else {
        return Ok(screenshot);
    };
    let painted = Canvas::decode(&screenshot)
        .zip(density)
        .and_then(|(mut canvas, density)| {
            for node in exposed {
                // A `<slot>` has no box of its own, so the nearest ancestor that has one is painted.
                let bounds = [*node]
                    .into_iter()
                    .chain(node.ancestors())
                    .find_map(Node::bounds)?;
                let size = (canvas.frame.width, canvas.frame.height);
                canvas.paint_black(bounds, density.scale(size, node.snapshot())?);
            }
            canvas.encode()
        });
    painted.ok_or_else(|| {
        let cause = format!("{first} shows a secret, and its place in the picture is unknown");
        Error::new(ErrorKind::Unsupported, secrets.mask(&cause))
    })
}

/// The nodes that draw a secret themselves, and not only through a visible descendant. In `<p>Key: <b>SECRET</b></p>`
/// that is the `<b>`. If the secret is split over two children, it is their parent.
pub(crate) fn nodes_showing_secrets<'a>(
    snapshot: &'a Snapshot,
    secrets: &Secrets,
) -> Vec<Node<'a>> {
    let count = |text: Option<&str>| text.map_or(0, |text| secrets.count_in(text));
    let mut in_descendants: HashMap<NodeId, usize> = HashMap::new();
    let mut found = Vec::new();
    for node in snapshot
        .nodes()
        .rev()
        .filter(|node| node.is_visible() && !node.is_password())
    {
        let in_text = count(node.text().as_deref());
        let name = if node.children().next().is_none() {
            node.name()
        } else {
            None
        };
        if in_text > in_descendants.remove(&node.id()).unwrap_or(0)
            || [node.value(), node.placeholder(), name.as_deref()]
                .into_iter()
                .any(|text| count(text) > 0)
        {
            found.push(node);
        }
        // What a field or a frame holds is no part of its parent's text.
        if !node.is_editable()
            && !matches!(node.tag(), "iframe" | "frame")
            && let Some(parent) = node.ancestors().find(|parent| parent.is_visible())
        {
            *in_descendants.entry(parent.id()).or_default() += in_text;
        }
    }
    found
}

/// What is known about the pixels that one unit of a snapshot's bounds takes.
#[derive(Clone, Copy)]
pub(crate) enum Density {
    /// A web page's `devicePixelRatio`, and the scale and size of its `visualViewport`. Chromium's screenshots over
    /// BiDi leave out the zoom and the scrollbars, and other screenshots have both.
    Reported(PageScale),
    /// Android's bounds are pixels from the screen's corner, though its tree can leave out the system bars.
    ScreenPixels,
    /// The screenshot shows the viewport, so the ratio of their widths is the scale.
    ByWidth,
}

impl Density {
    /// Gives `None` for a web page that has reported no scale.
    pub fn of(platform: Platform, page_scale: Option<PageScale>) -> Option<Self> {
        match platform {
            Platform::Web => page_scale.map(Self::Reported),
            Platform::Android => Some(Self::ScreenPixels),
            _ => Some(Self::ByWidth),
        }
    }

    /// The pixels for each unit in a screenshot of this size. Gives `None` where the screenshot is not of the viewport,
    /// as with a web view among native controls.
    pub fn scale(self, (width, height): (u32, u32), snapshot: &Snapshot) -> Option<f64> {
        let (viewport, width) = (snapshot.viewport()?, f64::from(width));
        let fitting = |scale: f64, (across, down): (f64, f64), max_spare: f64| {
            let spare = [width / scale - across, f64::from(height) / scale - down];
            spare
                .iter()
                .all(|spare| (-MARGIN..=max_spare).contains(spare))
                .then_some(scale)
        };
        let whole = (viewport.width, viewport.height);
        match self {
            Self::Reported(PageScale {
                device_pixel_ratio: ratio,
                zoom,
                viewport: without_scrollbars,
            }) => {
                let scrollbar =
                    (whole.0 - without_scrollbars.0).max(whole.1 - without_scrollbars.1);
                fitting(ratio * zoom, whole, MARGIN).or_else(|| {
                    fitting(ratio, without_scrollbars, MARGIN)
                        .filter(|_| scrollbar <= MAX_SCROLLBAR_WIDTH)
                })
            }
            Self::ScreenPixels => fitting(1.0, whole, f64::MAX),
            Self::ByWidth => fitting(width / viewport.width, whole, MARGIN),
        }
    }
}

/// A decoded PNG, with one byte for each sample.
struct Canvas {
    frame: png::OutputInfo,
    samples: Vec<u8>,
}

impl Canvas {
    fn decode(screenshot: &[u8]) -> Option<Self> {
        let mut decoder = png::Decoder::new(Cursor::new(screenshot));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().ok()?;
        let mut samples = vec![0; reader.output_buffer_size()?];
        Some(Self {
            frame: reader.next_frame(&mut samples).ok()?,
            samples,
        })
    }

    fn paint_black(&mut self, bounds: Rect, scale: f64) {
        let pixels = |from: f64, to: f64, size: u32| {
            let clamped = |edge: f64| ((edge * scale) as usize).min(size as usize);
            clamped(from - MARGIN)..clamped(to + MARGIN)
        };
        let step = self.frame.color_type.samples();
        let black: &[u8] = [&[0][..], &[0, 255], &[0, 0, 0], &[0, 0, 0, 255]][step - 1];
        for y in pixels(bounds.y, bounds.bottom(), self.frame.height) {
            for x in pixels(bounds.x, bounds.right(), self.frame.width) {
                self.samples[y * self.frame.line_size + x * step..][..step].copy_from_slice(black);
            }
        }
    }

    fn encode(&self) -> Option<Vec<u8>> {
        let mut screenshot = Vec::new();
        let mut encoder = png::Encoder::new(&mut screenshot, self.frame.width, self.frame.height);
        encoder.set_color(self.frame.color_type);
        let mut writer = encoder.write_header().ok()?;
        writer
            .write_image_data(&self.samples[..self.frame.buffer_size()])
            .ok()?;
        writer.finish().ok()?;
        Some(screenshot)
    }
}
