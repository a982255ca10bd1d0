// Directions from the Earth's centre.

/** @import { Position } from "./data.js" */
/** @typedef {[number, number, number]} Vector */

export const RADIANS = Math.PI / 180;

/**
 * @param {Position} position
 * @returns {Vector}
 */
export function toVector([longitude, latitude]) {
  const [east, north] = [longitude * RADIANS, latitude * RADIANS];
  return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
}

/**
 * @param {Vector} vector Of any length.
 * @returns {Position}
 */
export function toPosition([x, y, z]) {
  return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
}

/**
 * The position `angle_deg` to the left of `here`, for one who travels `from` `to`.
 * @param {Position} here
 * @param {Position} from
 * @param {Position} to
 * @param {number} angle_deg Negative for the right.
 */
export function toTheLeft(here, from, to, angle_deg) {
  const [a, b, up] = [from, to, here].map(toVector);
  const left = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  const aside = Math.tan(angle_deg * RADIANS) / Math.hypot(...left);
  return toPosition([up[0] + aside * left[0], up[1] + aside * left[1], up[2] + aside * left[2]]);
}
