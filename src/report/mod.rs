//! Results to text, HTML, JSON and CSV.

pub(crate) mod analysis;
pub(crate) mod answer_file;
pub(crate) mod escape;
pub(crate) mod grades;
pub(crate) mod grid;
pub(crate) mod html;
pub(crate) mod inert;
pub(crate) mod json;
pub(crate) mod listing;
pub(crate) mod problems;
pub(crate) mod summary;
pub(crate) mod svg;
pub(crate) mod text;
