// The stand-in for `adb`. A command that it does not know fails, so that a test notices a new one.
import { LAUNCHER, startAgent } from "./android.mjs";
import { APP_ID } from "./phone.mjs";

const WEB_VIEW_PROCESS = 4242;
/** The permissions in the app's manifest. As on Android, granting any other does nothing and reports no error. */
const DECLARED_PERMISSIONS = ["android.permission.CAMERA"];
/** Set-up and clean-up commands that Appium sends, and that need no output. */
const IGNORED_COMMANDS =
  /^(shell (settings (put|delete) global hidden_api|appops set|dumpsys (activity services|deviceidle)|am force-stop io\.appium|\[ -e |ls |mkdir |cat \/data)|push |wait-for-device|forward --(remove|list))/;

function stopAgent(phone) {
  phone.agent?.closeAllConnections();
  phone.agent?.close();
  phone.agent = null;
}

/** Pairs of a command's pattern and a function that takes the pattern's groups and returns the output. */
function handlers(phone) {
  const recordEffect = (effect, act, output = "") => {
    phone.effects.push(effect);
    act?.();
    return output;
  };
  const processes = () => `USER PID PPID VSZ RSS WCHAN ADDR S NAME\n${phone.app ? `u0_a1 ${WEB_VIEW_PROCESS} 1 0 0 0 0 S ${APP_ID}\n` : ""}`;
  const record = `* ProcessRecord{1 ${WEB_VIEW_PROCESS}:${APP_ID}/u0a1}\n`;
  const socket = `0: 00000002 00000000 00010000 0001 01 1 @webview_devtools_remote_${WEB_VIEW_PROCESS}\n`;
  const state = (permission) => `    ${permission}: granted=${phone.effects.includes(`grant ${permission}`)}\n`;
  return [
    [/^shell getprop (\S+)/, (name) => ({ "ro.build.version.sdk": "34", "ro.build.version.release": "14" })[name] ?? ""],
    [/^shell echo (.*)/, (words) => words],
    [/^forward tcp:(\d+) tcp:6790/, (port) => void (phone.port = Number(port))],
    [/^shell am force-stop io.appium.uiautomator2.server$/, () => stopAgent(phone)],
    [
      /^shell am instrument/,
      async () => {
        stopAgent(phone);
        const agent = (phone.agent = await startAgent(phone, phone.port));
        // The instrumentation runs for as long as its server does.
        await new Promise((resolve) => agent.once("close", resolve));
      },
    ],
    [/^shell (cmd package|pm) list packages/, () => `package:${APP_ID} versionCode:1\n`],
    [/^shell pm path/, () => "package:/data/app/base.apk"],
    [/^shell cmd package resolve-activity/, () => `priority=0\n${APP_ID}/.Main\n`],
    [/^shell ps/, processes],
    [/^shell dumpsys activity processes/, () => (phone.app ? record : "")],
    [/^shell dumpsys window/, () => `mCurrentFocus=Window{1 u0 ${phone.app ? APP_ID : LAUNCHER}/.Main}\n`],
    [/^shell dumpsys input_method/, () => `mInputShown=${Boolean(phone.keyboard)} mIsInputViewShown=${Boolean(phone.keyboard)}\n`],
    [/^shell cat \/proc\/net\/unix/, () => (phone.app?.visit.name === "help" ? socket : "")],
    [/^shell input keyevent 111/, () => recordEffect("hide keyboard", () => (phone.focus = null))],
    [/^shell input keyevent 3/, () => recordEffect("home")],
    [`shell am force-stop ${APP_ID}`, () => recordEffect("stop", () => phone.stop())],
    [`shell pm clear ${APP_ID}`, () => recordEffect("wipe", () => (phone.data = {}), "Success")],
    [/^shell am start.* -d '?([^\s']+)/, (url) => recordEffect(`open ${url}`, () => phone.openLink(url))],
    [/^shell am start-activity .*-n '(.*?)' .* -f 0x\w+(.*)/, (component, extras) => recordEffect(`launch ${component}${extras}`, () => phone.launch())],
    [/^shell am start(?:-activity)? (.*)/, (flags) => recordEffect("launch", () => (/ -S\b/.test(flags) && phone.stop(), phone.launch()))],
    [new RegExp(`^shell .*pm grant ${APP_ID} ([\\w.]+)`), (permission) => (DECLARED_PERMISSIONS.includes(permission) ? recordEffect(`grant ${permission}`) : "")],
    [`shell dumpsys package ${APP_ID}`, () => `  runtime permissions:\n${DECLARED_PERMISSIONS.map(state).join("")}`],
    // Appium sends it again with decimal commas, for emulators in such locales.
    [/^emu geo fix (\S+) (\S+)/, (longitude, latitude) => (longitude.includes(",") ? "" : recordEffect(`location ${latitude} ${longitude}`))],
    [IGNORED_COMMANDS, () => ""],
  ];
}

export async function adb(phones, words) {
  const serial = words[words.indexOf("-s") + 1];
  const command = words.join(" ").replace(/^(-P \d+ )?(-s \S+ )?/, "");
  if (command === "start-server") return { status: 0, output: "" };
  if (command === "version") return { status: 0, output: "Android Debug Bridge version 1.0.41\nVersion 35.0.2\n" };
  if (command.startsWith("devices")) {
    const attached = [...phones.values()].filter((phone) => phone.platform === "android" && !phone.faults.dead);
    return { status: 0, output: `List of devices attached\n${attached.map((phone) => `${phone.udid}\tdevice\n`).join("")}` };
  }
  const phone = phones.get(serial);
  if (!phone || phone.faults.dead) return { status: 1, output: "adb: device offline" };
  const matches = ([pattern]) => (typeof pattern === "string" ? pattern === command : pattern.test(command));
  const [pattern, answer] = handlers(phone).find(matches) ?? [];
  phone.requests.push(`${answer ? "" : "UNKNOWN "}adb ${command}`);
  if (!answer) return { status: 1, output: `the stand-in adb does not know: ${command}` };
  return { status: 0, output: (await answer(...command.match(pattern).slice(1))) ?? "" };
}
