//! The file of a picture: a PNG that also says which element was where.

use std::collections::BTreeMap;
use std::io::Cursor;

use anyhow::{Context as _, Result, ensure};
use image::RgbaImage;
use serde::{Deserialize, Serialize};

use super::area::Area;

const KEYWORD: &str = "onelook";
const VERSION: u64 = 1;
/// Twice the pixels of an 8K screen.
const MOST_PIXELS: u64 = 1 << 26;
const MOST_LEGEND_BYTES: usize = 16 << 20;

/// An element in a picture.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Part {
    /// As messages name it.
    pub label: String,
    /// Its role, or else its type.
    pub kind: String,
    /// What it draws itself.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub words: String,
    pub area: Area,
    /// The position of the part around it, which comes earlier.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parent: Option<usize>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub control: bool,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Legend {
    pub parts: Vec<Part>,
    /// What was painted grey, under the name that the step gave it.
    pub ignored: BTreeMap<String, Vec<Area>>,
}

#[derive(Clone)]
pub(super) struct Picture {
    pub image: RgbaImage,
    pub legend: Legend,
}

#[derive(Debug, thiserror::Error)]
#[error("it was written by a later onelook: update this one")]
pub(super) struct TooNew;

fn legend(info: &png::Info<'_>) -> Result<Legend> {
    // A tool that shrinks pictures may have dropped it.
    let Some(mut chunk) = info
        .utf8_text
        .iter()
        .find(|it| it.keyword == KEYWORD)
        .cloned()
    else {
        return Ok(Legend::default());
    };
    chunk.decompress_text_with_limit(MOST_LEGEND_BYTES)?;
    let json: serde_json::Value = serde_json::from_str(&chunk.get_text()?)?;
    ensure!(
        json["version"].as_u64().is_none_or(|it| it <= VERSION),
        TooNew
    );
    let legend: Legend = serde_json::from_value(json)?;
    let is_sound = legend
        .parts
        .iter()
        .enumerate()
        .all(|(at, it)| it.parent.is_none_or(|parent| parent < at));
    ensure!(is_sound, "its list of elements is damaged");
    Ok(legend)
}

impl Picture {
    pub fn decode(file: &[u8]) -> Result<Self> {
        ensure!(
            !file.starts_with(b"version https://git-lfs"),
            "it is a pointer of Git LFS: run `git lfs pull`"
        );
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(
            png::Transformations::normalize_to_color8() | png::Transformations::ALPHA,
        );
        let mut reader = decoder.read_info().context("it is no PNG")?;
        let (width, height) = reader.info().size();
        ensure!(
            u64::from(width) * u64::from(height) <= MOST_PIXELS,
            "at {width}x{height} it is too large"
        );
        let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
        let frame = reader
            .next_frame(&mut samples)
            .context("it is no whole PNG")?;
        reader.finish().context("it is no whole PNG")?;
        if frame.color_type == png::ColorType::GrayscaleAlpha {
            samples = samples
                .as_chunks()
                .0
                .iter()
                .flat_map(|&[grey, alpha]| [grey, grey, grey, alpha])
                .collect();
        }
        Ok(Self {
            image: RgbaImage::from_raw(width, height, samples).context("it is no whole PNG")?,
            legend: legend(reader.info())?,
        })
    }

    pub fn encode(&self) -> Result<Vec<u8>> {
        let mut legend = serde_json::json!(self.legend);
        legend["version"] = VERSION.into();
        encode(&self.image, Some(legend.to_string()))
    }
}

pub(super) fn encode(image: &RgbaImage, legend: Option<String>) -> Result<Vec<u8>> {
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
