//! Finds where a run of items ends in a line that goes on with labels, transitions or notes.

use super::edges::{edge, goto, link};
use super::labels::{after_word, is_action, is_firm, label};
use super::listing::Reader;
use crate::notation::answers::{Doubt, StatedItem};
use crate::notation::items::{self, Owed, all_known};

/// A line up to this many bytes is first tried as items alone, which it nearly always is.
const SHORT_LINE: usize = 160;
/// The most ends that are tried for one run.
const MOST_ENDS: usize = 6;
const NOTE_WORDS: &str = "kernel closure core basis shift conflict complete completed from initial start \
    final rule added by since also";

/// The text after the words of "same as I3".
pub(super) fn after_sameness(text: &str) -> Option<&str> {
    let same = after_word(text, "same identical equal").and_then(|rest| after_word(rest, "as to"));
    same.or_else(|| after_word(text, "already i.e."))
}

impl Reader<'_> {
    /// The items that `text` starts with, and the text after them.
    pub(super) fn run_of_items<'t>(&mut self, text: &'t str) -> Result<(Vec<StatedItem>, &'t str), Doubt> {
        let first_try = (text.len() <= SHORT_LINE).then_some(text.len());
        let ends = self.lexicon.pieces(text).map(|(at, _)| at).filter(|&at| self.ends_run(text, at));
        let mut fallback: Option<(Vec<StatedItem>, usize, Owed)> = None;
        let mut failure = None;
        let mut found = None;
        for end in first_try.into_iter().chain(ends.take(MOST_ENDS)).chain(first_try.xor(Some(text.len()))) {
            let mut owed = self.owed.clone();
            match items::read_within(&text[..end], self.line, self.lexicon, self.k, &mut owed) {
                Ok(items) if all_known(&items) => {
                    found = Some((items, end, owed));
                    break;
                }
                Ok(items) => {
                    let dotted = items.last().is_some_and(|item| items::has_dot(&item.text, self.lexicon));
                    if (dotted || end == text.len()) && fallback.as_ref().is_none_or(|known| end < known.1) {
                        fallback = Some((items, end, owed));
                    }
                }
                Err(doubt) => failure = failure.filter(|_| end == text.len()).or(Some(doubt)),
            }
        }
        let (items, end, owed) =
            found.or(fallback).ok_or_else(|| failure.unwrap_or(Doubt::new(self.line, "")))?;
        self.owed = owed;
        Ok((items, &text[end..]))
    }

    /// Whether something other than an item starts at byte `at`.
    fn ends_run(&self, text: &str, at: usize) -> bool {
        let (before, rest) = text.split_at(at);
        let (rest, lexicon) = (&rest[..rest.floor_char_boundary(SHORT_LINE)], self.lexicon);
        let is_apart = before.ends_with([' ', '\t', ',', ';', '}', ']', ')']);
        let is_foreign = |label: &str| {
            is_firm(label) && lexicon.symbol(label).is_none() || lexicon.try_symbols(label).is_none()
        };
        if rest.starts_with(['=', '∪']) && !rest.starts_with("=>") {
            let next = rest.trim_start_matches(['=', '∪', ' ', '\t']);
            let after_list = before.trim_end().ends_with(['}', ']', ')']);
            let is_call = goto(next, lexicon).is_some() || self.after_closure(next).is_some();
            let is_label = label(next).is_some_and(|(label, _)| is_foreign(label));
            return is_call || is_label || after_list && (next.is_empty() || next.starts_with(['{', '[']));
        }
        if at == 0 || !is_apart {
            return false;
        }
        if before.ends_with('}') && rest.starts_with(". ") && !lexicon.is_terminal("}") {
            return true;
        }
        let note = rest.trim_start_matches(['(', '[', '|', '#', '←', '<', '-', '>', '→', '⇒', '=', ' ']);
        let is_note = after_word(note, NOTE_WORDS)
            .is_some_and(|after| lexicon.symbol(&note[..note.len() - after.len()]).is_none());
        let is_label = |(label, after): (&str, &str)| {
            let opens_item = after.starts_with(' ') && items::starts_with_rule(after, lexicon);
            let heads_item = lexicon.vocabulary().arrow.strip(after.trim_start()).is_some();
            !heads_item
                && is_foreign(label)
                && (is_firm(label) || opens_item || link(after, lexicon).is_some() || before.ends_with('\t'))
        };
        is_note
            || after_sameness(note).is_some()
            || is_action(note, lexicon)
            || goto(rest, lexicon).or_else(|| goto(rest.strip_prefix('(')?, lexicon)).is_some()
            || edge(rest, lexicon).is_some_and(|(edge, _)| is_foreign(edge.target) || rest.starts_with("on "))
            || label(rest).is_some_and(is_label)
    }

    /// The text after the word of `closure(…)`, from its bracket on.
    pub(super) fn after_closure<'t>(&self, text: &'t str) -> Option<&'t str> {
        let rest = self.lexicon.vocabulary().closure.strip_word(text)?;
        let rest =
            if text.len() - rest.len() > 2 { rest.trim_start_matches(['_', '0', '1', ' ']) } else { rest };
        rest.starts_with(['(', '{', '[']).then_some(rest)
    }
}
