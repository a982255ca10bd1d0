// The page is whole without this script, which adds what moves.

import { startFrontier } from "./frontier.js";
import { startMap } from "./map.js";
import { startTable } from "./tables.js";

const { classList } = document.documentElement;
classList.add("scripted");
try {
  startMap();
  document.querySelectorAll(".frontier").forEach(startFrontier);
  document.querySelectorAll("table").forEach(startTable);
} catch (error) {
  // A browser that is too old gets the still page.
  classList.remove("scripted");
  throw error;
}
