// Pointing at a design on a frontier shows it.

import * as d3 from "d3-geo";
import { colour } from "./data.js";
import { paint, paintDots } from "./view.js";

/** @import { Position } from "./data.js" */

/**
 * Draws a constellation's planes and satellites around a globe.
 * @param {HTMLCanvasElement} canvas
 */
function drawConstellation(canvas) {
  /** @type {{ poles: Position[], satellites: Position[] }} */
  const { poles, satellites } = JSON.parse(canvas.dataset.orbits ?? "");
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const middle = canvas.width / 2;
  /** @type {Position} */
  const centre = [20, 25];
  /** @param {number} share Of the canvas. */
  const sphere = (share) =>
    d3
      .geoOrthographic()
      .rotate([-centre[0], -centre[1]])
      .translate([middle, middle])
      .scale(share * middle);
  const [earth, shell] = [sphere(0.84), sphere(0.95)];
  pen.clearRect(0, 0, canvas.width, canvas.height);
  paint(pen, earth, { type: "Sphere" }, { fill: colour("sea"), stroke: colour("border") });
  paint(pen, earth, d3.geoGraticule().step([30, 30])(), { stroke: colour("graticule") });
  const coordinates = poles.map((pole) => d3.geoCircle().center(pole).radius(90)().coordinates[0]);
  const style = { stroke: colour("satellite"), width: 1.5 };
  paint(pen, shell, { type: "MultiLineString", coordinates }, style);
  const inFront = satellites.filter((at) => d3.geoDistance(at, centre) < Math.PI / 2);
  const pixels = inFront.map((at) => shell(at)).filter((pixel) => pixel !== null);
  paintDots(pen, pixels, 7, colour("accent"));
}

/** @param {Element} figure It has a mark and a card for each design, in the same order. */
export function startFrontier(figure) {
  const marks = [...figure.querySelectorAll(".mark")];
  const cards = [...figure.querySelectorAll(".design")];
  /** @param {number} shown */
  const show = (shown) => {
    marks.forEach((mark, k) => (mark.ariaPressed = String(k === shown)));
    cards.forEach((card, k) => card.classList.toggle("shown", k === shown));
    cards[shown].querySelectorAll("canvas").forEach(drawConstellation);
  };
  for (const [k, mark] of marks.entries()) {
    for (const type of ["pointerenter", "focus", "click"])
      mark.addEventListener(type, () => show(k));
  }
  show(
    Math.max(
      cards.findIndex((card) => card.classList.contains("shown")),
      0,
    ),
  );
}
