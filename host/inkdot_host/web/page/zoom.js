// The size at which the result is shown.

import { byId } from "./dom.js";
import { fittingFactor, scale } from "./scale.js";
import { change, chosenLabel, onChange, state } from "./state.js";

const ZOOMS = [1, 2, 3, 4, 6, 8, 12];

const image = byId("result");

let size = null;

export function zoomTo(dots) {
  size = dots;
  zoom();
}

function zoom() {
  if (!size) return;
  const isPaper = state.hardware && !state.hardware.height && !chosenLabel();
  byId("about-result").textContent = scale(image, size, +state.zoom || fittingFactor(byId("stage"), size, isPaper));
}

byId("zoom").append(...ZOOMS.map((factor) => new Option(`${factor}×`, factor)));
byId("zoom").addEventListener("change", ({ target }) => {
  change({ zoom: target.value });
  zoom();
});
new ResizeObserver(zoom).observe(byId("stage"));
onChange(() => (byId("zoom").value = state.zoom));
