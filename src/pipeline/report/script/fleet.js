// The layer that moves: satellites, their swaths and their contacts.

import * as d3 from "d3-geo";
import { colour } from "./data.js";
import { toTheLeft } from "./sphere.js";
import { paint, paintDots } from "./view.js";

/** @import { MapData, Position, Satellite } from "./data.js" */
/** @import { View } from "./view.js" */
/** @typedef {{ at: Position, reach_deg: number }} Subpoint */

/** How much of the swath is drawn behind a satellite. */
const TRAIL_S = 360;
const TRAIL_STEPS = 4;

/**
 * The point below a satellite, on the great circle between two steps of its track.
 * @param {MapData} data
 * @param {Satellite} satellite
 * @param {number} time_s
 * @returns {Subpoint | null}
 */
export function subpoint({ step_s, duration_s }, { track }, time_s) {
  const step = Math.min(Math.floor(time_s / step_s), track.length / 3 - 2);
  const both = track.slice(3 * step, 3 * step + 6).filter((value) => value !== null);
  if (time_s < 0 || both.length < 6) return null;
  const [east, north, reach, nextEast, nextNorth, nextReach] = both.map((value) => value / 100);
  // The last step ends with the span.
  const share = (time_s - step * step_s) / Math.min(step_s, duration_s - step * step_s);
  return {
    at: d3.geoInterpolate([east, north], [nextEast, nextNorth])(share),
    reach_deg: reach + share * (nextReach - reach),
  };
}

/**
 * The numbers of the stations that have a satellite in view.
 * @param {Satellite} satellite
 * @param {number} time_s
 */
export function stationsInView({ contacts }, time_s) {
  const stations = [];
  for (let k = 0; k < contacts.length && contacts[k + 1] <= time_s; k += 3) {
    if (time_s <= contacts[k + 1] + contacts[k + 2]) stations.push(contacts[k]);
  }
  return stations;
}

/**
 * The ground that a sensor has just swept. One that hangs still has swept none.
 * @param {Subpoint[]} trail From the oldest point.
 * @returns {Position[][][]}
 */
function swept(trail) {
  const last = trail.length - 1;
  if (last < 1 || d3.geoDistance(trail[0].at, trail[last].at) < 0.02 * last) return [];
  /** @param {number} side */
  const edge = (side) =>
    trail.map(({ at, reach_deg }, k) => {
      const [from, to] = [trail[Math.max(k - 1, 0)], trail[Math.min(k + 1, last)]];
      return toTheLeft(at, from.at, to.at, side * Math.max(reach_deg, 0.01));
    });
  const left = edge(1);
  return [[[...left, ...edge(-1).reverse(), left[0]]]];
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {MapData} data
 * @param {number} time_s
 */
export function drawFleet(pen, view, data, time_s) {
  /** @type {Position[][][]} */
  const areas = [];
  /** @type {Position[][]} */
  const rims = [];
  /** @type {Position[][]} */
  const links = [];
  const dots = [];
  for (const satellite of data.satellites) {
    const now = subpoint(data, satellite, time_s);
    if (!now) continue;
    const trail = Array.from({ length: TRAIL_STEPS + 1 }, (_, k) =>
      subpoint(data, satellite, time_s - TRAIL_S * (1 - k / TRAIL_STEPS)),
    );
    areas.push(...swept(trail.filter((point) => point !== null)));
    if (now.reach_deg > 0) {
      const circle = d3.geoCircle().center(now.at).radius(now.reach_deg).precision(10)();
      const rim = /** @type {Position[]} */ (circle.coordinates[0]);
      areas.push([rim]);
      rims.push(rim);
    }
    links.push(...stationsInView(satellite, time_s).map((k) => [now.at, data.stations[k].at]));
    dots.push(view.pixel(now.at));
  }
  const { projection } = view;
  const [swath, satellite, accent] = ["swath", "satellite", "accent"].map(colour);
  paint(pen, projection, { type: "MultiPolygon", coordinates: areas }, { fill: swath });
  const thin = { stroke: satellite, width: 0.5 };
  paint(pen, projection, { type: "MultiLineString", coordinates: rims }, thin);
  const thick = { stroke: accent, width: links.length > 50 ? 1 : 2 };
  paint(pen, projection, { type: "MultiLineString", coordinates: links }, thick);
  const shown = dots.filter((pixel) => pixel !== null);
  paintDots(pen, shown, 4.2, colour("paper"));
  paintDots(pen, shown, 3.2, satellite);
}
