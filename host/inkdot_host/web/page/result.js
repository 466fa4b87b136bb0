// Following the choices with the server's dots.

import { post } from "./api.js";
import { byId, showError } from "./dom.js";
import { showCommands } from "./output.js";
import { change, chosenLabel, job, onChange, state } from "./state.js";
import { drawStrip, holdStrip } from "./strip.js";

const PATIENCE_MS = 500; // after which a slow method is overtaken by a newer request
const MOST_AT_ONCE = 3;
const MARGIN = 24; // the stage's padding
const ZOOMS = [1, 2, 3, 4, 6, 8, 12];

const main = document.querySelector("main");
const image = byId("result");

let unanswered = 0;
let awaited = null; // the number of the request for which the next one waits
let asked = { number: 0, text: "" };
let shown = { number: 0, size: null, failed: false };

const wanted = () => JSON.stringify([state.view, job()]);

/** Changes that come during a request merge into the next, so the dots keep up with any slider. */
async function follow() {
  if (!state.source || wanted() === asked.text || awaited || unanswered >= MOST_AT_ONCE) return;
  const { number, text } = (asked = { number: asked.number + 1, text: wanted() });
  const { view } = state;
  unanswered++;
  awaited = number;
  const stopWaiting = () => {
    if (awaited === number) awaited = null;
    follow();
  };
  const patience = setTimeout(stopWaiting, PATIENCE_MS);
  const answer = await post(view, job()).then((response) => response.json()).catch((error) => ({ error }));
  clearTimeout(patience);
  unanswered--;
  const isCurrent = text === wanted();
  if (number > shown.number && (isCurrent || !answer.error)) show(answer, number, view);
  if (!isCurrent && number === asked.number) asked.text = "";
  stopWaiting();
  settle();
}

function show({ error, image: url, size, warnings = [], commands = {} }, number, view) {
  shown = { number, size: size ?? shown.size, failed: Boolean(error) };
  showError(error);
  showCommands(commands);
  byId("warnings").textContent = warnings.join("\n");
  byId("display").classList.toggle("stale", Boolean(error));
  if (error) return;
  image.src = url;
  image.classList.toggle("smooth", view === "eye");
  byId("display").hidden = false;
  zoom();
}

function settle() {
  const isBehind = Boolean(state.source) && (wanted() !== asked.text || shown.number !== asked.number);
  const isBusy = isBehind || state.isOpening;
  main.ariaBusy = isBusy;
  if (isBusy) holdStrip();
  else if (state.source && !shown.failed) drawStrip();
}

/** Each dot takes a whole number of the screen's own pixels, whatever the browser's scale. */
function zoom() {
  if (!shown.size) return;
  const [width, height] = shown.size;
  const { offsetWidth, offsetHeight } = byId("stage");
  const isPaper = state.hardware && !state.hardware.height && !chosenLabel(); // which may be long, and scrolls
  const rows = isPaper ? Math.min(height, width) : height;
  const room = Math.min((offsetWidth - MARGIN) / width, (offsetHeight - MARGIN) / rows);
  const factor = +byId("zoom").value || Math.max(1, Math.floor(room * devicePixelRatio));
  image.style.width = `${(width * factor) / devicePixelRatio}px`;
  image.style.height = `${(height * factor) / devicePixelRatio}px`;
  byId("about-result").textContent = `${width}×${height} at ${factor}×`;
}

byId("zoom").append(...ZOOMS.map((factor) => new Option(`${factor}×`, factor)));
byId("zoom").addEventListener("change", zoom);
new ResizeObserver(zoom).observe(byId("stage"));
byId("view").addEventListener("change", ({ target }) => change({ view: target.value }));
onChange(() => {
  follow();
  settle();
});
