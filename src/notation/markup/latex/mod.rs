//! LaTeX, in three steps: cut into tokens, expand the document's own macros, and set what is left as text.

mod commands;
mod counters;
mod environments;
mod invoke;
mod macros;
mod render;
mod tokens;

pub(crate) use commands::is_command;
pub(super) use commands::takes_argument;
pub(super) use macros::Macros;

use super::{Cell, Hints, Page};
use render::{Mode, Renderer};

pub(super) fn write_document(text: &str, hints: &Hints, page: &mut Page) {
    let tokens = Macros::default().expand(tokens::cut(text, 1, true), hints, page);
    Renderer::new(&tokens, hints, page).document();
}

/// Mathematics set in Markdown, where `%` is more often a terminal than a comment.
pub(super) fn write_math(text: &str, first_line: usize, hints: &Hints, macros: &mut Macros, page: &mut Page) {
    let tokens = macros.expand(tokens::cut(text, first_line, !hints.is_symbol("%")), hints, page);
    Renderer::new(&tokens, hints, page).span(0..tokens.len(), Mode::LINES);
    page.end_line();
}

/// The text of an inline formula, or its source if it cannot be set.
pub(super) fn math_text(text: &str, hints: &Hints, macros: &mut Macros) -> String {
    let mut page = Page::default();
    let tokens = macros.expand(tokens::cut(text, 1, false), hints, &mut page);
    Renderer::new(&tokens, hints, &mut page).span(0..tokens.len(), Mode::RUNNING);
    let reduced = page.finish();
    if reduced.doubts.is_empty() { Cell::of(reduced.passage.blocks).text() } else { text.to_owned() }
}
