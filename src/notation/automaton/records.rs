//! The fields that a script writes for a state or a transition, such as `id: 0` or `from: 0`.

use super::labels::{after_word, whole_label};
use super::listing::Reader;
use crate::notation::answers::Doubt;
use crate::notation::items;
use crate::notation::lexicon::unquoted;
use crate::notation::passage::Line;

const NAME: &str = "id name label number index state";
const FROM: &str = "from source src state";
const SYMBOL: &str = "symbol on input label via token";
const TO: &str = "to target dest destination next goto";
const ITEM: &str = "items kernel closure";

/// The value of `key: value` if its key is among `keys`.
fn field<'t>(text: &'t str, keys: &str) -> Option<&'t str> {
    let value = after_word(text.trim_start_matches([' ', '\t', '-', '{']), keys)?.strip_prefix(':')?.trim();
    Some(unquoted(value).filter(|inside| !inside.is_empty()).unwrap_or(value))
}

impl Reader<'_> {
    /// Reads a record at the start of `lines`, and says how many of them it took.
    pub(super) fn record(&mut self, lines: &[&Line]) -> Option<usize> {
        let first = lines.first()?.text.as_str();
        if !first.contains(':') {
            return None;
        }
        let texts = || lines.iter().map(|line| line.text.as_str());
        let inline: Vec<_> = first.trim_end().trim_end_matches('}').split(", ").take(4).collect();
        if inline.len() > 1 && self.transition_record(&inline) == Some(inline.len()) {
            return Some(1);
        }
        self.transition_record(&texts().take(3).collect::<Vec<_>>())
            .or_else(|| self.state_record(first, texts().nth(1)?))
            .or_else(|| self.lookahead_record(first))
    }

    /// `from`, `symbol` and `to` in any order, or the last two alone.
    fn transition_record(&mut self, fields: &[&str]) -> Option<usize> {
        (2..=fields.len().min(3)).rev().find(|&count| {
            let find = |keys: &str| fields[..count].iter().find_map(|text| field(text, keys));
            let symbol = find(SYMBOL).and_then(|text| self.lexicon.symbol(text));
            let Some((symbol, target)) = symbol.zip(find(TO).and_then(whole_label)) else { return false };
            match find(FROM).and_then(whole_label) {
                Some(from) if count == 3 => {
                    self.add_transition(from, symbol, target);
                    true
                }
                _ => count == 2 && self.add_way_out(Some(symbol), target),
            }
        })
    }

    /// `id: 0` names a state only above its items, since `id` may be a terminal.
    fn state_record(&mut self, text: &str, next: &str) -> Option<usize> {
        let name = field(text, NAME).and_then(whole_label).filter(|_| field(next, ITEM).is_some())?;
        self.open_labelled(name);
        Some(1)
    }

    fn lookahead_record(&mut self, text: &str) -> Option<usize> {
        let list = field(text, "lookaheads lookahead la").filter(|list| !list.is_empty())?;
        self.listing()?.items.last().filter(|item| item.lookaheads.is_none())?;
        match items::lookaheads(list, self.lexicon, self.k) {
            Ok(lookaheads) => self.listing_mut().items.last_mut()?.lookaheads = lookaheads,
            Err(why) => self.unread.push(Doubt::new(self.line, why)),
        }
        Some(1)
    }
}
