//! What each command writes, and how it exits.

use serde_json::json;

use crate::support::{EXERCISE, RIGHT, SLIP, Scratch};

fn class() -> Scratch {
    Scratch::with(&[
        ("hw.toml", EXERCISE),
        ("class/1001.yaml", &format!("name: =Sample One\n{RIGHT}")),
        ("class/1002.yaml", SLIP),
        ("class/1003/1.md", "FIRST(S) = { a, c }"),
    ])
}

#[test]
fn grade_writes_results_a_sheet_and_reports() {
    let scratch = class();
    let summary = scratch.ok(&["grade", "hw.toml", "class"]).stderr;
    assert!(summary.contains("1003, question 1: 1003/1.md:1:") && !summary.contains("1002"), "{summary}");
    let results = scratch.json("reports/results.json");
    assert_eq!((&results["format"], &results["exercise"]), (&json!(1), &json!("Test")));
    let slip = &results["students"][1];
    assert_eq!(
        [&slip["id"], &slip["score"], &slip["max"], &slip["pending"]],
        [&json!("1002"), &json!(2), &json!(3), &json!(0)]
    );
    assert_eq!(slip["questions"][0]["mistakes"][0]["code"], "missing-element");
    let sheet = scratch.read("reports/grades.csv");
    let rows: Vec<_> = sheet.lines().take(3).collect();
    assert_eq!(
        rows,
        ["id,name,1,score,max,pending,needs_review", "1001,'=Sample One,3,3,3,0,no", "1002,,2,2,3,0,no"]
    );
    assert!(scratch.read("reports/students/1002.txt").contains("FIRST(S) lacks `b`"));
}

#[test]
fn the_thread_count_changes_no_byte() {
    let scratch = class();
    (0..300).for_each(|id| scratch.write(&format!("class/{id}.yaml"), [RIGHT, SLIP][id % 2]));
    for jobs in ["1", "5"] {
        scratch.ok(&["grade", "hw.toml", "class", "--jobs", jobs, "--out", jobs]);
    }
    for file in ["results.json", "grades.csv", "students/7.txt"] {
        assert_eq!(scratch.read(&format!("1/{file}")), scratch.read(&format!("5/{file}")));
    }
}

#[test]
fn check_exits_by_the_marks() {
    let scratch = class();
    let code = |submission| scratch.run(&["check", "hw.toml", submission]).code;
    assert_eq!(["class/1001.yaml", "class/1002.yaml", "class/1003", "absent.yaml"].map(code), [0, 1, 1, 2]);
    let run = scratch.run(&["check", "hw.toml", "class/1002.yaml", "--format", "json"]);
    assert_eq!(run.json()["students"][0]["questions"][0]["status"], "partial");
}

#[test]
fn lint_exits_by_what_it_finds_and_shows_the_source_line() {
    let scratch = Scratch::with(&[
        ("clean.toml", EXERCISE),
        ("useless.toml", &EXERCISE.replace("| b", "| b\\nU -> a")),
        ("typo.toml", &EXERCISE.replace("points", "ponits")),
    ]);
    assert_eq!(["clean.toml", "useless.toml"].map(|file| scratch.run(&["lint", file]).code), [0, 1]);
    let run = scratch.run(&["lint", "typo.toml"]);
    assert_eq!(run.code, 2);
    assert!(run.stderr.contains("typo.toml:11:1") && run.stderr.contains("ponits = 3"), "{}", run.stderr);
}

#[test]
fn analyze_gives_one_verdict_as_json() {
    let scratch = Scratch::with(&[("sums.y", "%token N\n%%\ne: e '+' e { $$ = $1 + $3; } | N;")]);
    let verdict = scratch.ok(&["analyze", "sums.y", "--class", "LALR(1)", "--format", "json"]).json();
    assert_eq!(
        [&verdict["class"], &verdict["member"], &verdict["states"]],
        [&json!("LALR(1)"), &json!(false), &json!(5)]
    );
}

#[test]
fn read_shows_an_answer_in_the_plain_notation() {
    let scratch = Scratch::with(&[("hw.toml", EXERCISE), ("mine/1.md", "**First(S)** = b a")]);
    assert!(scratch.ok(&["read", "hw.toml", "mine"]).stdout.contains("1: |\n  FIRST(S) = { a, b }\n"));
}

#[test]
fn the_diff_blanks_a_cell_that_should_be_blank() {
    let exercise = "[grammar.G]\nrules = 'S -> a'\n[[question]]\nid = '1'\nkind = 'table'\nmethod = 'SLR(1)'";
    let table = "| | a | $ | S |\n|-|-|-|-|\n|0|s1| |2|\n|1|r1|r1| |\n|2| |acc| |";
    let scratch = Scratch::with(&[("hw.toml", exercise), ("mine/1.md", table)]);
    let report = scratch.run(&["check", "hw.toml", "mine", "--feedback", "full"]).stdout.replace(' ', "");
    assert!(report.contains("-|1|⟦r1⟧|r1||\n+|1||r1||"), "{report}");
}
