//! Item sets and their transitions, under headings, in equations and in grids.
//!
//! The text is read phrase by phrase into [`Listing`]s, each of which is one mention of a state.
//! Those are then merged by label, since working mentions a state many times.

mod assemble;
mod edges;
mod grid;
mod labels;
mod lanes;
mod listing;
mod mentions;
mod phrases;
#[cfg(test)]
mod properties;
mod prose;
mod records;
mod runs;
#[cfg(test)]
mod tests;

use super::aligned;
use super::answers::{AutomatonAnswer, Read};
use super::lexicon::Lexicon;
use super::passage::{Block, Passage};
use listing::{Listing, Reader};

/// `k` is 0 where items have no lookaheads.
pub(crate) fn read(passage: &Passage, lexicon: &Lexicon, k: usize) -> Read<AutomatonAnswer> {
    aligned::read_either_way(passage, |passage| read_blocks(passage, lexicon, k))
}

fn read_blocks(passage: &Passage, lexicon: &Lexicon, k: usize) -> Read<AutomatonAnswer> {
    let mut reader = Reader::new(lexicon, k);
    for run in passage.blocks.chunk_by(|one, next| one.as_line().is_some() && next.as_line().is_some()) {
        match run {
            [Block::Grid(grid)] => reader.grid(grid),
            lines => reader.lines(&lines.iter().filter_map(Block::as_line).collect::<Vec<_>>()),
        }
    }
    assemble::states(reader)
}
