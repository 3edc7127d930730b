//! Firefox's temporary add-on. It runs the agent before a page's own scripts, reports which scripts are loading, and
//! adds the target's headers to requests.

use serde_json::json;

use crate::context_options::ContextOptions;
use crate::webdriver::zip_base64;

/// The add-on as a zip file in base64, which geckodriver's `moz/addon/install` takes.
pub(super) fn package(preload: &str, context_options: &ContextOptions) -> Option<String> {
    let early = |file: &str, world: &str| json!({"matches": ["<all_urls>"], "js": [file], "run_at": "document_start", "all_frames": true, "world": world});
    let manifest = json!({
        "manifest_version": 2,
        "name": "onelook",
        "version": "1",
        "permissions": ["<all_urls>", "webRequest", "webRequestBlocking"],
        "background": {"scripts": ["background.js"]},
        "content_scripts": [early("preload.js", "MAIN"), early("relay.js", "ISOLATED")],
    });
    let (manifest, relay) = (manifest.to_string(), include_str!("add_on/relay.js"));
    let credentials = json!({"origin": context_options.origin, "headers": context_options.headers});
    let background = format!(
        "{}\n{}\naddHeaders({credentials});",
        include_str!("add_on/background.js"),
        include_str!("add_on/headers.js")
    );
    let files = [
        ("manifest.json", &*manifest),
        ("preload.js", preload),
        ("relay.js", relay),
        ("background.js", &background),
    ];
    zip_base64(&files.map(|(name, text)| (name, text.as_bytes()))).ok()
}
