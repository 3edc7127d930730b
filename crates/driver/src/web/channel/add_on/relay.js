// Passes what the background script tells on to the page's world, where `activity.js` listens.
browser.runtime.onMessage.addListener((detail) => void window.dispatchEvent(new CustomEvent("onelook-script", { detail })));
