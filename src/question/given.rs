//! What a question shows below its prompt, which an answer written on the question sheet starts with.

use std::borrow::Cow;

use crate::notation::passage::{Block, Passage};

/// How many blocks may stand before it.
const MOST_BEFORE: usize = 20;

/// Its last line must be one that no answer has, so that a student's own copy of the rest stays an answer.
pub(super) struct Given {
    pub passage: Passage,
    /// Its letters and digits, which no markup changes.
    letters: String,
}

fn letters(block: &Block) -> String {
    let texts = match block {
        Block::Line(line) | Block::Heading(line) => vec![&line.text],
        Block::Grid(grid) => grid.rows.iter().flat_map(|row| &row.cells).collect(),
    };
    texts.iter().flat_map(|text| text.chars()).filter(char::is_ascii_alphanumeric).collect()
}

impl Given {
    pub fn new(lines: impl IntoIterator<Item = String>) -> Self {
        let passage = Passage::of_lines(lines);
        Self { letters: passage.blocks.iter().map(letters).collect(), passage }
    }

    /// The answer without a whole copy of what was given.
    pub fn removed_from<'a>(&self, answer: &'a Passage) -> Cow<'a, Passage> {
        let copy_from = |start: usize| {
            let mut rest = self.letters.as_str();
            for (at, block) in answer.blocks.iter().enumerate().skip(start) {
                rest = rest.strip_prefix(&letters(block))?;
                if rest.is_empty() {
                    return Some(start..=at);
                }
            }
            None
        };
        let Some(copy) = (0..answer.blocks.len().min(MOST_BEFORE)).find_map(copy_from) else {
            return Cow::Borrowed(answer);
        };
        let mut own = answer.clone();
        own.blocks.drain(copy);
        Cow::Owned(own)
    }
}

/// In backticks, so that a page sets it as notation.
pub(super) fn as_code(text: &str) -> String {
    if text.contains('`') { text.to_owned() } else { format!("`{}`", text.trim()) }
}
