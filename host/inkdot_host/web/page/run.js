// The page of `host run`. It follows each change of the program's state, and hands it to the part that shows it.

import { ask, get, linesOf } from "./api.js";
import { byId } from "./dom.js";
import { showFlash, showFrame } from "./run-glass.js";
import { send, showInputs } from "./run-inputs.js";

const STATUSES = { running: "Running", ended: "The program has ended", failed: "Failed; save to try again" };
const TERMINAL_CODES = /\x1b\[[0-9;?]*[A-Za-z]/g; // for colours and the cursor

const about = await get("about");
document.title = `${about.program} – inkdot run`;
document.body.dataset.kind = about.kind;
byId("program").textContent = about.program;
byId("board").textContent = `on ${about.board}${about.description && `: ${about.description}`}`;
if (about.isPaper) byId("display-title").textContent = "Paper";
byId("restart").addEventListener("click", () => send("restart"));

function showStatus(status, words = STATUSES[status]) {
  byId("status").dataset.status = status;
  byId("status").textContent = words;
}

function showCounts({ bus_bytes, frames, refreshes }) {
  const { full, fast, partial } = refreshes ?? {};
  const updates = refreshes ? `${full} full, ${fast} fast and ${partial} partial refreshes` : `${frames} frames`;
  const bytes = `${bus_bytes.toLocaleString("en")} bytes on the bus`;
  byId("counts").textContent = about.isPaper ? bytes : `${updates} · ${bytes}`;
}

let outputRequest = 0;

/** Once for each paint, or a program that prints without a pause would leave the page ever further behind. */
function showOutput(text) {
  cancelAnimationFrame(outputRequest);
  outputRequest = requestAnimationFrame(() => {
    const output = byId("output");
    const isAtEnd = output.scrollTop + output.clientHeight >= output.scrollHeight - 4;
    output.textContent = text.replace(TERMINAL_CODES, "");
    if (isAtEnd) output.scrollTop = output.scrollHeight;
  });
}

const views = {
  status: showStatus,
  frame: (frame) => showFrame(frame, about.isPaper),
  flash: showFlash,
  counts: showCounts,
  inputs: (inputs) => showInputs(inputs, about),
  output: showOutput,
  error: (text) => (byId("error").textContent = text),
  notes: (notes) => (byId("warnings").textContent = notes.join("\n")),
};

try {
  for await (const parts of linesOf(await ask("changes"))) {
    for (const [name, part] of Object.entries(parts)) views[name](part);
  }
} catch (error) {
  views.error(error.message);
}
showStatus("failed", "inkdot has stopped");
