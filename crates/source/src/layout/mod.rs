//! What can be seen and what can be tapped.
//!
//! A web page reports this itself. A native page source has only boxes, so it is inferred. Each thing that lies over
//! others becomes an overlay: an area, an effect, and the range of the paint order that is under it. What is left of an
//! element is its bounds minus those areas. An empty container is never an overlay.

mod android;
mod content;
mod ios;
mod native_screen;
mod overlay;
mod overlays;
mod paint_order;
mod region;
mod tap_area;
mod viewport;
mod views;
mod visibility;

pub use tap_area::TapArea;
