// Moving the map by mouse, touch and keys.

/** @import { View } from "./view.js" */
/**
 * @typedef {object} Actions
 * @property {(pixel: [number, number] | null) => void} point
 * @property {() => void} choose What is pointed at.
 * @property {(steps: number) => void} step To another place.
 */

export const ZOOM_STEP = 1.6;
const KEY_STEP_PIXELS = 24;
/** A press that moves no further is a click. */
const CLICK_PIXELS = 5;

/**
 * @param {HTMLElement} surface
 * @param {View} view
 * @param {Actions} actions
 */
export function listenToPointers(surface, view, { point, choose }) {
  /** @type {Map<number, [number, number]>} */
  const pressed = new Map();
  let moved = 0;
  const spread = () => {
    const [a, b] = pressed.values();
    return b ? Math.hypot(a[0] - b[0], a[1] - b[1]) : 0;
  };
  surface.addEventListener("pointerdown", (event) => {
    surface.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
    moved = pressed.size > 1 ? Infinity : 0;
  });
  surface.addEventListener("pointermove", ({ pointerId, offsetX, offsetY }) => {
    const before = pressed.get(pointerId);
    if (!before) {
      point([offsetX, offsetY]);
      return;
    }
    const [spreadBefore, right, down] = [spread(), offsetX - before[0], offsetY - before[1]];
    pressed.set(pointerId, [offsetX, offsetY]);
    moved += Math.hypot(right, down);
    if (spreadBefore > 0) view.zoom(spread() / spreadBefore);
    else if (moved > CLICK_PIXELS) view.drag(right, down);
  });
  surface.addEventListener("pointerup", ({ pointerId, pointerType, offsetX, offsetY }) => {
    if (!pressed.delete(pointerId) || moved > CLICK_PIXELS) return;
    point([offsetX, offsetY]);
    // A finger cannot hover, so its tap only points.
    if (pointerType !== "touch") choose();
  });
  surface.addEventListener("pointercancel", ({ pointerId }) => pressed.delete(pointerId));
  surface.addEventListener("pointerleave", ({ pointerType }) => {
    if (pointerType !== "touch") point(null);
  });
  /** @param {WheelEvent} event */
  const zoom = (event) => {
    // Until the map has been clicked, the wheel scrolls the page.
    if (!event.ctrlKey && document.activeElement !== surface) return;
    event.preventDefault();
    view.zoom(Math.exp(-Math.min(Math.max(event.deltaY, -100), 100) / 300));
  };
  surface.addEventListener("wheel", zoom, { passive: false });
}

/**
 * Keys point at the map's centre.
 * @param {HTMLElement} surface
 * @param {View} view
 * @param {Actions} actions
 */
export function listenToKeys(surface, view, { point, choose, step }) {
  /** @param {() => void} move */
  const thenPoint = (move) => () => {
    move();
    point(view.pixel(view.centre));
  };
  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    ArrowLeft: thenPoint(() => view.drag(KEY_STEP_PIXELS, 0)),
    ArrowRight: thenPoint(() => view.drag(-KEY_STEP_PIXELS, 0)),
    ArrowUp: thenPoint(() => view.drag(0, KEY_STEP_PIXELS)),
    ArrowDown: thenPoint(() => view.drag(0, -KEY_STEP_PIXELS)),
    "+": thenPoint(() => view.zoom(ZOOM_STEP)),
    "=": thenPoint(() => view.zoom(ZOOM_STEP)),
    "-": thenPoint(() => view.zoom(1 / ZOOM_STEP)),
    n: () => step(1),
    p: () => step(-1),
    Enter: choose,
    Escape: () => point(null),
  };
  surface.addEventListener("keydown", (event) => {
    const act = keys[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  });
}
