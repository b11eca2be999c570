//! Reads a yes or a no with its witness, from keys or from prose.

mod claims;
pub(crate) mod classes;
mod fields;
mod prose;
#[cfg(test)]
mod tests;

use super::answers::{Doubt, Read, VerdictAnswer};
use super::glyphs::without_remark;
use super::lexicon::Lexicon;
use super::passage::{Block, Grid, Line, Passage};
use super::tables::{self, Parser, Shape};
use crate::analysis::class::Class;
pub(crate) use claims::{Topic, yes_or_no};
pub(super) use fields::{Field, Key};

/// The answer to "is the grammar in this class?", whatever it says of other classes.
pub(crate) fn read_about(passage: &Passage, lexicon: &Lexicon, class: Class) -> Read<VerdictAnswer> {
    Reader::new(lexicon, class.k, Some(Topic::Class(class))).read(passage)
}

/// The answer to "is the grammar ambiguous?".
pub(crate) fn read_ambiguity(passage: &Passage, lexicon: &Lexicon) -> Read<VerdictAnswer> {
    let mut read = Reader::new(lexicon, 1, Some(Topic::Ambiguous)).read(passage);
    if read.answer.ambiguous.is_none() {
        // The word may stand alone, after any key, or at the end of its derivations.
        let ending = |line: &Line| {
            let text = without_bullet(&line.text);
            let after =
                ["⇒", "=>", "→", "->", ": ", ", "].map(|sign| text.rsplit(sign).next().unwrap_or(text));
            let is_word =
                |text: &&str| !text.trim().is_empty() && yes_or_no(text, lexicon.vocabulary()).is_none();
            [text].into_iter().chain(after).filter(is_word).find_map(|text| lexicon.terminals(text).ok())
        };
        let mut words: Vec<_> = passage.lines().filter_map(ending).collect();
        words.dedup();
        read.answer.ambiguous = words.pop().filter(|_| words.is_empty());
    }
    read
}

/// The answer to a question that is not known, so all that it claims must point one way.
#[cfg(test)]
pub(crate) fn read(passage: &Passage, lexicon: &Lexicon, k: usize) -> Read<VerdictAnswer> {
    Reader::new(lexicon, k, None).read(passage)
}

struct Reader<'a> {
    lexicon: &'a Lexicon,
    k: usize,
    topic: Option<Topic>,
    read: Read<VerdictAnswer>,
    prose: Vec<Line>,
}

fn indent(line: &Line) -> usize {
    line.text.len() - line.text.trim_start().len()
}

fn without_bullet(text: &str) -> &str {
    let text = without_remark(text).trim();
    text.strip_prefix("- ").map_or(text, str::trim_start)
}

/// A grid of keys and values, as a spreadsheet would hold an answer.
fn as_fields(grid: &Grid) -> Option<Vec<Block>> {
    let rows = grid.rows.iter().filter(|row| !row.is_blank());
    let line = |row: &super::passage::Row| {
        Block::Line(Line::new(row.line, format!("{}: {}", row.cell(0).trim_end_matches(':'), row.cell(1))))
    };
    let is_pair = |row: &&super::passage::Row| row.cells.iter().skip(2).all(String::is_empty);
    let has_answer = rows.clone().any(|row| {
        Key::named(row.cell(0).trim_end_matches(':')) == Some(Key::Answer) || claims::names_topic(row.cell(0))
    });
    (has_answer && rows.clone().all(|row| is_pair(&row))).then(|| rows.map(line).collect())
}

impl<'a> Reader<'a> {
    fn new(lexicon: &'a Lexicon, k: usize, topic: Option<Topic>) -> Self {
        Self { lexicon, k, topic, read: Read::default(), prose: Vec::new() }
    }

