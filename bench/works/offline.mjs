// Work that needs no browser or device.
import { readFileSync } from "node:fs";

import { androidSource, pageFile } from "../fixtures.mjs";
import { table, write } from "../harness.mjs";
import { times } from "../peers/common.mjs";
import { ask, cli, config, inTurn, rounds } from "../tools.mjs";

/** The words that keep a command on one core. Virtual cores differ in speed, which would decide a short race. */
function onOneCore() {
  if (process.platform !== "linux") return [];
  return ["taskset", "--cpu-list", /Cpus_allowed_list:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]];
}

export async function parse() {
  const source = androidSource(650);
  const row = table(`Parsing ${(source.length / 1e6).toFixed(2)} MB of Android source`);
  const orders = { work: "parse", rounds: 21, file: write("large.xml", source), locator: "id=item_7" };
  const samples = { onelook: [], libxml2: [] };
  // A round is so short that the two take turns, or a busy moment of the machine would fall on one alone.
  for (let turn = 0; turn < 7 * rounds; turn++) {
    for (const tool in samples) samples[tool].push(...(await ask(tool, orders, onOneCore())).samples);
  }
  for (const tool in samples) row(tool, { samples: samples[tool] });
}

export async function query() {
  const [row, file] = [table("One query on 10,000 nodes, once warm"), write("nodes.xml", androidSource(2500))];
  for (const locator of ["id=item_1234", "label=Picture of item 1234", 'role=button[name="Buy item 1234"]', "Buy item 1234"]) {
    row(`\`${locator}\``, await ask("onelook", { work: "query", rounds: 21, file, locator }));
  }
}

export async function screens() {
  const pages = times(50).map((n) => [`features/pages/p${n}.yml`, pageFile(`p${n}`)]);
  const sources = times(200).map((n) => [`screens/s${n}.xml`, androidSource(20 + (n % 7), `p${n % 50}`)]);
  const files = { "config.yml": config({ backend: "appium", platform: "android" }), ...Object.fromEntries([...pages, ...sources]) };
  await inTurn("`check --screens` on 200 screens and 50 pages, whole process", { onelook: () => cli("screens", files, ["check", "--screens", "screens"]) });
}

/** Each command on a usual size, and on ten times that. */
export async function growth() {
  const orders = (count) => `<table>${times(count).map((n) => `<tr><td>Order ${n}<td><button>Cancel</button>`).join("")}</table>`;
  const inspect = (count) => () => cli(`rows${count}`, { "a.html": orders(count) }, ["inspect", "--source", "a.html"]);
  const flows = (n) => times(3).map((k) => `  I do thing${k} on p${n} with {x}:\n    - I type "{x}" into "a${n}"\n`).join("");
  const page = (n) => [`features/pages/p${n}.yml`, `page: P${n}\nelements:\n  a${n}: id=a${n}\nflows:\n${flows(n)}`];
  const check = (pages) => {
    const scenario = (n) => `Scenario: ${n}\n * I am on the "P${n % pages}" page\n * I do thing${n % 3} on p${n % pages} with "x"\n`;
    const feature = `Feature: Flows\n${times(50 * pages).map(scenario).join("")}`;
    const files = { "config.yml": config({ backend: "selenium" }), "features/a.feature": feature, ...Object.fromEntries(times(pages).map(page)) };
    return () => cli(`flows${pages}`, files, ["check"]);
  };
  await inTurn("`inspect` on rows that each have the same button", { "onelook, 200 rows": inspect(200), "onelook, 2,000 rows": inspect(2000) });
  await inTurn("`check` with three flows a page", { "onelook, 1,000 scenarios": check(20), "onelook, 10,000 scenarios": check(200) });
}
