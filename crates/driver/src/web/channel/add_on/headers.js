// Adds the target's headers to the requests for one origin. An `Authorization` header that the page set itself stays.

/* exported addHeaders */

/** @typedef {{name: string, value: string}} Header */

/** @param {{origin: string, headers: [string, string][]}} credentials */
function addHeaders({ origin, headers }) {
  const isNamed = (/** @type {Header} */ header, /** @type {string} */ name) => header.name.toLowerCase() === name.toLowerCase();
  const change = (/** @type {{url: string, requestHeaders: Header[]}} */ { url, requestHeaders }) => {
    // Firefox copies a request's headers to its redirect, which may lead to another origin. So remove ours first.
    let kept = requestHeaders.filter((header) => !headers.some(([name, value]) => isNamed(header, name) && header.value === value));
    for (const [name, value] of new URL(url).origin === origin ? headers : []) {
      const isThePages = name.toLowerCase() === "authorization" && kept.some((header) => isNamed(header, name));
      if (!isThePages) kept = [...kept.filter((header) => !isNamed(header, name)), { name, value }];
    }
    return { requestHeaders: kept };
  };
  if (headers.length) browser.webRequest.onBeforeSendHeaders.addListener(change, { urls: ["<all_urls>"] }, ["blocking", "requestHeaders"]);
}
