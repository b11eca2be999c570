//! Cuts a document into the answers under its headings.

use std::mem;
use std::ops::Range;

use super::document::Scope;
use super::headings::{Headings, Opening, Opens, Search};
use super::ids::Ids;
use super::markers::{Marker, Rank};
use super::piece::{Contents, Piece};
use super::{Outline, tidy};
use crate::notation::answers::Doubt;
use crate::notation::markup::Reduced;
use crate::notation::passage::{Block, Line, Passage};

/// `source` is the file's text, if it has one that a person can read.
pub(super) fn split(content: Reduced, source: Option<&str>, scope: &Scope, outline: &Outline) -> Contents {
    let document = Document { lines: source.map(|text| text.lines().collect()), content, outline };
    let prefix = match scope {
        Scope::Question(question) => return Contents::of(document.whole(Some(*question))),
        Scope::Parts(path) => path.as_slice(),
        Scope::Whole { .. } => &[],
    };
    let name = tidy::name(&document.content.passage);
    let only = scope.question();
    let (headings, pieces) = document.best_cut(prefix);
    let is_sure = headings.openings.iter().any(|opening| opening.rank > Rank::Plain);
    let needs_whole = only.is_some() && (!is_sure || (placed(&pieces) == 1 && has_unplaced(&pieces[..1])));
    if placed(&pieces) == 0 && (headings.openings.is_empty() || only.is_some() && has_unplaced(&pieces))
        || needs_whole
    {
        return Contents { name, ..Contents::of(document.whole(only)) };
    }
    let first = headings.openings.first().map_or(0, |opening| opening.block);
    let blocks = document.content.passage.blocks.iter().take(first).cloned().collect();
    Contents { name, pieces, preamble: Passage { blocks } }
}

fn placed(pieces: &[Piece]) -> usize {
    pieces.iter().filter(|piece| piece.question.is_some() && !piece.is_blank()).count()
}

fn has_unplaced(pieces: &[Piece]) -> bool {
    pieces.iter().any(|piece| piece.question.is_none() && !piece.is_blank())
}

struct Document<'a> {
    content: Reduced,
    lines: Option<Vec<&'a str>>,
    outline: &'a Outline,
}

