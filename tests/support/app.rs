//! A web app with a sign-in, an API and exports, which logs every request.

use std::sync::{Arc, Mutex};

use serde_json::json;

use crate::support::http::{Reply, Request, serve};
use crate::support::project::Project;

pub const SESSION: &str = "a-long-session-cookie";
pub const PASSWORD: &str = "correct-horse";

const LOGIN: &str = r#"<form method=post action=/session onsubmit="localStorage.token = sessionStorage.tab = user.value">
    <label>User <input name=user id=user></label><label>Password <input type=password name=password></label><button>Sign in</button></form>"#;
const STORED: &str = "<p id=stored></p><script>stored.append(`stored ${localStorage.token} ${sessionStorage.tab}`)</script>";

pub struct App {
    pub url: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

pub fn header(request: &Request, name: &str) -> Option<String> {
    let mut pairs = request
        .headers
        .lines()
        .filter_map(|line| line.split_once(": "));
    pairs
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|(_, value)| value.into())
}

fn answer(request: &Request, pages: &[(String, String)]) -> Reply {
    let (path, query) = request.path.split_once('?').unwrap_or((&request.path, ""));
    let cookies = header(request, "cookie").unwrap_or_default();
    let user = cookies
        .split("; ")
        .find_map(|it| it.strip_prefix(&format!("sid={SESSION}-")));
    let attachment = format!("content-disposition: attachment; filename={query}\r\n");
    match (path, user) {
        ("/login", _) => Reply::html(LOGIN),
        ("/session", _) => match request.body.strip_suffix(&format!("&password={PASSWORD}")) {
            Some(user) => Reply::new(
                303,
                &format!(
                    "location: /account\r\nset-cookie: sid={SESSION}-{}; HttpOnly\r\n",
                    &user[5..]
                ),
                "",
            ),
            None => Reply::html("Wrong password"),
        },
        ("/account", _) => Reply::html(&format!(
            "<h1>Hello {}</h1>{STORED}",
            user.unwrap_or("stranger")
        )),
        ("/me", Some(user)) => Reply::new(
            200,
            "",
            &json!({"user": user, "items": [{"id": 7}]}).to_string(),
        ),
        ("/me", None) => Reply::new(401, "", r#"{"error": "Sign in first"}"#),
        ("/echo", _) => {
            let body = serde_json::from_str(&request.body).unwrap_or(json!(request.body));
            let said = json!({"method": request.method, "query": query, "body": body, "cookies": cookies, "type": header(request, "content-type"), "note": header(request, "x-note")});
            Reply::new(200, "", &said.to_string())
        }
        ("/away", _) => Reply::new(302, &format!("location: {query}\r\n"), ""),
        ("/loop", _) => Reply::new(302, "location: /loop\r\n", ""),
        ("/hang", _) => Reply::Hang,
        ("/huge", _) => Reply::new(200, "", &"x".repeat(11 << 20)),
        ("/export", _) => Reply::new(200, &attachment, &format!("name,total\r\n{query},7\r\n")),
        ("/cut", _) => Reply::Raw(
            format!(
                "HTTP/1.1 200 X\r\n{attachment}content-length: 90000\r\n\r\n{}",
                "x".repeat(9000)
            )
            .into(),
        ),
        _ => match pages.iter().find(|(name, _)| name == path) {
            Some((_, script)) if path.ends_with(".js") => {
                Reply::new(200, "content-type: text/javascript\r\n", script)
            }
            Some((_, page)) => Reply::html(&format!("<!doctype html>{page}")),
            None => Reply::new(404, "", ""),
        },
    }
}

impl App {
    /// Starts the app with these extra pages, each given by its path.
    pub fn with(pages: &[(&str, &str)]) -> Self {
        let pages: Vec<_> = pages
            .iter()
            .map(|&(path, page)| (path.into(), page.into()))
            .collect();
        let requests = Arc::new(Mutex::new(Vec::new()));
        let log = requests.clone();
        let port = serve(move |request| {
            log.lock().unwrap().push(request.clone());
            answer(&request, &pages)
        });
        Self {
            url: format!("http://127.0.0.1:{port}"),
            requests,
        }
    }

    /// `top` stands at the top of its config, and `keys` in its target.
    pub fn project(&self, top: &str, keys: &str) -> Project {
        let target = format!("backend: selenium, base_url: '{}', {keys}", self.url);
        Project::empty().with(
            "config.yml",
            format!("timeout: 20s\n{top}\ntargets:\n  web: {{{target}}}\n"),
        )
    }

    /// The requests so far whose path starts with this.
    pub fn requests(&self, start: &str) -> Vec<Request> {
        let all = self.requests.lock().unwrap();
        all.iter()
            .filter(|it| it.path.starts_with(start))
            .cloned()
            .collect()
    }
}
