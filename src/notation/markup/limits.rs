//! How much markup is read. Each limit is far above what a course brings.

/// Bytes in one line of text.
pub(crate) const LINE_LENGTH: usize = 20_000;
/// Lines in one answer or document.
pub(crate) const LINES: usize = 100_000;
pub(crate) const GRID_ROWS: usize = 2_000;
pub(crate) const GRID_COLUMNS: usize = 1_000;
/// Cells in all the grids of one answer or document, the blank ones included.
pub(crate) const GRID_CELLS: usize = 500_000;
pub(crate) const HTML_TAGS: usize = 100_000;
/// Marks in one line that open no span, after which no more are tried.
pub(crate) const UNCLOSED_MARKS: usize = 200;
/// Groups, lists and tables inside one another.
pub(crate) const NESTING: usize = 64;
/// Tokens that a document's own macros may expand to.
pub(crate) const MACRO_TOKENS: usize = 500_000;
/// How far, in bytes or tokens, the closing mark of an inline span is looked for.
pub(crate) const SPAN: usize = 2_000;
