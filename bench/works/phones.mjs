// Stand-in phones behind the real Appium.
import { readFileSync } from "node:fs";

import { JOURNEY, journeyFeature } from "../fixtures.mjs";
import { daemon, median, root, scratch, table } from "../harness.mjs";
import { times } from "../peers/common.mjs";
import { ask, cli, config, inTurn, rounds } from "../tools.mjs";

const APP = "com.example.lantern";
/** The median milliseconds of each kind of request in logs of real Android runs. */
const PACE = { source: 301, find: 209, input: 115, other: 22 };
const LABELS = "Order|Item|Total|Action|Catalogue|1001|1002|1003|1004|1005|Desk lamp|Beeswax candle|Chandelier|Storm lantern|Filament bulb|$49.00|$8.50|$1,250.00|$115.00|$12.90".split("|");

let standIn;
async function device(platform, faults, data) {
  standIn ??= JSON.parse(await daemon("node", [`${root}tests/standin/main.mjs`], /^(\{.*\})/));
  const control = async (path, body) => (await fetch(`http://127.0.0.1:${standIn.STANDIN_PORT}${path}`, { method: "POST", body: JSON.stringify(body) })).json();
  const { udid, agent, port } = await control("/phones", { platform, data });
  const [own, app] = {
    ios: [{ webDriverAgentUrl: agent, skipLogCapture: true, mjpegServerPort: port }, { automationName: "XCUITest", bundleId: APP }],
    android: [{ skipDeviceInitialization: true, skipServerInstallation: true, skipUnlock: true, skipLogcatCapture: true, systemPort: port }, { automationName: "UiAutomator2", appPackage: APP, appActivity: ".Main" }],
  }[platform];
  const prefixed = Object.entries({ ...own, ...app, udid }).map(([key, value]) => [`appium:${key}`, value]);
  await control(`/phones/${udid}`, faults);
  return {
    server: standIn.APPIUM_URL,
    config: config({ backend: "appium", platform, app_id: APP, activity: app.appActivity, server_url: standIn.APPIUM_URL, udid, capabilities: own }),
    capabilities: { platformName: platform, ...Object.fromEntries(prefixed) },
    requests: async () => (await control(`/phones/${udid}`, faults)).requests.length,
  };
}

export async function phone() {
  for (const ids of ["all", "none"]) {
    const android = () => device("android", { pace: PACE, ids, instant: true });
    async function onelook() {
      const { requests } = await cli("phone", { "config.yml": (await android()).config, "features/a.feature": journeyFeature() }, ["run", "--report", "json=run.json"]);
      const [{ elements: [{ steps }] }] = JSON.parse(readFileSync(`${scratch}/phone/run.json`, "utf8"));
      return { samples: [steps.reduce((sum, step) => sum + step.result.duration / 1e6, 0)], requests };
    }
    const plain = async () => ask("plain", { ...(await android()), checks: JOURNEY, work: ids, rounds: 1 });
    await inTurn(`An Android journey of ${JOURNEY.length} steps, ${ids === "all" ? "with" : "without"} ids (a simulation)`, { onelook, "Plain client": plain });
  }
}

export async function native() {
  const measure = async (tool, count, repeats) => {
    const iphone = await device("ios", { requestMs: 30, sourceMs: 270, instant: true }, { user: "Ada" });
    const result = await ask(tool, { ...iphone, work: "native", checks: LABELS.slice(0, count), rounds: repeats });
    return { ...result, requests: Math.round(((await iphone.requests()) - 3) / repeats) };
  };
  const row = table("Five native screens, 20 checks and a tap on each (a simulation)");
  const ours = await measure("onelook", 20, rounds);
  row("onelook", ours);
  row("WebdriverIO, per element", await measure("WebdriverIO", 20, rounds));
  let count = 0;
  while (median((await measure("WebdriverIO", count + 1, 1)).samples) < median(ours.samples)) count++;
  console.log(`\nPer-element calls win at ${count} checks a screen or fewer.`);
}

export async function many() {
  const row = table("Suites on a stand-in iPhone that answers at once, whole process");
  for (const count of [100, 1000]) {
    const feature = `Feature: Many\n${times(count).map((n) => `Scenario: ${n}\n * I tap "Total"\n * I should see "Chandelier"\n`).join("")}`;
    const files = { "config.yml": (await device("ios", { instant: true }, { user: "Ada" })).config, "features/a.feature": feature };
    row(`${count.toLocaleString("en")} scenarios`, await cli("many", files, ["run", "--report", "junit=junit.xml"]));
  }
}
