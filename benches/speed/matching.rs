//! Least-cost matching at its two extremes. The times include reading the table and wording the mistakes.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use parsegrade::{Exercise, Status};

use crate::measure;
use crate::slips::{self, Table};

/// An exercise on the SLR table of statements over sums, and that table. Each statement adds five states.
fn exercise(folder: &Path, statements: usize) -> (Exercise, String) {
    let statement = |number: usize| format!("S -> key{number} E {} E ;\n", ["to", "by"][number % 2]);
    let rules: String = (0..statements).map(statement).collect();
    let toml = format!(
        "[grammar.G]\nrules = '''\nP -> P S | S\n{rules}E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n'''\n\
         [[question]]\nid = '1'\nkind = 'table'\nmethod = 'SLR(1)'"
    );
    fs::write(folder.join("hw.toml"), toml).unwrap();
    (
        Exercise::load(folder.join("hw.toml")).unwrap(),
        measure::stdout(measure::parsegrade(folder, &["solve", "hw.toml"])),
    )
}

fn report(folder: &Path, statements: usize, what: &str, runs: usize, spoil: impl Fn(&mut Table, &mut Rng)) {
    let (exercise, solution) = exercise(folder, statements);
    let lines = &slips::answers(&solution)[0].1;
    let (mut random, mut reviews, mut slowest) = (Rng::with_seed(1), 0, std::time::Duration::ZERO);
    let median = measure::median(runs, || {
        let mut table = Table::parse(lines);
        spoil(&mut table, &mut random);
        table.relabel(&mut random);
        fs::write(folder.join("mine.yaml"), slips::entry("1", &table.lines())).unwrap();
        let time = measure::timed(|| {
            let student = exercise.check(folder.join("mine.yaml")).unwrap();
            reviews += student.marks().filter(|mark| mark.status() == Status::Review).count();
        });
        slowest = slowest.max(time);
        time
    });
    let states = Table::parse(lines).states();
    println!(
        "  {states} states, {what}: median {median:.2?}, slowest {slowest:.2?}, {reviews} of {runs} sent to review"
    );
}

pub fn tables(folder: &Path) {
    report(folder, 7, "no slip", 201, |_, _| {});
    report(folder, 7, "5 slips", 201, |table, random| (0..5).for_each(|_| table.slip(random)));
    report(folder, 57, "noise", 11, |table, random| {
        let (states, header) = (table.states(), table.0[0].clone());
        let gotos = header.iter().position(|title| title == "$").unwrap() + 1;
        for (column, cell) in table.0[1..].iter_mut().flat_map(|row| row.iter_mut().enumerate().skip(1)) {
            *cell = match random.u8(..16) {
                0 | 1 if column >= gotos => random.usize(..states).to_string(),
                0 => format!("s{}", random.usize(..states)),
                1 => format!("r{}", random.usize(1..60)),
                _ => String::new(),
            };
        }
    });
}
