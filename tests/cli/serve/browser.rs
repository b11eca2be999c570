//! The page in headless Chromium, driven through WebDriver.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::server::{PATIENCE, Process, Server, request};
use crate::support::{Scratch, shipped};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync";

struct Browser {
    port: u16,
    session: String,
    _driver: Process,
}

impl Browser {
    fn start(downloads: &Path) -> Self {
        let mut command = Command::new("chromedriver");
        let spawned = command.arg("--port=0").stdout(Stdio::piped()).spawn();
        let mut driver = Process(spawned.expect("install chromium and chromium-driver"));
        let mut lines = BufReader::new(driver.0.stdout.as_mut().unwrap()).lines().map_while(Result::ok);
        let port = lines
            .find_map(|line| line.split_once("successfully on port ")?.1.trim_end_matches('.').parse().ok())
            .expect("chromedriver names its port");
        let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
        let flags: Vec<_> = FLAGS.split(' ').chain(is_root.then_some("--no-sandbox")).collect();
        let options = json!({ "args": flags, "prefs": { "download.default_directory": downloads } });
        let wanted = json!({ "goog:chromeOptions": options, "goog:loggingPrefs": { "browser": "ALL" } });
        let asked = json!({ "capabilities": { "alwaysMatch": wanted } }).to_string();
        let reply = request(port, "POST", "/session", &asked).json();
        Self {
            port,
            session: format!("/session/{}", reply["value"]["sessionId"].as_str().unwrap()),
            _driver: driver,
        }
    }

    fn command(&self, name: &str, arguments: Value) -> Value {
        request(self.port, "POST", &format!("{}/{name}", self.session), &arguments.to_string()).json()["value"].take()
    }

    fn on(&self, selector: &str, action: &str, arguments: Value) {
        let found = self.command("element", json!({ "using": "css selector", "value": selector }));
        let id = found.as_object().and_then(|found| found.values().next()?.as_str()).unwrap();
        self.command(&format!("element/{id}/{action}"), arguments);
    }

    fn click(&self, selector: &str) {
        self.on(selector, "click", json!({}));
    }

    /// Types wherever the focus is, with Tab, Enter and the up arrow for `\t`, `\n` and `↑`.
    fn press(&self, keys: &str) {
        let keys = keys.replace('\t', "\u{E004}").replace('\n', "\u{E007}").replace('↑', "\u{E013}");
        let stroke = |key: char| ["keyDown", "keyUp"].map(|half| json!({ "type": half, "value": key }));
        let strokes: Value = keys.chars().flat_map(stroke).collect();
        self.command("actions", json!({ "actions": [{ "type": "key", "id": "keys", "actions": strokes }] }));
    }

    fn run(&self, script: &str, argument: &str) -> Value {
        self.command("execute/sync", json!({ "script": script, "args": [argument] }))
    }

    fn wait_for(&self, selector: &str, wanted: &str) {
        let script =
            "const found = document.querySelector(arguments[0]); return found?.value ?? found?.textContent";
        let is_shown = || self.run(script, selector).as_str().is_some_and(|text| text.contains(wanted));
        assert!(eventually(is_shown), "{selector} lacks `{wanted}`: {}", self.run(script, "body"));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        request(self.port, "DELETE", &self.session, "");
    }
}

fn eventually(holds: impl Fn() -> bool) -> bool {
    let start = Instant::now();
    while !holds() && start.elapsed() < PATIENCE {
        std::thread::sleep(Duration::from_millis(100));
    }
    holds()
}

/// The first rows of the table, as they are typed. State 2 should reduce by rule 2 under `$`.
const TYPED: &str = "\ts3\ts4\t\t\t1\t2\n\t\t\t\tacc\ns5\t\t\tr2\tr1\n";
const PASTED: &str = "3\tr3\t\t\tr3\tr3\t\t\r\n4\t\ts3\ts4\t\t\t6\t2\r\n5\t\ts3\ts4\t\t\t7\t2\r\n\
                      6\t\t\t\ts8\t\t\t\r\n7\t\t\t\tr1\tr1\t\t\r\n8\tr4\t\t\tr4\tr4\t\t\r\n";
const PASTE: &str = "const clipboardData = new DataTransfer(); clipboardData.setData('text/plain', arguments[0]); \
                     document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }))";
const NAME: &str = "Sample \"One\": <b>#1";

#[test]
#[ignore = "needs Chromium"]
fn a_table_is_filled_in_mended_reloaded_and_handed_in() {
    let (scratch, exercise) = (Scratch::with(&[]), shipped("exercises/slr.toml"));
    let server = Server::start(&exercise, &["--port", "0"]);
    let browser = Browser::start(&scratch.path(""));
    browser.command("url", json!({ "url": server.url }));
    browser.wait_for("#total", "0 / 20");
    browser.click("#name");
    browser.press(NAME);

    browser.click("#q4 td input");
    browser.press(TYPED);
    browser.run(PASTE, PASTED);
    browser.wait_for("#q4 .mistakes h3", "1 to mend");
    browser.wait_for("#q4 .mistakes", "State 2 under $ is not right");
    browser.wait_for("#q4 .wrong input[aria-label='state 2, $']", "r1");
    browser.wait_for("#q4 svg", "int");

    browser.click("#q4 input[aria-label='state 3, $']");
    browser.press("↑r2");
    browser.wait_for("#q4 .status", "Correct");

    browser.command("refresh", json!({}));
    browser.wait_for("#q4 input[aria-label='state 2, $']", "r2");
    browser.wait_for("#total", "8 / 20");

    browser.click("#download");
    assert!(eventually(|| std::fs::metadata(scratch.path("answers.yaml")).is_ok_and(|file| file.len() > 0)));
    let checked = scratch.run(&["check", &exercise, "answers.yaml", "--format", "json"]).json();
    let student = &checked["students"][0];
    assert_eq!((&student["score"], &student["name"]), (&json!(8), &json!(NAME)));
    assert_eq!(student["questions"][3]["status"], "correct");

    browser.click("#clear");
    browser.wait_for("#total", "0 / 20");
    browser.on("#file", "value", json!({ "text": scratch.path("answers.yaml") }));
    browser.wait_for("#notice .correct", "Loaded answers.yaml");
    browser.wait_for("#total", "8 / 20");
    // A script's error and a breach of the security policy both show here.
    assert_eq!(browser.command("se/log", json!({ "type": "browser" })), json!([]));
}
