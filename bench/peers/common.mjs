// What every peer shares: its orders, the browser, and how it reports.
import { execSync } from "node:child_process";
import { createRequire } from "node:module";
import { performance } from "node:perf_hooks";

export const { work, rounds, site, server, scenarios, checks, capabilities, browser: browserName } = JSON.parse(process.argv.find((word) => word.startsWith("{")) ?? "{}");
export const peer = createRequire(new URL("../../tools/bench/", import.meta.url));
export const chromium = execSync("command -v chromium || command -v chromium-browser || command -v google-chrome").toString().trim();
export const shell = execSync("command -v chromium-headless-shell || command -v chrome-headless-shell").toString().trim();
export const args = ["--headless=new", "--window-size=1280,800", "--disable-background-networking", "--disable-component-update"];
if (process.getuid() === 0) args.push("--no-sandbox");

export const times = (count) => [...Array(count).keys()];

/** All that a test would ask of 200 cells, in one script. */
export const BATCH = `return [...document.querySelectorAll("td")].map((cell) =>
  [cell.innerText, cell.getAttribute("data-n"), cell.localName, cell.checkVisibility()])`;

/** Prints the milliseconds that `measured` takes in each round. `prepare` is not timed. */
export async function measure(prepare, measured) {
  const samples = [];
  for (let round = 0; round < rounds; round++) {
    await prepare();
    const started = performance.now();
    await measured();
    samples.push(performance.now() - started);
  }
  console.log(JSON.stringify({ samples }));
}
