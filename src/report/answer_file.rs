//! Answer files in YAML: the blank form, the solution, and a submission as it was read.

use std::fmt::Write;

use super::{grid, handout, inert, listing};
use crate::exercise::{Exercise, Question};
use crate::notation::passage::{Block, Passage};

pub(crate) fn template(exercise: &Exercise) -> String {
    let mut out = heading(exercise);
    out.push_str("\nname:\n");
    for question in &exercise.questions {
        asked(&mut out, exercise, question);
        entry(&mut out, question, &question.blank());
    }
    out
}

pub(crate) fn solution(exercise: &Exercise) -> String {
    let mut out = heading(exercise);
    for question in &exercise.questions {
        asked(&mut out, exercise, question);
        if let Some(rubric) = question.task.rubric() {
            comment(&mut out, "A person marks this question.");
            rubric.iter().for_each(|criterion| comment(&mut out, &format!("- {}", criterion.text)));
        }
        entry(&mut out, question, &question.task.solution());
    }
    out
}

/// One question's key, and its answer as a block of text.
pub(crate) fn entry(out: &mut String, question: &Question, answer: &Passage) {
    _ = writeln!(out, "{}: |", key(&question.id));
    for line in plain_text(answer).trim_start().lines() {
        _ = writeln!(out, "{}", format!("  {}", inert::line(line)).trim_end());
    }
}

/// A passage in the blackboard notation, with Markdown tables.
pub(crate) fn plain_text(passage: &Passage) -> String {
    let mut text = String::new();
    for (index, block) in passage.blocks.iter().enumerate() {
        match block {
            Block::Line(line) | Block::Heading(line) => _ = writeln!(text, "{}", line.text),
            Block::Grid(table) => {
                if matches!(passage.blocks[..index].last(), Some(Block::Grid(_))) {
                    text.push('\n');
                }
                _ = writeln!(text, "{}", grid::markdown(table).trim_end());
            }
        }
    }
    text
}

pub(crate) fn comment(out: &mut String, text: &str) {
    for line in text.split('\n') {
        _ = writeln!(out, "{}", format!("# {}", inert::line(line)).trim_end());
    }
}

pub(super) fn heading(exercise: &Exercise) -> String {
    let mut out = String::new();
    comment(&mut out, &exercise.title);
    for grammar in listing::visible(exercise) {
        comment(&mut out, &format!("\nGrammar {}:", grammar.name));
        grammar.numbered().for_each(|(number, rule)| comment(&mut out, &format!("{number:4}. {rule}")));
        grammar.remarks.iter().for_each(|remark| comment(&mut out, remark));
    }
    out
}

/// All that stands before the text of an answer: the question, and its key.
pub(super) fn opening(exercise: &Exercise, question: &Question) -> String {
    let mut out = String::new();
    asked(&mut out, exercise, question);
    entry(&mut out, question, &Passage::default());
    out
}

fn asked(out: &mut String, exercise: &Exercise, question: &Question) {
    out.push('\n');
    comment(out, &format!("{} ({})", exercise.wording(question), handout::points(question.points)));
    question.task.given().lines().for_each(|line| comment(out, &line.text));
}

/// Quotes an id that YAML would take for something else, as it takes `1.10` for 1.1.
fn key(id: &str) -> String {
    let is_plain = id.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_')
        && !id.starts_with(['0', '-'])
        && (id.parse::<f64>().is_err() || id.parse::<u32>().is_ok())
        && !["y", "n", "yes", "no", "on", "off", "true", "false", "null"]
            .contains(&id.to_lowercase().as_str());
    if is_plain { id.to_owned() } else { serde_json::Value::from(id).to_string() }
}
