//! Lines of text, in which states may stand side by side.

use unicode_width::UnicodeWidthStr;

use super::labels::{is_firm, label, whole_label};
use super::listing::Reader;
use crate::notation::aligned;
use crate::notation::glyphs::without_remark;
use crate::notation::items;
use crate::notation::passage::Line;

/// How far to the left of its label a state's text may start.
const SLACK: usize = 3;
const MOST_LANES: usize = 32;

/// A column of the page, and the listing that it holds at present.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lane {
    pub left: usize,
    pub listing: Option<usize>,
}

/// Text between wide gaps, with the column in which it starts.
struct Segment<'t> {
    left: usize,
    start: usize,
    text: &'t str,
}

fn segments(text: &str) -> Vec<Segment<'_>> {
    let mut segments = Vec::new();
    let (mut left, mut start) = (0, 0);
    for field in text.split('\t') {
        for part in field.split("  ") {
            let indent = part.len() - part.trim_start().len();
            if !part.trim().is_empty() {
                segments.push(Segment { left: left + indent, start: start + indent, text: part.trim() });
            }
            (left, start) = (left + part.width() + 2, start + part.len() + 2);
        }
        (left, start) = (((left - 2) / 8 + 1) * 8, start - 1);
    }
    segments
}

impl Reader<'_> {
    pub(super) fn lines(&mut self, lines: &[&Line]) {
        let mut rest = lines;
        while let Some((line, below)) = rest.split_first() {
            self.line = line.number;
            if let Some(used) = self.record(rest) {
                rest = &rest[used..];
                continue;
            }
            let text = without_remark(&line.text);
            if line.text.trim().is_empty() {
                self.after_blank = true;
            } else if !aligned::is_rule(line) {
                let next = below.iter().find(|line| !aligned::is_rule(line)).map_or("", |line| &line.text);
                self.spread(&text.replace(['│', '║', '┃'], " "), next);
            }
            rest = below;
        }
    }

    fn spread(&mut self, text: &str, next: &str) {
        if self.after_blank && label(text.trim_start()).is_some() {
            self.lanes.clear();
        }
        let has_gap = text.trim().contains('\t') || text.trim().contains("  ");
        if !has_gap && self.lanes.is_empty() {
            return self.phrases(text, true);
        }
        let segments = segments(text);
        let is_alone = |segment: &Segment| whole_label(segment.text).is_some_and(is_firm);
        // Labels with no items below them are a row of a table of transitions.
        let all_head =
            segments.iter().all(is_alone) && items::starts_with_rule(next.trim_start(), self.lexicon);
        let headings: Vec<_> =
            segments.iter().filter(|segment| all_head || self.opens_state(segment.text)).collect();
        if (2..=MOST_LANES).contains(&headings.len()) {
            self.lanes = headings.iter().map(|heading| Lane { left: heading.left, listing: None }).collect();
        }
        if self.lanes.is_empty() {
            return self.phrases(text, true);
        }
        // Tabs leave the columns uncertain, but one entry for each lane needs no measuring.
        let one_each = segments.len() == self.lanes.len() && text.contains('\t');
        let lane_of = |(index, segment): (usize, &Segment)| match one_each {
            true => (index, segment.start),
            false => (
                self.lanes.iter().rposition(|lane| lane.left <= segment.left + SLACK).unwrap_or(0),
                segment.start,
            ),
        };
        let mut starts: Vec<_> = segments.iter().enumerate().map(lane_of).collect();
        starts.dedup_by_key(|&mut (lane, _)| lane);
        for (index, &(lane, start)) in starts.iter().enumerate() {
            let end = starts.get(index + 1).map_or(text.len(), |&(_, end)| end);
            self.in_lane(lane, |reader| reader.phrases(&text[start..end], true));
        }
    }

    /// Whether a segment opens a state, and is not a margin note or the target of a transition.
    pub(super) fn opens_state(&self, text: &str) -> bool {
        label(text).is_some_and(|(name, rest)| {
            let next = rest.trim_start();
            let is_symbol = self.lexicon.symbol(name).is_some();
            let has_items = items::starts_with_rule(next.trim_start_matches([':', '=']), self.lexicon);
            !is_symbol && (next == ":" || has_items || is_firm(name) && (next.starts_with([':', '=', '{'])))
        })
    }

    pub(super) fn in_lane(&mut self, lane: usize, read: impl FnOnce(&mut Self)) {
        if let Some(&Lane { listing, .. }) = self.lanes.get(lane) {
            self.resume(listing);
            self.source = listing;
        }
        read(self);
        if let Some(lane) = self.lanes.get_mut(lane) {
            lane.listing = self.current;
        }
    }
}
