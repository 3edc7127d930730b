//! The temporary add-on that runs the script in Firefox before a page's own, and tells it which scripts are loading.

use serde_json::json;

use crate::wire::zipped;

pub(super) fn packed(preload: &str) -> Option<String> {
    let early = |file: &str, world: &str| json!({"matches": ["<all_urls>"], "js": [file], "run_at": "document_start", "all_frames": true, "world": world});
    let manifest = json!({
        "manifest_version": 2,
        "name": "onelook",
        "version": "1",
        "permissions": ["<all_urls>", "webRequest"],
        "background": {"scripts": ["background.js"]},
        "content_scripts": [early("preload.js", "MAIN"), early("relay.js", "ISOLATED")],
    });
    let (manifest, relay) = (manifest.to_string(), include_str!("add_on/relay.js"));
    let background = include_str!("add_on/background.js");
    let files = [
        ("manifest.json", &*manifest),
        ("preload.js", preload),
        ("relay.js", relay),
        ("background.js", background),
    ];
    zipped(&files.map(|(name, text)| (name, text.as_bytes()))).ok()
}
