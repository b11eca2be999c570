//! Markdown and plain text, line by line.
//!
//! A Markdown renderer would take the `*` and `_` of a grammar for emphasis and lose the alignment of columns,
//! so this reads only what students use, and leaves in place whatever may be content.

use super::grids::{self, Found};
use super::inline::Inline;
use super::{Hints, Page, SourceLine, html, latex, limits, math, tabs, underlined};

/// Text that came out of HTML has no `html_tables` left in it.
pub(super) fn write(lines: &[SourceLine], hints: &Hints, html_tables: bool, page: &mut Page) {
    let lines: Vec<SourceLine> = lines.iter().map(|&(line, text)| (line, unquoted(text, hints))).collect();
    let uses_math = lines.iter().any(|(_, text)| text.contains(['\\', '_']) && math::is_used_in(text));
    let mut writer = Writer {
        inline: Inline::new(hints, uses_math),
        page,
        unclosed: Vec::new(),
        fenced: false,
        html_tables,
    };
    // Where each sort of table may next start, so that a run that is none is scanned once.
    let (mut next_barred, mut next_tabbed, mut next_underlined) = (0, 0, 0);
    let mut at = 0;
    while at < lines.len() {
        let rest = &lines[at..];
        at += writer
            .embedded(rest)
            .or_else(|| writer.table(grids::find, rest, at, &mut next_barred))
            .or_else(|| writer.table(tabs::find, rest, at, &mut next_tabbed))
            .or_else(|| writer.table(underlined::find, rest, at, &mut next_underlined))
            .unwrap_or_else(|| writer.line(rest[0]));
    }
}

struct Writer<'a> {
    inline: Inline<'a>,
    page: &'a mut Page,
    /// Closing marks that the rest of the text is known to lack.
    unclosed: Vec<String>,
    fenced: bool,
    html_tables: bool,
}

impl Writer<'_> {
    fn table(
        &mut self,
        find: fn(&[SourceLine], &Inline) -> Found,
        lines: &[SourceLine],
        at: usize,
        next: &mut usize,
    ) -> Option<usize> {
        if at < *next {
            return None;
        }
        match find(lines, &self.inline) {
            Found::Table(rows, length) => {
                self.page.grid(rows);
                Some(length)
            }
            Found::Text(length) => {
                *next = at + length;
                None
            }
        }
    }

    /// Writes the LaTeX, HTML or drawing that starts on the first line, and says how many lines it took.
    fn embedded(&mut self, lines: &[SourceLine]) -> Option<usize> {
        let (line, text) = (lines[0].0, lines[0].1.trim());
        if text.starts_with("```") || text.starts_with("~~~") {
            return self.fence(lines);
        }
        if !text.contains(['\\', '$', '<']) || text.starts_with('|') {
            return None;
        }
        if text.starts_with("<!--") && !text.contains("-->") {
            return self.length_through(lines, "-->");
        }
        if self.html_tables && (text.contains("<table>") || text.contains("<table ")) {
            let length = self.nested_length(lines, "<table", "</table>")?;
            self.page.retyping(self.inline.hints, |page| html::write(&joined(&lines[..length]), line, page));
            return Some(length);
        }
        let length = self.latex_length(lines)?;
        latex::write_math(
            &joined(&lines[..length]),
            line,
            self.inline.hints,
            &mut self.inline.macros.borrow_mut(),
            self.page,
        );
        Some(length)
    }

    fn latex_length(&mut self, lines: &[SourceLine]) -> Option<usize> {
        let text = lines[0].1.trim();
        let opens_display =
            text.matches("$$").count() == 1 && (text.starts_with("$$") || text.ends_with("$$"));
        if opens_display && (text == "$$" || math::has_command(text) || text.contains("\\{")) {
            return Some(1 + self.length_through(&lines[1..], "$$")?);
        }
        if text == "\\[" {
            return self.length_through(lines, "\\]");
        }
        if text == "$" && lines.get(1).is_some_and(|(_, next)| math::has_command(next)) {
            return Some(1 + self.length_through(&lines[1..], "$")?);
        }
        let name = text.split_once("\\begin{")?.1.split_once('}')?.0;
        let (begin, end) = (format!("\\begin{{{name}}}"), format!("\\end{{{name}}}"));
        self.nested_length(lines, &begin, &end)
    }

    fn fence(&mut self, lines: &[SourceLine]) -> Option<usize> {
        let (line, text) = (lines[0].0, lines[0].1.trim());
        let language = text.trim_start_matches(['`', '~']).trim();
        if language.contains('`') {
            return None;
        }
        if !self.fenced && ["mermaid", "dot", "graphviz", "plantuml", "tikz"].contains(&language) {
            self.page.picture(line, "a diagram");
            return Some(1 + self.length_through(&lines[1..], &text[..3]).unwrap_or(0));
        }
        if !self.fenced
            && language == "math"
            && let Some(length) = self.length_through(&lines[1..], &text[..3])
        {
            let macros = &mut self.inline.macros.borrow_mut();
            latex::write_math(&joined(&lines[1..length]), line + 1, self.inline.hints, macros, self.page);
            return Some(length + 1);
        }
        self.fenced = !self.fenced;
        Some(1)
    }

    fn length_through(&mut self, lines: &[SourceLine], close: &str) -> Option<usize> {
        self.search(lines, close, |text| text.contains(close))
    }

    fn nested_length(&mut self, lines: &[SourceLine], open: &str, close: &str) -> Option<usize> {
        let (mut opened, mut closed) = (0, 0);
        self.search(lines, close, |text| {
            opened += text.matches(open).count();
            closed += text.matches(close).count();
            closed >= opened
        })
    }

    fn search(
        &mut self,
        lines: &[SourceLine],
        close: &str,
        mut is_last: impl FnMut(&str) -> bool,
    ) -> Option<usize> {
        if self.unclosed.len() > 16 || self.unclosed.iter().any(|mark| mark == close) {
            return None;
        }
        let last = lines.iter().position(|(_, text)| is_last(text));
        if last.is_none() {
            self.unclosed.push(close.to_owned());
        }
        Some(last? + 1)
    }

    fn line(&mut self, (line, text): SourceLine) -> usize {
        let trimmed = text.trim();
        let is_run_of = |sign| trimmed.len() >= 3 && trimmed.chars().all(|c| c == sign);
        if text.len() > limits::LINE_LENGTH {
            self.page.refuse_long_line(line);
        } else if trimmed.is_empty() {
            self.page.end_paragraph(line);
        } else if is_run_of('=') {
            self.page.underline();
        } else if is_run_of('-') || is_run_of('_') || is_run_of('─') || trimmed == "***" {
            // A rule under the header of aligned columns must not part it from them.
        } else if let Some(title) = heading(trimmed).or(bold_title(trimmed)).filter(|_| !self.fenced) {
            self.page.write(line, &self.inline.cell(title).replace('\n', " "));
            self.page.end_heading();
        } else if let Some(rest) = without_picture(text) {
            self.page.picture(line, "a picture");
            self.text(line, &rest);
        } else {
            self.text(line, text);
        }
        1
    }

    fn text(&mut self, line: usize, text: &str) {
        let content = text.trim_start();
        let indent = &text[..text.len() - content.len()];
        let content = without_bullet(content, self.inline.hints);
        for part in self.inline.plain(content).split('\n') {
            self.page.write(line, indent);
            self.page.line(line, part);
        }
    }
}

