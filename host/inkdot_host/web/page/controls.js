// A control for each option that the server declares.

import { byId, capitalised, element, fillGroups, groupBy } from "./dom.js";
import { chosenMethod, menu, onChange, setOptions, state, takes } from "./state.js";

const ORDER = ["Frame", "Tone", "Dots"]; // any other group comes after these, and is folded
const EXAMPLES = { matrix: "0 2/3 1", kernel: "0 * 7/3 5 1" };
// The options whose range depends on the picture or the display.
const HIGHEST = { page: () => state.source?.pages ?? 1, levels: () => state.hardware?.levels };

const labelOf = ({ name }) => capitalised(name.replaceAll("_", " "));
const valueOf = (control) => String(state.options[control.name] ?? control.default ?? "");
const set = ({ name }, value) => setOptions({ [name]: value });

function checkbox(control) {
  const box = element("input", { type: "checkbox", name: control.name });
  box.addEventListener("change", () => set(control, box.checked));
  onChange(() => (box.checked = control.name in state.options));
  return element("label", { className: "switch" }, box, labelOf(control));
}

function textField(control, placeholder) {
  const field = element("input", { type: "text", name: control.name, placeholder, autocomplete: "off" });
  field.addEventListener("change", () => set(control, field.value.trim()));
  let shown;
  onChange(() => {
    if (shown !== valueOf(control)) field.value = shown = valueOf(control);
  });
  return field;
}

function slider(control) {
  const { low, high, step, rest } = control.slider;
  const range = element("input", { type: "range", min: low, max: high, step });
  range.addEventListener("input", () => set(control, range.value));
  const number = textField(control, "auto");
  Object.assign(number, { className: "number", ariaLabel: `${labelOf(control)}, as a number` });
  onChange(() => {
    range.max = HIGHEST[control.name]?.() ?? high;
    range.disabled = number.disabled = +range.max === low;
    const value = parseFloat(valueOf(control));
    range.value = Number.isNaN(value) ? (rest ?? control.default) : value;
  });
  return [range, ...control.words.map((word) => toggle(control, word)), number];
}

function toggle(control, word) {
  const button = element("button", { type: "button", ariaLabel: `${labelOf(control)} ${word}` }, word);
  button.addEventListener("click", () => set(control, valueOf(control) === word ? "" : word));
  onChange(() => (button.ariaPressed = valueOf(control) === word));
  return button;
}

function wordList(control) {
  const select = element("select", { name: control.name });
  select.addEventListener("change", () => set(control, select.value));
  onChange(() => {
    // A value that is no word, such as a point that was clicked, is listed while it holds.
    const values = [...new Set([control.default ?? "", ...control.words, valueOf(control)])];
    if (values.join() !== [...select.options].map(({ value }) => value).join()) {
      select.replaceChildren(...values.map((value) => new Option(value || "not set", value)));
    }
    select.value = valueOf(control);
  });
  return select;
}

function methodList(control) {
  const select = element("select", { name: control.name });
  const families = groupBy(menu.methods, ({ family }) => capitalised(family));
  fillGroups(select, families, ({ name }) => new Option(name));
  select.addEventListener("change", () => {
    const method = select.value;
    setOptions(method in EXAMPLES ? { [method]: state.options[method] ?? EXAMPLES[method], method } : { method });
  });
  onChange(() => (select.value = chosenMethod()));
  return select;
}

function inputsOf(control) {
  if (control.name === "method") return [methodList(control)];
  if (control.slider) return slider(control);
  return [control.words.length ? wordList(control) : textField(control, control.form.toLowerCase())];
}

function row(control) {
  const inputs = inputsOf(control);
  inputs[0].id = `option-${control.name}`;
  const label = element("label", { htmlFor: inputs[0].id }, labelOf(control));
  const reset = element("button", { type: "button", className: "reset", title: "Reset" }, "×");
  reset.ariaLabel = `Reset ${control.name}`;
  reset.addEventListener("click", () => {
    set(control, "");
    inputs[0].focus();
  });
  return element("div", { className: "control" }, label, ...inputs, reset);
}

function build(control) {
  const built = control.switch ? checkbox(control) : row(control);
  built.title = control.help.replaceAll("`", "");
  onChange(() => {
    built.hidden = !takes(chosenMethod(), control.name) || (control.name === "page" && HIGHEST.page() === 1);
    built.classList.toggle("changed", control.name in state.options);
  });
  return built;
}

const groups = groupBy(menu.controls, ({ group }) => group);
for (const heading of new Set([...ORDER, ...groups.keys()])) {
  const controls = groups.get(heading);
  const rows = controls.filter((control) => !control.switch).map(build);
  const switches = element("div", { className: "switches" }, ...controls.filter((each) => each.switch).map(build));
  const summary = element("summary", {}, heading);
  byId("controls").append(element("details", { open: ORDER.includes(heading) }, summary, ...rows, switches));
}
byId("controls").addEventListener("submit", (event) => event.preventDefault());

for (const [id, degrees] of [["turn-left", -90], ["turn-right", 90]]) {
  byId(id).addEventListener("click", () => {
    const turned = (parseFloat(state.options.rotate) || 0) + degrees;
    setOptions({ rotate: String(turned - 360 * Math.ceil((turned - 180) / 360)) });
  });
  onChange(() => (byId(id).disabled = !state.source));
}
