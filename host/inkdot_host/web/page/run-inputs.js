// The program's buttons with their keys, the encoder, and a slider for each ADC.

import { ask } from "./api.js";
import { byId, element } from "./dom.js";

const DEFAULT_KEYS = [..."1234567890qwertyuiop"];
const KEY_LABELS = { " ": "Space", ArrowUp: "↑", ArrowDown: "↓", ArrowLeft: "←", ArrowRight: "→" };
const TURN_KEYS = { ",": "left", ".": "right" };

const buttons = new Map(); // by GPIO
const sliders = new Map(); // by channel
const [pinA, pinB] = [byId("encoder-a"), byId("encoder-b")];
const chosenKeys = new Map(); // by GPIO
let sending = Promise.resolve();

/** Orders go one after another, or a release could overtake its press. A failure shows in the status. */
export function send(route) {
  sending = sending.then(() => ask(route, { method: "POST" })).catch(() => {});
}

const keyOf = (event) => (event.key.length === 1 ? event.key.toLowerCase() : event.key);

function hold(gpio, isDown) {
  const { button } = buttons.get(gpio);
  if (button.ariaPressed === `${isDown}`) return;
  button.ariaPressed = isDown;
  send(`${isDown ? "press" : "release"}/${gpio}`);
}

function makeButton(gpio) {
  const button = element("button", { type: "button", ariaPressed: false }, `GPIO ${gpio}`);
  button.addEventListener("pointerdown", ({ pointerId }) => {
    button.setPointerCapture(pointerId);
    hold(gpio, true);
  });
  button.addEventListener("lostpointercapture", () => hold(gpio, false));
  button.addEventListener("click", ({ detail }) => {
    if (detail === 0) [true, false].forEach((isDown) => hold(gpio, isDown)); // by Enter or Space
  });
  const title = "Click, and press another key";
  const field = element("input", { readOnly: true, title, ariaLabel: `The key of GPIO ${gpio}` });
  field.addEventListener("keydown", (event) => {
    if (event.key === "Tab") return;
    event.preventDefault();
    event.stopPropagation();
    chosenKeys.set(gpio, keyOf(event));
    field.blur();
    assignKeys();
  });
  return { button, field, row: element("div", {}, button, field) };
}

function assignKeys() {
  const free = DEFAULT_KEYS.filter((key) => ![...chosenKeys.values()].includes(key));
  for (const [gpio, parts] of buttons) {
    parts.key = chosenKeys.get(gpio) ?? free.shift() ?? "";
    parts.field.value = KEY_LABELS[parts.key] ?? parts.key;
  }
}

function showButtons(gpios) {
  if (`${gpios}` === `${[...buttons.keys()]}`) return;
  const kept = new Map(buttons);
  buttons.clear();
  for (const gpio of gpios) buttons.set(gpio, kept.get(gpio) ?? makeButton(gpio));
  byId("buttons").replaceChildren(...[...buttons.values()].map(({ row }) => row));
  assignKeys();
  [pinA, pinB].forEach((select, at) => {
    select.replaceChildren(...gpios.map((gpio) => new Option(`${"AB"[at]}: GPIO ${gpio}`, gpio)));
    select.value = buttons.has(+select.dataset.chosen) ? select.dataset.chosen : gpios[at];
  });
}

function makeSlider(channel, volts, fullScale) {
  const slider = element("input", { type: "range", max: 1000 * fullScale });
  const reading = element("output");
  const show = () => (reading.textContent = `${(slider.value / 1000).toFixed(2)} V`);
  slider.value = 1000 * volts;
  slider.addEventListener("input", () => {
    show();
    send(`millivolts/${channel}/${slider.value}`);
  });
  show();
  const name = channel === "temperature" ? "Temperature" : `GPIO ${channel}`;
  return element("label", { className: "row" }, element("span", {}, name), slider, reading);
}

function showSliders(volts, fullScale) {
  const channels = Object.keys(volts);
  if (`${channels}` === `${[...sliders.keys()]}`) return;
  sliders.clear();
  for (const channel of channels) sliders.set(channel, makeSlider(channel, volts[channel], fullScale));
  byId("sliders").replaceChildren(...sliders.values());
}

export function showInputs({ buttons: gpios, volts }, { fullScale }) {
  showButtons(gpios);
  showSliders(volts, fullScale);
  byId("no-buttons").hidden = buttons.size > 0;
  byId("encoder").hidden = buttons.size < 2;
  byId("analog").hidden = sliders.size === 0;
}

const turn = (way) => buttons.size > 1 && send(`turn/${pinA.value}/${pinB.value}/${way}`);

function onKey(event) {
  const isDown = event.type === "keydown";
  if (isDown && (event.ctrlKey || event.metaKey || event.altKey)) return;
  const mine = [...buttons].filter(([, { key }]) => key === keyOf(event));
  for (const [gpio] of mine) hold(gpio, isDown);
  if (mine.length) event.preventDefault();
  else if (isDown && event.key in TURN_KEYS) turn(TURN_KEYS[event.key]);
}

for (const way of Object.values(TURN_KEYS)) byId(way).addEventListener("click", () => turn(way));
for (const select of [pinA, pinB]) select.addEventListener("change", () => (select.dataset.chosen = select.value));
addEventListener("keydown", onKey);
addEventListener("keyup", onKey);
addEventListener("blur", () => buttons.forEach((_, gpio) => hold(gpio, false)));
