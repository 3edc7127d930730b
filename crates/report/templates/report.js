// The report's filters, the timeline that draws what each step saw, and the slider between two pictures.

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Bounds
 * @typedef {{bounds: Bounds, text: string, title: string, locator: string, attributes: string[][], control: boolean, target: boolean}} Box
 * @typedef {{width: number, height: number, boxes: Box[]}} Scene
 */

/** @param {ParentNode} parent @param {string} selector */
const all = (parent, selector) => /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);
const search = /** @type {HTMLInputElement} */ (document.getElementById("search"));
/** @type {{boxes: Box[], scenes: {width: number, height: number, boxes: number[]}[]}} */
const stored = JSON.parse(all(document, "#scenes")[0].textContent ?? "");
/** @type {Scene[]} */
const scenes = stored.scenes.map((scene) => ({ ...scene, boxes: scene.boxes.map((position) => stored.boxes[position]) }));

function applyFilters() {
  const status = all(document, "[data-filter][aria-pressed=true]")[0].dataset.filter;
  const words = search.value.toLowerCase();
  for (const feature of all(document, ".feature")) {
    for (const scenario of all(feature, ".scenario")) {
      const text = [...all(feature, "h2"), ...all(scenario, "summary, .steps")].map((part) => part.textContent).join(" ");
      scenario.hidden = (status !== "" && scenario.dataset.status !== status) || !text.toLowerCase().includes(words);
    }
    feature.hidden = all(feature, ".scenario:not([hidden])").length === 0;
  }
  all(document, "#nothing")[0].hidden = all(document, ".feature:not([hidden])").length > 0;
}

/** @param {Box} box */
const describe = (box) => [box.title, box.locator, box.attributes.map(([name, value]) => `${name}="${value}"`).join(" ")].join("\n");

/** @param {Box} box @param {Scene} scene @param {HTMLElement} caption */
function drawBox(box, scene, caption) {
  const element = document.createElement("div");
  const { x, y, width, height } = box.bounds;
  /** @type {(length: number, whole: number) => string} */
  const share = (length, whole) => `${(100 * length) / whole}%`;
  const fontSize = Math.min(height * 0.62, Math.min(scene.width, scene.height) / 26, Math.sqrt((1.5 * width * height) / (box.text.length + 1)));
  element.className = `box${box.control ? " control" : ""}${box.target ? " target" : ""}`;
  element.textContent = box.text;
  Object.assign(element.style, { left: share(x, scene.width), top: share(y, scene.height), fontSize: `${(100 * fontSize) / scene.width}cqw` });
  Object.assign(element.style, { width: share(width, scene.width), height: share(height, scene.height) });
  element.addEventListener("pointerenter", () => (caption.textContent = describe(box)));
  return element;
}

/** @param {HTMLElement} scenario @param {HTMLElement} step */
function show(scenario, step) {
  const [figure, stage, caption] = all(scenario, "figure, .scene, figcaption");
  const picture = step.querySelector("img");
  const scene = scenes[Number(step.dataset.scene)] ?? (picture && { width: picture.naturalWidth, height: picture.naturalHeight, boxes: [] });
  all(scenario, "[aria-current]").forEach((other) => other.removeAttribute("aria-current"));
  step.setAttribute("aria-current", "step");
  figure.hidden = !scene;
  if (!scene) return;
  const target = scene.boxes.find((box) => box.target);
  stage.classList.toggle("pictured", Boolean(picture));
  stage.style.backgroundImage = picture ? `url("${picture.src}")` : "";
  stage.style.aspectRatio = `${scene.width} / ${scene.height}`;
  stage.style.maxWidth = `${(560 * scene.width) / scene.height}px`;
  stage.replaceChildren(...scene.boxes.map((box) => drawBox(box, scene, caption)));
  caption.textContent = target ? describe(target) : "Point at a box for its attributes and locator.";
}

/** @param {HTMLElement} comparison */
function compare(comparison) {
  const [panes] = all(comparison, ".panes");
  const slider = /** @type {HTMLInputElement} */ (panes.querySelector("input"));
  const draw = () => panes.style.setProperty("--split", panes.dataset.view === "slider" ? `${slider.value}%` : "");
  const buttons = all(comparison, "button");
  slider.addEventListener("input", draw);
  for (const button of buttons) {
    button.addEventListener("click", () => {
      buttons.forEach((other) => other.setAttribute("aria-pressed", String(other === button)));
      panes.dataset.view = button.dataset.view;
      draw();
    });
  }
}

all(document, ".comparison").forEach(compare);
document.body.classList.add("scripted");
search.addEventListener("input", applyFilters);
for (const button of all(document, "[data-filter]")) {
  button.addEventListener("click", () => {
    all(document, "[data-filter]").forEach((other) => other.setAttribute("aria-pressed", String(other === button)));
    applyFilters();
  });
}
for (const scenario of all(document, ".scenario")) {
  const steps = all(scenario, ".steps > li");
  steps.forEach((step) => all(step, ".step")[0].addEventListener("click", () => show(scenario, step)));
  const showLast = () => {
    const last = steps.findLast((step) => step.dataset.scene ?? step.querySelector("img"));
    if (last && !scenario.querySelector("[aria-current]")) show(scenario, last);
  };
  scenario.addEventListener("toggle", showLast);
  // A failure starts open, and its toggle event can come before this script runs.
  if (scenario.hasAttribute("open")) showLast();
}
