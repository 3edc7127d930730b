// Comparing a picture with its baseline.
import { scratch, table } from "../harness.mjs";
import { ask, cli, web } from "../tools.mjs";

const CHANGES = {
  Equal: "",
  "One word changed": "c7.textContent = 'Call 7'",
  "Everything moved by 3 pixels": "document.body.style.margin = '11px'",
};

export async function pictures() {
  const fill = "document.querySelector('tbody').style.cssText = 'display: flex; flex-wrap: wrap; width: 1200px'";
  const scenario = (change, n) => `Scenario: ${n}\n * I open "/cells.html?rows=700"\n * I run the script:\n """\n ${fill}; ${change}\n """\n * the screen should look like "${n}"\n`;
  const files = { "config.yml": web({ viewport: "1280x720" }), "features/a.feature": `Feature: A\n${Object.values(CHANGES).map(scenario).join("")}` };
  await cli("pictures", files, ["run", "--update-baselines"]);
  const file = (n) => `${scratch}/pictures/features/baselines/${n}.it-chrome-${process.platform.replace("darwin", "macos")}.png`;
  const row = table("Decoding and comparing two 1280x720 pictures full of text, and naming what differs");
  for (const [n, name] of Object.keys(CHANGES).entries()) row(name, await ask("onelook", { work: "pictures", rounds: 21, file: file(0), other_file: file(n) }));
}
