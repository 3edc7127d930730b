// Calls to the library in a browser that is already running.
import { proxy, table } from "../harness.mjs";
import { chromedriver } from "../servers.mjs";
import { ask, isWanted, rounds, web } from "../tools.mjs";

/** A peer's requests are counted in a further round, so that the proxy adds nothing to its time. */
async function inBrowser(row, work) {
  const server = await chromedriver();
  for (const tool of ["onelook", "Playwright", "Selenium", "WebdriverIO", "thirtyfour"].filter(isWanted)) {
    const result = await ask(tool, { work, server, rounds: tool === "onelook" ? 5 * rounds : rounds });
    if (["Selenium", "thirtyfour"].includes(tool)) {
      const counter = await proxy(server);
      await ask(tool, { work, rounds: 1, server: counter.url });
      // Less the start of the session, the page load and the end. thirtyfour also sets timeouts.
      result.requests = counter.requests - (tool === "Selenium" ? 3 : 4);
    }
    row(tool, result);
    if (tool === "onelook") row("onelook over plain WebDriver", await ask(tool, { work, rounds: 3 * rounds, config: web({ devtools: false, bidi: false }) }));
  }
}

export async function cells() {
  const row = table("200 cells, four reads each");
  await inBrowser(row, "cells");
  for (const tool of ["Playwright", "Selenium"].filter(isWanted)) {
    row(`One batch script in ${tool}`, { ...(await ask(tool, { work: "batch", server: await chromedriver(), rounds: 5 * rounds })), requests: 1 });
  }
}

export const clicks = () => inBrowser(table("20 rounds of click, then check"), "clicks");

export async function size() {
  const row = table("A snapshot and a first plain-word query, by the page's size");
  for (const rows of [200, 2000, 20_000]) row(`${(3 * rows).toLocaleString("en")} elements`, await ask("onelook", { work: "snapshot", rows, rounds: rounds + 2 }));
}
