// Whole suites in a browser, each timed as a whole process.
import { createRequire } from "node:module";

import { heavySuite, readsSuite, suite as counting } from "../fixtures.mjs";
import { root, scratch } from "../harness.mjs";
import { chromium } from "../peers/common.mjs";
import * as servers from "../servers.mjs";
import { ask, cli, inTurn, scenarios, web } from "../tools.mjs";

const ours = (feature, target, ...words) => () => cli("suite", { "config.yml": web(target), "features/a.feature": feature }, ["run", ...words]);
const theirs = (tool, orders) => () => ask(tool, { work: "suite", ...orders });
const SUITE = counting(scenarios);

export async function suite() {
  const server = await servers.chromedriver();
  const slow = ["Selenium", "WebdriverIO", "thirtyfour"];
  const rows = { onelook: ours(SUITE), Playwright: theirs("Playwright"), "onelook in the full browser": ours(SUITE, { headless_shell: false }) };
  for (const tool of slow) rows[tool] = theirs(tool, { server });
  await inTurn(`${scenarios} isolated scenarios`, rows, { once: slow });
}

export async function reads() {
  await inTurn("1,500 reads", { onelook: ours(readsSuite(500)), Playwright: theirs("Playwright", { work: "reads" }) }, { count: 7 });
}

export async function heavy() {
  const tools = `${root}tools/web/`;
  const bundle = { entryPoints: [`${root}bench/site/orders.jsx`], nodePaths: [`${tools}node_modules`], outfile: `${scratch}/orders.js` };
  createRequire(tools)("esbuild").buildSync({ ...bundle, bundle: true, minify: true });
  const rows = { onelook: ours(heavySuite(5)), Playwright: theirs("Playwright", { work: "heavy", scenarios: 5 }) };
  await inTurn("Five scenarios in a Material UI application of 5,000 elements", rows);
}

export async function grid() {
  const server = await servers.grid();
  const rows = { onelook: ours(SUITE, { server_url: server, browser_path: chromium }), Selenium: theirs("Selenium", { server }) };
  await inTurn("The suite through a Grid that is 50 ms away", rows);
}

export async function firefox() {
  const rows = { onelook: ours(SUITE, { browser: "firefox" }), Selenium: theirs("Selenium", { server: await servers.geckodriver(), browser: "firefox" }) };
  await inTurn("The suite in Firefox", rows);
}

export async function jobs() {
  const byJobs = (target) => Object.fromEntries(["1", "2", "4"].map((count) => [`onelook --jobs ${count}`, ours(SUITE, target, "--jobs", count)]));
  await inTurn("The suite by workers", byJobs());
  await inTurn("The suite by workers, through two nodes of that Grid", byJobs({ server_url: await servers.grid(), browser_path: chromium }), { count: 1 });
}
