// The ways in which files come in: chosen, pasted or dropped.

import { byId } from "./dom.js";
import { announce } from "./messages.js";
import { upload } from "./source.js";

const refuse = (message) => announce("action", { error: new Error(message) });

/** Text belongs to the field that it is given to, even if a picture of it comes along. */
const isTextForField = (target, { types }) =>
  target.matches?.("input:is([type=text], [type=number]):read-write") && types.includes("text/plain");

function take({ files, items }, settings) {
  const folder = [...items].map((item) => item.webkitGetAsEntry()).find((entry) => entry?.isDirectory);
  if (folder) refuse(`${folder.name} is a folder; choose the pictures in it`);
  else upload([...files], settings);
}

for (const id of ["open", "choose"]) byId(id).addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  if (target.files.length) upload([...target.files]);
  target.value = ""; // so that the same file can be chosen again once it is edited
});

addEventListener("paste", ({ target, clipboardData }) => {
  if (clipboardData.files.length && !isTextForField(target, clipboardData)) take(clipboardData, { isPasted: true });
});

const isDroppedText = ({ target, dataTransfer }) =>
  isTextForField(target, dataTransfer) && !dataTransfer.types.includes("Files");

addEventListener("dragover", (event) => {
  if (isDroppedText(event)) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (isDroppedText(event)) return;
  event.preventDefault();
  if (event.dataTransfer.files.length) take(event.dataTransfer);
  else refuse("that is no file; save the picture first, or copy and paste it");
});
