//! `serve`: its routes and its guards.

mod browser;
mod server;

use std::fs;

use serde_json::{Value, json};

use crate::support::{EXERCISE, SLIP, Scratch, shipped};
use server::{Server, exchange};

fn serving(exercise: &str, options: &[&str]) -> Server {
    let scratch = Scratch::with(&[("exercise.toml", exercise)]);
    Server::start(scratch.path("exercise.toml"), &[&["--port", "0"], options].concat())
}

fn serving_shipped(name: &str) -> Server {
    Server::start(shipped(&format!("exercises/{name}.toml")), &["--port", "0"])
}

fn drawing(marks: &Value, question: usize) -> &str {
    let figures = marks["questions"][question]["figures"].as_array().unwrap();
    figures.iter().filter_map(|figure| figure["html"].as_str()).find(|html| html.contains("<svg")).unwrap()
}

#[test]
fn every_file_of_the_page_is_served_under_a_strict_policy_and_no_other() {
    let server = serving(EXERCISE, &[]);
    for file in fs::read_dir(shipped("templates/serve")).unwrap().map(Result::unwrap) {
        let reply = server.get(&format!("/{}", file.file_name().display()).replace("page.html", ""));
        assert_eq!(reply.body, fs::read_to_string(file.path()).unwrap(), "{file:?}");
        assert!(reply.head.contains("content-security-policy: default-src 'none'; script-src 'self';"));
        assert!(!reply.head.contains("unsafe"));
    }
    for route in ["/Cargo.toml", "/../Cargo.toml", "/%2e%2e/Cargo.toml", "/exercise.toml", "/sort.js"] {
        assert_eq!(server.get(route).status, 404, "{route}");
    }
    assert_eq!(server.post("/load?name=../Cargo.toml", "").json()["answers"], json!({}));
}

#[test]
fn only_its_own_names_and_origins_are_answered() {
    let server = serving(EXERCISE, &["--allow-host", "Lab.example"]);
    let cases = [
        ("Host: localhost:1\r\n", 200),
        ("Host: [::1]:1\r\n", 200),
        ("Host: lab.EXAMPLE\r\n", 200),
        ("Host: localhost:1\r\nOrigin: http://localhost:1\r\n", 200),
        ("Host: 127.0.0.1:1\r\nOrigin: https://lab.example\r\n", 200),
        ("", 403),
        ("Host: other.example\r\n", 403),
        ("Host: localhost.other.example\r\n", 403),
        ("Host: other.example@localhost\r\n", 403),
        ("Host: localhost:1\r\nOrigin: http://localhost:2\r\n", 403),
        ("Host: localhost:1\r\nOrigin: http://other.example\r\n", 403),
        ("Host: localhost:1\r\nOrigin: null\r\n", 403),
    ];
    for (headers, status) in cases {
        for start in ["GET /exercise", "POST /mark"] {
            let reply = exchange(server.port, &format!("{start} HTTP/1.1\r\n{headers}\r\n"));
            assert_eq!(reply.status, status, "{start} with {headers}");
        }
    }
}

#[test]
fn a_body_past_the_limit_is_refused_and_the_server_goes_on() {
    let server = serving(EXERCISE, &[]);
    let form = server.get("/exercise").json();
    for (route, limit) in [("mark", "largestAnswers"), ("load", "largestFile")] {
        let size = form[limit].as_u64().unwrap() as usize + 1;
        let start = format!("POST /{route} HTTP/1.1\r\nHost: localhost\r\n");
        let declared = format!("{start}Content-Length: {size}\r\n\r\n");
        let undeclared = format!("{start}Transfer-Encoding: chunked\r\n\r\n{size:x}\r\n{}", "a".repeat(size));
        assert_eq!([declared, undeclared].map(|request| exchange(server.port, &request).status), [413; 2]);
    }
    assert_eq!(server.post("/mark", SLIP).json()["score"], 2.0);
}

#[test]
fn hints_come_unasked_and_right_values_only_where_allowed() {
    let said = |server: &Server, route| server.post(route, SLIP).json()["questions"][0].to_string();
    let open = serving(EXERCISE, &[]);
    let (hints, full) = (said(&open, "/mark"), said(&open, "/mark?full=0"));
    assert!(hints.contains("FIRST(S) lacks") && !hints.contains("a, b"), "{hints}");
    assert!(full.contains("a, b"), "{full}");
    assert_eq!(said(&open, "/mark?full=1,x"), hints);

    let strict = format!("feedback = \"hints\"\n{EXERCISE}");
    for server in [serving(EXERCISE, &["--feedback", "hints"]), serving(&strict, &["--feedback", "full"])] {
        assert_eq!(said(&server, "/mark?full=0"), hints);
        assert_eq!(server.get("/exercise").json()["offersAnswers"], false);
    }
    let marks = serving(EXERCISE, &["--feedback", "score"]).post("/mark?full=0", SLIP).json();
    let question = &marks["questions"][0];
    assert_eq!(
        [&question["score"], &question["mistakes"], &question["figures"]],
        [&json!(2.0), &json!([]), &json!([])]
    );
}

