//! The lookaheads of reduce items, each in a state that is named beside it or above it.

use super::places::{Places, column_key, has_row};
use crate::analysis::item::Item;
use crate::analysis::lookahead::LookaheadSet;
use crate::notation::answers::{Doubt, ItemCore, Read, RuleRef, StatedItem, VerdictAnswer};
use crate::notation::items;
use crate::notation::lexicon::{Lexicon, excerpt};
use crate::notation::passage::{Block, Grid, Line, Passage};
use crate::notation::verdict::Key;

/// The items that were given for one state. Those that are not complete only help to name it.
#[derive(Clone, Debug, Default)]
pub(crate) struct StatedGroup {
    pub place: VerdictAnswer,
    pub items: Vec<StatedItem>,
}

struct Reader<'a> {
    places: Places<'a>,
    read: Read<Vec<StatedGroup>>,
}

pub(crate) fn read(passage: &Passage, lexicon: &Lexicon, k: usize) -> Read<Vec<StatedGroup>> {
    let mut reader = Reader { places: Places { lexicon, k, is_lr: true }, read: Read::default() };
    for block in &passage.blocks {
        match block {
            Block::Grid(grid) if reader.add_grid(grid) => {}
            block => block.flattened().iter().for_each(|line| reader.add_line(line)),
        }
    }
    reader.read
}

