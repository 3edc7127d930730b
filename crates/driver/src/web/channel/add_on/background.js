// Tells each frame when a script of its own starts to load, and when it has arrived.
/** @typedef {{requestId: string, url: string, tabId: number, frameId: number}} Load */

/** @param {(load: Load) => string} describe @returns {(load: Load) => void} */
const tell = (describe) => (load) => {
  // A frame that has gone hears nothing.
  if (load.tabId >= 0) browser.tabs.sendMessage(load.tabId, describe(load), { frameId: load.frameId }).catch(() => {});
};
const scripts = { urls: ["<all_urls>"], types: ["script"] };
browser.webRequest.onBeforeRequest.addListener(tell((load) => `${load.requestId} ${load.url}`), scripts);
browser.webRequest.onCompleted.addListener(tell((load) => load.requestId), scripts);
browser.webRequest.onErrorOccurred.addListener(tell((load) => load.requestId), scripts);
browser.runtime.onMessage.addListener(() => Promise.resolve());
