//! `analyze` on a language-sized grammar, beside Bison and byacc.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::time::Duration;

use fastrand::Rng;

use crate::measure::{self, command, parsegrade};

const LEVELS: usize = 40;
const COMMANDS: usize = 430;

/// A command language: many statements of keywords and arguments, and expressions with 40 levels of operators.
fn grammar() -> String {
    let mut random = Rng::with_seed(1);
    let keywords: Vec<_> = (0..120).map(|number| format!("K{number}")).collect();
    let mut text = format!("%token ID NUMBER STRING IF THEN ELSE FI WHILE DO DONE {}\n", keywords.join(" "));
    for level in 0..LEVELS {
        _ = writeln!(text, "%{} OP{level}", ["left", "left", "right", "nonassoc"][level % 4]);
    }
    text.push_str(
        "%%\nprogram: block ;\nblock: | block statement ;\n\
         names: ID | names ',' ID ;\nvalues: expr | values ',' expr ;\n\
         type: ID | type '*' | type '[' NUMBER ']' | '(' fields ')' ;\nfields: ID ':' type | fields ',' ID ':' type ;\n\
         expr: ID | NUMBER | STRING | '(' expr ')' | ID '(' values ')' | ID '[' expr ']' | '{' values '}'\n",
    );
    for level in 0..LEVELS {
        _ = writeln!(text, "  | expr OP{level} expr");
        if level % 4 == 2 {
            _ = writeln!(text, "  | OP{level} expr");
        }
    }
    text.push_str(";\nstatement: ID '=' expr ';' | WHILE expr DO block DONE | IF expr THEN block FI\n");
    for number in 0..COMMANDS {
        _ = write!(text, "  | K{} K{}", number % 30, 30 + number / 30);
        for _ in 0..random.usize(1..=2) {
            let argument = ["ID", "STRING", "NUMBER", "names", "type", "'(' values ')'"][random.usize(..6)];
            _ = write!(text, " {argument} {}", keywords[random.usize(100..120)]);
        }
        text.push_str(if number % 2 == 0 { " expr ';'\n" } else { "\n" });
    }
    text + ";\n"
}

/// Bison's own time for its construction phases, and its states less the one after `$end`.
fn bison(folder: &Path, kind: &str) -> Option<(Duration, usize)> {
    let define = format!("-Dlr.type={kind}");
    let run = |flag| {
        let arguments = ["-Wnone", &define, "-Dlr.keep-unreachable-state", flag, "-o", "out.c", "language.y"];
        command(folder, "bison", &arguments).output().ok().filter(|output| output.status.success())
    };
    run("--report=state")?;
    let report = fs::read_to_string(folder.join("out.output")).ok()?;
    let states = report
        .lines()
        .filter(|line| line.strip_prefix("State ").is_some_and(|rest| rest.parse::<usize>().is_ok()))
        .count();
    let phases = || {
        let trace = String::from_utf8(run("--trace=time").unwrap().stderr).unwrap();
        let is_construction =
            |line: &&str| ["LR(0)", "LALR(1)", "IELR(1)"].iter().any(|phase| line.trim().starts_with(phase));
        // The wall clock is the last column with a decimal point.
        let wall = |line: &str| {
            line.split_whitespace()
                .filter(|word| word.contains('.'))
                .filter_map(|word| word.parse::<f64>().ok())
                .next_back()
        };
        Duration::from_secs_f64(trace.lines().filter(is_construction).filter_map(wall).sum())
    };
    Some((measure::median(3, phases), states - 1))
}

pub fn analyze(folder: &Path) {
    fs::write(folder.join("language.y"), grammar()).unwrap();
    for (class, kind) in [("LALR(1)", "lalr"), ("LR(1)", "canonical-lr")] {
        let arguments = ["analyze", "language.y", "--class", class, "--format", "json"];
        let verdict: serde_json::Value =
            serde_json::from_str(&measure::stdout(parsegrade(folder, &arguments))).unwrap();
        let own = measure::process(21, parsegrade(folder, &arguments[..4]));
        println!("  {class}, {} states: {own:.2?}", verdict["states"]);
        match bison(folder, kind) {
            Some((time, states)) => println!(
                "    Bison's phases, {states} states: {time:.2?}, {:.1} times as long",
                time.div_duration_f64(own)
            ),
            None => println!("    Bison is not installed"),
        }
    }
    if command(folder, "byacc", &["-V"]).output().is_ok() {
        println!(
            "  byacc, LALR(1), whole process: {:.2?}",
            measure::process(5, command(folder, "byacc", &["language.y"]))
        );
    }
}
