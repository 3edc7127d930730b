// The add-on's content script. It forwards the background script's messages to the page, where activity.js listens.
browser.runtime.onMessage.addListener((detail) => void window.dispatchEvent(new CustomEvent("onelook-script", { detail })));
// Messages keep their order, so the answer arrives after every report that the background script sent before it.
window.addEventListener("onelook-question", (event) => {
  event.preventDefault();
  const answer = () => window.dispatchEvent(new CustomEvent("onelook-answer"));
  browser.runtime.sendMessage("").then(answer, answer);
});
