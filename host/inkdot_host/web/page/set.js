// Several pictures as one download: the files that were opened together, and all pages or frames.

import { byId } from "./dom.js";
import { showMember } from "./source.js";
import { change, isSeveral, onChange, onChangeOf, state } from "./state.js";

const members = byId("member");
const allPages = byId("all-pages");

members.addEventListener("change", () => showMember(members.value));
allPages.addEventListener("change", () => change({ allPages: allPages.checked }));

onChangeOf(
  () => state.source?.together,
  () => members.replaceChildren(...state.source.together.map(({ key, name }) => new Option(name, key))),
);
onChange(() => {
  const { source } = state;
  members.parentElement.hidden = !isSeveral();
  members.previousElementSibling.textContent = `Downloads all ${source?.together.length}. Show`;
  allPages.parentElement.hidden = !(source?.pages > 1) || isSeveral();
  allPages.checked = state.allPages;
  if (source && !state.isOpening) members.value = source.key;
});
