//! Screenshots fit for storing: what shows a secret is painted over.

use std::collections::HashMap;
use std::io::Cursor;

use anyhow::{Context, Result};
use onelook::driver::Secrets;
use onelook::source::NodeId;
use onelook::{Node, Platform, Rect, Session, Snapshot};

/// Letters can reach a little beyond their element's box.
const MARGIN: f64 = 2.0;
const THICKEST_SCROLLBAR: f64 = 40.0;

#[doc(hidden)]
pub async fn take(session: &Session) -> Result<Vec<u8>> {
    let secrets = session.target().secrets();
    if secrets.is_empty() {
        return Ok(session.screenshot().await?);
    }
    // The screen may change meanwhile, so it is read on both sides of the picture.
    let before = session.snapshot().await?;
    let picture = session.screenshot().await?;
    let after = session.snapshot().await?;
    let exposed: Vec<Node<'_>> = [&before, &after]
        .into_iter()
        .flat_map(|it| exposing(it, secrets))
        .collect();
    if exposed.is_empty() {
        return Ok(picture);
    }
    const IN_PAGE: &str = "const view = visualViewport;\
        return view.offsetLeft || view.offsetTop ? null : [devicePixelRatio, view.scale, [view.width, view.height]]";
    let said = match session.platform() {
        Platform::Web => session.script(IN_PAGE, &[]).await?.json().cloned(),
        _ => None,
    };
    let density = Density::of(session.platform(), &said.unwrap_or_default());
    painted_over(picture, &exposed, density, secrets)
}

pub(crate) fn painted_over(
    picture: Vec<u8>,
    exposed: &[Node<'_>],
    density: Option<Density>,
    secrets: &Secrets,
) -> Result<Vec<u8>> {
    let Some(first) = exposed.first() else {
        return Ok(picture);
    };
    let painted = Canvas::decode(&picture)
        .zip(density)
        .and_then(|(mut canvas, density)| {
            for node in exposed {
                // A slot has no box of its own.
                let bounds = [*node]
                    .into_iter()
                    .chain(node.ancestors())
                    .find_map(Node::bounds)?;
                let size = (canvas.frame.width, canvas.frame.height);
                canvas.cover(bounds, density.scale(size, node.snapshot())?);
            }
            canvas.encode()
        });
    painted.with_context(|| {
        secrets.mask(&format!(
            "{first} shows a secret, and its place in the picture is unknown"
        ))
    })
}

/// The nodes that draw a secret themselves, and not only through a visible descendant.
pub(crate) fn exposing<'a>(snapshot: &'a Snapshot, secrets: &Secrets) -> Vec<Node<'a>> {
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
    /// What a web page says of itself. Chromium's BiDi leaves out the zoom and the scrollbars, and others have both.
    Known {
        ratio: f64,
        zoom: f64,
        without_bars: (f64, f64),
    },
    /// Android's bounds are pixels from the screen's corner, though its tree can leave out the system bars.
    ScreenPixels,
    /// The picture is the viewport, at whatever size.
    ByWidth,
}

impl Density {
    /// `said` is what a web page says of itself.
    pub fn of(platform: Platform, said: &serde_json::Value) -> Option<Self> {
        match platform {
            Platform::Web => {
                let (ratio, zoom, without_bars) = serde_json::from_value(said.clone()).ok()?;
                Some(Self::Known {
                    ratio,
                    zoom,
                    without_bars,
                })
            }
            Platform::Android => Some(Self::ScreenPixels),
            _ => Some(Self::ByWidth),
        }
    }

    /// Gives `None` where the picture is not of the viewport, as with a web view among native controls.
    pub fn scale(self, (width, height): (u32, u32), snapshot: &Snapshot) -> Option<f64> {
        let (viewport, width) = (snapshot.viewport()?, f64::from(width));
        let fitting = |scale: f64, (across, down): (f64, f64), most: f64| {
            let spare = [width / scale - across, f64::from(height) / scale - down];
            spare
                .iter()
                .all(|spare| (-MARGIN..=most).contains(spare))
                .then_some(scale)
        };
        let whole = (viewport.width, viewport.height);
        match self {
            Self::Known {
                ratio,
                zoom,
                without_bars,
            } => {
                let bars = (whole.0 - without_bars.0).max(whole.1 - without_bars.1);
                fitting(ratio * zoom, whole, MARGIN).or_else(|| {
                    fitting(ratio, without_bars, MARGIN).filter(|_| bars <= THICKEST_SCROLLBAR)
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
    fn decode(picture: &[u8]) -> Option<Self> {
        let mut decoder = png::Decoder::new(Cursor::new(picture));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().ok()?;
        let mut samples = vec![0; reader.output_buffer_size()?];
        Some(Self {
            frame: reader.next_frame(&mut samples).ok()?,
            samples,
        })
    }

    fn cover(&mut self, bounds: Rect, scale: f64) {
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
        let mut picture = Vec::new();
        let mut encoder = png::Encoder::new(&mut picture, self.frame.width, self.frame.height);
        encoder.set_color(self.frame.color_type);
        let mut writer = encoder.write_header().ok()?;
        writer
            .write_image_data(&self.samples[..self.frame.buffer_size()])
            .ok()?;
        writer.finish().ok()?;
        Some(picture)
    }
}
