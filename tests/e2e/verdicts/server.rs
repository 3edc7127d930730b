//! Serves the pages of the cases, with the delays and statuses that their URLs ask for.

use std::sync::LazyLock;
use std::time::Duration;

use super::case::Case;
use crate::support::http::Reply;
use crate::support::root;

/// A WebSocket server that sends back each number after that many milliseconds, and ignores all else.
static ECHO: LazyLock<String> = LazyLock::new(|| {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("ws://{}", listener.local_addr().unwrap());
    let echo = |stream| {
        let mut socket = tokio_tungstenite::tungstenite::accept(stream).ok()?;
        while let Ok(message) = socket.read() {
            if let Ok(delay) = message.to_string().parse() {
                std::thread::sleep(Duration::from_millis(delay));
                socket.send(message).ok()?;
            }
        }
        Some(())
    };
    std::thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            std::thread::spawn(move || echo(stream));
        }
    });
    address
});

pub fn reply(cases: &[Case], address: &str) -> Reply {
    let (path, query) = address.split_once('?').unwrap_or((address, ""));
    let number = |name| {
        query
            .split('&')
            .find_map(|pair| pair.strip_prefix(name)?.parse::<u16>().ok())
    };
    // The server's slowness is what these cases are about.
    std::thread::sleep(Duration::from_millis(number("after=").unwrap_or(0).into()));
    let body = match path[1..].split_once('/') {
        Some(("lib", file)) => {
            std::fs::read_to_string(root().join("tools/web/node_modules").join(file)).ok()
        }
        Some((index, file)) => index
            .parse()
            .ok()
            .and_then(|it: usize| cases[it].files.get(file).cloned()),
        None => None,
    };
    let body = body.unwrap_or_default().replace("ws://echo", &ECHO);
    let kind = match path.rsplit('.').next() {
        Some("js") => "javascript",
        Some("css") => "css",
        _ => "html",
    };
    let policy = if body.contains("<!-- strict -->") {
        "content-security-policy: default-src 'self'\r\n"
    } else {
        ""
    };
    Reply::new(
        number("status=").unwrap_or(200),
        &format!("content-type: text/{kind}; charset=utf-8\r\n{policy}"),
        &body,
    )
}
