//! Marks for expressions, finite automata, subset constructions and token sequences.

mod alignment;
mod diagram;
mod findings;
mod followed;
mod form;
mod language;
mod subsets;
mod tokens;

pub(crate) use diagram::sketch;
pub(crate) use form::Form;
pub(crate) use language::LanguageReference;
pub(crate) use subsets::SubsetsReference;
pub(crate) use tokens::{TokenRule, TokensReference};

use super::Marked;
use crate::analysis::TooLarge;
use crate::notation::answers::{Doubt, Read};

/// Marks the last of several versions, since the others are working. A person looks if one of those marks
/// higher, and if there is any mistake where text was skipped, since one more move may mend anything.
pub(crate) fn mark_last<T>(
    read: Read<Vec<T>>,
    mark: impl Fn(&T) -> Marked,
    line: impl Fn(&T) -> usize,
) -> Marked {
    let Some((last, earlier)) = read.answer.split_last() else {
        let mut review = [read.unread, read.skipped].concat();
        if review.is_empty() {
            review.push(Doubt::new(0, "no answer could be read; write it as the blank form suggests"));
        }
        return Marked { review, ..Marked::default() };
    };
    let mut marked = mark(last);
    let mut doubts = read.unread;
    if !marked.credit.is_full() {
        doubts.extend(read.skipped);
        doubts.extend(earlier.iter().find(|own| mark(own).credit.share > marked.credit.share).map(
            |better| {
                Doubt::new(
                    line(better),
                    "there are several answers, and this one marks higher than the last; keep one",
                )
            },
        ));
    }
    marked.review.splice(..0, doubts);
    marked
}

fn too_large(line: usize, limit: &TooLarge) -> Marked {
    Marked::for_review(
        line,
        format!("the answer could not be checked: {limit}; simplify it, or mark it by hand"),
    )
}
