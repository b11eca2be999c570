//! A handout for plain pdflatex. Notation goes in `verbatim`, where it needs no escapes.

use std::collections::BTreeSet;
use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::{Entry, Handout, Part};
use crate::notation::passage::{Grid, Row};
use crate::report::{escape, inert};

const PREAMBLE: &str = include_str!("../../../templates/preamble.tex");
/// The typewriter characters that fit across the page.
const PAGE_WIDTH: usize = 76;
const UNBROKEN_ROWS: usize = 25;
/// Students may type these, whether or not the handout has them.
const EVERYDAY: &str = "ε→·•";
const MATHEMATICS: &str = "εvarepsilon ϵepsilon λlambda →rightarrow ⇒Rightarrow ·cdot •bullet ∅emptyset \
    αalpha βbeta γgamma δdelta μmu πpi σsigma τtau ωomega ΣSigma ∈in ∉notin ∪cup ∩cap ⊆subseteq ⊂subset \
    ≤leq ≥geq ≠neq ≡equiv ∧wedge ∨vee ¬neg ∀forall ∃exists ⊥bot ⊤top ⊢vdash ⊣dashv ⟨langle ⟩rangle \
    ×times ÷div ∘circ ⊕oplus ↔leftrightarrow ⇔Leftrightarrow −-";
const RAISED: &str = "⁰0 ¹1 ²2 ³3 ⁿn ᵐm ⁱi ʲj ᵏk ᴿR ⁺+";

impl Handout<'_> {
    pub fn latex(&self) -> String {
        let mut body = format!("{{\\Large\\bfseries {}\\par}}\n", escaped(&self.title));
        if !self.is_key {
            body.push_str("\nName:\n");
        }
        for grammar in &self.grammars {
            _ = writeln!(body, "\nGrammar {}:", escaped(grammar.name));
            verbatim(&mut body, grammar.numbered().map(|(number, rule)| format!("({number}) {rule}")));
            grammar.remarks.iter().for_each(|remark| _ = writeln!(body, "\n{}", prose(remark)));
        }
        self.entries.iter().for_each(|entry| question(&mut body, entry));
        format!("{PREAMBLE}{}\n\\begin{{document}}\n{body}\n\\end{{document}}\n", characters(&body))
    }
}

/// Teaches pdflatex the characters of `body`. One that its fonts lack is set as its code point.
fn characters(body: &str) -> String {
    let look_up = |table: &'static str, c: char| table.split(' ').find_map(|entry| entry.strip_prefix(c));
    let is_known = |c: char| c.is_ascii() || matches!(c, 'À'..='ž' | '–' | '—' | '‘' | '’' | '“' | '”' | '…');
    let mut out =
        "% These may be typed as they are, also inside verbatim.\n\\ifdefined\\DeclareUnicodeCharacter\n"
            .to_owned();
    for c in body.chars().chain(EVERYDAY.chars()).collect::<BTreeSet<_>>() {
        let code = format!("{:04X}", u32::from(c));
        let meaning = match (look_up(MATHEMATICS, c), look_up(RAISED, c)) {
            (Some("-"), _) => "-".to_owned(),
            (Some(command), _) => format!("\\ensuremath{{\\{command}}}"),
            (_, Some(raised)) => format!("\\textsuperscript{{{raised}}}"),
            _ if is_known(c) => continue,
            _ => format!("[U+{code}]"),
        };
        _ = writeln!(out, "  \\DeclareUnicodeCharacter{{{code}}}{{{meaning}}}");
    }
    out + "\\fi\n"
}

fn question(out: &mut String, entry: &Entry) {
    _ = writeln!(out, "\n\\subsection*{{Question {} ({})}}", escaped(entry.id), entry.points);
    for (line, breaks) in entry.prompt_lines() {
        _ = writeln!(out, "{}{}", prose(&line), if breaks { "\\newline" } else { "" });
    }
    if entry.parts.is_empty() && !entry.is_manual {
        verbatim(out, [String::new()]);
    }
    for part in &entry.parts {
        match part {
            Part::Lines(lines) => verbatim(out, lines.iter().cloned()),
            Part::Grid(grid) => table(out, grid),
        }
    }
    if !entry.rubric.is_empty() {
        out.push_str("\nThe marker looks for:\n\\begin{itemize}\n");
        entry.rubric.iter().for_each(|criterion| _ = writeln!(out, "\\item {{}}{}", prose(criterion)));
        out.push_str("\\end{itemize}\n");
    }
}

fn verbatim(out: &mut String, lines: impl IntoIterator<Item = String>) {
    out.push_str("\\begin{verbatim}\n");
    lines.into_iter().for_each(|line| _ = writeln!(out, "{}", inert::line(&line).trim_end()));
    out.push_str("\\end{verbatim}\n");
}

/// A long table runs on over pages, unless it is so wide that it must be shrunk whole.
fn table(out: &mut String, grid: &Grid) {
    let columns = 0..grid.width();
    let widest = |column, width: &dyn Fn(&str) -> usize| {
        grid.rows.iter().map(|row| width(row.cell(column))).max().unwrap_or(0)
    };
    let is_wide = columns.clone().map(|column| widest(column, &str::width) + 2).sum::<usize>() > PAGE_WIDTH;
    let (open, close) = if is_wide { ("\\resizebox{\\linewidth}{!}{", "}") } else { ("", "") };
    let name = if is_wide || grid.rows.len() <= UNBROKEN_ROWS { "tabular" } else { "longtable" };
    _ = writeln!(out, "\n{{\\ttfamily{open}\\begin{{{name}}}{{|{}}}\n\\hline", "l|".repeat(columns.len()));
    let widths: Vec<_> = columns.map(|column| widest(column, &|cell| escaped(cell).width()).max(2)).collect();
    let line = |row: &Row| {
        let cells = widths.iter().enumerate().map(|(column, width)| (escaped(row.cell(column)), width));
        let padded = cells.map(|(cell, width)| format!("{cell}{:1$}", "", width - cell.width()));
        padded.collect::<Vec<_>>().join(" & ")
    };
    grid.rows.iter().for_each(|row| _ = writeln!(out, "{} \\\\ \\hline", line(row)));
    _ = writeln!(out, "\\end{{{name}}}{close}}}");
}

fn prose(line: &str) -> String {
    let span = |(is_code, part)| match is_code {
        true => format!("\\texttt{{{}}}", escaped(part)),
        false => escaped(part).replace("-\\textgreater{}", "→"),
    };
    escape::spans(line).map(span).collect()
}

fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in inert::line(text).chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '\\' => out.push_str("\\textbackslash{}"),
            '~' => out.push_str("\\textasciitilde{}"),
            '^' => out.push_str("\\textasciicircum{}"),
            '|' => out.push_str("\\textbar{}"),
            '<' => out.push_str("\\textless{}"),
            '>' => out.push_str("\\textgreater{}"),
            // Two hyphens would be set as one dash.
            '-' if out.ends_with('-') => out.push_str("{}-"),
            _ => out.push(c),
        }
    }
    out
}
