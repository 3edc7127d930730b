// The add-on's background script. It tells each frame when one of its scripts starts to load, and when that ends.

/** @typedef {{requestId: string, url: string, tabId: number, frameId: number}} Load */

/** @param {(load: Load) => string} describe @returns {(load: Load) => void} */
const notifyFrame = (describe) => (load) => {
  // A request from outside any tab has the id -1. Sending fails if the frame has gone.
  if (load.tabId >= 0) browser.tabs.sendMessage(load.tabId, describe(load), { frameId: load.frameId }).catch(() => {});
};
const scripts = { urls: ["<all_urls>"], types: ["script"] };
browser.webRequest.onBeforeRequest.addListener(notifyFrame((load) => `${load.requestId} ${load.url}`), scripts);
browser.webRequest.onCompleted.addListener(notifyFrame((load) => load.requestId), scripts);
browser.webRequest.onErrorOccurred.addListener(notifyFrame((load) => load.requestId), scripts);
// Answers the question that relay.js forwards.
browser.runtime.onMessage.addListener(() => Promise.resolve());
