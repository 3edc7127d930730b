#!/usr/bin/env node
// What Appium starts for an Android web view. It is the real chromedriver, with the request for an app's web
// view turned into one for a desktop Chromium that shows the shop's help page.
import { spawn, spawnSync } from "node:child_process";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

import { root } from "../packages.mjs";

const option = (name) => process.argv.find((word) => word.startsWith(`--${name}=`))?.split("=")[1];
if (!option("port")) process.exit(spawnSync("chromedriver", process.argv.slice(2), { stdio: "inherit" }).status);

const driver = spawn("chromedriver", ["--port=0", `--url-base=${option("url-base") ?? "/"}`], { detached: true });
for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => process.exit());
process.on("exit", () => process.kill(-driver.pid, "SIGKILL"));
const port = await new Promise((resolve) => driver.stdout.on("data", (chunk) => /successfully on port (\d+)/.exec(chunk)?.slice(1).forEach(resolve)));

const args = ["--headless=new", "--disable-background-networking", ...(process.getuid() === 0 ? ["--no-sandbox"] : [])];
const desktop = JSON.stringify({ capabilities: { alwaysMatch: { "goog:chromeOptions": { args } } } });
const forward = (path, method, body) => fetch(`http://127.0.0.1:${port}${path}`, { method, body: body || undefined });

createServer(async (request, response) => {
  const opening = request.method === "POST" && request.url.endsWith("/session");
  const reply = await forward(request.url, request.method, opening ? desktop : await text(request));
  const body = await reply.text();
  if (opening) {
    const page = JSON.stringify({ url: `file://${root}features/app/help.html` });
    await forward(`${request.url}/${JSON.parse(body).value.sessionId}/url`, "POST", page);
  }
  response.writeHead(reply.status, { "content-type": "application/json" }).end(body);
}).listen(Number(option("port")), "127.0.0.1", () => console.log("Starting ChromeDriver for a stand-in web view"));
