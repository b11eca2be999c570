//! The lines of an answer that is only a word, a number or a formula.

use super::glyphs::without_remark;
use super::passage::{Line, Passage};

/// What follows `answer:` where a line has that, and otherwise every line.
pub(crate) fn statements(passage: &Passage) -> Vec<Line> {
    let trimmed = |line: Line| Line::new(line.number, without_remark(&line.text).trim());
    let lines: Vec<_> =
        passage.flattened().into_iter().map(trimmed).filter(|line| !line.text.is_empty()).collect();
    let keyed = |line: &Line| {
        let (key, value) = line.text.split_once(':')?;
        (key.trim().eq_ignore_ascii_case("answer") && !value.trim().is_empty())
            .then(|| Line::new(line.number, value.trim()))
    };
    let keyed: Vec<_> = lines.iter().filter_map(keyed).collect();
    if keyed.is_empty() { lines } else { keyed }
}
