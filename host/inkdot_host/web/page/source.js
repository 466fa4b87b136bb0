// Taking in a picture, and showing it as it is.

import { ask, get } from "./api.js";
import { byId, saveAs, showError } from "./dom.js";
import { change, menu, onChange, state, withOptions } from "./state.js";

const LIMIT = `${menu.mostBytes / 1e6} MB`;

let openings = 0;
let pasted = null; // a picture that has no file yet
let pageAsked = null;

async function open(describe, file = null) {
  const mine = ++openings;
  showError(null);
  change({ isOpening: true });
  try {
    const source = await describe();
    if (mine !== openings) return;
    pasted = file;
    // These count the pixels and pages of the picture before.
    const forgotten = { crop: "", focus: "", corners: "", page: source.pages > 1 ? "1" : "" };
    change({ source, isOpening: false, options: withOptions(forgotten) });
  } catch (error) {
    if (mine !== openings) return;
    change({ isOpening: false });
    showError(error);
  }
}

function upload(file, { isPasted = false } = {}) {
  if (!file) return;
  if (file.size > menu.mostBytes) {
    showError(new Error(`this file is over the page's limit of ${LIMIT}; open it with \`host preview FILE\``));
    return;
  }
  const route = `sources?${new URLSearchParams({ name: file.name })}`;
  open(async () => (await ask(route, { method: "POST", body: file })).json(), isPasted ? file : null);
}

export function openFirst() {
  if (menu.source) open(() => get(`sources/${menu.source}/1`));
}

/** One page is asked for at a time, however fast the slider moves. */
async function followPage() {
  const { key, page, pages } = state.source;
  const wanted = +(state.options.page ?? 1);
  if (pageAsked || wanted === page || !(Number.isInteger(wanted) && wanted >= 1 && wanted <= pages)) return;
  pageAsked = get(`sources/${key}/${wanted}`).catch(() => ({ ...state.source, page: wanted })); // the result tells why
  const source = await pageAsked;
  pageAsked = null;
  change(state.source.key === key ? { source } : {});
}

onChange(() => {
  const { source } = state;
  byId("welcome").hidden = Boolean(source ?? menu.source);
  byId("source-frame").hidden = !source;
  byId("save-source").hidden = !pasted;
  if (!source) return;
  const [width, height] = source.size;
  const image = byId("source-image");
  if (image.src !== source.image) image.src = source.image;
  image.classList.toggle("small", Math.max(width, height) < 100);
  byId("source-frame").style.setProperty("--aspect", width / height);
  byId("source-name").textContent = source.name.split(/[/\\]/).pop();
  byId("source-size").textContent = `${width}×${height}`;
  followPage();
});

byId("accepted").textContent = `A photo, a drawing, an SVG or a PDF of up to ${LIMIT}. It stays on this computer.`;
for (const id of ["open", "choose"]) byId(id).addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  upload(target.files[0]);
  target.value = ""; // so that the same file can be chosen again once it is edited
});
byId("save-source").addEventListener("click", () => saveAs(pasted, state.source.name));

addEventListener("paste", ({ clipboardData }) => upload(clipboardData.files[0], { isPasted: true }));
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  const [file] = event.dataTransfer.files;
  if (file) upload(file);
  else showError(new Error("that is no file; save the picture first, or copy and paste it"));
});
