// Opening a picture, and showing it as it is.

import { ask, get } from "./api.js";
import { byId, saveAs } from "./dom.js";
import { announce, onClick, report } from "./messages.js";
import { change, menu, onChange, state, withOptions } from "./state.js";

const LIMIT = `${menu.mostBytes / 1e6} MB`;

let openings = 0;
let pageAsked = null;

/** `describe` gives the server's description of a picture. `about` is what else a reload keeps of it. */
async function open(describe, about) {
  const mine = ++openings;
  report("action");
  change({ isOpening: true });
  try {
    const source = await describe();
    if (mine !== openings) return;
    // After a reload, the picture that was being tuned comes back. Any other has pixels and pages of its own.
    const isBack = !state.source && state.held?.name === source.name;
    const isMember = state.source?.together.some(({ key }) => key === source.key);
    const afresh = { name: "", allPages: false, options: withOptions({ crop: "", focus: "", corners: "", page: "" }) };
    const forgotten = isBack ? {} : isMember ? { options: withOptions({ page: "" }) } : afresh;
    change({ source, held: { ...about, key: source.key, name: source.name }, isOpening: false, ...forgotten });
  } catch (error) {
    if (mine !== openings) return;
    change({ isOpening: false });
    announce("action", { error });
  }
}

async function send(file, beside = {}) {
  if (file.size > menu.mostBytes) {
    throw new Error(`${file.name} is over the page's limit of ${LIMIT}; give it on the command line`);
  }
  // `fetch` would fail on it just as it does on a server that has gone.
  const body = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} is a folder, or a file that cannot be read; choose one picture file`);
  });
  return (await ask(`sources?${new URLSearchParams({ name: file.name, ...beside })}`, { method: "POST", body })).json();
}

/** Several files are held together, in the order of their names, and the first is shown. */
export function upload(files, { isPasted = false } = {}) {
  const [first, ...others] = files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  const about = { isPasted, hasPages: false };
  async function sendAll() {
    const source = await send(first);
    if (!others.length) return source;
    about.hasPages = source.pages > 1;
    for (const file of others) {
      const { pages } = await send(file, { beside: source.key });
      about.hasPages ||= pages > 1;
    }
    return get(`sources/${source.key}/1`);
  }
  return open(sendAll, about);
}

export const showMember = (key) => open(() => get(`sources/${key}/1`), state.held);

/** Open the picture of the command line, or the one that was open before a reload. */
export function openHeld() {
  if (state.held) showMember(state.held.key);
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
  byId("welcome").hidden = Boolean(source) || state.isOpening;
  byId("source-frame").hidden = !source;
  byId("save-source").hidden = !(source && state.held.isPasted);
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
onClick(byId("save-source"), "action", async () => {
  const { key, name } = state.source;
  saveAs(await (await ask(`sources/${key}/file`)).blob(), name);
});
