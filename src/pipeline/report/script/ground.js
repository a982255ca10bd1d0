// The layer that stays put while time plays: land, targets and stations.

import * as d3 from "d3-geo";
import { colour, positions } from "./data.js";
import { paint, paintDots } from "./view.js";

/** @import { MapData, Position, TargetRow } from "./data.js" */
/** @import { View } from "./view.js" */

/** The sides of a smaller cell look straight, so its four corners are enough. */
const LARGE_CELL_DEG = 6;

/**
 * The smaller side of a ring. To d3 a polygon is what lies to the right of its ring.
 * @param {Position[]} ring
 */
function enclosed(ring) {
  const closed = [...ring, ring[0]];
  const isInsideOut = d3.geoArea({ type: "Polygon", coordinates: [closed] }) > 2 * Math.PI;
  return [isInsideOut ? closed.reverse() : closed];
}

/**
 * A cell's outline, clockwise, with points along its parallels.
 * @param {number[]} bounds
 * @returns {GeoJSON.Polygon}
 */
export function cellShape([west, south, east, north]) {
  const steps = Math.ceil((east - west) / 3);
  const along = Array.from({ length: steps + 1 }, (_, k) => west + ((east - west) * k) / steps);
  const upper = along.map((longitude) => [longitude, north]);
  const lower = along.map((longitude) => [longitude, south]).reverse();
  return { type: "Polygon", coordinates: [[...upper, ...lower, upper[0]]] };
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {TargetRow} cell
 * @param {string} fill
 */
function paintCell(pen, view, [, longitude, latitude, , bounds], fill) {
  const [west, south, east, north] = bounds;
  const fromCentre = Math.abs(((((longitude - view.centre[0]) % 360) + 540) % 360) - 180);
  const isCut = !view.isGlobe && fromCentre + (east - west) / 2 >= 180;
  if (isCut || east - west > LARGE_CELL_DEG) {
    paint(pen, view.projection, cellShape(bounds), { fill, stroke: fill, width: 0.6 });
    return;
  }
  if (!view.pixel([longitude, latitude])) return;
  const [left, top] = view.projection([west, north]) ?? [0, 0];
  const [right, bottom] = view.projection([east, south]) ?? [0, 0];
  const size = Math.abs(right - left) + Math.abs(bottom - top);
  if (left < -size || top < -size || left > view.width + size || top > view.height + size) return;
  pen.beginPath();
  pen.moveTo(left, top);
  pen.lineTo(...(view.projection([east, north]) ?? [0, 0]));
  pen.lineTo(right, bottom);
  pen.lineTo(...(view.projection([west, south]) ?? [0, 0]));
  pen.closePath();
  // The outline closes the seams between neighbours.
  pen.fillStyle = pen.strokeStyle = fill;
  pen.lineWidth = 0.6;
  pen.fill();
  pen.stroke();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {MapData["stations"]} stations
 */
function paintStations(pen, view, stations) {
  const [paper, ink, accent] = ["paper", "ink", "accent"].map(colour);
  /** @type {[number, number][]} */
  const labels = [];
  pen.font = "bold 12px system-ui, sans-serif";
  pen.textAlign = "center";
  const chosenLast = stations.toSorted((a, b) => Number(a.is_chosen) - Number(b.is_chosen));
  for (const { at, name, is_chosen } of chosenLast) {
    const pixel = view.pixel(at);
    if (!pixel) continue;
    const [[x, y], size] = [pixel, is_chosen ? 8 : 4];
    const triangle = new Path2D(`M${x} ${y - size}l${size} ${1.7 * size}h${-2 * size}z`);
    pen.fillStyle = is_chosen ? accent : paper;
    pen.strokeStyle = is_chosen ? paper : ink;
    pen.lineWidth = 1;
    pen.fill(triangle);
    pen.stroke(triangle);
    const isCrowded = labels.some(([u, v]) => Math.abs(u - x) < 100 && Math.abs(v - y) < 16);
    if (!is_chosen || isCrowded) continue;
    labels.push(pixel);
    pen.lineWidth = 3;
    pen.strokeText(name, x, y + 20, 160);
    pen.fillStyle = ink;
    pen.fillText(name, x, y + 20, 160);
  }
}

export class Ground {
  /** The number of the measure that shades the targets. */
  measure = 0;

  /** @param {MapData} data */
  constructor(data) {
    this.data = data;
    /** @type {GeoJSON.MultiPolygon} */
    this.land = { type: "MultiPolygon", coordinates: data.land.map(positions).map(enclosed) };
    /** @type {GeoJSON.MultiLineString} */
    this.storms = {
      type: "MultiLineString",
      coordinates: data.storms.map(([, , , , track]) => positions(track)),
    };
  }

  /**
   * @param {TargetRow} target
   * @returns {string | undefined} Nothing for a target with no such figure.
   */
  shade([, , , figures]) {
    const [measure, value] = [this.data.measures[this.measure], figures[this.measure]];
    if (typeof value !== "number") return undefined;
    return measure.colours[measure.limits.filter((limit) => limit <= value).length];
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {View} view
   */
  draw(pen, view) {
    const { projection } = view;
    const [border, fire] = ["border", "fire"].map(colour);
    const plain = this.data.measures.some(({ colours }) => colours.length > 0) ? border : fire;
    paint(pen, projection, { type: "Sphere" }, { fill: colour("sea"), stroke: border });
    paint(pen, projection, d3.geoGraticule10(), { stroke: colour("graticule") });
    const land = new Path2D(d3.geoPath(projection)(this.land) ?? "");
    pen.fillStyle = colour("land");
    pen.fill(land);
    for (const cell of this.data.cells) paintCell(pen, view, cell, this.shade(cell) ?? plain);
    pen.strokeStyle = border;
    pen.lineWidth = 0.6;
    pen.stroke(land);
    paint(pen, projection, this.storms, { stroke: colour("storm"), width: 0.8 });
    for (const target of this.data.fires) {
      const pixel = view.pixel([target[1], target[2]]);
      if (!pixel) continue;
      paintDots(pen, [pixel], 3.6, border);
      paintDots(pen, [pixel], 3, this.shade(target) ?? plain);
    }
    paintStations(pen, view, this.data.stations);
  }
}
