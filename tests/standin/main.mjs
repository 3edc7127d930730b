// Starts the real Appium over stand-in phones, all on loopback.
//
// With a command, it runs that with one phone of each kind named in the environment. Without, it prints the
// environment as a line of JSON and runs until its standard input closes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { text } from "node:stream/consumers";

import { adb } from "./adb.mjs";
import { listen } from "./agent.mjs";
import { startAgent } from "./ios.mjs";
import { appiumHome, root } from "./packages.mjs";
import { Phone } from "./phone.mjs";
import { startUsbmuxd } from "./usbmuxd.mjs";

const phones = new Map();

async function freePort() {
  const server = await listen(createServer());
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function addPhone({ platform, physical, data = {} }) {
  const number = phones.size + 1;
  const serial = physical ? `STANDIN${number}` : `emulator-${5552 + 2 * number}`;
  const phone = new Phone(platform, platform === "ios" ? `00008110-${String(number).padStart(16, "0")}` : serial);
  phones.set(phone.udid, Object.assign(phone, { data }));
  const agent = platform === "ios" ? `http://127.0.0.1:${(await startAgent(phone)).address().port}` : null;
  return { udid: phone.udid, agent, port: await freePort() };
}

/**
 * The control server. `/adb` answers the stand-in `adb`, and `/phones` makes, reads and sets up phones for the tests.
 */
async function control(request, response) {
  const [body, [, kind, udid]] = [await text(request), request.url.split("/")];
  const [, logcatSerial] = /-s\n(.*)\nlogcat\n-v/.exec(body) ?? [];
  if (kind === "adb" && logcatSerial) return (phones.get(logcatSerial).logcat = response).write("--------- beginning of main\n");
  if (kind === "adb") {
    const { status, output } = await adb(phones, body.split("\n"));
    return response.writeHead(status ? 500 : 200).end(output);
  }
  const phone = phones.get(udid);
  if (phone && request.method === "POST") phone.faults = JSON.parse(body);
  const { requests, effects, sessions, settings } = phone ?? {};
  response.end(JSON.stringify(phone ? { requests, effects, sessions, settings } : await addPhone(JSON.parse(body))));
}

const scratch = mkdtempSync(`${tmpdir()}/stand-in-`);
const appiumPort = await freePort();
const environment = {
  APPIUM_URL: `http://127.0.0.1:${appiumPort}`,
  APPIUM_HOME: appiumHome,
  ANDROID_HOME: `${root}tests/standin/sdk`,
  USBMUXD_SOCKET_ADDRESS: `unix:${scratch}/usbmuxd`,
  STANDIN_PORT: `${(await listen(createServer(control))).address().port}`,
  PATH: `${root}tests/standin/bin:${appiumHome}/node_modules/.bin:${process.env.PATH}`,
};
await startUsbmuxd(`${scratch}/usbmuxd`, phones);

const level = process.env.STANDIN_LOG ? "debug" : "info";
const options = { env: { ...process.env, ...environment, TMPDIR: scratch }, detached: true, stdio: ["ignore", "pipe", "pipe"] };
const appium = spawn("appium", ["--address", "127.0.0.1", "--port", appiumPort, "--log-level", level], options);
process.on("exit", () => {
  if (appium.exitCode === null) process.kill(-appium.pid, "SIGKILL");
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});
await new Promise((resolve, reject) => {
  let startup = "";
  const onOutput = (chunk) => {
    if (process.env.STANDIN_LOG) process.stderr.write(chunk);
    startup = (startup + chunk).slice(-2000);
    if (chunk.includes("listener started")) resolve();
  };
  [appium.stdout, appium.stderr].forEach((stream) => stream.on("data", onOutput));
  appium.once("exit", () => reject(new Error(`Appium ended at once:\n${startup}`)));
});

const [command, ...words] = process.argv.slice(2);
if (command) {
  const [iphone, android] = [await addPhone({ platform: "ios" }), await addPhone({ platform: "android" })];
  const devices = { STANDIN_IOS: iphone.udid, STANDIN_IOS_AGENT: iphone.agent, STANDIN_ANDROID: android.udid };
  const child = spawn(command, words, { env: { ...process.env, ...environment, ...devices }, stdio: "inherit" });
  // The command gets Ctrl-C from the terminal itself, and needs Appium while it ends its session.
  process.on("SIGINT", () => {}).on("SIGTERM", () => child.kill());
  process.exit((await once(child, "exit"))[0] ?? 1);
}
console.log(JSON.stringify(environment));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
process.stdin.resume().on("end", () => process.exit());
