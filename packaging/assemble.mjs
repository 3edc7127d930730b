// Packs a built binary as an archive and as npm tarballs: node assemble.mjs BINARY TARGET VERSION FOLDER
import { execFileSync, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const [binary, target, version, folder] = process.argv.slice(2);
const [root, dist] = [fileURLToPath(new URL("..", import.meta.url)), resolve(folder)];
const SYSTEMS = { linux: "linux", darwin: "darwin", windows: "win32" };
const PROCESSORS = { x86_64: "x64", aarch64: "arm64" };
const shared = { version, description: "Runs one Cucumber feature against a browser, an iOS app or an Android app", license: "MIT OR Apache-2.0" };

/** @param {Record<string, string>} names */
function inTarget(names) {
  const known = Object.keys(names).find((it) => target.split("-").includes(it));
  if (!known) throw new Error(`npm has no name for ${target}`);
  return names[known];
}

const work = mkdtempSync(join(dist, ".work-"));
process.on("exit", () => rmSync(work, { recursive: true }));

/** A folder with these files and the licences. @param {string} name @param {string[]} files */
function gather(name, files) {
  mkdirSync(join(work, name));
  for (const file of [...files, join(root, "LICENSE-MIT"), join(root, "LICENSE-APACHE")]) copyFileSync(file, join(work, name, basename(file)));
  return join(work, name);
}

/** @param {{name: string} & Record<string, unknown>} manifest @param {string[]} files */
function pack(manifest, files) {
  const cwd = gather(manifest.name, files);
  writeFileSync(join(cwd, "package.json"), `${JSON.stringify({ ...manifest, ...shared }, null, 2)}\n`);
  execSync("npm pack --silent --pack-destination ../..", { cwd, stdio: "inherit" });
}

const [os, cpu, archive] = [inTarget(SYSTEMS), inTarget(PROCESSORS), `onelook-${version}-${target}`];
gather(archive, [binary, join(root, "README.md")]);
execFileSync("tar", ["-czf", `../${archive}.tar.gz`, archive], { cwd: work });
pack({ name: `onelook-${os}-${cpu}`, os: [os], cpu: [cpu], ...(os === "linux" && { libc: ["glibc"] }), preferUnplugged: true }, [binary]);

const platforms = Object.values(SYSTEMS).flatMap((system) => Object.values(PROCESSORS).map((processor) => [`onelook-${system}-${processor}`, version]));
const launcher = { name: "onelook", bin: { onelook: "launcher.cjs" }, engines: { node: ">=18" }, optionalDependencies: Object.fromEntries(platforms) };
pack(launcher, [join(root, "packaging/launcher.cjs"), join(root, "README.md")]);

const packages = readdirSync(dist).filter((name) => /\.(whl|tgz|gz)$/.test(name)).sort();
writeFileSync(join(dist, "SHA256SUMS"), packages.map((name) => `${createHash("sha256").update(readFileSync(join(dist, name))).digest("hex")}  ${name}\n`).join(""));
