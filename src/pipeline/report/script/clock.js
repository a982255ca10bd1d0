// The time slider, and playing it.

import { byId } from "./data.js";

/** @import { MapData } from "./data.js" */

/** Seconds that are played in a second: a low orbit then takes about twenty. */
const USUAL_SPEED = 300;

export class Clock {
  time_s = 0;
  /** The request for the next frame, while it plays. */
  frame = 0;
  slider = byId("time", HTMLInputElement);
  button = byId("play", HTMLButtonElement);

  /**
   * @param {MapData} data
   * @param {() => void} onChange
   */
  constructor({ start, duration_s }, onChange) {
    this.start_ms = Date.parse(start);
    this.duration_s = duration_s;
    this.onChange = onChange;
    this.slider.max = String(Math.ceil(duration_s / 60));
    this.slider.addEventListener("input", () => this.jump(60 * this.slider.valueAsNumber));
    this.button.addEventListener("click", () => {
      if (this.frame) {
        this.pause();
        return;
      }
      if (this.time_s >= duration_s) this.set(0);
      this.play(duration_s, USUAL_SPEED);
    });
  }

  /** @param {number} time_s */
  inWords(time_s) {
    const iso = new Date(this.start_ms + 1000 * time_s).toISOString();
    return `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;
  }

  /** @param {number} time_s */
  set(time_s) {
    this.time_s = Math.min(time_s, this.duration_s);
    this.slider.value = String(Math.round(this.time_s / 60));
    this.slider.ariaValueText = this.inWords(this.time_s);
    byId("now", HTMLElement).textContent = this.inWords(this.time_s);
    this.onChange();
  }

  /** @param {number} time_s */
  jump(time_s) {
    this.pause();
    this.set(time_s);
  }

  /**
   * @param {number} until_s
   * @param {number} speed
   */
  play(until_s, speed) {
    this.pause();
    const [from_s, began_ms] = [this.time_s, performance.now()];
    const tick = () => {
      this.set(Math.min(from_s + (speed * (performance.now() - began_ms)) / 1000, until_s));
      if (this.time_s < Math.min(until_s, this.duration_s)) {
        this.frame = requestAnimationFrame(tick);
      } else {
        this.pause();
      }
    };
    this.frame = requestAnimationFrame(tick);
    this.button.textContent = "Pause";
  }

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    this.button.textContent = "Play";
  }
}
