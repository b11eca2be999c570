//! A server that lasts as long as a test, and just enough HTTP to talk to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;

/// Only so that a broken test ends.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// Ends with the test, also one that fails.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Server {
    process: Process,
    pub url: String,
    pub port: u16,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    /// In lower case.
    pub head: String,
    pub body: String,
}

impl Server {
    pub fn start(exercise: impl AsRef<std::ffi::OsStr>, options: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_parsegrade"));
        command.arg("serve").arg(exercise).args(options).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = Process(command.spawn().unwrap());
        let mut url = String::new();
        BufReader::new(process.0.stdout.as_mut().unwrap()).read_line(&mut url).unwrap();
        let port = url.strip_prefix("http://127.0.0.1:").and_then(|rest| rest.strip_suffix("/\n"));
        Self { process, port: port.expect(&url).parse().unwrap(), url: url.trim().to_owned() }
    }

    pub fn get(&self, route: &str) -> Reply {
        request(self.port, "GET", route, "")
    }

    pub fn post(&self, route: &str, body: &str) -> Reply {
        request(self.port, "POST", route, body)
    }

    /// Stops it, and gives what it wrote after its address.
    pub fn output(mut self) -> String {
        let (child, mut output) = (&mut self.process.0, String::new());
        child.kill().unwrap();
        child.stdout.take().unwrap().read_to_string(&mut output).unwrap();
        child.stderr.take().unwrap().read_to_string(&mut output).unwrap();
        output
    }
}

pub fn request(port: u16, method: &str, route: &str, body: &str) -> Reply {
    let headers = format!("Host: 127.0.0.1:{port}\r\nContent-Length: {}", body.len());
    exchange(port, &format!("{method} {route} HTTP/1.1\r\n{headers}\r\n\r\n{body}"))
}

pub fn exchange(port: u16, request: &str) -> Reply {
    let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.write_all(request.as_bytes()).unwrap();
    let (mut reader, mut head) = (BufReader::new(stream), String::new());
    while !head.ends_with("\r\n\r\n") {
        assert_ne!(reader.read_line(&mut head).unwrap(), 0, "the reply ended early: {head}");
    }
    let head = head.to_lowercase();
    let length = head.lines().find_map(|line| line.strip_prefix("content-length:")?.trim().parse().ok());
    let mut body = vec![0; length.unwrap_or(0)];
    reader.read_exact(&mut body).unwrap();
    Reply { status: head[9..12].parse().unwrap(), head, body: String::from_utf8(body).unwrap() }
}

impl Reply {
    pub fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.body);
        serde_json::from_str(&self.body).unwrap()
    }
}
