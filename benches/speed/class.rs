//! `grade` and `check` on distinct ten-question homeworks.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use crate::measure::{self, Watched, parsegrade};
use crate::slips::{self, Table};

const STUDENTS: u64 = 10_000;
const RULES: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const QUESTIONS: [&str; 10] = [
    "kind = 'sets'",
    "kind = 'table'\nmethod = 'LL(1)'",
    "kind = 'automaton'\nmethod = 'LR(0)'",
    "kind = 'table'\nmethod = 'LR(0)'",
    "kind = 'table'\nmethod = 'SLR(1)'\nbuilds_on = ['1', '3']",
    "kind = 'table'\nmethod = 'LALR(1)'",
    "kind = 'table'\nmethod = 'LR(1)'",
    "kind = 'classify'\nclass = 'LL(1)'",
    "kind = 'classify'\nclass = 'LR(0)'",
    "kind = 'classify'\nclass = 'SLR(1)'\nbuilds_on = ['5']",
];

/// Writes `hw.toml`, and the class as `class/`.
fn write(folder: &Path, students: u64) {
    let questions =
        QUESTIONS.iter().zip(1..).map(|(keys, id)| format!("[[question]]\nid = '{id}'\n{keys}\n"));
    fs::write(
        folder.join("hw.toml"),
        format!("[grammar.G]\nrules = '''\n{RULES}\n'''\n{}", questions.collect::<String>()),
    )
    .unwrap();
    let solution = measure::stdout(parsegrade(folder, &["solve", "hw.toml"]));
    fs::create_dir_all(folder.join("class")).unwrap();
    for student in 0..students {
        fs::write(
            folder.join(format!("class/{student}.yaml")),
            homework(&solution, &mut Rng::with_seed(student)),
        )
        .unwrap();
    }
}

fn homework(solution: &str, random: &mut Rng) -> String {
    let answer = |(key, lines): (&str, Vec<&str>)| {
        let lines = match lines[0] {
            "answer: yes" => vec!["yes".to_owned()],
            "I0:" => {
                let numbers =
                    slips::permutation(lines.iter().filter(|line| line.starts_with('I')).count(), random);
                let words = |line: &&str| {
                    line.split(' ').map(|word| slips::renumbered(word, &numbers)).collect::<Vec<_>>()
                };
                lines.iter().map(|line| words(line).join(" ")).collect()
            }
            first if first.starts_with('|') => {
                let mut table = Table::parse(&lines);
                if random.f64() < 0.4 {
                    (0..random.usize(1..=4)).for_each(|_| table.slip(random));
                }
                if table.is_lr() {
                    table.relabel(random);
                }
                table.lines()
            }
            _ => lines.iter().map(|&line| line.to_owned()).collect(),
        };
        slips::entry(key, &lines)
    };
    slips::answers(solution).into_iter().map(answer).collect()
}

/// Earlier writes are flushed first, so that no run pays for another's.
fn graded(folder: &Path, jobs: &str, out: &str) -> Watched {
    measure::process(1, measure::command(folder, "sync", &[]));
    measure::watched(parsegrade(folder, &["grade", "hw.toml", "class", "--jobs", jobs, "--out", out]))
}

pub fn check(folder: &Path) {
    write(folder, 21);
    let empty = measure::process(201, measure::command(folder, "true", &[]));
    let mut students = (0..).map(|student| format!("class/{student}.yaml"));
    let check = measure::median(21, || {
        measure::process(11, parsegrade(folder, &["check", "hw.toml", &students.next().unwrap()]))
    });
    println!(
        "  one homework: {check:.2?}, {:.1} times an empty process ({empty:.2?})",
        check.div_duration_f64(empty)
    );
}

pub fn grade(folder: &Path) {
    write(folder, STUDENTS);
    let (one, two) = (graded(folder, "1", "one"), graded(folder, "2", "two"));
    fs::create_dir(folder.join("copy")).unwrap();
    measure::process(1, measure::command(folder, "sync", &[]));
    let copy = measure::process(1, measure::command(folder, "cp", &["-r", "class", "two", "copy"]));
    println!(
        "  {STUDENTS} homeworks, two threads: {two}, {:.1} times cp -r ({copy:.2?})",
        two.time.div_duration_f64(copy)
    );
    println!("  one thread: {one}; two are {:.2} times as fast", one.time.div_duration_f64(two.time));
}

pub fn scale(folder: &Path) {
    let [small, large] = [STUDENTS, 10 * STUDENTS].map(|students| {
        write(folder, students);
        graded(folder, "2", &students.to_string())
    });
    println!(
        "  {STUDENTS} homeworks: {small}; ten times as many: {large}, {:.1} times as long",
        large.time.div_duration_f64(small.time)
    );
}
