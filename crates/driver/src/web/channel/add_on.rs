//! The temporary add-on that runs the script in Firefox before a page's own, tells it which scripts are loading,
//! and adds the target's headers.

use serde_json::json;

use crate::profile::Profile;
use crate::wire::zipped;

pub(super) fn packed(preload: &str, profile: &Profile) -> Option<String> {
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
    let credentials = json!({"origin": profile.origin, "headers": profile.headers});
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
    zipped(&files.map(|(name, text)| (name, text.as_bytes()))).ok()
}
