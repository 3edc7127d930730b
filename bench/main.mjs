// Runs each piece of work with each tool in turn, and prints the tables of docs/performance.md.
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";

import { androidSource, pageFile, suite } from "./fixtures.mjs";
import { daemon, median, proxy, root, run, scratch, site, table, write } from "./harness.mjs";
import { args, chromium, peer, times } from "./peers/common.mjs";

const options = { only: { type: "string" }, rounds: { type: "string", default: "3" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [rounds, scenarios] = [Number(values.rounds), 31];
const wanted = (tools) => tools.filter((tool) => !values.only || values.only.toLowerCase().split(",").includes(tool.toLowerCase()));

const server = `http://127.0.0.1:${await daemon("chromedriver", ["--port=0"], /successfully on port (\d+)/)}`;
const capabilities = { browserName: "chrome", "goog:chromeOptions": { binary: chromium, args } };
const config = (target) => JSON.stringify({ targets: { it: target } });
const web = (more) => config({ backend: "selenium", base_url: site, ...more });

/** The words that keep a command on one core. Virtual cores differ in speed, which would decide a short race. */
function onOneCore() {
  if (process.platform !== "linux") return [];
  return ["taskset", "--cpu-list", /Cpus_allowed_list:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]];
}

async function ask(tool, orders, launcher = []) {
  const all = JSON.stringify({ tool, rounds, site, server, scenarios, config: web(), ...(tool === "thirtyfour" && { capabilities }), ...orders });
  const script = `${root}bench/peers/${tool.toLowerCase()}`;
  const programs = { onelook: [process.env.ONELOOK_BENCH], thirtyfour: [process.env.ONELOOK_BENCH], libxml2: ["python3", `${script}.py`] };
  const [command, ...words] = [...launcher, ...(programs[tool] ?? ["node", `${script}.mjs`])];
  const { printed, milliseconds, megabytes } = await run(command, [...words, all]);
  return { samples: [milliseconds], ...JSON.parse(printed || "{}"), ...(orders.work === "snapshot" && { megabytes }) };
}

/** Times the whole `onelook` process in a project of these files. */
async function cli(name, files, words, count = rounds) {
  Object.entries(files).forEach(([file, content]) => write(`${name}/${file}`, content));
  const runs = [];
  while (runs.length < count) runs.push(await run(process.env.ONELOOK, words, `${scratch}/${name}`));
  const requests = /with (\d+) requests/.exec(runs[0].printed)?.[1];
  return { samples: runs.map((it) => it.milliseconds), megabytes: runs[0].megabytes, requests };
}

async function wholeProcess(tool, orders, count) {
  const samples = [];
  while (samples.length < count) samples.push(...(await ask(tool, { work: "suite", ...orders })).samples);
  return { samples };
}

/** The flag with which onelook makes new windows cheap. Any tool could pass it, so one row shows what it is worth. */
async function unwantedFeatures() {
  const [, list] = /const UNWANTED_FEATURES(.*?)\n\];/s.exec(readFileSync(`${root}crates/driver/src/selenium/options.rs`, "utf8"));
  // Chromium obeys only the last such flag, so Playwright's own list has to be in it.
  const browser = await peer("playwright-core").chromium.launchServer({ executablePath: chromium, host: "127.0.0.1" });
  const own = browser.process().spawnargs.find((word) => word.startsWith("--disable-features="));
  await browser.close();
  return [own, ...[...list.matchAll(/"(\w+)"/g)].map(([, name]) => name)].join(",");
}

let standIn;
async function iphone(faults) {
  standIn ??= JSON.parse(await daemon("node", [`${root}tests/standin/main.mjs`], /^(\{.*\})/));
  const control = async (path, body) => (await fetch(`http://127.0.0.1:${standIn.STANDIN_PORT}${path}`, { method: "POST", body: JSON.stringify(body) })).json();
  const { udid, agent, port } = await control("/phones", { platform: "ios", data: { user: "Ada" } });
  const own = { webDriverAgentUrl: agent, skipLogCapture: true, mjpegServerPort: port };
  const prefixed = Object.entries({ ...own, automationName: "XCUITest", udid, bundleId: "com.example.lantern" }).map(([key, value]) => [`appium:${key}`, value]);
  await control(`/phones/${udid}`, faults);
  return {
    server: standIn.APPIUM_URL,
    config: config({ backend: "appium", platform: "ios", app_id: "com.example.lantern", server_url: standIn.APPIUM_URL, udid, capabilities: own }),
    capabilities: { platformName: "iOS", ...Object.fromEntries(prefixed) },
    requests: async () => (await control(`/phones/${udid}`, faults)).requests.length,
  };
}

const PEERS = ["Playwright", "Selenium", "WebdriverIO", "thirtyfour"];
const LABELS = "Order|Item|Total|Action|Catalogue|1001|1002|1003|1004|1005|Desk lamp|Beeswax candle|Chandelier|Storm lantern|Filament bulb|$49.00|$8.50|$1,250.00|$115.00|$12.90".split("|");

/** A peer's requests are counted in a further round, so that the proxy adds nothing to its time. */
async function inBrowser(row, work) {
  for (const tool of wanted(["onelook", ...PEERS])) {
    const result = await ask(tool, { work, rounds: tool === "onelook" ? 5 * rounds : rounds });
    if (["Selenium", "thirtyfour"].includes(tool)) {
      const counter = await proxy(server, 0);
      await ask(tool, { work, rounds: 1, server: counter.url });
      // Less the start of the session, the page load and the end. thirtyfour also sets timeouts.
      result.requests = counter.requests - (tool === "Selenium" ? 3 : 4);
    }
    row(tool, result);
    if (tool === "onelook") row("onelook over plain WebDriver", await ask(tool, { work, rounds: 3 * rounds, config: web({ devtools: false }) }));
  }
}

