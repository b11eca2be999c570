//! A state or a cell, named in a few words: `state 4 on +`, `after E + E`, `M[A, a]`, `prefix: a; lookahead: b`.

use crate::notation::answers::{Doubt, VerdictAnswer};
use crate::notation::lexicon::{Lexicon, excerpt};
use crate::notation::verdict::{Field, Key};
use crate::notation::{items, label};

/// Words that say nothing of the place.
const FILLERS: &str = "a an the there is are has have with in at of and conflict conflicts type kind cell entry \
    action table m input symbol terminal token reading seeing viable - — --";

/// The key that a word of running text announces.
fn cue(word: &str) -> Option<Key> {
    match word.to_ascii_lowercase().as_str() {
        "after" | "prefix" => Some(Key::Prefix),
        "on" | "under" | "lookahead" | "lookaheads" | "column" => Some(Key::Lookahead),
        "state" => Some(Key::State),
        "for" | "row" | "nonterminal" => Some(Key::Nonterminal),
        "between" | "items" | "item" => Some(Key::Items),
        "rules" | "productions" => Some(Key::Rules),
        _ => None,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Places<'a> {
    pub lexicon: &'a Lexicon,
    pub k: usize,
    pub is_lr: bool,
}

impl Places<'_> {
    fn is_filler(self, word: &str) -> bool {
        let word = word.trim_matches([',', ';', ':', '.', '(', ')', '=']);
        word.is_empty() || FILLERS.split(' ').any(|known| known.eq_ignore_ascii_case(word))
    }

    /// Whether what could be a label is rather a string of symbols. A number is always a label.
    fn is_prefix(self, text: &str) -> bool {
        !text.bytes().all(|byte| byte.is_ascii_digit()) && self.lexicon.try_symbols(text).is_some()
    }

    /// Reads a line, each of whose parts follows a key or a cue.
    pub fn read(self, text: &str, line: usize, place: &mut VerdictAnswer) -> Result<(), Doubt> {
        let mut parts: Vec<(Option<Key>, Vec<&str>)> = vec![(None, Vec::new())];
        for word in text.split_whitespace() {
            let name = word.trim_start_matches(['{', '(']);
            let keyed = name.strip_suffix(':').and_then(|name| cue(name).or_else(|| Key::named(name)));
            let is_place =
                |key: &Key| !matches!(key, Key::Answer | Key::Reason | Key::Table | Key::Ambiguous);
            match keyed.filter(is_place).or_else(|| cue(name).filter(|_| self.lexicon.symbol(name).is_none()))
            {
                Some(key) => parts.push((Some(key), Vec::new())),
                None => parts.last_mut().into_iter().for_each(|part| part.1.push(word)),
            }
        }
        parts.iter().try_for_each(|(key, words)| self.add_words(*key, words, line, place))
    }

    /// Filler and punctuation around a value are dropped, unless they are symbols and the value needs them.
    fn add_words(
        self,
        key: Option<Key>,
        words: &[&str],
        line: usize,
        place: &mut VerdictAnswer,
    ) -> Result<(), Doubt> {
        let lead = words.iter().take(6).take_while(|word| self.is_filler(word)).count();
        let trail = words.iter().rev().take(8).take_while(|word| self.is_filler(word)).count();
        let mut failure = None;
        for (from, dropped) in (0..=lead).flat_map(|from| (0..=trail).map(move |dropped| (from, dropped))) {
            let Some(kept) = words.get(from..words.len() - dropped).filter(|kept| !kept.is_empty()) else {
                continue;
            };
            let whole = kept.join(" ");
            let unclung = whole
                .strip_suffix([',', ';', ':', '.'])
                .filter(|rest| !rest.is_empty() && !rest.ends_with(' '));
            let unclosed = whole.trim_end_matches([',', ';', ':', '.']).strip_suffix([')', '}']);
            for value in [unclung, Some(whole.as_str()), unclosed].into_iter().flatten() {
                match self.add_value(key, value, line, place) {
                    Ok(()) => return Ok(()),
                    Err(doubt) => failure = failure.or(Some(doubt)),
                }
            }
        }
        failure.filter(|_| lead < words.len()).map_or(Ok(()), Err)
    }

    /// Leaves `place` as it was where the value cannot be read.
    pub fn add_value(
        self,
        key: Option<Key>,
        value: &str,
        line: usize,
        place: &mut VerdictAnswer,
    ) -> Result<(), Doubt> {
        let mut trial = place.clone();
        let field = Field { lexicon: self.lexicon, k: self.k, line };
        let unclear = || {
            Doubt::new(
                line,
                format!("`{}` names no state or cell; use the columns of the blank form", excerpt(value)),
            )
        };
        match key {
            Some(Key::Items | Key::Rules) => {
                let value = [" and ", " vs. ", " vs "]
                    .iter()
                    .fold(value.to_owned(), |value, word| value.replace(word, ", "));
                let key = if items::has_dot(&value, self.lexicon) { Key::Items } else { Key::Rules };
                field.fill(key, &[&value], &mut trial)?;
            }
            Some(Key::State | Key::Prefix)
                if value.starts_with("after ") && !self.lexicon.is_terminal("after") =>
            {
                field.fill(Key::Prefix, &[&value["after ".len()..]], &mut trial)?;
            }
            Some(Key::State)
                if !label::looks_like(value) || value.contains(", ") || self.is_prefix(value) =>
            {
                self.add_unnamed(value, line, &mut trial).ok_or_else(unclear)?
            }
            Some(Key::Nonterminal) if self.lexicon.nonterminal(value).is_none() => {
                self.add_value(Some(Key::Lookahead), value, line, &mut trial)?;
            }
            Some(Key::Lookahead) => {
                field.fill(Key::Lookahead, &[value], &mut trial)?;
                if trial.lookaheads.iter().any(|one| one.terminals().len() > self.k.max(1)) {
                    return Err(unclear());
                }
            }
            Some(key) => field.fill(key, &[value], &mut trial)?,
            None => self.add_unnamed(value, line, &mut trial).ok_or_else(unclear)?,
        }
        if key == Some(Key::State) && label::looks_like(value) && trial.state.is_none() {
            // An earlier answer may have a state of this name, and then that is meant.
            trial.state = Some(value.to_owned());
        }
        *place = trial;
        Ok(())
    }

    /// A row alone, `row, lookahead`, `M[row, lookahead]`, or what clashes.
    fn add_unnamed(self, value: &str, line: usize, place: &mut VerdictAnswer) -> Option<()> {
        let add_row = |row: &str, place: &mut VerdictAnswer| {
            let is_label = label::looks_like(row) && !row.contains(", ") && !self.is_prefix(row);
            let key = if !self.is_lr {
                self.lexicon.nonterminal(row).map(|_| Key::Nonterminal)?
            } else if is_label {
                Key::State
            } else {
                Key::Prefix
            };
            Field { lexicon: self.lexicon, k: self.k, line }.fill(key, &[row], place).ok()
        };
        if items::starts_with_rule(value, self.lexicon)
            && self.add_value(Some(Key::Items), value, line, place).is_ok()
        {
            return Some(());
        }
        let called = value.trim_start_matches(char::is_alphabetic);
        let inside = called.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')']));
        let cell = inside
            .unwrap_or(value)
            .split_once([',', ':'])
            .filter(|(row, column)| !row.is_empty() && !column.is_empty());
        let as_cell = cell.and_then(|(row, column)| {
            let mut trial = place.clone();
            add_row(row.trim(), &mut trial)?;
            self.add_value(Some(Key::Lookahead), column.trim(), line, &mut trial).ok().map(|()| trial)
        });
        match as_cell {
            Some(trial) => *place = trial,
            None => add_row(value, place)?,
        }
        Some(())
    }
}

/// Whether any part of a place is given.
pub(super) fn is_named(place: &VerdictAnswer) -> bool {
    has_row(place) || !place.items.is_empty() || !place.rules.is_empty()
}

pub(super) fn has_row(place: &VerdictAnswer) -> bool {
    place.prefix.is_some() || place.state.is_some() || place.nonterminal.is_some()
}

/// The key that heads a column. `state or prefix` leaves each cell to say which it is.
pub(super) fn column_key(header: &str) -> Option<Key> {
    let lower = header.to_ascii_lowercase();
    let is_either = lower.contains("state") && lower.contains("prefix");
    let by_word = || lower.split([' ', '(']).find_map(|word| cue(word).or_else(|| Key::named(word)));
    if is_either { Some(Key::State) } else { Key::named(header).or_else(by_word) }
}
