//! A small HTTP server on loopback, for replies that a folder of files cannot give.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Request {
    pub method: String,
    pub path: String,
    pub headers: String,
    pub body: String,
}

pub enum Reply {
    /// These bytes, and then the connection is closed.
    Raw(Vec<u8>),
    /// Nothing, until the client gives up.
    Hang,
}

impl Reply {
    pub fn new(status: u16, headers: &str, body: &str) -> Self {
        let head = format!(
            "HTTP/1.1 {status} X\r\n{headers}content-length: {}\r\nconnection: close\r\n\r\n",
            body.len()
        );
        Self::Raw([head.as_bytes(), body.as_bytes()].concat())
    }

    pub fn html(body: &str) -> Self {
        Self::new(200, "content-type: text/html; charset=utf-8\r\n", body)
    }
}

fn read_message(reader: &mut impl BufRead) -> Option<(String, String)> {
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") {
        reader.read_line(&mut head).ok().filter(|read| *read > 0)?;
    }
    let length = head
        .to_lowercase()
        .lines()
        .find_map(|line| line.strip_prefix("content-length:")?.trim().parse().ok());
    let mut body = vec![0; length.unwrap_or(0)];
    reader.read_exact(&mut body).ok()?;
    Some((head, String::from_utf8_lossy(&body).into_owned()))
}

/// Serves until the test process ends, and gives the port.
pub fn serve(answer: impl Fn(Request) -> Reply + Send + Sync + 'static) -> u16 {
    let (listener, answer) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::new(answer));
    let port = listener.local_addr().unwrap().port();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let answer = answer.clone();
            std::thread::spawn(move || {
                let Some((headers, body)) = read_message(&mut BufReader::new(&stream)) else {
                    return;
                };
                let mut words = headers.split(' ').map(str::to_owned);
                match answer(Request {
                    method: words.next().unwrap(),
                    path: words.next().unwrap(),
                    headers: headers.clone(),
                    body,
                }) {
                    Reply::Raw(bytes) => drop(stream.write_all(&bytes)),
                    Reply::Hang => drop(stream.read(&mut [0])),
                }
            });
        }
    });
    port
}

/// Sends one request to a loopback port, with the path exactly as given. Gives the status and the body.
pub fn send(port: u16, method: &str, path: &str, body: &str) -> Option<(u16, String)> {
    let mut stream = TcpStream::connect(("127.0.0.1", port)).ok()?;
    let headers = format!(
        "host: 127.0.0.1:{port}\r\ncontent-type: application/json; charset=utf-8\r\ncontent-length: {}",
        body.len()
    );
    stream
        .write_all(format!("{method} {path} HTTP/1.1\r\n{headers}\r\n\r\n{body}").as_bytes())
        .ok()?;
    let (head, body) = read_message(&mut BufReader::new(stream))?;
    Some((head.split(' ').nth(1)?.parse().ok()?, body))
}

pub fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap()
        .port()
}

pub fn port_of(url: &str) -> u16 {
    url.split([':', '/']).nth(4).unwrap().parse().unwrap()
}