#[test]
fn a_page_of_another_exercise_gets_no_marks() {
    let [own, other] = [serving(EXERCISE, &[]), serving_shipped("slr")];
    let route = format!("/mark?version={}", own.get("/exercise").json()["version"].as_str().unwrap());
    assert_eq!([own, other].map(|server| server.post(&route, SLIP).status), [200, 409]);
}

#[test]
fn a_hidden_grammar_is_not_sent() {
    let exercise = "format = 1\ntitle = \"Test\"\n[grammar.L]\nhidden = true\nrules = \"Secret -> a Secret b | c\"\n\
                    [[question]]\nid = \"1\"\nkind = \"rewrite\"\nprompt = \"Write a grammar.\"\n";
    let server = serving(exercise, &[]);
    let form = server.get("/exercise");
    assert_eq!(form.json()["grammars"], json!([]));
    let marks = server.post("/mark?full=0", "1: |\n  S -> a S | c\n");
    assert_eq!(marks.json()["questions"][0]["status"], "wrong");
    assert!(!form.body.contains("Secret") && !marks.body.contains("Secret"));
}

#[test]
fn columns_are_open_where_they_are_part_of_the_answer() {
    let shape = |name, question: usize| {
        let form = serving_shipped(name).get("/exercise").json();
        ["wantsTable", "givesColumns"].map(|key| form["questions"][question][key] == true)
    };
    assert_eq!([shape("slr", 0), shape("slr", 3)], [[false, false], [true, true]]);
    assert_eq!([shape("lookahead2", 1), shape("lookahead2", 3)], [[true, false]; 2]);
}

#[test]
fn a_grid_does_not_tell_that_it_should_stay_empty() {
    let no_conflicts = EXERCISE.replace("\"sets\"", "\"conflicts\"\nmethod = \"SLR(1)\"");
    assert_eq!(serving(&no_conflicts, &[]).get("/exercise").json()["questions"][0]["givesColumns"], true);
}

#[test]
fn the_automaton_is_drawn_when_right_and_when_unfinished() {
    let server = serving_shipped("slr");
    let solution = Scratch::with(&[]).ok(&["solve", &shipped("exercises/slr.toml")]).stdout;
    let right = server.post("/mark", &solution).json();
    assert_eq!(right["score"], 20.0);
    assert!(drawing(&right, 1).contains(">I8<") && drawing(&right, 3).contains(">8<"));
    assert!(!drawing(&right, 1).contains(" style="));

    let begun =
        "2: |\n  I0:\n    T' -> . T\n    on T goto I77\n4: |\n  | State | int |\n  |-|-|\n  | 0 | s55 |\n";
    let begun = server.post("/mark", begun).json();
    assert!(drawing(&begun, 1).contains("77") && drawing(&begun, 3).contains(">55<"), "{begun}");
    assert!(!drawing(&begun, 1).contains("T ·"), "the items of a state not yet written are the answer");
}

#[test]
fn a_students_text_stays_text_and_is_not_logged() {
    let server = serving_shipped("slr");
    let answer = "4: |\n  | State | int |\n  |-|-|\n  | 0 | s3 |\n  | <private&\"> | r1 |\n";
    let marks = server.post("/mark?full=3", answer).json();
    let figures = marks["questions"][3]["figures"].as_array().unwrap();
    let markup: String = figures.iter().filter_map(|figure| figure["html"].as_str()).collect();
    assert!(markup.contains("&lt;private") && !markup.contains("<private"), "{marks}");
    assert_eq!(server.output(), "Press Ctrl+C to stop.\n");
}

#[test]
fn a_loaded_file_is_kept_as_written_or_accounted_for() {
    let server = serving_shipped("slr");
    let file = "name: Sample\n# ask about this\n1: |\n  FIRST(T) = **int**  // unsure\n\
                3: {answer: no, prefix: B}\n9: a stray answer\n";
    let loaded = server.post("/load?name=mine.yaml", file).json();
    assert_eq!(loaded["name"], "Sample");
    assert_eq!(
        loaded["answers"],
        json!({ "1": "FIRST(T) = **int**  // unsure", "3": "answer: no\nprefix: B" })
    );
    let left_out = loaded["leftOut"].as_str().unwrap();
    assert!(left_out.contains("# ask about this") && left_out.contains("a stray answer"), "{left_out}");
    assert!(loaded["warnings"][0].as_str().unwrap().contains("line 6 of the file: `9` is no question's id"));

    let solution = Scratch::with(&[]).ok(&["solve", &shipped("exercises/slr.toml")]).stdout;
    let whole = server.post("/load?name=mine.yaml", &solution).json();
    assert_eq!([&whole["warnings"], &whole["leftOut"]], [&json!([]), &json!("")]);
}

#[test]
fn a_taken_port_is_passed_over_unless_it_was_asked_for() {
    let exercise = shipped("exercises/slr.toml");
    let [first, second] = [(); 2].map(|()| Server::start(&exercise, &[]));
    assert_ne!(first.port, second.port);
    let run = Scratch::with(&[]).run(&["serve", &exercise, "--port", &first.port.to_string()]);
    assert_eq!(run.code, 2);
    assert!(run.stderr.contains("choose another `--port`"), "{}", run.stderr);
}
