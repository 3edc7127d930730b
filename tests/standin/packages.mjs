// The npm packages that `scripts/test` installs beside Appium.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../../", import.meta.url));
export const appiumHome = `${root}tools/appium`;

export const load = (name) => import(createRequire(`${appiumHome}/`).resolve(name));
