// Each module brings one part of the page to life. None of them computes a dot.

import "./hardware.js";
import "./controls.js";
import "./crop.js";
import "./output.js";
import "./result.js";
import { openFirst } from "./source.js";
import { change } from "./state.js";

change({});
openFirst();
