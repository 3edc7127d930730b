//! Servers whose BiDi is refused, out of reach or cut off.

use std::net::{Shutdown, TcpListener, TcpStream};
use std::process::Command;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use crate::support::eventually;
use crate::support::failures::assert_each_fails;
use crate::support::http::{self, Reply, Request};
use crate::support::phone::Phone;
use crate::support::project::Project;
use crate::support::proxy::Proxy;
use crate::support::server::Server;
use crate::support::site::{WEBDRIVER, headless_shell_key};

const PLAIN: &str = "Scenario: Plain\n* I open \"/\"\n* I should see \"Home\"\n";
const STEPS: [&str; 4] = [
    "* requests to \"/a\" fail",
    "* no request to \"/a\" should have been sent",
    "* there should be no console errors",
    "* the time is \"2031-01-31T09:00:00Z\"",
];

fn chromedriver() -> (Server, u16) {
    let port = http::free_port();
    let server = Server::start(Command::new("chromedriver").arg(format!("--port={port}")));
    eventually("the driver", || http::send(port, "GET", "/status", ""));
    (server, port)
}

fn project_behind(proxy: &Proxy) -> Project {
    Project::web(&format!(
        "server_url: '{}', {}",
        proxy.url,
        headless_shell_key()
    ))
}

/// The reply to New Session, with its socket at another port.
fn with_socket_at(port: u16, driver: u16, request: &Request) -> Reply {
    let (status, body) = http::send(driver, "POST", "/session", &request.body).unwrap();
    let mut reply: Value = serde_json::from_str(&body).unwrap();
    reply["value"]["capabilities"]["webSocketUrl"] = json!(format!(
        "ws://127.0.0.1:{port}/session/{}",
        reply["value"]["sessionId"].as_str().unwrap()
    ));
    Reply::new(status, "", &reply.to_string())
}

#[test]
fn without_a_socket_each_step_is_unsupported() {
    for project in [Project::web(WEBDRIVER), Phone::ios().project("")] {
        assert_each_fails(&project, &STEPS.map(|it| (it, "unsupported")));
        project.run(&["check"]).exits(1).says("4 mistakes");
    }
}

#[test]
fn a_refusal_or_a_socket_out_of_reach_is_said_once() {
    let (_server, driver) = chromedriver();
    let refusing = Proxy::start(driver, |request| {
        let error = json!({"value": {"error": "invalid argument", "message": "unrecognized capability: webSocketUrl"}});
        request
            .body
            .contains("webSocketUrl")
            .then(|| Reply::new(400, "", &error.to_string()))
    });
    let hiding = Proxy::start(driver, move |request| {
        (request.path == "/session").then(|| with_socket_at(http::free_port(), driver, request))
    });
    for (proxy, cause) in [
        (refusing, "granted no `webSocketUrl`"),
        (hiding, "its socket at 127.0.0.1"),
    ] {
        let project = project_behind(&proxy)
            .with_scenarios(&format!("{PLAIN}{PLAIN}Scenario: Needs it\n{}", STEPS[2]));
        let output = project
            .run(&["run"])
            .exits(1)
            .says("(2 passed, 1 failed)")
            .says(cause)
            .says("unsupported");
        assert_eq!(output.text().matches("using plain WebDriver").count(), 1);
    }
}

/// Passes connections on to a port, and gives its own port and the means to cut them.
fn relay(upstream: u16) -> (u16, Arc<Mutex<Vec<TcpStream>>>) {
    let (listener, open) = (
        TcpListener::bind("127.0.0.1:0").unwrap(),
        Arc::<Mutex<Vec<TcpStream>>>::default(),
    );
    let (port, all) = (listener.local_addr().unwrap().port(), open.clone());
    std::thread::spawn(move || {
        for near in listener.incoming().flatten() {
            let far = TcpStream::connect(("127.0.0.1", upstream)).unwrap();
            for (from, to) in [(&near, &far), (&far, &near)] {
                let (mut from, mut to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
                std::thread::spawn(move || std::io::copy(&mut from, &mut to));
            }
            all.lock().unwrap().extend([near, far]);
        }
    });
    (port, open)
}

#[test]
fn a_socket_that_dies_midway_passes_nothing() {
    let (_server, driver) = chromedriver();
    let (socket, open) = relay(driver);
    let proxy = Proxy::start(driver, move |request| {
        (request.path == "/session").then(|| with_socket_at(socket, driver, request))
    });
    let disconnect = http::serve(move |_| {
        open.lock()
            .unwrap()
            .drain(..)
            .for_each(|it| drop(it.shutdown(Shutdown::Both)));
        Reply::html("")
    });
    let scenario = |step| {
        format!(
            "Scenario: Cut\n* I open \"/\"\n* I send a GET request to \"http://127.0.0.1:{disconnect}/\"\n{step}\n"
        )
    };
    let scenarios = [&scenario(STEPS[1]), &scenario(STEPS[2]), PLAIN].concat();
    let project = project_behind(&proxy).with_scenarios(&scenarios);
    let output = project
        .run(&["run"])
        .exits(1)
        .says("(1 passed, 2 failed)")
        .says("8 steps (6 passed, 2 failed)");
    assert_eq!(
        output.text().matches("the connection to it broke").count(),
        2
    );
}
