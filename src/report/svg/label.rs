//! The lines of text in a drawing: a state's name, an item, or an edge's symbol, each with its marks.

use std::borrow::Cow;
use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::{COLUMN, Links};
use crate::marking::exhibit::{Piece, Standing};
use crate::report::escape::Text;
use crate::report::inert;

const MAX_CHARACTERS: usize = 70;
const MARKER: i32 = 22;

pub(super) struct Label<'a> {
    text: Cow<'a, str>,
    pub standing: Standing,
    look: Look,
    mistake: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    Written,
    /// The right value.
    Right,
}

impl<'a> Label<'a> {
    pub fn plain(text: impl Into<Cow<'a, str>>) -> Self {
        let mut text = text.into();
        if let Cow::Owned(harmless) = inert::line(&text) {
            text = harmless.into();
        }
        if let Some((end, _)) = text.char_indices().nth(MAX_CHARACTERS) {
            text = format!("{}…", &text[..end]).into();
        }
        Self { text, standing: Standing::Plain, look: Look::Written, mistake: None }
    }

    /// What the student wrote, or else what is missing.
    pub fn of(piece: &'a Piece, links: Links) -> Self {
        let written = Cow::from(&piece.text);
        let (text, look) = match piece.standing {
            // A line through an item would hide its dot.
            Standing::Plain | Standing::Highlighted | Standing::Wrong => (written, Look::Written),
            Standing::Carried => (format!("≈ {written}").into(), Look::Written),
            Standing::Missing if !written.is_empty() => (written, Look::Written),
            Standing::Missing => {
                piece.correction().map_or(("?".into(), Look::Written), |right| (right.into(), Look::Right))
            }
        };
        Self { standing: piece.standing, look, mistake: links.listed(piece).next(), ..Self::plain(text) }
    }

    /// The right value of what was written wrongly.
    pub fn correcting(piece: &'a Piece) -> Option<Self> {
        let right =
            piece.correction().filter(|right| piece.standing == Standing::Wrong && !right.is_empty())?;
        Some(Self { look: Look::Right, ..Self::plain(right) })
    }

    pub fn append(&mut self, other: &Self) {
        *self = Self::plain(format!("{}, {}", self.text, other.text));
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn width(&self) -> i32 {
        self.text.width() as i32 * COLUMN + if self.mistake.is_some() { MARKER } else { 0 }
    }

    /// From `x`, and centred on `y`.
    pub fn draw(&self, out: &mut String, (x, y): (i32, i32), is_name: bool, links: Links) {
        let class = match (self.look, is_name) {
            (Look::Written, false) => "",
            (Look::Written, true) => " class=\"name\"",
            (Look::Right, _) => " class=\"correct\"",
        };
        _ = write!(out, "<text x=\"{x}\" y=\"{}\"{class}>{}</text>", y + 4, Text(&self.text));
        if let Some(index) = self.mistake {
            let (x, number) = (x + self.width() - 8, index + 1);
            _ = write!(
                out,
                "<a href=\"#q{}-{number}\"><title>{}</title><circle cx=\"{x}\" cy=\"{y}\" r=\"8.5\"/>\
                 <text x=\"{x}\" y=\"{}\">{number}</text></a>",
                links.question,
                Text(&links.mistakes[index].message),
                y + 4
            );
        }
    }
}
