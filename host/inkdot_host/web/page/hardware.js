// What the picture is for: a board, a printer or a size.

import { byId, element, fillGroups, groupBy } from "./dom.js";
import { change, menu, onChange, state, withOptions } from "./state.js";

const HEADINGS = { epaper: "E-paper", oled: "OLED", lcd: "LCD", printer: "Printers on a board" };

const select = byId("hardware");
const sides = [byId("width"), byId("height")];

select.append(element("option", { value: "" }, "A size of your own"));
fillGroups(
  select,
  groupBy(menu.hardware, ({ flag, kind }) => (flag === "printer" ? "Printers" : HEADINGS[kind])),
  ({ key, name, width, height }) => new Option(`${name} (${width}${height ? `×${height}` : " wide"})`, key),
);
select.value = state.hardware.key;

select.addEventListener("change", () => {
  const hardware = menu.hardware.find(({ key }) => key === select.value) ?? null;
  const tooMany = hardware && state.options.levels > hardware.levels;
  change({ hardware, options: withOptions(tooMany ? { levels: "" } : {}) });
});
for (const side of sides) {
  side.addEventListener("input", () => change({ size: sides.map(({ value }) => (value ? +value : null)) }));
}
byId("label").addEventListener("change", ({ target }) => change({ label: target.value.trim() }));

onChange(() => {
  byId("label-size").hidden = !state.hardware?.takesLabel;
  byId("size").hidden = Boolean(state.hardware);
  byId("about-hardware").textContent = state.hardware?.description ?? "";
  document.body.dataset.kind = state.hardware?.kind ?? "file";
});
