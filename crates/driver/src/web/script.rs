//! The script that runs in the page, put together from `js/`.

use std::sync::LazyLock;

/// An expression that installs the script and gives its entry point. Comments stay behind.
pub(super) static INSTALL: LazyLock<String> = LazyLock::new(|| {
    let sources = [
        include_str!("js/natives.js"),
        include_str!("js/protocol.js"),
        include_str!("js/capture.js"),
        include_str!("js/rest.js"),
        include_str!("js/leaving.js"),
        include_str!("js/guard.js"),
        include_str!("js/aim.js"),
        include_str!("js/agent.js"),
    ];
    let is_comment = |line: &str| {
        line.starts_with("//")
            || line.starts_with('*')
            || (line.starts_with("/*") && line.find("*/").is_none_or(|end| end + 2 == line.len()))
    };
    let code: Vec<&str> = sources
        .iter()
        .flat_map(|source| source.lines())
        .map(str::trim)
        .filter(|line| !is_comment(line))
        .collect();
    format!(
        "(() => {{\"use strict\";\n{}\nreturn install();}})()",
        code.join("\n")
    )
});
