// What the page holds for its map. ../explorer.rs writes it.

/**
 * @typedef {[number, number]} Position Longitude and latitude in degrees.
 *
 * @typedef {object} Measure One figure that every target has.
 * @property {string} title With its unit.
 * @property {number[]} limits Between the classes of its shading; none if it is not shaded.
 * @property {string[]} colours By class.
 *
 * @typedef {[string, number, number, (number | null)[], number[]]} TargetRow
 *   A name, a longitude, a latitude, a figure for each measure, and a shape: nothing for a fire,
 *   west, south, east and north for a cell, and longitudes and latitudes by turns for a storm.
 *
 * @typedef {object} Station
 * @property {string} name
 * @property {Position} at
 * @property {boolean} is_chosen
 * @property {[string, string][]} facts
 *
 * @typedef {object} Satellite
 * @property {string} name
 * @property {(number | null)[]} track At each step: longitude, latitude and the sensor's reach, in
 *   hundredths of a degree. They are null where the satellite does not exist.
 * @property {number[]} contacts For each: the station's number, the start and the length.
 *
 * @typedef {object} FireEvent
 * @property {number} time_s
 * @property {"start" | "missed" | "detected" | "alert" | "none"} kind
 * @property {string} text
 * @property {number | null} satellite
 *
 * @typedef {object} Fire An example of a fire at one target.
 * @property {string} name
 * @property {Position} at
 * @property {FireEvent[]} events In order, from its start.
 *
 * @typedef {object} MapData
 * @property {string} start
 * @property {number} duration_s
 * @property {number} step_s
 * @property {{ centre: Position, across_deg: number, up_deg: number }} home
 * @property {number[][]} land Rings, as longitudes and latitudes by turns.
 * @property {Measure[]} measures
 * @property {TargetRow[]} cells
 * @property {TargetRow[]} fires
 * @property {TargetRow[]} storms
 * @property {Station[]} stations
 * @property {Satellite[]} satellites
 * @property {Fire[]} examples
 */

/**
 * The element of this id, which must be of this type.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/**
 * A new element. Its content is never read as HTML, since names come from users' files.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {...(string | Node)} content
 */
export function element(tag, ...content) {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
}

/** @returns {MapData} */
export function readMapData() {
  return JSON.parse(byId("map-data", HTMLScriptElement).text);
}

/**
 * @param {number[]} numbers Longitudes and latitudes by turns.
 * @returns {Position[]}
 */
export function positions(numbers) {
  return Array.from({ length: numbers.length / 2 }, (_, k) => [numbers[2 * k], numbers[2 * k + 1]]);
}

/**
 * A colour of the style sheet, which knows whether the page is dark.
 * @param {string} name
 */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}
