//! Random answers, right and with a slip, get the same marks in random mixtures of formats and encodings.

use fastrand::Rng;

use crate::analysis::tests::random;
use crate::grading::Grader;
use crate::grading::results::{QuestionResult, Status};
use crate::grading::testing::{exercise, marks};
use crate::intake::{self, File};
use crate::notation::passage::Grid;
use crate::report::grid::markdown;

type Cells = Vec<Vec<String>>;

fn respelt(cells: &Cells, random: &mut Rng) -> Cells {
    let arrow = ["→", "->", "::="][random.usize(..3)];
    let epsilon = ["ε", "λ", "ϵ", "eps"][random.usize(..4)];
    let end = ["$", "EOF", "⊥"][random.usize(..3)];
    let cell = |text: &String| text.replace('→', arrow).replace('ε', epsilon).replace('$', end);
    cells.iter().map(|row| row.iter().map(cell).collect()).collect()
}

/// An extension, and the table in that format.
fn formatted(cells: &Cells, random: &mut Rng) -> (&'static str, String) {
    let rows = |cell: &dyn Fn(&str) -> String, between: &str, after: &str| -> String {
        cells
            .iter()
            .map(|row| row.iter().map(|text| cell(text)).collect::<Vec<_>>().join(between) + after)
            .collect()
    };
    match random.usize(..4) {
        0 => ("md", markdown(&Grid::of(cells.clone()))),
        1 => ("csv", rows(&|text| format!("\"{text}\""), [",", ";", "\t"][random.usize(..3)], "\n")),
        2 => {
            let cell = |text: &str| format!("<td>{}</td>", text.replace('>', "&gt;").replace('\n', "<br>"));
            ("html", format!("<table><tr>{}</table>", rows(&cell, "", "\n<tr>")))
        }
        _ => {
            let cell = |text: &str| text.replace('$', "\\$").replace('→', "$\\to$").replace('\n', ", ");
            let columns = "c".repeat(cells[0].len());
            (
                "tex",
                format!(
                    "\\begin{{tabular}}{{{columns}}}\n{}\\end{{tabular}}\n",
                    rows(&cell, " & ", " \\\\\n")
                ),
            )
        }
    }
}

fn encoded(text: &str, random: &mut Rng) -> Vec<u8> {
    let text = text.replace('\n', ["\n", "\r\n"][random.usize(..2)]);
    match random.usize(..3) {
        0 => text.into_bytes(),
        1 => format!("\u{FEFF}{text}").into_bytes(),
        _ => format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    }
}

#[test]
fn the_form_of_an_answer_never_moves_its_mark() {
    let methods = ["LL(1)", "SLR(1)", "LR(1)"].map(|method| format!("kind = 'table'; method = '{method}'"));
    let mut partial = 0;
    for seed in 0..80 {
        let (grammar, mut random) = (random::reduced_grammar(seed), Rng::with_seed(seed));
        let rules: Vec<_> = grammar.listed_rules().map(|rule| grammar.show_rule(rule)).collect();
        let exercise = exercise(&rules.join("\n"), &methods.each_ref().map(String::as_str));
        let (mut plain, mut files) = (Vec::new(), Vec::new());
        for question in &exercise.questions {
            let mut cells: Cells =
                question.task.reference_grid().unwrap().rows.into_iter().map(|row| row.cells).collect();
            let (row, column) = (random.usize(1..cells.len()), random.usize(1..cells[0].len()));
            // Without its only entry, a table is the blank form and no answer.
            if cells[1..].iter().flat_map(|row| &row[1..]).filter(|cell| !cell.is_empty()).count() > 1 {
                cells[row][column].clear();
            }
            plain.push(markdown(&Grid::of(cells.clone())));
            let (extension, text) = formatted(&respelt(&cells, &mut random), &mut random);
            files.push(File {
                name: format!("sample/{}.{extension}", question.id),
                bytes: encoded(&text, &mut random),
            });
        }
        let grader = Grader::new(&exercise);
        let mixed = grader.grade(intake::from_files("sample", files, &grader.outline)).questions;
        let plain = marks(&exercise, &plain.iter().map(String::as_str).collect::<Vec<_>>());
        for (mixed, plain) in mixed.iter().zip(&plain) {
            let mark = |result: &QuestionResult| (result.status, result.score, result.mistakes.len());
            assert_eq!(mark(mixed), mark(plain), "seed {seed}: {:?}\n{}", mixed.review, mixed.source);
            partial += usize::from(plain.status == Status::Partial);
        }
    }
    assert!(partial > 40, "{partial}");
}
