//! Results to text, HTML, JSON and CSV.

pub(crate) mod analysis;
pub(crate) mod grid;
