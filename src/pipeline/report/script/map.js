// The map: its two layers and its controls, wired together.

import { Clock } from "./clock.js";
import { byId, colour, element, readMapData } from "./data.js";
import { drawFleet } from "./fleet.js";
import { Follower } from "./follow.js";
import { ZOOM_STEP, listenToKeys, listenToPointers } from "./gestures.js";
import { Ground, cellShape } from "./ground.js";
import { Finder, describe } from "./pointing.js";
import { View, paint } from "./view.js";

/** @import { Measure } from "./data.js" */
/** @import { Thing } from "./pointing.js" */

/** @param {Measure} measure */
function drawScale({ limits, colours }) {
  const swatches = colours.map((fill, k) => {
    const swatch = element("span", k > 0 ? String(limits[k - 1]) : "");
    swatch.style.borderTopColor = fill;
    return swatch;
  });
  byId("scale", HTMLElement).replaceChildren(...swatches);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {Thing} thing
 */
function highlight(pen, view, { at, cell }) {
  const style = { stroke: colour("ink"), width: 2 };
  const pixel = view.pixel(at);
  if (cell) {
    paint(pen, view.projection, cellShape(cell), style);
  } else if (pixel) {
    pen.strokeStyle = style.stroke;
    pen.lineWidth = style.width;
    pen.strokeRect(pixel[0] - 9, pixel[1] - 9, 18, 18);
  }
}

class Explorer {
  data = readMapData();
  surface = byId("sky", HTMLCanvasElement);
  ground = new Ground(this.data);
  finder = new Finder(this.data);
  view = new View(this.data.home, () => this.redraw(true));
  clock = new Clock(this.data, () => this.redraw(false));
  follower = new Follower(this.data, this.view, this.clock);
  /** @type {Thing | undefined} */
  pointed = undefined;
  /** The number of the place that keys have stepped to. */
  place = -1;
  frame = 0;
  isGroundStale = true;

  /**
   * Draws once for each frame, however much has changed.
   * @param {boolean} withGround
   */
  redraw(withGround) {
    this.isGroundStale ||= withGround;
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    const { view } = this;
    if (this.isGroundStale) this.ground.draw(view.clear(byId("ground", HTMLCanvasElement)), view);
    [this.frame, this.isGroundStale] = [0, false];
    const pen = view.clear(this.surface);
    drawFleet(pen, view, this.data, this.clock.time_s);
    this.follower.draw(pen);
    if (this.pointed) highlight(pen, view, this.pointed);
  }

  /** @param {Thing | undefined} thing */
  pointAt(thing) {
    this.pointed = thing;
    const box = byId("pointed", HTMLElement);
    describe(box, thing);
    const x = (thing && this.view.pixel(thing.at)?.[0]) ?? Infinity;
    box.classList.toggle("on-the-right", x < this.view.width / 2);
    this.redraw(false);
  }

  /** @param {number} steps */
  step(steps) {
    const { places } = this.finder;
    if (places.length === 0) return;
    this.place = (Math.max(this.place + steps, -1) + places.length) % places.length;
    this.view.show(places[this.place].at);
    this.pointAt(places[this.place]);
  }

  fitSurface() {
    const { view, surface } = this;
    // It has no size in print.
    if (surface.clientWidth === 0) return;
    const [isFirst, growth] = [view.width === 1, surface.clientWidth / view.width];
    [view.width, view.height] = [surface.clientWidth, surface.clientHeight];
    if (isFirst) view.goHome();
    else view.show(view.centre, growth * view.scale);
  }

  listenToButtons() {
    const { view } = this;
    const globe = byId("globe", HTMLButtonElement);
    const buttons = {
      "zoom-in": () => view.zoom(ZOOM_STEP),
      "zoom-out": () => view.zoom(1 / ZOOM_STEP),
      home: () => view.goHome(),
      globe: () => {
        view.isGlobe = !view.isGlobe;
        globe.ariaPressed = String(view.isGlobe);
        view.show(view.centre, view.isGlobe ? view.leastScale : view.scale);
      },
    };
    for (const [id, act] of Object.entries(buttons)) {
      byId(id, HTMLButtonElement).addEventListener("click", act);
    }
  }

  offerShadings() {
    const { measures } = this.data;
    const menu = byId("shading", HTMLSelectElement);
    const shaded = measures.filter(({ colours }) => colours.length > 0);
    byId("shadings", HTMLElement).hidden = shaded.length === 0;
    if (shaded.length === 0) return;
    menu.append(...shaded.map(({ title }) => element("option", title)));
    const shade = () => {
      this.ground.measure = measures.indexOf(shaded[menu.selectedIndex]);
      drawScale(shaded[menu.selectedIndex]);
      this.redraw(true);
    };
    menu.addEventListener("change", shade);
    shade();
  }
}

export function startMap() {
  const explorer = new Explorer();
  const { surface, view, clock, finder, follower } = explorer;
  /** @type {import("./gestures.js").Actions} */
  const actions = {
    point: (pixel) => explorer.pointAt(pixel ? finder.find(view, pixel, clock.time_s) : undefined),
    choose: () => {
      if (!explorer.pointed?.isTarget) return;
      follower.followNearest(explorer.pointed.at);
      explorer.pointAt(undefined);
    },
    step: (steps) => explorer.step(steps),
  };
  listenToPointers(surface, view, actions);
  listenToKeys(surface, view, actions);
  explorer.listenToButtons();
  explorer.offerShadings();
  new ResizeObserver(() => explorer.fitSurface()).observe(surface);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () =>
    explorer.redraw(true),
  );
  explorer.fitSurface();
  clock.set(0);
}
