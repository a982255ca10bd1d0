// Which part of the Earth the map shows, flat or as a globe.

import * as d3 from "d3-geo";
import { RADIANS } from "./sphere.js";

/** @import { MapData, Position } from "./data.js" */

/** About 100 m to a pixel, which is finer than any grid. */
const MOST_PIXELS_A_RADIAN = 60000;
/** Of the whole Earth in the Equal Earth projection, in radians at its scale. */
const FLAT_EARTH = { width: 5.5, height: 2.7 };

export class View {
  isGlobe = false;
  width = 1;
  height = 1;
  /** @type {Position} */
  centre = [0, 0];
  /** In pixels to a radian. */
  scale = 1;
  projection = d3.geoEqualEarth();

  /**
   * @param {MapData["home"]} home
   * @param {() => void} onChange
   */
  constructor(home, onChange) {
    this.home = home;
    this.onChange = onChange;
  }

  /** The scale at which the whole Earth just fits. */
  get leastScale() {
    if (this.isGlobe) return 0.48 * Math.min(this.width, this.height);
    return Math.min(this.width / FLAT_EARTH.width, this.height / FLAT_EARTH.height);
  }

  goHome() {
    const { centre, across_deg, up_deg } = this.home;
    const across = across_deg * Math.max(Math.cos(centre[1] * RADIANS), 0.7);
    this.show(centre, (0.9 * Math.min(this.width / across, this.height / up_deg)) / RADIANS);
  }

  /**
   * @param {Position} centre
   * @param {number} scale
   */
  show([longitude, latitude], scale = this.scale) {
    this.scale = Math.min(Math.max(scale, this.leastScale), MOST_PIXELS_A_RADIAN);
    this.centre = [longitude, Math.min(Math.max(latitude, -90), 90)];
    const [east, north] = this.centre;
    this.projection = this.isGlobe
      ? d3.geoOrthographic().rotate([-east, -north])
      : d3.geoEqualEarth().rotate([-east, 0]).center([0, north]);
    this.projection.scale(this.scale).translate([this.width / 2, this.height / 2]);
    if (!this.isGlobe) this.keepInFrame();
    this.projection.clipExtent([
      [-4, -4],
      [this.width + 4, this.height + 4],
    ]);
    this.onChange();
  }

  /** Moves a flat map so that no empty space shows beyond one pole while the other is hidden. */
  keepInFrame() {
    const y = (/** @type {number} */ pole) => this.projection([this.centre[0], pole])?.[1] ?? 0;
    const [above, below] = [y(90), this.height - y(-90)];
    const down = above + below > 0 ? (below - above) / 2 : Math.max(below, 0) - Math.max(above, 0);
    this.projection.translate([this.width / 2, this.height / 2 + down]);
  }

  /**
   * @param {number} right In pixels.
   * @param {number} down
   */
  drag(right, down) {
    const [longitude, latitude] = this.centre;
    const degrees = 1 / (this.scale * RADIANS);
    const stretch = 1 / Math.max(Math.cos(latitude * RADIANS), this.isGlobe ? 0.2 : 0.7);
    this.show([longitude - right * degrees * stretch, latitude + down * degrees]);
  }

  /** @param {number} factor */
  zoom(factor) {
    this.show(this.centre, factor * this.scale);
  }

  /**
   * Where a position is drawn, unless it is on the far side of the globe.
   * @param {Position} position
   */
  pixel(position) {
    const isHidden = this.isGlobe && d3.geoDistance(position, this.centre) > Math.PI / 2;
    return isHidden ? null : this.projection(position);
  }

  /**
   * What is drawn at a pixel, unless that is off the Earth.
   * @param {[number, number]} pixel
   */
  position(pixel) {
    const position = this.projection.invert?.(pixel);
    const back = position && this.projection(position);
    return back && Math.hypot(back[0] - pixel[0], back[1] - pixel[1]) < 1 ? position : null;
  }

  /**
   * Sizes a canvas for this view and the screen's density, and clears it.
   * @param {HTMLCanvasElement} canvas
   */
  clear(canvas) {
    canvas.width = this.width * devicePixelRatio;
    canvas.height = this.height * devicePixelRatio;
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.lineJoin = "round";
    return pen;
  }
}

/**
 * Draws a shape on the sphere.
 * @param {CanvasRenderingContext2D} pen
 * @param {d3.GeoProjection} projection
 * @param {d3.GeoPermissibleObjects} shape
 * @param {{ fill?: string, stroke?: string, width?: number }} style
 */
export function paint(pen, projection, shape, { fill, stroke, width = 1 }) {
  pen.beginPath();
  d3.geoPath(projection, pen)(shape);
  if (fill) {
    pen.fillStyle = fill;
    pen.fill();
  }
  if (stroke) {
    pen.strokeStyle = stroke;
    pen.lineWidth = width;
    pen.stroke();
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {[number, number][]} pixels
 * @param {number} radius
 * @param {string} fill
 */
export function paintDots(pen, pixels, radius, fill) {
  pen.fillStyle = fill;
  for (const [x, y] of pixels) {
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
  }
}
