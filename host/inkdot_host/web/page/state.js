// What the user has chosen. Each part of the page changes it here, and redraws when it has changed.

import { get } from "./api.js";
import { report } from "./messages.js";
import { restore, store } from "./storage.js";

export const menu = await get("menu").catch((error) => {
  report("menu", { error });
  throw error;
});

/** What a reload keeps. */
const choices = {
  held: menu.source && { key: menu.source }, // the picture on the server: its key, name, isPasted and hasPages
  hardwareKey: menu.first, // or "", for a size
  size: [128, 64],
  label: "", // its size, for a label printer
  options: {}, // those that are not at their default, as they would be typed
  unfolded: {}, // for each group of controls that the user has opened or closed
  view: "dots",
  zoom: "", // to fit
  format: "png",
  layout: "horizontal",
  library: "",
  allPages: false,
  name: "", // of the download
  port: menu.ports[0].port,
};

export const state = {
  ...choices,
  ...restore(),
  source: null, // as the server describes it
  isOpening: false, // another source is on its way
  inUse: {}, // the number that stands for each option which is left to the device or to `auto`
  get hardware() {
    return menu.hardware.find(({ key }) => key === this.hardwareKey) ?? null;
  },
};

const listeners = [];
const methodOptions = new Set(menu.methods.flatMap(({ takes }) => takes));

export const onChange = (listener) => listeners.push(listener);

export function change(parts) {
  Object.assign(state, parts);
  for (const listener of listeners) listener();
  const isKept = store(Object.fromEntries(Object.keys(choices).map((name) => [name, state[name]])));
  onbeforeunload = isKept || !state.source ? null : (event) => event.preventDefault(); // the browser then asks
}

/** Call `listener` whenever what `watched` returns has changed. */
export function onChangeOf(watched, listener) {
  let last = JSON.stringify(watched());
  onChange(() => {
    const before = last;
    last = JSON.stringify(watched());
    if (last !== before) listener();
  });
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

export const isSeveral = () => state.source?.together.length > 1;

export function takes(method, option) {
  if (option === "level" && state.options.levels) return false; // it cuts between black and white only
  return !methodOptions.has(option) || menu.methods.find(({ name }) => name === method).takes.includes(option);
}

/** The request for the present dots. Options that the method does not take wait for one that does. */
export function dotsJob(method = chosenMethod()) {
  const { source, hardware, size, port } = state;
  const options = Object.entries(withOptions({ method })).filter(([name]) => takes(method, name));
  const page = source.pages > 1 ? { page: "1" } : {}; // a command that names no page may mean them all
  const target = hardware ? { hardware: hardware.key, label: chosenLabel() } : { size };
  const own = hardware?.flag === "port" ? { port } : {};
  return { source: source.key, ...target, ...own, options: { ...page, ...Object.fromEntries(options) } };
}

/** The same, with where the dots go. */
export function job() {
  const { format, layout, library, name, port } = state;
  const allPages = isSeveral() ? state.held.hasPages : state.allPages && state.source.pages > 1;
  return { ...dotsJob(), format, layout, library: library || undefined, allPages, name, port };
}