const works = {
  async cells() {
    const row = table("200 cells, four reads each");
    await inBrowser(row, "cells");
    for (const tool of wanted(["Playwright", "Selenium"])) row(`One batch script in ${tool}`, { ...(await ask(tool, { work: "batch", rounds: 5 * rounds })), requests: 1 });
  },

  clicks: () => inBrowser(table("20 rounds of click, then check"), "clicks"),

  async suite() {
    const row = table(`${scenarios} isolated scenarios, whole process`);
    if (wanted(["onelook"]).length) row("onelook", await cli("suite", { "config.yml": web(), "features/a.feature": suite(scenarios) }, ["run"]));
    for (const tool of wanted(PEERS)) row(tool, await wholeProcess(tool, {}, tool === "Playwright" ? rounds : 1));
    if (wanted(["Playwright"]).length) row("Playwright with onelook's browser flags", await wholeProcess("Playwright", { flags: [await unwantedFeatures()] }, rounds));
  },

  async remote() {
    const row = table("The same suite over plain WebDriver, with 50 ms added to each request");
    const [ours, theirs] = [await proxy(server, 50), await proxy(server, 50)];
    const files = { "config.yml": web({ server_url: ours.url, browser_path: chromium }), "features/a.feature": suite(scenarios) };
    if (wanted(["onelook"]).length) row("onelook", { ...(await cli("remote", files, ["run"], 1)), requests: ours.requests });
    if (wanted(["Selenium"]).length) row("Selenium", { ...(await wholeProcess("Selenium", { server: theirs.url }, 1)), requests: theirs.requests });
  },

  async native() {
    const measure = async (tool, count, repeats) => {
      const phone = await iphone({ requestMs: 30, sourceMs: 270, instant: true });
      const result = await ask(tool, { ...phone, work: "native", checks: LABELS.slice(0, count), rounds: repeats });
      return { ...result, requests: Math.round(((await phone.requests()) - 3) / repeats) };
    };
    const row = table("Five native screens, 20 checks and a tap on each (a simulation)");
    const ours = await measure("onelook", 20, rounds);
    row("onelook", ours);
    row("WebdriverIO, per element", await measure("WebdriverIO", 20, rounds));
    let count = 0;
    while (median((await measure("WebdriverIO", count + 1, 1)).samples) < median(ours.samples)) count++;
    console.log(`\nPer-element calls win at ${count} checks a screen or fewer.`);
  },

  async parse() {
    const source = androidSource(650);
    const row = table(`Parsing ${(source.length / 1e6).toFixed(2)} MB of Android source`);
    const orders = { work: "parse", rounds: 21, file: write("large.xml", source), locator: "id=item_7" };
    const samples = { onelook: [], libxml2: [] };
    // A round is so short that the two take turns, or a busy moment of the machine would fall on one alone.
    for (let turn = 0; turn < 7 * rounds; turn++) {
      for (const tool in samples) samples[tool].push(...(await ask(tool, orders, onOneCore())).samples);
    }
    for (const tool in samples) row(tool, { samples: samples[tool] });
  },

  async query() {
    const [row, file] = [table("One query on 10,000 nodes, once warm"), write("nodes.xml", androidSource(2500))];
    for (const locator of ["id=item_1234", "label=Picture of item 1234", 'role=button[name="Buy item 1234"]', "Buy item 1234"]) {
      row(`\`${locator}\``, await ask("onelook", { work: "query", rounds: 21, file, locator }));
    }
  },

  async scale() {
    let row = table("A snapshot and a first plain-word query, by the page's size");
    for (const rows of [200, 2000, 20_000]) row(`${(3 * rows).toLocaleString("en")} elements`, await ask("onelook", { work: "snapshot", rows, rounds: rounds + 2 }));
    row = table("Suites on a stand-in iPhone that answers at once, whole process");
    for (const count of [100, 1000]) {
      const feature = `Feature: Many\n${times(count).map((n) => `Scenario: ${n}\n * I tap "Total"\n * I should see "Chandelier"\n`).join("")}`;
      const files = { "config.yml": (await iphone({ instant: true })).config, "features/a.feature": feature };
      row(`${count.toLocaleString("en")} scenarios`, await cli("many", files, ["run", "--report", "junit=junit.xml"], 1));
    }
    table("The demo in Chromium, whole process")("onelook", await cli("demo", { keep: "" }, ["run", "--config", `${root}config.yml`]));
  },

  async screens() {
    const pages = times(50).map((n) => [`features/pages/p${n}.yml`, pageFile(`p${n}`)]);
    const screens = times(200).map((n) => [`screens/s${n}.xml`, androidSource(20 + (n % 7), `p${n % 50}`)]);
    const files = { "config.yml": config({ backend: "appium", platform: "android" }), ...Object.fromEntries([...pages, ...screens]) };
    table("`check --screens` on 200 screens and 50 pages, whole process")("onelook", await cli("screens", files, ["check", "--screens", "screens"], 5));
  },
};

console.log(`${cpus().length} cores of ${cpus()[0].model}; ${(await run(chromium, ["--version"])).printed.split(" built")[0].trim()}; Node ${process.version}`);
for (const name of positionals.length ? positionals : Object.keys(works)) await works[name]();
process.exit();
