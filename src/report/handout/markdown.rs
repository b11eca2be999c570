//! A handout in Markdown. Notation goes in fences, where it needs no escapes.

use std::fmt::Write;

use super::{Entry, Handout, Part};
use crate::notation::passage::Grid;
use crate::report::{escape, grid, inert};

impl Handout<'_> {
    pub fn markdown(&self) -> String {
        let mut out = format!("# {}\n", escaped(&self.title));
        if !self.is_key {
            out.push_str("\nName:\n");
        }
        for grammar in &self.grammars {
            _ = writeln!(out, "\nGrammar {}:", escaped(grammar.name));
            fence(&mut out, grammar.numbered().map(|(number, rule)| format!("({number}) {rule}")));
            grammar.remarks.iter().for_each(|remark| _ = writeln!(out, "\n{}", prose(remark)));
        }
        self.entries.iter().for_each(|entry| question(&mut out, entry));
        out
    }
}

fn question(out: &mut String, entry: &Entry) {
    _ = writeln!(out, "\n## Question {} ({})\n", escaped(entry.id), entry.points);
    for (line, breaks) in entry.prompt_lines() {
        _ = writeln!(out, "{}{}", prose(&line), if breaks { "  " } else { "" });
    }
    if entry.parts.is_empty() && !entry.is_manual {
        fence(out, [String::new()]);
    }
    for part in &entry.parts {
        match part {
            Part::Lines(lines) => fence(out, lines.iter().cloned()),
            Part::Grid(table) => {
                let rows = table.rows.iter().map(|row| row.cells.iter().map(|cell| escaped(cell)).collect());
                _ = write!(out, "\n{}", grid::markdown(&Grid::of(rows)));
            }
        }
    }
    if !entry.rubric.is_empty() {
        out.push_str("\nThe marker looks for:\n\n");
        entry.rubric.iter().for_each(|criterion| _ = writeln!(out, "- {}", prose(criterion)));
    }
}

fn fence(out: &mut String, lines: impl IntoIterator<Item = String>) {
    out.push_str("\n```\n");
    lines.into_iter().for_each(|line| _ = writeln!(out, "{}", inert::line(&line).trim_end()));
    out.push_str("```\n");
}

fn prose(line: &str) -> String {
    let span = |(is_code, part)| if is_code { format!("`{}`", inert::line(part)) } else { escaped(part) };
    escape::spans(line).map(span).collect()
}

/// Students edit the source, so only what could be taken for markup gets a backslash.
fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let is_markup = match c {
            '\\' => true,
            '*' | '_' | '$' | '~' | '`' => text.matches(c).nth(1).is_some(),
            '<' | '&' => {
                text[at + 1..].starts_with(|next: char| next.is_alphabetic() || "/!#".contains(next))
            }
            _ => false,
        };
        out.extend(is_markup.then_some('\\').into_iter().chain([c]));
    }
    out
}
