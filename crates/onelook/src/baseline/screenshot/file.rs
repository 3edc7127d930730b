//! The file of a screenshot baseline: a PNG with a legend, in an `iTXt` chunk, that says which element was where.

use std::collections::BTreeMap;
use std::io::Cursor;

use image::RgbaImage;
use serde::{Deserialize, Serialize};

use super::area::PixelRect;

/// The keyword of the legend's chunk.
const KEYWORD: &str = "onelook";
const VERSION: u64 = 1;
/// Twice the pixels of an 8K screen.
const MAX_PIXELS: u64 = 1 << 26;
/// The legend is compressed, so a small damaged file could otherwise take any amount of memory.
const MAX_LEGEND_BYTES: usize = 16 << 20;

/// An element in a screenshot.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct LegendElement {
    /// As messages name it.
    pub label: String,
    /// Its role, or else its type.
    pub kind: String,
    /// The text that it draws itself, and not through a descendant.
    #[serde(rename = "words", default, skip_serializing_if = "String::is_empty")]
    pub text: String,
    pub area: PixelRect,
    /// The index of the element around it, which comes earlier.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parent: Option<usize>,
    #[serde(
        rename = "control",
        default,
        skip_serializing_if = "std::ops::Not::not"
    )]
    pub is_control: bool,
}

/// What a screenshot shows where.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Legend {
    #[serde(rename = "parts")]
    pub elements: Vec<LegendElement>,
    /// The areas that were painted grey, under the key that the check gave each ignored element.
    pub ignored: BTreeMap<String, Vec<PixelRect>>,
}

/// A screenshot with its legend.
#[derive(Clone)]
pub(super) struct AnnotatedImage {
    pub image: RgbaImage,
    pub legend: Legend,
}

/// Why some bytes are no usable screenshot.
#[derive(Debug, thiserror::Error)]
pub(super) enum DecodeError {
    #[error("it is a pointer of Git LFS: run `git lfs pull`")]
    LfsPointer,
    #[error("it is no PNG: {0}")]
    NotPng(png::DecodingError),
    #[error("at {0}x{1} it is too large")]
    TooLarge(u32, u32),
    #[error("it is no whole PNG: {0}")]
    Truncated(png::DecodingError),
    #[error("it is no whole PNG")]
    MissingPixels,
    #[error("it was written by a later onelook: update this one")]
    TooNew,
    #[error(transparent)]
    LegendChunk(#[from] png::DecodingError),
    #[error(transparent)]
    LegendJson(#[from] serde_json::Error),
    #[error("its list of elements is damaged")]
    LegendOrder,
}

fn read_legend(info: &png::Info<'_>) -> Result<Legend, DecodeError> {
    // A PNG optimiser may have dropped the chunk. The pixels can still be compared.
    let Some(mut chunk) = info
        .utf8_text
        .iter()
        .find(|it| it.keyword == KEYWORD)
        .cloned()
    else {
        return Ok(Legend::default());
    };
    chunk.decompress_text_with_limit(MAX_LEGEND_BYTES)?;
    let json: serde_json::Value = serde_json::from_str(&chunk.get_text()?)?;
    if json["version"].as_u64().is_some_and(|it| it > VERSION) {
        return Err(DecodeError::TooNew);
    }
    let legend: Legend = serde_json::from_value(json)?;
    // A parent that came later could form a cycle.
    let parents_come_first = legend
        .elements
        .iter()
        .enumerate()
        .all(|(at, it)| it.parent.is_none_or(|parent| parent < at));
    parents_come_first
        .then_some(legend)
        .ok_or(DecodeError::LegendOrder)
}

impl AnnotatedImage {
    pub fn decode(file: &[u8]) -> Result<Self, DecodeError> {
        if file.starts_with(b"version https://git-lfs") {
            return Err(DecodeError::LfsPointer);
        }
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(
            png::Transformations::normalize_to_color8() | png::Transformations::ALPHA,
        );
        let mut reader = decoder.read_info().map_err(DecodeError::NotPng)?;
        let (width, height) = reader.info().size();
        if u64::from(width) * u64::from(height) > MAX_PIXELS {
            return Err(DecodeError::TooLarge(width, height));
        }
        let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
        let frame = reader
            .next_frame(&mut samples)
            .map_err(DecodeError::Truncated)?;
        reader.finish().map_err(DecodeError::Truncated)?;
        if frame.color_type == png::ColorType::GrayscaleAlpha {
            samples = samples
                .as_chunks()
                .0
                .iter()
                .flat_map(|&[grey, alpha]| [grey, grey, grey, alpha])
                .collect();
        }
        Ok(Self {
            image: RgbaImage::from_raw(width, height, samples).ok_or(DecodeError::MissingPixels)?,
            legend: read_legend(reader.info())?,
        })
    }

    pub fn encode(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut legend = serde_json::json!(self.legend);
        legend["version"] = VERSION.into();
        encode(&self.image, Some(legend.to_string()))
    }
}

pub(super) fn encode(
    image: &RgbaImage,
    legend: Option<String>,
) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    if let Some(legend) = legend {
        let mut chunk = png::text_metadata::ITXtChunk::new(KEYWORD, legend);
        chunk.compressed = true;
        writer.write_text_chunk(&chunk)?;
    }
    writer.write_image_data(image.as_raw())?;
    writer.finish()?;
    Ok(file)
}
