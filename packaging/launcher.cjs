#!/usr/bin/env node
// Runs the binary from this platform's package, and ends as that does.
const { spawn } = require("node:child_process");

const { name, optionalDependencies } = /** @type {{name: string, optionalDependencies: object}} */ (require(`${__dirname}/package.json`));
const own = `${name}-${process.platform}-${process.arch}`;

/** @param {string} cause @returns {never} */
function fail(cause) {
  console.error(`error: ${cause}`);
  process.exit(2);
}

function binary() {
  try {
    return require.resolve(`${own}/onelook${process.platform === "win32" ? ".exe" : ""}`);
  } catch {
    if (own in optionalDependencies) fail(`the package ${own} is missing: install onelook again, without --omit=optional`);
    return fail(`there is no package for ${process.platform} on ${process.arch}: build onelook with cargo`);
  }
}

const child = spawn(binary(), process.argv.slice(2), { stdio: "inherit", env: { ...process.env, ONELOOK_LAUNCHER: "npm" } });
/** @type {NodeJS.Signals[]} */
const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
// On Windows the console tells the child itself, and `kill` would leave it no time to tidy up.
for (const signal of signals) process.on(signal, () => process.platform === "win32" || child.kill(signal));
child.on("error", (error) => fail(`cannot start ${own}: ${error.message}`));
child.on("exit", (status, signal) => {
  if (!signal) process.exit(status);
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
