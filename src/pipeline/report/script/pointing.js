// What lies under the pointer, and its figures.

import { element, positions } from "./data.js";
import { stationsInView, subpoint } from "./fleet.js";

/** @import { MapData, Position, Station, TargetRow } from "./data.js" */
/** @import { View } from "./view.js" */
/**
 * @typedef {object} Thing
 * @property {string} title
 * @property {Position} at
 * @property {[string, string][]} facts
 * @property {boolean} isTarget
 * @property {number[]} [cell] Its bounds.
 */

const REACH_PIXELS = 10;

/** @param {Position} position */
function inWords([longitude, latitude]) {
  const north = `${Math.abs(latitude).toFixed(2)}°${latitude < 0 ? "S" : "N"}`;
  return `${north} ${Math.abs(longitude).toFixed(2)}°${longitude < 0 ? "W" : "E"}`;
}

/**
 * @param {MapData} data
 * @param {string} title
 * @param {TargetRow} target
 * @returns {Thing}
 */
function ofTarget({ measures }, title, [, longitude, latitude, figures]) {
  return {
    title,
    at: [longitude, latitude],
    facts: figures.flatMap((value, k) =>
      value === null ? [] : [[measures[k].title, value.toLocaleString("en")]],
    ),
    isTarget: true,
  };
}

/**
 * @param {Station} station
 * @returns {Thing}
 */
function ofStation({ name, at, facts, is_chosen }) {
  const title = `${is_chosen ? "Station" : "Candidate station"} ${name}`;
  return { title, at, facts, isTarget: false };
}

/**
 * The places that keys step through: the chosen stations, the fires and storms, and the rest.
 * @param {MapData} data
 */
export function places(data) {
  const stations = (/** @type {boolean} */ chosen) =>
    data.stations.filter(({ is_chosen }) => is_chosen === chosen).map(ofStation);
  return [
    ...stations(true),
    ...data.fires.map((fire) => ofTarget(data, `Fire ${fire[0]}`, fire)),
    ...data.storms.map((storm) => ofTarget(data, `Storm ${storm[0]}`, storm)),
    ...stations(false),
  ];
}

/**
 * @param {MapData} data
 * @param {number} time_s
 * @returns {Thing[]}
 */
function satellitesAt(data, time_s) {
  return data.satellites.flatMap((satellite) => {
    const now = subpoint(data, satellite, time_s);
    if (!now) return [];
    const stations = stationsInView(satellite, time_s).map((k) => data.stations[k].name);
    /** @type {[string, string][]} */
    const facts = [["In view of", stations.slice(0, 5).join(", ") || "no station"]];
    return [{ title: `Satellite ${satellite.name}`, at: now.at, facts, isTarget: false }];
  });
}

/**
 * @param {View} view
 * @param {[number, number]} pixel
 * @param {Thing[]} things
 */
function nearest(view, [x, y], things) {
  let [best, reach] = [/** @type {Thing | undefined} */ (undefined), REACH_PIXELS];
  for (const thing of things) {
    const [u, v] = view.pixel(thing.at) ?? [Infinity, Infinity];
    const distance = Math.hypot(u - x, v - y);
    if (distance < reach) [best, reach] = [thing, distance];
  }
  return best;
}

export class Finder {
  /** @param {MapData} data */
  constructor(data) {
    this.data = data;
    this.places = places(data);
    this.stormFixes = data.storms.flatMap((storm) => {
      const thing = ofTarget(data, `Storm ${storm[0]}`, storm);
      return positions(storm[4]).map((at) => ({ ...thing, at }));
    });
  }

  /**
   * @param {View} view
   * @param {[number, number]} pixel
   * @param {number} time_s
   * @returns {Thing | undefined}
   */
  find(view, pixel, time_s) {
    const marks = [...this.places, ...satellitesAt(this.data, time_s)];
    return (
      nearest(view, pixel, marks) ??
      this.cellAt(view.position(pixel)) ??
      nearest(view, pixel, this.stormFixes)
    );
  }

  /** @param {Position | null | undefined} position */
  cellAt(position) {
    if (!position) return undefined;
    const [longitude, latitude] = position;
    const cell = this.data.cells.find(
      ([, , , , [west, south, east, north]]) =>
        south <= latitude && latitude <= north && west <= longitude && longitude <= east,
    );
    return cell && { ...ofTarget(this.data, "Cell", cell), cell: cell[4] };
  }
}

/**
 * Fills the box that says what is pointed at.
 * @param {HTMLElement} box
 * @param {Thing | undefined} thing
 */
export function describe(box, thing) {
  if (!thing) {
    box.replaceChildren();
    return;
  }
  const facts = thing.facts.flatMap(([name, value]) => [element("dt", name), element("dd", value)]);
  box.replaceChildren(element("b", thing.title), ` ${inWords(thing.at)}`, element("dl", ...facts));
}
