//! What is left of a line when no phrase fits: prose, a note, or a part of the answer that was not read.

use super::edges::goto;
use super::labels::{after_word, is_action, is_firm, label};
use super::listing::Reader;
use super::phrases::Seen;
use crate::notation::items;

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\t', '(', ')', '[', ']', ',', ':', '>', '→', '=']).filter(|word| !word.is_empty())
}

impl Reader<'_> {
    /// Prose ends a state's listing, since the items that it goes on to quote may be any state's.
    pub(super) fn leftover(&mut self, line: &str, rest: &str, seen: &Seen) {
        let is_note = !rest.ends_with(':') && words(rest).any(|word| is_action(word, self.lexicon));
        let is_symbols = words(rest).all(|word| self.lexicon.try_symbols(word).is_some());
        let has_arrow = self.lexicon.vocabulary().arrow.split_once(rest).is_some();
        let has_item = has_arrow && items::has_dot(rest.trim_end_matches('.'), self.lexicon);
        let may_be_item =
            has_item || self.is_headless_item(line) || self.current.is_some() && (has_arrow || is_symbols);
        let moves = words(rest).any(|word| after_word(word, "goto go shift").is_some());
        if may_be_item && !is_note || self.names_state(rest) && (moves || !is_note) {
            self.skip(line);
        }
        let interrupts = !(seen.anything || is_note || is_symbols);
        if seen.labels > 0 && !seen.fruit {
            self.listing_mut().in_prose = true;
        } else if interrupts && self.listing().is_some_and(|it| !it.is_bare()) {
            self.resume(None);
            self.source = None;
            self.lanes.clear();
        }
    }

    /// The equations after some words that lead up to them: `Further transitions: GOTO(I3, a) = I3`.
    pub(super) fn after_lead_in<'t>(&self, text: &'t str) -> Option<&'t str> {
        let after = text[text.find([':', '.'])? + 1..].trim_start();
        let named = || label(after).filter(|(name, _)| is_firm(name)).map(|(_, rest)| rest);
        let rest = goto(after, self.lexicon).map(|(_, _, rest)| rest).or_else(named)?;
        rest.trim_start().starts_with('=').then_some(after)
    }

    /// `E · + T`, which may be the second half of a wrapped line.
    pub(super) fn is_headless_item(&self, text: &str) -> bool {
        let body =
            text.contains(['.', '·']).then(|| self.lexicon.try_symbols(&text.replace(['.', '·'], " ")));
        body.flatten().is_some_and(|body| body.iter().any(|symbol| symbol.terminal().is_none()))
    }

    fn names_state(&self, text: &str) -> bool {
        let numbers_count = !text.contains("LR(");
        let is_state = |name: &str| is_firm(name) || numbers_count && !name.contains(char::is_alphabetic);
        let mut names = words(text).filter(|word| !is_action(word, self.lexicon)).filter_map(label);
        names.any(|(name, after)| after.len() < 2 && is_state(name))
    }
}
