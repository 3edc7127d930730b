// A scene is an app of one screen, with the overlaps that real apps have. This file lays it out, and `scenes.mjs` has
// the screens.
import { encloses, containsPoint, inPaintOrder, intersection } from "./geometry.mjs";

/**
 * Lays out a view and its children: the position after scrolling, the part that is `shown`, and the current value.
 * `state` keeps scroll offsets and values between calls, by each view's key.
 */
export function place(view, key, state, clip, shift = { x: 0, y: 0 }) {
  const own = (state[key] ??= { offset: view.offset ?? 0, value: view.value ?? "", checked: view.checked });
  const placed = { ...view, ...own, key, x: view.x - shift.x, y: view.y - shift.y };
  placed.shown = intersection(placed, clip);
  if (["field", "slider", "wheel"].includes(view.kind)) {
    placed.set = (value) => {
      if (view.options?.includes(value) !== false) own.value = (view.format ?? String)(value.slice(0, view.limit));
    };
  } else if (view.tap || view.opaque) {
    placed.tap = (phone) => {
      if (own.checked !== undefined && !view.stuck) own.checked = !own.checked;
      if (typeof view.tap === "function") view.tap(phone);
    };
  }
  if (view.scrolls) {
    const length = view.scrolls === "x" ? "width" : "height";
    const end = (it) => it[view.scrolls] + it[length];
    const most = Math.max(0, Math.max(...view.children.map(end)) + (view.endPadding ?? 0) - end(view));
    placed.move = (by) => own.offset !== (own.offset = Math.round(Math.min(most, Math.max(0, own.offset + by))));
    shift = { ...shift, [view.scrolls]: shift[view.scrolls] + own.offset };
  }
  const inner = view.scrolls || view.clips ? placed.shown : clip;
  placed.children = view.children.map((child, at) => {
    const inherited = { a11yHidden: view.a11yHidden || child.a11yHidden, cutTo: view.scrolls ? intersection(placed, view.cutTo ?? placed) ?? {} : view.cutTo };
    return place({ ...child, ...inherited }, `${key}.${at}`, state, inner, shift);
  });
  return placed;
}

/** The views that take a touch at a point, the topmost first. */
export function touchTargetsAt(root, x, y) {
  return inPaintOrder([root]).filter((it) => (it.tap || it.set || it.move) && containsPoint(it.shown, x, y)).reverse();
}

/** Whether one opaque view, painted later, covers all of this one. iOS's `visible` attribute notices no other cover. */
export function isFullyCovered(root, view) {
  const later = inPaintOrder([root]).slice(inPaintOrder([root]).indexOf(view) + inPaintOrder([view]).length);
  return later.some((it) => it.opaque && encloses(it.shown, view.shown));
}

export class Scene {
  constructor(name, draw) {
    Object.assign(this, { name, draw, state: {}, dialog: null, visit: { loaded: true }, history: [] });
  }

  root(screen) {
    return place(this.draw(this), this.name, this.state, screen);
  }

  back() {}
}
