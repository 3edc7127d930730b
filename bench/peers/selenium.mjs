// Selenium with explicit waits and a new session for each scenario.
import assert from "node:assert/strict";

import { BATCH, args, browserName, chromium, measure, peer, scenarios, server, site, times, work } from "./common.mjs";

const { Builder, By, until } = peer("selenium-webdriver");
const capabilities = browserName === "firefox" ? { browserName, "moz:firefoxOptions": { args: ["-headless"] } } : { browserName: "chrome", "goog:chromeOptions": { binary: chromium, args } };
const start = () => new Builder().usingServer(server).withCapabilities(capabilities).build();

async function hasText(driver, id, text) {
  await driver.wait(until.elementTextIs(await driver.wait(until.elementLocated(By.id(id)), 10_000), `${text}`), 10_000);
}

async function clicks(driver, count) {
  for (const n of times(count)) {
    await driver.findElement(By.id("add")).click();
    await hasText(driver, "count", n + 1);
  }
}

if (work === "suite") {
  for (let done = 0; done < scenarios; done++) {
    const driver = await start();
    await driver.get(`${site}/login.html`);
    await driver.findElement(By.id("user")).sendKeys("ada");
    await driver.findElement(By.id("password")).sendKeys("glow-worm");
    await driver.findElement(By.id("submit")).click();
    await hasText(driver, "greeting", "Hello, ada");
    await clicks(driver, 5);
    await driver.quit();
  }
} else {
  const driver = await start();
  const works = {
    clicks: () => clicks(driver, 20),
    async cells() {
      for (const n of times(200)) {
        const cell = await driver.findElement(By.id(`c${n}`));
        const read = [await cell.getText(), await cell.getDomAttribute("data-n"), await cell.getTagName(), await cell.isDisplayed()];
        assert.deepEqual(read, [`Cell ${n}`, `${n}`, "td", true]);
      }
    },
    async batch() {
      (await driver.executeScript(BATCH)).forEach((read, n) => assert.deepEqual(read, [`Cell ${n}`, `${n}`, "td", true]));
    },
  };
  await measure(() => driver.get(`${site}/${work === "clicks" ? "counter" : "cells"}.html`), works[work]);
  await driver.quit();
}
