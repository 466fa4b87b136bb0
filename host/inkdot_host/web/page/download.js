// Downloading the dots: the file's format, layout and name.

import { post } from "./api.js";
import { byId, saveAs, showValue } from "./dom.js";
import { announce, onClick } from "./messages.js";
import { change, job, menu, onChange, state } from "./state.js";

const FORMAT_NAMES = { h: "C header", c: "C source", py: "MicroPython", bin: "Raw bytes" }; // these have a layout too

const takesLibrary = (format) => format in FORMAT_NAMES && format !== "py";

const pictures = new Map(); // the source and page that each file was last made of

async function download() {
  const asked = job();
  const response = await post("download", asked);
  const disposition = response.headers.get("Content-Disposition");
  const [, encoded] = /filename\*=UTF-8''(.*)/.exec(disposition) ?? /filename="?([^";]*)/.exec(disposition);
  const name = decodeURIComponent(encoded);
  const picture = [...state.source.together.map(({ name }) => name), asked.allPages || asked.options.page].join();
  saveAs(await response.blob(), name);
  const warnings = JSON.parse(response.headers.get("Inkdot-Warnings"));
  if ((pictures.get(name) ?? picture) !== picture) {
    warnings.push(`another picture was downloaded as ${name} too; give this one its own name`);
  }
  if (warnings.length) announce("action", { warnings });
  pictures.set(name, picture);
}

function chooseFormat() {
  const format = byId("format").value;
  const { value, dataset } = byId("layout").selectedOptions[0];
  const isLibrary = "library" in dataset;
  const layout = format in FORMAT_NAMES && !isLibrary ? value : "horizontal";
  change({ format, layout, library: isLibrary && takesLibrary(format) ? value : "" });
}

byId("format").append(...menu.formats.map((name) => new Option(FORMAT_NAMES[name] ?? name.toUpperCase(), name)));
byId("format").addEventListener("change", chooseFormat);
byId("layout").addEventListener("change", chooseFormat);
byId("name").addEventListener("change", ({ target }) => change({ name: target.value.trim() }));
onClick(byId("download"), "action", download);

onChange(() => {
  byId("format").value = state.format;
  byId("layout").hidden = !(state.format in FORMAT_NAMES);
  if (!byId("layout").hidden) byId("layout").value = state.library || state.layout;
  for (const option of document.querySelectorAll("[data-library]")) option.disabled = !takesLibrary(state.format);
  showValue(byId("name"), state.name);
  byId("download").disabled = !state.source;
});
