//! Nullable, FIRST, FOLLOW and predict sets, from equations, sections and grids.
//!
//! Every layout comes down to statements, "this set is that", which a [`Ledger`] reconciles.

mod calls;
mod chain;
mod grid;
mod joining;
mod ledger;
mod lines;
mod nullable;
#[cfg(test)]
mod properties;
mod sections;
mod subjects;
#[cfg(test)]
pub(super) mod tests;

use super::answers::{Read, RuleRef, SetsAnswer};
use super::lexicon::Lexicon;
use super::members::{self, Members, Separators};
use super::passage::{Block, Passage};
use super::{aligned, numbering};
use crate::analysis::Budget;
use calls::{Function, Title};
use ledger::Ledger;

/// What the question asks for. Anything else in the answer is passed over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Asked {
    pub k: usize,
    pub nullable: bool,
    pub first: bool,
    pub follow: bool,
    pub predict: bool,
}

impl Asked {
    fn includes(&self, function: Function) -> bool {
        match function {
            Function::Nullable => self.nullable,
            Function::First => self.first,
            Function::Follow => self.follow,
            Function::Predict => self.predict,
        }
    }

    /// Where one kind of set is asked for, the answer need not name it.
    fn sole_title(&self) -> Option<Title> {
        let mut asked = Function::ALL.into_iter().filter(|&function| self.includes(function));
        asked.next().filter(|_| asked.next().is_none()).map(|function| Title { function, k: None })
    }
}

/// Nullability is read even where only FIRST is asked for, since it excuses a FIRST set without ε.
pub(crate) fn read(passage: &Passage, lexicon: &Lexicon, asked: &Asked) -> Read<SetsAnswer> {
    let mut read = aligned::read_either_way(passage, |passage| {
        let mut reader = Reader::over(passage, lexicon, asked, Separators::Commas);
        if reader.spaced_lists > reader.comma_lists && lexicon.is_terminal(",") {
            reader = Reader::over(passage, lexicon, asked, Separators::Spaces);
        }
        reader.ledger.finish()
    });
    if read.answer.predict.iter().any(|stated| matches!(stated.subject, RuleRef::Number(_))) {
        read.answer.numbering = numbering::read(passage, lexicon);
    }
    read
}

struct Reader<'a> {
    lexicon: &'a Lexicon,
    asked: &'a Asked,
    ledger: Ledger<'a>,
    separators: Separators,
    spaced_lists: usize,
    comma_lists: usize,
    /// The sets that the last title named: one for a section, and several for columns.
    titles: Vec<Title>,
    /// The nonterminal or rule that `first: …` is about.
    topic: Option<String>,
    line: usize,
    /// For the line or cell being read.
    budget: Budget,
}

impl<'a> Reader<'a> {
    fn over(passage: &Passage, lexicon: &'a Lexicon, asked: &'a Asked, separators: Separators) -> Self {
        let mut reader = Self {
            lexicon,
            asked,
            ledger: Ledger::new(lexicon, asked),
            separators,
            spaced_lists: 0,
            comma_lists: 0,
            titles: asked.sole_title().into_iter().collect(),
            topic: None,
            line: 0,
            budget: Budget::new(0, 0),
        };
        for run in passage.blocks.chunk_by(|one, next| one.as_line().is_some() && next.as_line().is_some()) {
            match run {
                [Block::Grid(grid)] => reader.grid(grid),
                lines => reader.lines(lines.iter().filter_map(Block::as_line)),
            }
        }
        reader
    }

    fn members(&mut self, text: &str) -> Result<Members, String> {
        let members = members::read(text, self.lexicon, self.asked.k, self.separators)?;
        self.spaced_lists += usize::from(members.habit == Some(Separators::Spaces));
        self.comma_lists += usize::from(members.habit == Some(Separators::Commas));
        Ok(members)
    }
}
