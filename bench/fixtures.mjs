// The generated inputs of the benchmark.
import { times } from "./peers/common.mjs";

const FLAGS = "checkable checked clickable focusable focused long-clickable password scrollable selected".split(" ");

function androidNode(kind, attributes, top, children) {
  const flags = FLAGS.map((flag) => `${flag}="false"`).join(" ");
  const start = `<android.widget.${kind} index="0" package="com.example.shop" class="android.widget.${kind}" ${attributes} ${flags}`;
  const end = `enabled="true" bounds="[0,${top}][1080,${top + 120}]" displayed="true"`;
  return children ? `${start} ${end}>\r\n${children}</android.widget.${kind}>\r\n` : `    ${start} ${end} />\r\n`;
}

/** A UiAutomator2 page source with rows of four nodes each. `prefix` sets one screen's names apart. */
export function androidSource(rows, prefix = "item") {
  const row = (n) => {
    const parts = [
      androidNode("TextView", `text="Order ${prefix} ${n}" resource-id="com.example.shop:id/${prefix}_${n}"`, n * 120),
      androidNode("ImageView", `text="" content-desc="Picture of ${prefix} ${n}"`, n * 120),
      androidNode("Button", `text="Buy ${prefix} ${n}" resource-id="com.example.shop:id/buy"`, n * 120),
    ];
    return androidNode("LinearLayout", 'text=""', n * 120, parts.join(""));
  };
  const list = androidNode("ListView", 'text=""', 0, times(rows).map(row).join(""));
  return `<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>\r\n<hierarchy rotation="0" width="1080" height="2400">\r\n${list}</hierarchy>`;
}

export function pageFile(prefix) {
  const elements = times(10).map((n) => `  title ${n}: id=${prefix}_${n}\n  buy ${n}: Buy ${prefix} ${n}\n`);
  return `page: ${prefix}\nready: [title 0, buy 0]\nelements:\n${elements.join("")}`;
}

export function suite(scenarios) {
  const clicks = times(5).map((n) => `    * I click "id=add"\n    * "id=count" should have text "${n + 1}"\n`);
  const scenario = (n) => `  Scenario: Number ${n}
    * I open "/login.html"
    * I type "ada" into "id=user"
    * I type "glow-worm" into "id=password"
    * I click "id=submit"
    * "id=greeting" should have text "Hello, ada"
${clicks.join("")}`;
  return `Feature: Counting\n${times(scenarios).map(scenario).join("")}`;
}

export function readsSuite(cells) {
  const reads = (n) => ` * "id=c${n}" should have text "Cell ${n}"\n * "id=c${n}" should have attribute "data-n" with value "${n}"\n * I should see "id=c${n}"\n`;
  return `Feature: Reading\nScenario: Cells\n * I open "/cells.html?rows=${cells}"\n${times(cells).map(reads).join("")}`;
}

export function heavySuite(scenarios) {
  const picks = times(5).map((n) => ` * I check "Select order ${1001 + 70 * n}"\n * I should see "${n + 1} selected"\n`);
  const scenario = (n) => `Scenario: Number ${n}
 * I open "/orders.html"
${picks.join("")} * I type "Rush" into "Note"
 * I tap "Ship"
 * I tap "Confirm"
 * I should see "5 orders shipped: Rush"
`;
  return `Feature: Orders\n${times(scenarios).map(scenario).join("")}`;
}

/** A walk through the stand-in shop. */
export const JOURNEY = [
  ["see", "Remember me"], ["tap", "Create an account"], ["see", "Join the shop"], ["type", "Full name", "name", "Ada"],
  ["type", "Email", "email", "ada@example.com"], ["check", "Send me the newsletter", "newsletter"], ["checked", "Send me the newsletter", "newsletter"],
  ["tap", "Create account"], ["see", "Welcome, Ada!", "welcome"], ["see", "ada@example.com", "account"], ["tap", "Back to sign in"],
  ["see", "Remember me"], ["type", "User name", "user", "ada"], ["type", "Password", "password", "glow-worm"], ["tap", "Sign in", "login"],
  ["see", "Hello, Ada", "greeting"], ["see", "Desk lamp"], ["tap", "Sign out", "sign-out"], ["see", "Remember me"],
].map(([verb, words, id, text]) => ({ verb, words, id: id ?? words.toLowerCase().replaceAll(" ", "_"), text }));

export function journeyFeature() {
  const step = ({ verb, words, text }) =>
    ({ see: `I should see "${words}"`, type: `I type "${text}" into "${words}"`, checked: `"${words}" should be checked` })[verb] ?? `I ${verb} "${words}"`;
  return `Feature: Shop\nScenario: Journey\n${JOURNEY.map((it) => ` * ${step(it)}\n`).join("")}`;
}