fn joined(lines: &[SourceLine]) -> String {
    lines.iter().flat_map(|(_, text)| [text, "\n"]).collect()
}

/// A row of a trace may also start with `#`, which some courses use for the end marker.
fn heading(text: &str) -> Option<&str> {
    let title = text.trim_start_matches('#');
    let level = text.len() - title.len();
    let title = title.strip_prefix([' ', '\u{A0}']).filter(|_| level > 0)?;
    if level > 1 {
        return Some(title.trim_end_matches('#'));
    }
    (!title.contains(['#', '\t']) && !title.contains("  ") && !title.starts_with(' ')).then_some(title)
}

/// A line set in bold, unless it has a label such as `2.`, which may be one of a list that is not bold.
fn bold_title(text: &str) -> Option<&str> {
    let title = text.strip_prefix("**")?.strip_suffix("**").filter(|title| !title.contains('*'))?;
    let is_word = title.starts_with(char::is_alphabetic)
        && !title.chars().skip(1).take(2).any(|c| c == '.' || c == ')');
    (is_word || title.parse::<usize>().is_ok()).then_some(title)
}

fn without_picture(text: &str) -> Option<String> {
    if !text.contains(['!', '<']) {
        return None;
    }
    let is_link = |at: &usize| text[*at..].contains("](") || text[*at..].starts_with("![[");
    let (start, close) = match text.find("![").filter(is_link) {
        Some(start) if text[start..].contains('.') || text[start..].contains("data:") => (start, [')', '\n']),
        _ => (text.find("<img ")?, ['>', '\n']),
    };
    let rest = text[start..].split_once(close).map_or("", |(_, rest)| rest);
    Some(format!("{}{rest}", &text[..start]))
}

fn unquoted<'t>(text: &'t str, hints: &Hints) -> &'t str {
    let content = text.trim_start();
    if !content.starts_with('>') {
        return text;
    }
    let rest = content.trim_start_matches('>');
    let rest = rest.strip_prefix(' ').unwrap_or(rest);
    let may_be_symbol = hints.symbols.iter().any(|symbol| symbol.starts_with('>'));
    let is_quote =
        !may_be_symbol || rest.trim().is_empty() || rest.starts_with('|') || starts_statement(rest, hints);
    if is_quote { rest } else { text }
}

fn without_bullet<'t>(text: &'t str, hints: &Hints) -> &'t str {
    let Some(rest) =
        text.strip_prefix(['-', '*', '+', '•', '◦', '▪']).filter(|rest| rest.starts_with([' ', '\t']))
    else {
        return text;
    };
    let sign = &text[..text.len() - rest.len()];
    // A dash with a gap after it is a blank cell.
    let may_be_content = hints.is_symbol(sign) || !sign.is_ascii() || rest.trim().contains("  ");
    if !may_be_content || starts_statement(rest.trim_start(), hints) { rest.trim_start() } else { text }
}

/// Whether `text` starts as a rule, an equation or a sentence does, and not as the rest of a string of symbols.
fn starts_statement(text: &str, hints: &Hints) -> bool {
    let word = text.split(|c: char| !c.is_alphabetic()).next().unwrap_or("");
    let is_prose = word.len() > 1
        && word.chars().skip(1).all(char::is_lowercase)
        && !hints
            .symbols
            .iter()
            .any(|symbol| word.starts_with(symbol.as_str()) && symbol.len() * 2 > word.len());
    if is_prose
        || text.starts_with('`')
        || text.starts_with("**")
        || (text.starts_with('$') && math::is_evident(text))
    {
        return true;
    }
    let Some(end) = ["=", "->", "→", ":"].iter().filter_map(|sign| text.find(sign)).min() else {
        return false;
    };
    let subject = text[..end].trim();
    let name = subject.split('(').next().unwrap_or(subject);
    !name.is_empty() && !name.trim_end().contains(char::is_whitespace) && !subject.contains("  ")
}
