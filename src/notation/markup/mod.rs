//! Markup to a [`Passage`]: plain lines and grids that keep their source line numbers.
//!
//! Only markup is removed. What the text means (remarks, quoted terminals, subscripts, columns aligned by
//! spaces) is left to the readers.

mod delimited;
mod grammar;
mod grids;
mod html;
mod inline;
pub(crate) mod labels;
mod latex;
pub(crate) mod limits;
mod markdown;
mod math;
mod page;
mod rst;
mod table;
mod tabs;
#[cfg(test)]
pub(crate) mod tests;
mod typst;
mod underlined;

pub(crate) use grammar::grammar_lines;
pub(crate) use latex::is_command;
pub(crate) use page::Page;
pub(crate) use table::{Cell, Table};

use super::answers::Doubt;
use super::passage::Passage;
use super::vocabulary::Vocabulary;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// Also plain text and the text inside YAML, where students mix in whatever Markdown they know.
    Markdown,
    Latex,
    Typst,
    Html,
    Rst,
    /// CSV, TSV and the like.
    Delimited,
}

/// What tells markup from content: `*` is emphasis only where the grammar has no such symbol.
#[derive(Clone, Copy)]
pub(crate) struct Hints<'a> {
    pub symbols: &'a [String],
    pub vocabulary: &'a Vocabulary,
}

impl Hints<'_> {
    pub fn is_symbol(&self, text: &str) -> bool {
        self.symbols.iter().any(|symbol| symbol == text)
    }

    pub fn has_arrow(&self, text: &str) -> bool {
        ["->", "→", "::=", "⟶", "\\to", "\\rightarrow"].iter().any(|arrow| text.contains(arrow))
    }

    /// Whether `text` is a rule, an item or an equation, and so cannot head a column.
    fn is_statement(&self, text: &str) -> bool {
        let text = text.trim();
        let is_equation = text.len() > 5 && text.contains('=') && text.contains(['(', '{']);
        (self.has_arrow(text) || is_equation) && !self.is_symbol(text.trim_matches(['\'', '"', '`']))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Reduced {
    pub passage: Passage,
    /// Why the passage may not be all that was written.
    pub doubts: Vec<Doubt>,
    /// Drawings and included files, which cannot be read but need not be part of the answer.
    pub pictures: Vec<Doubt>,
    /// The numbers that typesetting would put before headings, each with its heading's line.
    pub heading_numbers: Vec<(usize, String)>,
}

/// A line of a file, with its number.
pub(crate) type SourceLine<'t> = (usize, &'t str);

pub(crate) fn source_lines(text: &str) -> Vec<SourceLine<'_>> {
    (1..).zip(text.lines()).take(limits::LINES + 1).collect()
}

pub(crate) fn reduce(text: &str, format: Format, hints: &Hints) -> Reduced {
    let mut page = Page::default();
    match format {
        Format::Markdown => write_markdown(&source_lines(text), hints, &mut page),
        Format::Latex => latex::write_document(text, hints, &mut page),
        Format::Typst => typst::write(text, hints, &mut page),
        Format::Html => page.retyping(hints, |page| html::write(text, 1, page)),
        Format::Rst => rst::write(&source_lines(text), hints, &mut page),
        Format::Delimited => delimited::write(text, 1, hints, &mut page),
    }
    page.finish()
}

/// Adds lines that were cut out of a larger file.
pub(crate) fn write_markdown(lines: &[SourceLine], hints: &Hints, page: &mut Page) {
    if page.admits(lines) {
        markdown::write(lines, hints, true, page);
    }
}

/// The text of one cell of a sheet or list, without the Markdown or LaTeX that was typed into it.
pub(crate) fn cell_text(text: &str, hints: &Hints) -> String {
    inline::Inline::new(hints, false).cell(text)
}

/// The value of `name` in a table of names and values with one space between each.
fn look_up(table: &'static str, name: &str) -> Option<&'static str> {
    let mut words = table.split(' ');
    std::iter::from_fn(|| words.next().zip(words.next()))
        .find(|(key, _)| *key == name)
        .map(|(_, value)| value)
}
