//! Results to text, HTML, JSON and CSV.

pub(crate) mod grid;
