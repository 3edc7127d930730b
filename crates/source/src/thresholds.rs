//! The numbers by which the model of the screen reads layout, each with its unit and its reason.
//!
//! Pixels are CSS pixels, and such a threshold applies to web pages only. One that also serves phones is a ratio, since
//! their units differ. `web/js/thresholds.js` in `onelook-driver` has those that the script in the page needs.

/// In the screen's units. Edges this close are level: neighbours often overlap by a border or a rounding error.
pub const EDGE_SLACK: f64 = 2.0;

/// In pixels. Widgets shrink a real field to a pixel or two to hide it, so one with a shorter side is not drawn.
pub const MIN_DRAWN_SIDE: f64 = 3.0;

/// In pixels: how much taller than its field the box around a combobox may be. A taller one is part of the form.
pub const MAX_WIDGET_PADDING: f64 = 48.0;

/// In pixels: the smallest gap that separates two words. The padding of a highlight inside a word is smaller.
pub const WORD_GAP: f64 = 3.5;

/// In pixels: the widest gap between a menu and the control that it hangs from.
pub const MAX_MENU_GAP: f64 = 16.0;

/// As a share of the screen's longer side: the largest icon. On a desktop that is 64 px, the size of a large avatar.
pub const MAX_ICON_SIDE: f64 = 0.05;

/// The same on a phone, where an icon's button is as large as a fingertip.
pub const MAX_NATIVE_ICON_SIDE: f64 = 0.1;

/// As width over height. An icon font draws a word such as `delete` as one glyph, in a box too narrow for its letters.
pub const MAX_GLYPH_ASPECT: f64 = 1.2;

/// In multiples of a caption's height: how far above its field it may stand. Farther text belongs to something else.
pub const MAX_CAPTION_GAP: f64 = 1.5;

/// The same for a label or a heading, which may have a hint or an editor's toolbar under it.
pub const MAX_TITLE_GAP: f64 = 8.0;

/// In lines of text: the tallest row. It has room for a title, some lines under it and their padding.
pub const MAX_ROW_LINES: f64 = 8.0;

/// As a share of the screen's longer side: the tallest row of a phone's settings. It has room for four lines.
pub const MAX_NATIVE_ROW_HEIGHT: f64 = 0.15;

/// How many boxes that line up are a table or a list if nothing else says so. Two are often a pair of panels.
pub const MIN_REPEATS: usize = 3;

/// As a share of the screen: a box that is this wide or this tall runs along an edge, as a bar does.
pub const MIN_BAR_LENGTH: f64 = 0.7;

/// As a share of the screen: the thickest header, footer or sidebar. A thicker box is content.
pub const MAX_BAR_THICKNESS: f64 = 0.34;

/// As a share of the screen's height: the shortest sidebar that has no role. It may end where its links do.
pub const MIN_SIDEBAR_HEIGHT: f64 = 0.3;
