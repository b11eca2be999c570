//! Results to text, HTML, JSON and CSV.

pub(crate) mod analysis;
pub(crate) mod answer_file;
pub(crate) mod automaton;
pub(crate) mod class;
pub(crate) mod escape;
pub(crate) mod generated;
pub(crate) mod grades;
pub(crate) mod grid;
pub(crate) mod handout;
pub(crate) mod html;
pub(crate) mod inert;
pub(crate) mod json;
pub(crate) mod listing;
pub(crate) mod problems;
pub(crate) mod progress;
pub(crate) mod schema;
pub(crate) mod svg;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
pub(crate) mod text;
pub(crate) mod worksheet;

/// `1 student`, `2 students`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
