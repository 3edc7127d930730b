// Servers, child processes and the table of results.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, request as forward } from "node:http";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../", import.meta.url));
export const scratch = mkdtempSync(`${tmpdir()}/bench-`);
process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 })).on("SIGINT", () => process.exit(130));

export function write(name, content) {
  mkdirSync(dirname(`${scratch}/${name}`), { recursive: true });
  writeFileSync(`${scratch}/${name}`, content);
  return `${scratch}/${name}`;
}

async function listen(answer) {
  const server = createServer(answer).listen(0, "127.0.0.1").unref();
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

export const site = await listen((request, response) => {
  if (request.url === "/orders.js") return response.writeHead(200, { "content-type": "text/javascript" }).end(readFileSync(`${scratch}/orders.js`));
  const [, name] = /^\/(cells|counter|login|orders)\.html/.exec(request.url) ?? [];
  response.writeHead(name ? 200 : 404, { "content-type": "text/html" }).end(name && readFileSync(`${root}bench/site/${name}.html`));
});

/** A proxy that counts requests. */
export async function proxy(upstream) {
  const counter = { requests: 0 };
  counter.url = await listen((request, response) => {
    counter.requests++;
    const headers = { ...request.headers, host: new URL(upstream).host };
    request.pipe(forward(upstream + request.url, { method: request.method, headers }, (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers))));
  });
  return counter;
}

/** Starts a server that lives until the benchmark ends, and gives the first of its output that matches. */
export function daemon(command, words, pattern) {
  const child = spawn(command, words, { detached: true, stdio: "pipe", env: { ...process.env, TMPDIR: scratch } });
  process.prependListener("exit", () => process.kill(-child.pid));
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (said) => pattern.exec(said)?.slice(1).forEach(resolve));
    child.once("exit", () => reject(new Error(`${command} ${words.join(" ")} ended at once`)));
  });
}

/** Runs a program to its end. Gives what it printed, its time, and its own peak memory in MB. */
export async function run(command, words, cwd = root) {
  const started = performance.now();
  const child = spawn(command, words, { cwd, stdio: ["ignore", "pipe", "inherit"], env: { ...process.env, TMPDIR: scratch } });
  let megabytes = 0;
  const watch = setInterval(() => {
    try {
      megabytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1] / 1024;
    } catch {
      // It has just ended, or this system has no /proc.
    }
  }, 20);
  const [printed, [status]] = await Promise.all([text(child.stdout), once(child, "exit")]);
  clearInterval(watch);
  if (status !== 0) throw new Error(`${command} ${words[0]} failed:\n${printed}`);
  return { printed, milliseconds: performance.now() - started, megabytes };
}

export const median = (samples) => samples.toSorted((a, b) => a - b)[Math.floor(samples.length / 2)];

function time(milliseconds) {
  const [value, unit] = milliseconds >= 1000 ? [milliseconds / 1000, "s"] : milliseconds >= 1 ? [milliseconds, "ms"] : [milliseconds * 1000, "µs"];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

/** Prints each result as it comes. A ratio is the row's median over the first row's. */
export function table(title) {
  console.log(`\n### ${title}\n\n| | Median | Range | Rounds | Ratio | Requests | Peak memory |\n|---|---|---|---|---|---|---|`);
  let first;
  return (name, { samples, requests, megabytes }) => {
    first ??= median(samples);
    const range = samples.length > 1 ? `${time(Math.min(...samples))} to ${time(Math.max(...samples))}` : "";
    const ratio = `${Number((median(samples) / first).toPrecision(3))}x`;
    console.log(`| ${[name, time(median(samples)), range, samples.length, ratio, requests ?? "", megabytes ? `${Math.round(megabytes)} MB` : ""].join(" | ")} |`);
  };
}
