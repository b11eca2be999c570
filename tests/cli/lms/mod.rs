//! From an LMS's download to its upload. The import rules are restated here, apart from the product's code.

mod archives;
mod blackboard;
mod brightspace;
mod canvas;
mod layouts;
mod moodle;

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

use serde_json::Value;

use crate::support::{Run, Scratch};

const EXERCISE: &str = r#"
format = 1
title = "Homework 2"

[grammar.G]
rules = "S -> a S | b"

[[question]]
id = "1a"
kind = "sets"
ask = ["first"]
points = 5

[[question]]
id = "2"
kind = "sets"
ask = ["follow"]
points = 5
"#;
const FIRST: &str = "FIRST(S) = { a, b }\n";
const FOLLOW: &str = "FOLLOW(S) = { $ }\n";
/// 10 points.
const RIGHT: &str = "1a: |\n  FIRST(S) = { a, b }\n2: |\n  FOLLOW(S) = { $ }\n";
/// 7.5 points.
const SLIP: &str = "1a: |\n  FIRST(S) = { a }\n2: |\n  FOLLOW(S) = { $ }\n";
/// Needs review.
const PDF: &str = "%PDF-1.7";

fn zip(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn unzip(scratch: &Scratch, name: &str) -> BTreeMap<String, String> {
    let mut zip = zip::ZipArchive::new(std::fs::File::open(scratch.path(name)).unwrap()).unwrap();
    let indices = 0..zip.len();
    let entry = |index| {
        let (mut file, mut text) = (zip.by_index(index).unwrap(), String::new());
        file.read_to_string(&mut text).unwrap();
        (file.name().unwrap().into_owned(), text)
    };
    indices.map(entry).collect()
}

fn course() -> Scratch {
    Scratch::with(&[("hw.toml", EXERCISE)])
}

fn grade(scratch: &Scratch, class: &str, flags: &[&str]) -> Run {
    scratch.ok(&[&["grade", "hw.toml", class], flags].concat())
}

/// Grades a download both zipped and unpacked, which must come to the same.
fn graded(files: &[(&str, impl AsRef<[u8]>)]) -> (Scratch, Run) {
    let scratch = course();
    files.iter().for_each(|(name, bytes)| scratch.write(&format!("unpacked/{name}"), bytes));
    scratch.write("download.zip", zip(files));
    grade(&scratch, "unpacked", &["--out", "again", "--jobs", "1"]);
    let run = grade(&scratch, "download.zip", &[]);
    assert_eq!(scratch.read("reports/results.json"), scratch.read("again/results.json"));
    (scratch, run)
}

/// `1001=10 1002=review`.
fn scores(scratch: &Scratch) -> String {
    let score = |student: &Value| {
        let score =
            if student["needs_review"] == true { "review".to_owned() } else { student["score"].to_string() };
        format!("{}={score}", student["id"].as_str().unwrap())
    };
    scratch.json("reports/results.json")["students"]
        .as_array()
        .unwrap()
        .iter()
        .map(score)
        .collect::<Vec<_>>()
        .join(" ")
}

fn student(scratch: &Scratch, id: &str) -> Value {
    let results = scratch.json("reports/results.json");
    results["students"].as_array().unwrap().iter().find(|student| student["id"] == id).unwrap().clone()
}

/// Each row by header. Rows of unequal width fail, as they do in an LMS.
fn records(text: &str, separator: u8) -> Vec<BTreeMap<String, String>> {
    let text = text.trim_start_matches('\u{FEFF}');
    let mut reader = csv::ReaderBuilder::new().delimiter(separator).from_reader(text.as_bytes());
    reader.deserialize().collect::<Result<_, _>>().unwrap()
}

#[track_caller]
fn assert_told(run: &Run, parts: &[&str]) {
    for part in parts {
        assert!(run.stderr.contains(part), "{part:?} is not in:\n{}", run.stderr);
    }
}
