//! Reads the answers to short drills: one item set, kinds of symbols, conflicts and lookaheads.

pub(crate) mod conflicts;
pub(crate) mod item_set;
pub(crate) mod lookaheads;
mod places;
pub(crate) mod split;
pub(crate) mod symbols;

use super::glyphs::without_remark;
use super::passage::Line;

/// No line of a drill is longer. It keeps every search within a line cheap.
const LONGEST_LINE: usize = 4_000;

/// A line without its remark, and without the bullet or number of a list.
fn plain(line: &Line) -> &str {
    let text = without_remark(&line.text).trim();
    let unnumbered = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let listed = unnumbered
        .strip_prefix(". ")
        .or(unnumbered.strip_prefix(") "))
        .filter(|_| unnumbered.len() < text.len());
    listed.or(text.strip_prefix("- ")).unwrap_or(text).trim_start()
}
