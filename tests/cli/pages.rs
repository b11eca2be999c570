//! Students' pages, handouts and drawings from the command line.

use crate::support::{EXERCISE, SLIP, Scratch};

#[test]
fn check_prints_the_page_that_grade_writes_at_each_level() {
    let scratch = Scratch::with(&[("hw.toml", EXERCISE), ("class/7.yaml", SLIP)]);
    for (level, tells) in [("full", true), ("hints", false), ("score", false)] {
        scratch.ok(&["grade", "hw.toml", "class", "--feedback", level]);
        let page =
            scratch.run(&["check", "hw.toml", "class/7.yaml", "--format", "html", "--feedback", level]);
        assert_eq!((page.code, &page.stdout), (1, &scratch.read("reports/students/7.html")));
        assert_eq!(page.stdout.contains("{ a, b }"), tells, "{level}");
    }
}

#[test]
fn a_key_is_a_right_submission_and_a_sheet_is_not() {
    let scratch = Scratch::with(&[("hw.toml", EXERCISE)]);
    for (format, file) in [("markdown", "7.md"), ("latex", "7.tex")] {
        for (command, status) in [("solve", "correct"), ("template", "missing")] {
            scratch.write(file, scratch.ok(&[command, "hw.toml", "--format", format]).stdout);
            let results = scratch.run(&["check", "hw.toml", file, "--format", "json"]).json();
            assert_eq!(results["students"][0]["questions"][0]["status"], status, "{format}");
        }
    }
}

#[test]
fn analyze_draws_lr_classes_only() {
    let scratch = Scratch::with(&[("g.txt", "S -> a S | a")]);
    for format in ["dot", "svg"] {
        let drawn = |class| scratch.run(&["analyze", "g.txt", "--format", format, "--class", class]);
        assert!(scratch.ok(&["analyze", "g.txt", "--format", format]).stdout.contains("conflict on a"));
        assert!(drawn("SLR(1)").stdout.contains("I2") && !drawn("SLR(1)").stdout.contains("conflict"));
        assert!(drawn("LL(1)").code == 2 && drawn("LL(1)").stderr.contains("give an LR class"));
    }
}
