// The numbers by which the script reads layout, each with its unit and its reason. `thresholds.rs` in `onelook-source`
// has those of the model of the screen, and a test holds the ones with the same name equal.

/** In pixels. Widgets shrink a real field to a pixel or two to hide it, so one with a shorter side is not drawn. */
export const MIN_DRAWN_SIDE = 3;
/** In pixels: how much taller than its control a widget may be. Anything taller is an overlay or a part of the form. */
export const MAX_WIDGET_PADDING = 48;
/** As a share of its width: a control that takes more of the one around it is that same control in a wrapper. */
export const MIN_WRAPPED_WIDTH = 0.6;
/** The lowest opacity at which an element counts as visible. */
export const MIN_OPACITY = 0.02;
/** The lowest alpha at which a background hides what lies behind it. A backdrop's is about a half. */
export const MIN_OPAQUE_ALPHA = 0.8;
/** In pixels: the smallest gap that separates two words. The padding of a highlight inside a word is smaller. */
export const WORD_GAP = 3.5;
/** In pixels: a layer that comes this close to the viewport's size fills it, which allows for a scrollbar. */
export const VIEWPORT_SLACK = 20;
/** In pixels: the largest box that is asked for a picture that CSS draws. */
export const MAX_PICTURE_SIDE = 64;
/** The lightest font weight that reads as bold. */
export const MIN_BOLD_WEIGHT = 600;
/** As a multiple of the page's font size: the smallest text that reads as larger. */
export const MIN_LARGE_TEXT = 1.15;
