// Looks for failures and leaks: first over many runs of the demo, and then within one long run.
import assert from "node:assert/strict";
import { cpSync, readFileSync, readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";

import { median, root, run, scratch } from "./harness.mjs";

const runs = Number(process.argv[2]);
const project = `${scratch}/project`;
/** Allows for a browser's caches and for chance. A leak in every scenario goes far beyond it. */
const MOST_GROWTH = 1.25;

/** The name and resident megabytes of each living process that a run started. */
function started() {
  return readdirSync("/proc").flatMap((id) => {
    try {
      const read = (name) => readFileSync(`/proc/${id}/${name}`, "utf8");
      const isOurs = /^\d+$/.test(id) && (read("cmdline") + read("environ")).includes(scratch);
      return isOurs ? [{ name: read("comm").trim(), megabytes: /VmRSS:\s*(\d+)/.exec(read("status"))[1] / 1024 }] : [];
    } catch {
      return [];
    }
  });
}

/** Chromium's crash handlers detach themselves, and end a moment after the browser. */
async function survivors() {
  const deadline = performance.now() + 5000;
  while (started().length > 0 && performance.now() < deadline) await nextTurn();
  return started();
}

function assertNoGrowth(what, samples) {
  const quarter = Math.ceil(samples.length / 4);
  // The first quarter is the start.
  const [early, late] = [median(samples.slice(quarter, 2 * quarter)), median(samples.slice(-quarter))];
  console.log(`${what}: ${Math.round(early)} early, ${Math.round(late)} late`);
  assert.ok(late <= MOST_GROWTH * early, `${what} grew`);
}

async function demo(...paths) {
  const result = await run(process.env.ONELOOK, ["run", ...paths], project);
  assert.deepEqual(await survivors(), [], "processes were left behind");
  assert.deepEqual(readdirSync(scratch), ["project"], "files were left behind");
  console.log(`${result.printed.trim().split("\n").slice(-3).join("; ")}; ${Math.round(result.megabytes)} MB`);
  return result.megabytes;
}

assert.ok(runs >= 4, "it takes at least four runs to see growth");
for (const name of ["features", "config.yml"]) cpSync(root + name, `${project}/${name}`, { recursive: true });
for (let core = 0; core < availableParallelism(); core++) new Worker("for (;;);", { eval: true });

const peaks = [];
while (peaks.length < runs) peaks.push(await demo());
assertNoGrowth(`onelook's peak megabytes over ${runs} runs`, peaks);

for (let copy = 0; copy < runs / 4; copy++) cpSync(`${root}features`, `${project}/copies/${copy}`, { recursive: true });
const samples = [];
const sampling = setInterval(() => samples.push(started()), 500);
await demo("copies");
clearInterval(sampling);
assertNoGrowth("Processes within one run", samples.map((all) => all.length));
assertNoGrowth("Their megabytes", samples.map((all) => all.reduce((sum, it) => sum + it.megabytes, 0)));
process.exit();
