// An app of one screen, drawn with the overlaps that real apps have. `scenes.mjs` has the screens.
import { encloses, holds, painted, shared } from "./geometry.mjs";

/** Gives views their places after scrolling, the part that is `shown`, and what they hold now. `state` keeps that. */
export function place(view, key, state, clip, shift = { x: 0, y: 0 }) {
  const own = (state[key] ??= { offset: view.offset ?? 0, value: view.value ?? "", checked: view.checked });
  const placed = { ...view, ...own, key, x: view.x - shift.x, y: view.y - shift.y };
  placed.shown = shared(placed, clip);
  if (["field", "slider", "wheel"].includes(view.kind)) {
    placed.set = (value) => {
      if (view.options?.includes(value) !== false) own.value = (view.shape ?? String)(value.slice(0, view.limit));
    };
  } else if (view.tap || view.solid) {
    placed.tap = (phone) => {
      if (own.checked !== undefined && !view.stuck) own.checked = !own.checked;
      if (typeof view.tap === "function") view.tap(phone);
    };
  }
  if (view.scrolls) {
    const length = view.scrolls === "x" ? "width" : "height";
    const end = (it) => it[view.scrolls] + it[length];
    const most = Math.max(0, Math.max(...view.children.map(end)) + (view.spare ?? 0) - end(view));
    placed.move = (by) => own.offset !== (own.offset = Math.round(Math.min(most, Math.max(0, own.offset + by))));
    shift = { ...shift, [view.scrolls]: shift[view.scrolls] + own.offset };
  }
  const inner = view.scrolls || view.clips ? placed.shown : clip;
  placed.children = view.children.map((child, at) => {
    const inherited = { muted: view.muted || child.muted, cutTo: view.scrolls ? shared(placed, view.cutTo ?? placed) ?? {} : view.cutTo };
    return place({ ...child, ...inherited }, `${key}.${at}`, state, inner, shift);
  });
  return placed;
}

/** The views that take a touch at a point, the topmost first. */
export function touched(root, x, y) {
  return painted([root]).filter((it) => (it.tap || it.set || it.move) && holds(it.shown, x, y)).reverse();
}

/** Whether a painted view hides all of it, which is as much as iOS tells. */
export function isBuried(root, view) {
  const later = painted([root]).slice(painted([root]).indexOf(view) + painted([view]).length);
  return later.some((it) => it.solid && encloses(it.shown, view.shown));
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