impl Document<'_> {
    fn whole(mut self, question: Option<usize>) -> Piece {
        let source = self.source(1..usize::MAX, &self.content.passage);
        let mut piece = Piece { question, source, content: mem::take(&mut self.content) };
        match question {
            Some(question) => {
                tidy::drop_own_title(&mut piece.content.passage, &self.outline.questions[question]);
                tidy::drop_question(&mut piece.content.passage, &self.outline.questions[question]);
            }
            None if piece.content.passage.is_blank() => {}
            None => piece.unplace(0, format!("no heading here names a question; {}", self.advice())),
        }
        piece
    }

    fn advice(&self) -> String {
        let example = self.outline.questions.first().map_or("1", |question| &question.id);
        format!("put a heading such as `Question {example}` over each answer")
    }

    /// The labels are taken literally if that places everything, and otherwise by their order.
    fn best_cut(&self, prefix: &[String]) -> (Headings, Vec<Piece>) {
        let ids = Ids::new(self.outline);
        let attempt = |blocks: &[Block], loose| {
            let headings = Search { outline: self.outline, ids: &ids, prefix, loose }.run(blocks);
            let pieces = self.cut(blocks, &headings);
            (headings, pieces)
        };
        let blocks = &self.content.passage.blocks;
        let literal = attempt(blocks, false);
        if !has_unplaced(&literal.1) && placed(&literal.1) > 0 {
            return literal;
        }
        let wanted = ids.paths.iter().filter(|id| id.starts_with(prefix)).count();
        let is_complete =
            |(_, pieces): &(Headings, Vec<Piece>)| placed(pieces) == wanted && !has_unplaced(pieces);
        let numbered = || attempt(&self.with_heading_numbers(), true);
        Some(attempt(blocks, true))
            .filter(is_complete)
            .or_else(|| Some(numbered()).filter(is_complete))
            .unwrap_or(literal)
    }

    fn with_heading_numbers(&self) -> Vec<Block> {
        let mut blocks = self.content.passage.blocks.clone();
        let numbers = &self.content.heading_numbers;
        for block in &mut blocks {
            if let Block::Heading(line) = block
                && let Ok(at) = numbers.binary_search_by_key(&line.number, |(number, _)| *number)
                && Marker::parse(&line.text, true).is_none()
            {
                line.text = format!("{}: {}", numbers[at].1, line.text);
            }
        }
        blocks
    }

    /// The first piece is the text before any heading.
    fn cut(&self, blocks: &[Block], headings: &Headings) -> Vec<Piece> {
        let preamble = Opening {
            block: 0,
            opens: Opens::Stem,
            rank: Rank::Plain,
            path: Vec::new(),
            rest: String::new(),
        };
        let mut pieces: Vec<Piece> = Vec::new();
        for (index, opening) in [&preamble].into_iter().chain(&headings.openings).enumerate() {
            let next = headings.openings.get(index);
            let mut piece = self.section(blocks, (index > 0).then_some(opening), next);
            let line = blocks.get(opening.block).map_or(0, Block::line_number);
            let is_introduction = opening.opens == Opens::Stem
                && (index == 0 || next.is_some_and(|next| next.path.starts_with(&opening.path)));
            match opening.opens {
                Opens::Question(question) => {
                    tidy::drop_question(&mut piece.content.passage, &self.outline.questions[question]);
                    piece.question = Some(question);
                }
                _ if is_introduction
                    && piece.content.doubts.is_empty()
                    && !self.may_answer(&piece, index == 0) =>
                {
                    piece = Piece::default();
                }
                _ => {
                    piece.unplace(line, format!("this stands under no question's heading; {}", self.advice()))
                }
            }
            // A paper that lists its questions before it answers them opens each twice.
            let is_answer = |piece: &Piece| self.may_answer(piece, true);
            match pieces
                .iter_mut()
                .find(|earlier| piece.question.is_some() && earlier.question == piece.question)
            {
                Some(earlier)
                    if opening.rest.to_lowercase().contains("cont")
                        || !is_answer(earlier) && is_answer(&piece) =>
                {
                    earlier.append(piece)
                }
                _ => pieces.push(piece),
            }
        }
        pieces.extend(self.overlooked(&pieces, headings, blocks));
        pieces
    }

    /// A doubt for a question with no heading, if its answer may stand under one that was not recognised.
    fn overlooked(&self, pieces: &[Piece], headings: &Headings, blocks: &[Block]) -> Option<Piece> {
        let questions = &self.outline.questions;
        let opened: Vec<Opens> = headings.openings.iter().map(|opening| opening.opens).collect();
        let unopened = (0..questions.len()).filter(|&question| !opened.contains(&Opens::Question(question)));
        unopened.into_iter().find_map(|question| {
            let label = headings.passed_over.iter().find(|(_, own)| *own == question);
            let line = label.map(|&(block, _)| blocks[block].line_number()).or_else(|| {
                let before = pieces
                    .iter()
                    .filter(|piece| piece.question < Some(question))
                    .max_by_key(|piece| piece.question)?;
                tidy::further_answer(
                    &before.content.passage,
                    &questions[before.question?],
                    &questions[question],
                    &self.outline.vocabulary,
                )
            })?;
            let cause = format!("the answer to {} may start here; {}", questions[question].id, self.advice());
            Some(Piece::unreadable(None, line, cause))
        })
    }

    /// A picture on the title page is a logo.
    fn may_answer(&self, piece: &Piece, ignores_pictures: bool) -> bool {
        tidy::looks_like_answer(&piece.content.passage, &self.outline.vocabulary)
            || (!ignores_pictures && !piece.content.pictures.is_empty())
    }

    fn section(&self, blocks: &[Block], opening: Option<&Opening>, next: Option<&Opening>) -> Piece {
        let line_of = |opening: &Opening| blocks[opening.block].line_number();
        let lines = opening.map_or(1, line_of)..next.map_or(usize::MAX, line_of);
        let mut own = Vec::new();
        if let Some(opening) = opening.filter(|opening| !opening.rest.is_empty()) {
            let line = Line::new(lines.start, opening.rest.clone());
            own.push(if matches!(blocks[opening.block], Block::Heading(_)) {
                Block::Heading(line)
            } else {
                Block::Line(line)
            });
        }
        own.extend_from_slice(
            &blocks[opening.map_or(0, |o| o.block + 1)..next.map_or(blocks.len(), |o| o.block)],
        );
        let passage = Passage { blocks: own };
        let within = |doubts: &[Doubt]| {
            let is_own =
                |doubt: &&Doubt| doubt.line == 0 || doubt.line == lines.start || lines.contains(&doubt.line);
            doubts.iter().filter(is_own).take(20).cloned().collect()
        };
        let (doubts, pictures) = (within(&self.content.doubts), within(&self.content.pictures));
        let source = self.source(lines, &passage);
        Piece { question: None, source, content: Reduced { passage, doubts, pictures, ..Reduced::default() } }
    }

    fn source(&self, range: Range<usize>, passage: &Passage) -> String {
        let lines = self.lines.as_ref().and_then(|lines| {
            lines.get(range.start.saturating_sub(1)..range.end.saturating_sub(1).min(lines.len()))
        });
        match lines.filter(|lines| !lines.is_empty() && lines.iter().all(|line| line.len() < 1000)) {
            Some(lines) => lines.join("\n").trim_end().to_owned(),
            None => passage.flattened().into_iter().map(|line| line.text).collect::<Vec<_>>().join("\n"),
        }
    }
}