impl Reader<'_> {
    /// A complete item, which may be written as its rule.
    fn complete(&self, text: &str, line: usize) -> Option<StatedItem> {
        let lexicon = self.places.lexicon;
        let dotted = items::read(text, line, lexicon, 0)
            .ok()
            .and_then(|mut found| found.pop().filter(|_| found.is_empty()));
        let dotted = dotted.filter(|item| item.core != ItemCore::Impossible && item.lookaheads.is_none());
        dotted.or_else(|| {
            let RuleRef::Written(rule) = lexicon.rule(text)?.ok()? else { return None };
            let core = ItemCore::Known(Item::new(rule, lexicon.grammar().rule(rule).body.len()));
            Some(StatedItem { core, lookaheads: None, text: text.trim().to_owned(), line })
        })
    }

    fn set(&self, text: &str) -> Result<LookaheadSet, String> {
        let lexicon = self.places.lexicon;
        let text = text.trim();
        let braced = text
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'))
            .filter(|inside| inside.trim().is_empty());
        items::lookaheads(braced.unwrap_or(text), lexicon, self.places.k).map(Option::unwrap_or_default)
    }

    /// Items with their lookaheads, or `rule = {…}`.
    fn items(&self, text: &str, line: usize) -> Result<Vec<StatedItem>, Doubt> {
        let found = items::read(text, line, self.places.lexicon, self.places.k);
        if found.as_ref().is_ok_and(|found| items::all_known(found)) {
            return found;
        }
        let parted = text.match_indices(['=', ':', '{', ',', '\t']).take(24).find_map(|(at, sign)| {
            let lookaheads = self.set(&text[at + usize::from(sign != "{")..]).ok()?;
            Some(StatedItem { lookaheads: Some(lookaheads), ..self.complete(&text[..at], line)? })
        });
        parted.map_or(found, |item| Ok(vec![item]))
    }

    fn place(&self, text: &str, line: usize) -> Option<VerdictAnswer> {
        let mut place = VerdictAnswer::default();
        self.places.read(text, line, &mut place).ok()?;
        (has_row(&place) && place.lookaheads.is_empty() && place.items.is_empty()).then_some(place)
    }

    /// `LA(4, A → a) = {…}` or `LA(A → a) = {…}`.
    fn call(&self, text: &str, line: usize) -> Option<StatedGroup> {
        let (name, rest) = text.split_once('(')?;
        let is_name = self.places.lexicon.vocabulary().predict.is(name.trim())
            || name.trim().eq_ignore_ascii_case("lalr");
        rest.match_indices('=').take(if is_name { 8 } else { 0 }).find_map(|(at, _)| {
            let inside = rest[..at].trim_end().strip_suffix(')')?;
            let placed =
                inside.split_once(',').and_then(|(state, item)| Some((self.place(state, line)?, item)));
            let (place, item) = placed.unwrap_or((VerdictAnswer::default(), inside));
            let lookaheads = Some(self.set(&rest[at + 1..]).ok()?);
            Some(StatedGroup { place, items: vec![StatedItem { lookaheads, ..self.complete(item, line)? }] })
        })
    }

    fn add_line(&mut self, line: &Line) {
        let (text, number, lexicon) = (super::plain(line), line.number, self.places.lexicon);
        if text.len() > super::LONGEST_LINE {
            return self
                .read
                .unread
                .push(Doubt::new(number, "this line is too long; give one item to a line"));
        }
        if let Some(group) = self.call(text, number) {
            return self.read.answer.push(group);
        }
        let cuts =
            text.match_indices([':', '\t', '=']).take(8).map(|(at, _)| (&text[..at], text[at + 1..].trim()));
        let is_items =
            |rest: &str| rest.trim_matches(['{', ' ']).is_empty() || items::starts_with_rule(rest, lexicon);
        let mut heads = cuts.chain([(text, "")]).filter(|(_, rest)| is_items(rest));
        let headed = heads.find_map(|(head, rest)| Some((self.place(head, number)?, rest)));
        let rest = headed.as_ref().map_or(text, |headed| headed.1);
        if headed.is_some() || self.read.answer.last().is_none_or(|group| !has_row(&group.place)) {
            let place = headed.map(|headed| headed.0).unwrap_or_default();
            self.read.answer.push(StatedGroup { place, items: Vec::new() });
        }
        let is_transition = !items::has_dot(rest, lexicon) && lexicon.vocabulary().goto.occurs_in(rest);
        if rest.trim_matches(['{', '}', ' ']).is_empty()
            || is_transition && !items::starts_with_rule(rest, lexicon)
        {
            return;
        }
        match self.items(rest, number) {
            Ok(found) => self
                .read
                .answer
                .last_mut()
                .into_iter()
                .for_each(|group| group.items.extend(found.iter().cloned())),
            Err(doubt) if items::starts_with_rule(rest, lexicon) => self.read.unread.push(doubt),
            Err(doubt) => self.read.skipped.push(doubt),
        }
    }

    /// A grid with a column of items, and perhaps others of states and of lookaheads.
    fn add_grid(&mut self, grid: &Grid) -> bool {
        let Some((header, rows)) = grid.rows.split_first() else { return false };
        let key = |cell: &String| {
            let is_set = cell.eq_ignore_ascii_case("la") || cell.to_ascii_lowercase().contains("look");
            if is_set { Some(Key::Lookahead) } else { column_key(cell) }
        };
        let keys: Vec<_> = header.cells.iter().map(key).collect();
        let column =
            |wanted: &[Key]| keys.iter().position(|key| key.is_some_and(|key| wanted.contains(&key)));
        let Some(items) = column(&[Key::Items, Key::Rules]) else { return false };
        let (state, sets) = (column(&[Key::State, Key::Prefix]), column(&[Key::Lookahead]));
        for row in rows.iter().filter(|row| !row.is_blank()) {
            let mut group = StatedGroup::default();
            let named = match state.map(|column| (keys[column], row.cell(column))) {
                Some((_, "")) => {
                    group.place =
                        self.read.answer.last().map(|above| above.place.clone()).unwrap_or_default();
                    Ok(())
                }
                Some((key, cell)) => self.places.add_value(key, cell, row.line, &mut group.place),
                None => Ok(()),
            };
            let found = named.and_then(|()| match sets.map(|column| row.cell(column)) {
                Some(set) => self.item_with(row.cell(items), set, row.line).map(|item| vec![item]),
                None => self.items(row.cell(items), row.line),
            });
            match found {
                Ok(items) => self.read.answer.push(StatedGroup { items, ..group }),
                Err(doubt) => self.read.unread.push(doubt),
            }
        }
        true
    }

    fn item_with(&self, item: &str, set: &str, line: usize) -> Result<StatedItem, Doubt> {
        let lookaheads = Some(self.set(set).map_err(|why| Doubt::new(line, why))?);
        let unclear =
            || Doubt::new(line, format!("`{}` is not one item; give each a row of its own", excerpt(item)));
        let found = match self.complete(item, line) {
            Some(found) => found,
            None => <[_; 1]>::try_from(items::read(item, line, self.places.lexicon, 0)?)
                .map(|[one]| one)
                .map_err(|_| unclear())?,
        };
        Ok(StatedItem { lookaheads, ..found })
    }
}
