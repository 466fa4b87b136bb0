// What the user has chosen. Each part of the page changes it here, and redraws when it has changed.

import { get } from "./api.js";
import { showError } from "./dom.js";

export const menu = await get("menu").catch((error) => {
  showError(error);
  throw error;
});

export const state = {
  source: null, // as the server describes it
  isOpening: false, // another source is on its way
  hardware: menu.hardware.find(({ key }) => key === menu.first), // or null, for a size
  size: [128, 64],
  label: "", // its size, for a label printer
  options: {}, // those that are not at their default, as they would be typed
  view: "dots",
  format: "png",
  layout: "horizontal",
  port: "sim",
};

const listeners = [];
const methodOptions = new Set(menu.methods.flatMap(({ takes }) => takes));

export const onChange = (listener) => listeners.push(listener);

export function change(parts) {
  Object.assign(state, parts);
  for (const listener of listeners) listener();
}

/** An empty value, false or the default unsets an option. */
export function withOptions(values) {
  const options = { ...state.options };
  for (const [name, value] of Object.entries(values)) {
    const unset = !value || value === String(menu.controls.find((control) => control.name === name).default);
    if (unset) delete options[name];
    else options[name] = value;
  }
  return options;
}

export const setOptions = (values) => change({ options: withOptions(values) });

export const chosenMethod = () => state.options.method ?? "auto";

export const chosenLabel = () => (state.hardware?.takesLabel && state.label) || undefined;

export function takes(method, option) {
  return !methodOptions.has(option) || menu.methods.find(({ name }) => name === method).takes.includes(option);
}

/** The request for the present choices. Options that the method does not take wait for one that does. */
export function job(method = chosenMethod()) {
  const { source, hardware, size, format, layout, port } = state;
  const options = Object.entries(withOptions({ method })).filter(([name]) => takes(method, name));
  const target = hardware ? { hardware: hardware.key, label: chosenLabel() } : { size };
  return { source: source.key, ...target, options: Object.fromEntries(options), format, layout, port };
}
