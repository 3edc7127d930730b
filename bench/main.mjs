// Runs each piece of work with each tool in turn, and prints the tables of docs/performance.md.
import { cpus } from "node:os";

import { run } from "./harness.mjs";
import { chromium } from "./peers/common.mjs";
import { chosen } from "./tools.mjs";
import * as calls from "./works/calls.mjs";
import * as live from "./works/live.mjs";
import * as offline from "./works/offline.mjs";
import * as phones from "./works/phones.mjs";
import * as pictures from "./works/pictures.mjs";
import * as suites from "./works/suites.mjs";

const works = { ...suites, ...phones, ...live, ...calls, ...offline, ...pictures };
const unknown = chosen.find((name) => !works[name]);
if (unknown) throw new Error(`there is no work named ${unknown}: try ${Object.keys(works).join(", ")}`);

console.log(`${cpus().length} cores of ${cpus()[0].model}; ${(await run(chromium, ["--version"])).printed.split(" built")[0].trim()}; Node ${process.version}`);
for (const name of chosen.length ? chosen : Object.keys(works)) await works[name]();
process.exit();
