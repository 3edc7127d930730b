// Passes what the background script tells on to the page's world, where `activity.js` listens.
browser.runtime.onMessage.addListener((detail) => void window.dispatchEvent(new CustomEvent("onelook-script", { detail })));
// The answer to a question comes behind all that the background script had to tell before it.
window.addEventListener("onelook-question", (event) => {
  event.preventDefault();
  const answer = () => window.dispatchEvent(new CustomEvent("onelook-answer"));
  browser.runtime.sendMessage("").then(answer, answer);
});
