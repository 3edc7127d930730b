// Rectangles, in points, and the paint order of widgets.
export const box = (x, y, width, height) => ({ x, y, width, height });
export const containsPoint = (area, x, y) => Boolean(area) && x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
export const encloses = (outer, inner) => intersection(outer, inner)?.width === inner.width && intersection(outer, inner).height === inner.height;

export function intersection(a, b) {
  if (!a || !b) return null;
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const part = box(x, y, Math.min(a.x + a.width, b.x + b.width) - x, Math.min(a.y + a.height, b.y + b.height) - y);
  return part.width > 0 && part.height > 0 ? part : null;
}

/** Every widget, from the first that is painted to the last. */
export const inPaintOrder = (widgets) =>
  widgets.toSorted((a, b) => (a.z ?? 0) - (b.z ?? 0)).flatMap((widget) => [widget, ...inPaintOrder(widget.children ?? [])]);
