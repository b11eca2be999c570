//! A grammar that a teacher pasted from a LaTeX or Markdown handout.

use super::{Format, Hints, math, reduce};
use crate::notation::passage::Line;
use crate::notation::vocabulary::Vocabulary;

/// The lines of a grammar. Unless it shows plain signs of markup they are untouched, since any sign may be a
/// terminal.
pub(crate) fn grammar_lines(text: &str, vocabulary: &Vocabulary) -> Vec<Line> {
    let Some(format) = markup_of(text) else { return Line::all_of(text) };
    // These are kept wherever they could be terminals.
    let symbols = ["*", "_", "-", "+", "~", "|", "%", ">"].map(str::to_owned);
    let hints = Hints { symbols: &symbols, vocabulary };
    let reduced = reduce(text, format, &hints);
    if !reduced.doubts.is_empty() {
        // The grammar's reader will point at the markup that is left.
        return Line::all_of(text);
    }
    let rules = |line: Line| -> Vec<Line> {
        let cells: Vec<&str> = line.text.split('\t').collect();
        let is_rule =
            |cell: &&str| vocabulary.arrow.split_once(cell).is_some_and(|(head, _)| !head.trim().is_empty());
        if cells.iter().all(is_rule) {
            return cells.iter().map(|cell| Line::new(line.number, *cell)).collect();
        }
        vec![Line::new(line.number, cells.join(" ").trim())]
    };
    reduced.passage.flattened().into_iter().flat_map(rules).collect()
}

fn markup_of(text: &str) -> Option<Format> {
    let has_command = text.split('\\').skip(1).any(|rest| {
        let name = rest.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or("");
        super::is_command(name) || name == "begin"
    });
    let starts = |mark: &str| text.lines().any(|line| line.trim_start().starts_with(mark));
    let all_start =
        |mark: &str| text.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with(mark));
    let is_fenced = starts("```") || ["> ", "- ", "* ", "`"].into_iter().any(all_start);
    if has_command
        && !is_fenced
        && !text.contains("%prec")
        && (text.contains("\\\\") || text.lines().any(math::is_used_in) || text.contains('&'))
    {
        return Some(Format::Latex);
    }
    let is_bold =
        text.split_whitespace().any(|word| word.len() > 4 && word.starts_with("**") && word.ends_with("**"));
    let has_html = ["&rarr;", "&epsilon;", "-&gt;", "<br>", "</sub>", "</i>", "</b>"]
        .iter()
        .any(|mark| text.contains(mark));
    (has_command || is_fenced || is_bold || has_html || all_start("$")).then_some(Format::Markdown)
}
