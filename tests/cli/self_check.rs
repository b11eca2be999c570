//! What a student uses: hints, one question, `--watch`, `generate`, `init` and the help.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use crate::support::{EXERCISE, RIGHT, SLIP, Scratch, shipped};

#[test]
fn check_gives_hints_unless_asked_for_more_within_what_is_allowed() {
    let strict = format!("feedback = 'hints'{EXERCISE}");
    let scratch = Scratch::with(&[("open.toml", EXERCISE), ("strict.toml", &strict), ("mine.yaml", SLIP)]);
    let tells =
        |arguments: &[&str]| scratch.run(&[&["check"], arguments].concat()).stdout.contains("lacks `b`");
    assert!(!tells(&["open.toml", "mine.yaml"]));
    assert!(tells(&["open.toml", "mine.yaml", "--feedback", "full"]));
    assert!(!tells(&["strict.toml", "mine.yaml", "--feedback", "full"]));
}

#[test]
fn check_can_take_one_question() {
    let scratch = Scratch::with(&[
        ("hw.toml", &format!("{EXERCISE}[[question]]\nid = '2'\nkind = 'sets'")),
        ("mine.yaml", RIGHT),
    ]);
    let code = |id| scratch.run(&["check", "hw.toml", "mine.yaml", "--question", id]).code;
    assert_eq!(["1", "2", "3"].map(code), [0, 1, 2]);
}

#[test]
fn watch_marks_again_after_a_write_and_after_a_rename() {
    let scratch = Scratch::with(&[("hw.toml", EXERCISE), ("mine.yaml", "")]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_parsegrade"));
    command
        .args(["check", "hw.toml", "mine.yaml", "--watch"])
        .current_dir(scratch.path(""))
        .stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (sender, lines) = mpsc::channel();
    let output = BufReader::new(child.stdout.take().unwrap());
    std::thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
    // The limit only keeps a failure from hanging.
    let shows = |text: &str| {
        std::iter::from_fn(|| lines.recv_timeout(Duration::from_secs(60)).ok())
            .any(|line| line.contains(text))
    };
    let at_first = shows("Question 1: missing");
    scratch.write("mine.yaml", SLIP);
    let after_a_write = shows("FIRST(S) lacks something");
    scratch.write("mine.yaml.tmp", RIGHT);
    std::fs::rename(scratch.path("mine.yaml.tmp"), scratch.path("mine.yaml")).unwrap();
    let after_a_rename = shows("All that can be checked is right");
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!([at_first, after_a_write, after_a_rename], [true; 3]);
}

#[test]
fn a_generated_exercise_is_clean_and_repeats_by_its_seed() {
    let scratch = Scratch::with(&[]);
    let pairs = [
        ("LALR(1)", "SLR(1)"),
        ("LR(1)", "LALR(1)"),
        ("LL(2)", "LL(1)"),
        ("SLR(1)", "LR(0)"),
        ("LR(0)", "LL(1)"),
    ];
    for (class, not) in pairs {
        let generate = || scratch.ok(&["generate", "--class", class, "--not", not, "--seed", "7"]).stdout;
        scratch.write("new.toml", generate());
        assert_eq!(scratch.read("new.toml"), generate());
        scratch.ok(&["lint", "new.toml"]);
        let member = |class| {
            scratch.ok(&["analyze", "new.toml", "--class", class, "--format", "json"]).json()["member"]
                .clone()
        };
        assert_eq!([member(class), member(not)], [true, false]);
    }
    assert_eq!(scratch.run(&["generate", "--class", "SLR(1)", "--not", "LR(1)"]).code, 2);
}

#[test]
fn init_lays_out_every_shipped_file_and_overwrites_none() {
    let scratch = Scratch::with(&[("course/exercises/ll1.toml", "mine")]);
    scratch.ok(&["init", "course"]);
    assert_eq!(scratch.read("course/exercises/ll1.toml"), "mine");
    for entry in
        ["exercises", "submissions"].into_iter().flat_map(|folder| walkdir::WalkDir::new(shipped(folder)))
    {
        let name = entry.unwrap().path().strip_prefix(shipped("")).unwrap().to_owned();
        assert!(scratch.path("course").join(&name).exists(), "add {name:?} to src/cli/init.rs");
    }
    assert!(
        scratch
            .ok(&["grade", "course/exercises/slr.toml", "course/submissions/slr"])
            .stderr
            .contains("marked 8")
    );
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let scratch = Scratch::with(&[]);
    let (help, completions) = (scratch.ok(&["--help"]).stdout, scratch.ok(&["completions", "bash"]).stdout);
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert!(commands.len() > 10, "{help}");
    for command in commands.into_iter().filter(|&command| command != "help") {
        let help = scratch.ok(&[command, "--help"]).stdout;
        assert!(
            help.split_once("Example")
                .is_some_and(|(_, example)| example.contains(&format!("parsegrade {command}"))),
            "{help}"
        );
        assert!(completions.contains(command));
    }
}
