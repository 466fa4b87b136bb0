// Downloading, sending, and the commands that do the same.

import { get, linesOf, post } from "./api.js";
import { byId, saveAs, showError } from "./dom.js";
import { change, job, menu, onChange, state } from "./state.js";

const FORMAT_NAMES = { h: "C header", py: "MicroPython", bin: "Raw bytes" }; // these have a layout too
const NO_COMMAND = { convert: "For a printer, use the command below", send: "To send, choose a board or a printer" };

let { ports } = menu;
let sending = false;

export function showCommands(commands) {
  for (const [name, reason] of Object.entries(NO_COMMAND)) {
    const field = byId(`${name}-command`);
    field.value = field.title = commands[name] ?? "";
    field.placeholder = commands[name] === "" ? reason : "";
    field.disabled = field.nextElementSibling.disabled = !field.value;
  }
}

function flash(button, word) {
  button.dataset.label ??= button.textContent;
  button.textContent = word;
  setTimeout(() => (button.textContent = button.dataset.label), 1500);
}

async function download() {
  const response = await post("download", job());
  const disposition = response.headers.get("Content-Disposition");
  const [, name] = /filename\*=UTF-8''(.*)/.exec(disposition) ?? /filename="?([^";]*)/.exec(disposition);
  saveAs(await response.blob(), decodeURIComponent(name));
}

async function send() {
  if (sending) return;
  const progress = byId("progress");
  sending = true;
  progress.hidden = false;
  progress.removeAttribute("value");
  try {
    for await (const report of linesOf(await post("send", job()))) {
      if (report.error) throw new Error(report.error);
      if (report.done) flash(byId("send"), "Sent");
      else progress.value = report.progress;
      if (report.simulated) await showSimulated(report.simulated);
    }
  } finally {
    sending = false;
    progress.hidden = true;
  }
}

async function showSimulated(url) {
  const image = Object.assign(byId("simulated"), { src: url });
  await image.decode();
  const factor = Math.max(1, Math.floor((Math.min(innerWidth - 90, 520) * devicePixelRatio) / image.naturalWidth));
  image.style.width = `${(image.naturalWidth * factor) / devicePixelRatio}px`;
  byId("simulator").showModal();
}

/** This runs before any request is made, so that none names a port which cannot take the hardware. */
function listPorts() {
  const fitting = ports.filter(({ serves }) => !state.hardware || serves.includes(state.hardware.flag));
  const select = byId("port");
  if (fitting.map(({ port }) => port).join() !== [...select.options].map(({ value }) => value).join()) {
    select.replaceChildren(...fitting.map(({ port, label }) => new Option(label, port)));
  }
  if (!fitting.some(({ port }) => port === state.port)) state.port = "sim";
  select.value = state.port;
}

async function findPorts() {
  ports = await get("ports").catch(() => ports);
  change({});
}

function onClick(button, action) {
  button.addEventListener("click", () => {
    showError(null);
    action().catch(showError);
  });
}

function chooseFormat() {
  const format = byId("format").value;
  change({ format, layout: format in FORMAT_NAMES ? byId("layout").value : "horizontal" });
}

byId("format").append(...menu.formats.map((name) => new Option(FORMAT_NAMES[name] ?? name.toUpperCase(), name)));
byId("format").addEventListener("change", chooseFormat);
byId("layout").addEventListener("change", chooseFormat);
byId("port").addEventListener("change", ({ target }) => change({ port: target.value }));
byId("port").addEventListener("pointerenter", findPorts);
byId("port").addEventListener("focus", findPorts);
onClick(byId("download"), download);
onClick(byId("send"), send);
for (const button of document.querySelectorAll("[data-copies]")) {
  onClick(button, async () => {
    await navigator.clipboard.writeText(byId(button.dataset.copies).value);
    flash(button, "Copied");
  });
}

state.port = ports[0].port;
showCommands({});
onChange(() => {
  listPorts();
  byId("layout").hidden = !(state.format in FORMAT_NAMES);
  byId("download").disabled = !state.source;
  byId("send").disabled = byId("port").disabled = !(state.source && state.hardware);
});
