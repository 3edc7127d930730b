// Points and rectangles, in CSS pixels.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{left: number, top: number, right: number, bottom: number}} Edges
 */

/**
 * The overlap of two rectangles. Its width or height is negative if they do not meet.
 * @param {Edges} a @param {Edges} b @returns {Edges}
 */
export function intersection(a, b) {
  return {
    left: a.left > b.left ? a.left : b.left,
    top: a.top > b.top ? a.top : b.top,
    right: a.right < b.right ? a.right : b.right,
    bottom: a.bottom < b.bottom ? a.bottom : b.bottom,
  };
}

/**
 * Writes a box as "x,y,width,height,", scaled and then moved by `left` and `top`.
 * @param {DOMRect} box @param {number} left @param {number} top
 */
export const encodeBox = (box, left, top, scale = 1) =>
  box.x * scale + left + "," + (box.y * scale + top) + "," + box.width * scale + "," + box.height * scale + ",";
