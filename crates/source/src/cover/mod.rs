//! What an eye can see and a finger can reach on a native screen, as a pure function of its tree.
//!
//! Each thing that lies over others becomes a sheet: an area, an effect, and the stretch of the paint order that is
//! under it. An element's free part is its bounds less those areas. An empty container is no sheet.

mod android;
mod content;
mod ios;
mod layers;
mod order;
mod reach;
mod region;
mod sheet;
mod sight;
mod survey;
mod views;

pub(crate) use layers::Layers;
pub use reach::Reach;
