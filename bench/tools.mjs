// Running onelook and its peers.
import { parseArgs } from "node:util";

import { root, run, scratch, site, table, write } from "./harness.mjs";
import { args, chromium } from "./peers/common.mjs";

const options = { only: { type: "string" }, rounds: { type: "string", default: "3" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
export const [chosen, rounds, scenarios] = [positionals, Number(values.rounds), 31];
export const isWanted = (name) => !values.only || values.only.toLowerCase().split(",").includes(/\w+/.exec(name)[0].toLowerCase());

export const config = (target) => JSON.stringify({ targets: { it: target } });
export const web = (more) => config({ backend: "selenium", base_url: site, ...more });

/** Gives the samples that the tool prints, or else the time of its whole process. */
export async function ask(tool, orders, launcher = []) {
  const capabilities = tool === "thirtyfour" ? { browserName: "chrome", "goog:chromeOptions": { binary: chromium, args } } : undefined;
  const all = JSON.stringify({ tool, rounds, site, scenarios, config: web(), capabilities, ...orders });
  const script = `${root}bench/peers/${tool.toLowerCase()}`;
  const programs = { onelook: [process.env.ONELOOK_BENCH], thirtyfour: [process.env.ONELOOK_BENCH], libxml2: ["python3", `${script}.py`] };
  const [command, ...words] = [...launcher, ...(programs[tool] ?? ["node", `${script}.mjs`])];
  const { printed, milliseconds, megabytes } = await run(command, [...words, all]);
  return { samples: [milliseconds], ...JSON.parse(printed || "{}"), ...(orders.work === "snapshot" && { megabytes }) };
}

/** Times the whole `onelook` process in a project of these files. */
export async function cli(name, files, words) {
  Object.entries(files).forEach(([file, content]) => write(`${name}/${file}`, content));
  const { printed, milliseconds, megabytes } = await run(process.env.ONELOOK, words, `${scratch}/${name}`);
  return { samples: [milliseconds], megabytes, requests: /with (\d+) requests/.exec(printed)?.[1] };
}

/** Runs the rows by turns, so that a busy minute of the machine falls on all of them. Those in `once` take minutes. */
export async function inTurn(title, rows, { once = [], count = rounds } = {}) {
  const results = {};
  for (let round = 0; round < count; round++) {
    for (const name of Object.keys(rows).filter((it) => isWanted(it) && !(round && once.includes(it)))) {
      const result = await rows[name]();
      results[name] = { ...result, samples: [...(results[name]?.samples ?? []), ...result.samples] };
    }
  }
  const row = table(title);
  for (const name in results) row(name, results[name]);
}
