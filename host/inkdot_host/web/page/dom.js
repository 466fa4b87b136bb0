// Small helpers for the document. Text is only ever set as text, never as HTML.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Fill a select from a Map of heading to options. */
export function fillGroups(select, groups, makeOption) {
  for (const [label, items] of groups) select.append(element("optgroup", { label }, ...items.map(makeOption)));
}

export function groupBy(items, headingOf) {
  const groups = new Map();
  for (const item of items) groups.set(headingOf(item), [...(groups.get(headingOf(item)) ?? []), item]);
  return groups;
}

export const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

/** An error that begins with a flag also marks that flag's control. */
export function showError(error) {
  const message = error?.message ?? "";
  byId("error").textContent = message;
  const flag = /^--([a-z-]+)/.exec(message)?.[1];
  for (const field of document.querySelectorAll("[name]")) {
    field.ariaInvalid = field.name.replaceAll("_", "-") === flag;
  }
}

export function saveAs(blob, name) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
