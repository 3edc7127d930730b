// A session that stays open.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

import { scratch, table, write } from "../harness.mjs";
import { times } from "../peers/common.mjs";
import { web } from "../tools.mjs";

/** Times each round of `act` up to the line that it names. */
async function converse(words, ready, act) {
  const child = spawn(process.env.ONELOOK, words, { cwd: `${scratch}/live`, stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function until(part) {
    for (let line = await lines.next(); !line.value?.includes(part); line = await lines.next()) {
      if (line.done || line.value.startsWith("failed")) throw new Error(`onelook ${words[0]} did not say ${part}: ${line.value}`);
    }
  }
  await until(ready);
  const samples = [];
  for (const round of times(15)) {
    const started = performance.now();
    await until(act(round, child.stdin));
    samples.push(performance.now() - started);
  }
  child.kill();
  await once(child, "exit");
  return { samples };
}

export async function live() {
  const row = table("A session that stays open");
  const feature = (round) => write("live/features/a.feature", `Feature: A\nScenario: Round ${round}\n * I open "/counter.html"\n * I tap "Add"\n * I should see "1"\n`);
  write("live/config.yml", web());
  feature("one");
  const tap = (round, input) => input.write('I tap "Add"\n') && `+ paragraph "${round + 1}"`;
  row("A tap in the shell, until what changed is printed", await converse(["shell", "--url", "/counter.html"], "#count", tap));
  row("From a save to the verdict of three steps, with `--watch`", await converse(["run", "--watch"], "watching", (round) => feature(round) && `Round ${round} `));
}
