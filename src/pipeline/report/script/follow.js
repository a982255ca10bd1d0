// One fire, from its start through its looks to the alert.

import * as d3 from "d3-geo";
import { byId, colour, element } from "./data.js";
import { subpoint } from "./fleet.js";
import { paint, paintDots } from "./view.js";

/** @import { Clock } from "./clock.js" */
/** @import { Fire, MapData, Position } from "./data.js" */
/** @import { View } from "./view.js" */

/** How long a fire's story takes to play. */
const STORY_S = 12;
/** For how long after a look its line to the satellite stays. */
const AFTERGLOW_S = 240;
/** Radians across the map, so that the satellites can be seen coming. */
const LEAST_ACROSS = 1.6;

export class Follower {
  /** @type {Fire | undefined} */
  fire = undefined;
  menu = byId("follow", HTMLSelectElement);
  list = byId("events", HTMLOListElement);

  /**
   * @param {MapData} data
   * @param {View} view
   * @param {Clock} clock
   */
  constructor(data, view, clock) {
    this.data = data;
    this.view = view;
    this.clock = clock;
    this.menu.append(...data.examples.map(({ name }) => element("option", name)));
    this.menu.disabled = data.examples.length === 0;
    this.menu.addEventListener("change", () => this.follow(this.menu.selectedIndex - 1));
  }

  /**
   * Not every target of a large study has an example.
   * @param {Position} position
   */
  followNearest(position) {
    const distances = this.data.examples.map(({ at }) => d3.geoDistance(at, position));
    this.follow(distances.indexOf(Math.min(...distances)));
  }

  /** @param {number} number Of the example, or -1 for none. */
  follow(number) {
    const { clock, view } = this;
    const fire = (this.fire = this.data.examples[number]);
    this.menu.selectedIndex = number + 1;
    const items = (fire?.events ?? []).map(({ time_s, text, kind }) => {
      const button = element("button", text);
      button.title = clock.inWords(time_s);
      button.addEventListener("click", () => clock.jump(time_s));
      return Object.assign(element("li", button), { className: kind });
    });
    this.list.replaceChildren(...items);
    if (!fire) {
      clock.jump(clock.time_s);
      return;
    }
    view.show(fire.at, Math.min(view.scale, view.width / LEAST_ACROSS));
    const [start_s, end_s] = [fire.events[0].time_s, fire.events[items.length - 1].time_s];
    clock.jump(start_s);
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) {
      clock.play(end_s, Math.max(end_s - start_s, 600) / STORY_S);
    }
  }

  /**
   * Marks the fire on the map, and the events that have come in its list.
   * @param {CanvasRenderingContext2D} pen
   */
  draw(pen) {
    const { fire, data, view, clock } = this;
    if (!fire) return;
    const past = fire.events.filter(({ time_s }) => time_s <= clock.time_s);
    for (const [k, item] of [...this.list.children].entries()) {
      item.classList.toggle("to-come", k >= past.length);
      item.ariaCurrent = k === past.length - 1 ? "step" : null;
    }
    const stroke = colour("fire");
    for (const { kind, satellite, time_s } of past) {
      const isLook = kind === "missed" || kind === "detected";
      const looker = isLook && satellite !== null && data.satellites[satellite];
      const now =
        looker && clock.time_s < time_s + AFTERGLOW_S && subpoint(data, looker, clock.time_s);
      if (!now) continue;
      pen.setLineDash(kind === "missed" ? [4, 4] : []);
      const coordinates = [fire.at, now.at];
      paint(pen, view.projection, { type: "LineString", coordinates }, { stroke, width: 2 });
    }
    pen.setLineDash([]);
    const pixel = view.pixel(fire.at);
    if (!pixel) return;
    const isReported = past.some(({ kind }) => kind === "alert");
    paintDots(pen, [pixel], 10, colour(isReported ? "accent" : "ink"));
    paintDots(pen, [pixel], 8, colour("paper"));
    if (past.length > 0) paintDots(pen, [pixel], 6, stroke);
  }
}
