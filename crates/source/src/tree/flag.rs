//! The bits of a slot's `flags`.
//!
//! Those in `CAPTURED` are set by the script that captures a web page, and must keep the values that it uses.

/// It has a layout box: neither it nor an ancestor is `display: none`.
pub const RENDERED: u64 = 1;
/// It is `visibility: hidden`, or lies in a frame that is not shown.
pub const CONCEALED: u64 = 1 << 1;
pub const CHECKED: u64 = 1 << 2;
pub const SELECTED: u64 = 1 << 3;
pub const FOCUSED: u64 = 1 << 4;
pub const INDETERMINATE: u64 = 1 << 5;
/// It is laid out as a block, so its text starts a new line.
pub const BLOCK: u64 = 1 << 6;
/// It is laid out as a table cell.
pub const CELL: u64 = 1 << 7;
pub const INLINE_BLOCK: u64 = 1 << 8;
/// It is `display: contents`: it has no box, but its children do.
pub const CONTENTS: u64 = 1 << 9;
/// Its `white-space` preserves spaces.
pub const KEEPS_SPACES: u64 = 1 << 10;
/// Its `white-space` preserves line breaks.
pub const KEEPS_LINES: u64 = 1 << 11;
/// This and the next two are its `text-transform`.
pub const UPPERCASE: u64 = 1 << 12;
pub const LOWERCASE: u64 = 1 << 13;
pub const CAPITALIZE: u64 = 1 << 14;
/// It is outside the HTML namespace, as SVG elements are.
pub const FOREIGN: u64 = 1 << 15;
/// The browser skips drawing its content, as for `content-visibility: hidden`.
pub const SKIPS_CONTENT: u64 = 1 << 16;
/// It matches `:invalid`.
pub const INVALID: u64 = 1 << 17;
/// It is a frame of another origin, whose content was captured separately.
pub const CROSS_ORIGIN: u64 = 1 << 18;
/// It has a box that nobody can see: fully transparent, clipped away, or where no scrolling reaches.
pub const UNSEEN: u64 = 1 << 19;
/// Its own text has no colour or size, or is pushed out of its box.
pub const BLANK_TEXT: u64 = 1 << 20;
/// Blank space such as a margin separates it from the text before it.
pub const GAP_BEFORE: u64 = 1 << 21;
/// Blank space such as a margin separates it from the text after it.
pub const GAP_AFTER: u64 = 1 << 22;
/// A block that stands on one line with its siblings.
pub const IN_A_ROW: u64 = 1 << 23;
/// A modal `<dialog>`, or a fixed layer over the whole viewport.
pub const MODAL: u64 = 1 << 24;
/// A custom element that is a checkbox, a radio button or a switch, with no attribute that says so.
pub const TOGGLE: u64 = 1 << 25;
/// It is drawn as a box: it has a border, a shadow, or a background that differs from the one behind it.
pub const BOXED: u64 = 1 << 26;
/// It is an opaque surface that is positioned out of the flow, and nothing lies over it.
pub const RAISED: u64 = 1 << 27;
/// The mouse turns into a hand over it, and not over its parent.
pub const POINTER: u64 = 1 << 28;
/// Its own text is bold, or larger than the page's.
pub const PROMINENT: u64 = 1 << 29;
/// It is small, and CSS draws a picture in it: a background, a mask or generated content.
pub const PICTURE: u64 = 1 << 30;
/// A field that shows that its value is wrong: it has a red border, or has failed the browser's validation.
pub const MARKED_INVALID: u64 = 1 << 31;
/// The bits that the script may set.
pub const CAPTURED: u64 = ((1 << 32) - 1) & !CROSS_ORIGIN;
/// It is visible, unless a native view covers it. This and the flags below are derived after parsing, and never saved.
pub const VISIBLE: u64 = 1 << 61;
/// It is disabled, or lies in a disabled control.
pub const DISABLED: u64 = 1 << 62;
/// It takes up room in a web page: it is `VISIBLE`, or would be if it were not `UNSEEN`.
pub const HAS_BOX: u64 = 1 << 63;

/// The spellings in a saved snapshot.
pub const NAMES: [(u64, &str); 32] = [
    (RENDERED, "rendered"),
    (CONCEALED, "concealed"),
    (CHECKED, "checked"),
    (SELECTED, "selected"),
    (FOCUSED, "focused"),
    (INDETERMINATE, "indeterminate"),
    (BLOCK, "block"),
    (CELL, "cell"),
    (INLINE_BLOCK, "inline-block"),
    (CONTENTS, "contents"),
    (KEEPS_SPACES, "keeps-spaces"),
    (KEEPS_LINES, "keeps-lines"),
    (UPPERCASE, "uppercase"),
    (LOWERCASE, "lowercase"),
    (CAPITALIZE, "capitalize"),
    (FOREIGN, "foreign"),
    (SKIPS_CONTENT, "skips-content"),
    (INVALID, "invalid"),
    (CROSS_ORIGIN, "cross-origin"),
    (UNSEEN, "unseen"),
    (BLANK_TEXT, "blank-text"),
    (GAP_BEFORE, "gap-before"),
    (GAP_AFTER, "gap-after"),
    (IN_A_ROW, "in-a-row"),
    (MODAL, "veil"),
    (TOGGLE, "toggle"),
    (BOXED, "boxed"),
    (RAISED, "raised"),
    (POINTER, "pointer"),
    (PROMINENT, "prominent"),
    (PICTURE, "picture"),
    (MARKED_INVALID, "marked-invalid"),
];
