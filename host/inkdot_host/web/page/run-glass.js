// The display, or the paper.

import { byId } from "./dom.js";
import { fittingFactor, scale } from "./scale.js";

// How e-paper flashes: to the negative, and then between black and white. A partial refresh does not.
const [NEGATIVE, BLACK, WHITE] = ["invert(1)", "brightness(0)", "brightness(0) invert(1)"];
const FLASHES = { full: [NEGATIVE, BLACK, WHITE, BLACK, WHITE], fast: [BLACK, WHITE] };
FLASHES.grey = FLASHES.full;

const [stage, image] = [byId("stage"), byId("glass")];
let fit = () => {};
let shownSize = "";
let flashing = null;

/** Paper keeps its scale as it grows. It scrolls, so only a narrow window shrinks it, and not a low one. */
function paperFactor([width]) {
  return Math.max(fittingFactor(stage, [width, width]), Math.min(1, fittingFactor(stage, [width, 1])));
}

export function showFrame({ image: source, size }, isPaper) {
  image.src = source;
  if (shownSize === `${size}`) return;
  shownSize = `${size}`;
  fit = () => (byId("about-glass").textContent = scale(image, size, isPaper ? paperFactor(size) : fittingFactor(stage, size)));
  byId("display").hidden = false;
  fit();
  stage.scrollTop = isPaper ? stage.scrollHeight : 0;
}

export function showFlash(flash) {
  flashing?.cancel();
  const steps = FLASHES[flash?.kind];
  if (!steps || matchMedia("(prefers-reduced-motion)").matches) return;
  const frames = [...steps, WHITE].map((filter) => ({ filter, easing: "step-end" }));
  flashing = image.animate(frames, 1000 * flash.seconds);
}

new ResizeObserver(() => fit()).observe(stage);
