// Each module brings one part of the page to life. None of them computes a dot.

import "./hardware.js";
import "./sending.js"; // before any module that makes a request, which has to name a port that fits
import "./controls.js";
import "./turn.js";
import "./crop.js";
import "./download.js";
import "./result.js";
import "./intake.js";
import "./set.js";
import { report } from "./messages.js";
import { openHeld } from "./source.js";
import { change, job, onChangeOf, state } from "./state.js";

// What went wrong with a file or a click stays in sight until the user goes on to something else.
onChangeOf(
  () => state.source && job(),
  () => report("action"),
);
change({});
openHeld();