    fn read(mut self, passage: &Passage) -> Read<VerdictAnswer> {
        let mut table = Passage::default();
        self.take_blocks(&passage.blocks, &mut table);
        let claimed = claims::verdict(&self.prose, self.topic, self.lexicon.vocabulary());
        let has_content =
            !self.prose.is_empty() || !table.is_blank() || self.read.answer != VerdictAnswer::default();
        match claimed {
            Ok(None) if has_content => {
                let message = "it is not clear whether the answer is yes or no; start with `answer: yes` or `answer: no`";
                self.read.unread.push(Doubt::new(passage.first_line(), message));
            }
            Ok(verdict) => self.read.answer.verdict = verdict,
            Err(doubt) => self.read.unread.push(doubt),
        }
        let needs_table = self.read.answer.verdict == Some(true) && self.topic != Some(Topic::Ambiguous);
        let lines = self.prose.iter().cloned().map(Block::Line);
        let has_grid = table.grids().next().is_some();
        let is_keyed = !table.is_blank() && (has_grid || self.holds_table(&table));
        if !is_keyed {
            let unused = table.lines().filter(|line| !line.text.trim().is_empty());
            let message = "this is not a table; put the table itself under `table:`";
            self.read.skipped.extend(unused.take(1).map(|line| Doubt::new(line.number, message)));
        }
        // The lines around a table may number its rules.
        let mut whole = Passage { blocks: lines.collect() };
        if is_keyed {
            whole.blocks.append(&mut table.blocks);
        }
        if is_keyed || needs_table && self.prose.len() > 1 && self.holds_table(&whole) {
            self.read.answer.table = Some(whole);
        }
        if !(needs_table && self.read.answer.table.is_some()) {
            prose::find_witness(&self.prose, self.lexicon, self.k, self.topic, &mut self.read);
        }
        self.read
    }

    fn holds_table(&self, passage: &Passage) -> bool {
        let holds = |parser| {
            let pieces = tables::pieces(passage, Shape { lexicon: self.lexicon, k: self.k, parser });
            pieces.answer.iter().any(|piece| piece.entries().next().is_some())
        };
        holds(Parser::Ll) || holds(Parser::Lr)
    }

    fn take_blocks(&mut self, mut blocks: &[Block], table: &mut Passage) {
        while let Some((block, rest)) = blocks.split_first() {
            blocks = rest;
            let line = match block {
                Block::Line(line) | Block::Heading(line) => line,
                Block::Grid(grid) => {
                    match as_fields(grid) {
                        Some(fields) => self.take_blocks(&fields, table),
                        None => table.blocks.push(block.clone()),
                    }
                    continue;
                }
            };
            let text = without_bullet(&line.text);
            let Some((key, value)) = fields::split(text) else {
                self.add_prose(line.number, &line.text);
                continue;
            };
            let is_next_key = |next: &Line| fields::split(without_bullet(&next.text)).is_some();
            let belongs = |block: &&Block| match (key, block.as_line()) {
                (Key::Table, next) => {
                    next.is_none_or(|next| !is_next_key(next) || indent(next) > indent(line))
                }
                (_, None) => false,
                (_, Some(next)) => {
                    let is_listed = indent(next) > indent(line) || next.text.trim_start().starts_with("- ");
                    let is_item = matches!(key, Key::Items | Key::Rules)
                        && tables::rules::has_arrow(self.lexicon, &next.text);
                    key != Key::Reason && key != Key::Answer && !is_next_key(next) && (is_listed || is_item)
                }
            };
            let (own, rest) = blocks.split_at(blocks.iter().take_while(belongs).count());
            blocks = rest;
            if key == Key::Table {
                table.blocks.push(Block::Line(Line::new(line.number, value)));
                table.blocks.extend(own.iter().cloned());
                continue;
            }
            let below = own.iter().filter_map(Block::as_line).map(|line| without_bullet(&line.text));
            let values: Vec<_> = [value].into_iter().chain(below).filter(|value| !value.is_empty()).collect();
            self.take_field(key, &values, line);
        }
    }

    fn add_prose(&mut self, number: usize, text: &str) {
        if !without_remark(text).trim().is_empty() {
            self.prose.push(Line::new(number, text));
        }
    }

    fn take_field(&mut self, key: Key, values: &[&str], line: &Line) {
        let is_yes_or_no = |value: &str| {
            yes_or_no(value, self.lexicon.vocabulary()).is_some() && self.lexicon.try_symbols(value).is_none()
        };
        match (key, values) {
            (_, []) => {}
            (Key::Answer, [value, ..]) => self.add_prose(line.number, fields::without_comment(value)),
            (Key::Reason, [value, ..]) => match fields::split(value) {
                Some((key, value)) if key != Key::Reason && key != Key::Table && !value.is_empty() => {
                    self.take_field(key, &[value], line)
                }
                _ => self.add_prose(line.number, &line.text),
            },
            (Key::Ambiguous | Key::LeftRecursive, [value]) if is_yes_or_no(value) => {
                self.add_prose(line.number, &line.text)
            }
            _ => {
                let stated = fields::Field { lexicon: self.lexicon, k: self.k, line: line.number };
                let plain: Vec<_> = values.iter().map(|value| fields::without_comment(value)).collect();
                let mut fill = |values: &[&str]| stated.fill(key, values, &mut self.read.answer);
                let filled = fill(values).or_else(|doubt| fill(&plain).map_err(|_| doubt));
                self.read.unread.extend(filled.err());
            }
        }
    }
}
