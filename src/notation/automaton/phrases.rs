//! Reads one line or cell as a row of phrases: labels, links, gotos, items and transitions.

use super::edges::link;
use super::labels::{after_word, is_firm, label};
use super::listing::Reader;
use super::runs::after_sameness;
use crate::analysis::Budget;
use crate::notation::answers::Doubt;
use crate::notation::items::{self, closer_of};

/// Each phrase may look ahead to the end of its line, so this many passes over a line bound the work.
const MOST_PASSES: usize = 512;
/// To try a text as items is the dearest pass, so few may come to nothing.
const MOST_FALSE_STARTS: usize = 32;
/// The most bytes before an item's dot.
const LONGEST_RULE: usize = 4000;
/// Words that head a part of a state, or lead to its label.
const CAPTIONS: &str = "items item kernel non-kernel nonkernel closure core basis transitions transition gotos goto \
    edges moves next shifts actions states from of for in and also the initial start new state adds added \
    núcleo nucleo clausura cierre fecho chiusura kern hülle noyau fermeture itens ítems elementos \
    transiciones transições transizioni Übergänge 核心 闭包 项目集 项目 转移";

/// What the line has held so far.
#[derive(Default)]
pub(super) struct Seen {
    /// Anything that could open a listing, in this cell or one to its left.
    pub anything: bool,
    pub items: bool,
    /// Something was stored.
    pub fruit: bool,
    pub labels: usize,
    /// The last phrase was a link, and no equals sign.
    link: bool,
    /// The items of this line were numbered.
    pub number: bool,
    false_starts: usize,
}

impl Reader<'_> {
    /// `leads` is false for a cell that has another to its left in the same state's row.
    pub(super) fn phrases(&mut self, text: &str, leads: bool) {
        let budget = Budget::new(text.len().saturating_mul(MOST_PASSES), 0);
        let mut seen = Seen { anything: !leads, ..Seen::default() };
        let mut rest = text.trim();
        while !rest.is_empty() {
            if budget.spend(rest.len()).is_err() || seen.false_starts > MOST_FALSE_STARTS {
                return self
                    .unread
                    .push(Doubt::new(self.line, "the line holds too much; start a line for each state"));
            }
            match self.phrase(rest, &mut seen) {
                Some(after) => rest = after.trim_start(),
                None => match self.after_lead_in(rest).filter(|_| !seen.fruit) {
                    Some(after) => {
                        let lead_in = rest[..rest.len() - after.len()].trim_end();
                        self.leftover(lead_in, lead_in, &seen);
                        (rest, seen) = (after, Seen::default());
                    }
                    None => return self.leftover(text, rest, &seen),
                },
            }
        }
        // A row of labels alone may belong to a table of transitions.
        let has_labels =
            seen.labels > usize::from(leads) && self.listing().is_none_or(|it| it.labels.len() < 2);
        if !seen.fruit && (has_labels || self.is_headless_item(text)) {
            self.skip(text);
        }
    }

    fn phrase<'t>(&mut self, text: &'t str, seen: &mut Seen) -> Option<&'t str> {
        let linked = std::mem::take(&mut seen.link);
        let mut failure = None;
        let is_rule = items::starts_with_rule(text, self.lexicon);
        let is_item =
            is_rule && items::has_dot(&text[..text.floor_char_boundary(LONGEST_RULE)], self.lexicon);
        let rest = is_item.then(|| self.items(text, true, seen)).transpose().unwrap_or_else(|doubt| {
            failure = Some(doubt);
            None
        });
        let rest = rest
            .or_else(|| self.goto_phrase(text, seen))
            .or_else(|| self.sources_phrase(text, seen))
            .or_else(|| self.edge_phrase(text, seen))
            .or_else(|| self.closure(text, seen))
            .or_else(|| (is_rule && !is_item).then(|| self.items(text, false, seen).ok())?)
            .or_else(|| self.label_phrase(text, linked, failure.is_some(), seen));
        if rest.is_some() {
            self.equated &= self.in_closure && self.listing().is_some_and(|it| it.working.is_empty());
            (seen.anything, self.after_blank) = (true, false);
            return rest;
        }
        match failure.filter(|_| text.starts_with(char::is_alphanumeric) || text.starts_with(['<', '⟨'])) {
            Some(doubt) if !self.is_caption_link(text) => {
                if self.current.is_some() { &mut self.unread } else { &mut self.skipped }.push(doubt);
                Some("")
            }
            _ => self.sign(text, linked, seen),
        }
    }

    fn is_caption_link(&self, text: &str) -> bool {
        after_word(text, CAPTIONS).is_some_and(|rest| rest.starts_with([':', '=']))
    }

    /// A link, a bracket, a bullet or a caption.
    fn sign<'t>(&mut self, text: &'t str, linked: bool, seen: &mut Seen) -> Option<&'t str> {
        if let Some(rest) = after_sameness(text).or_else(|| link(text, self.lexicon)) {
            let is_underline = text.starts_with("===");
            self.equated = !is_underline
                && !text.starts_with("=>")
                && (text.starts_with(['=', '≡']) || text.starts_with(char::is_alphabetic));
            (seen.link, self.in_closure) = (!self.equated, false);
            return Some(rest);
        }
        if let Some(rest) = after_word(text, CAPTIONS)
            .filter(|_| self.lexicon.prefixes(text).all(|(_, rest)| rest.starts_with(char::is_alphabetic)))
        {
            return Some(rest.strip_prefix([':', '=']).unwrap_or(rest));
        }
        let sign = text.chars().next().filter(|c| !c.is_alphanumeric())?;
        let rest = &text[sign.len_utf8()..];
        if sign == '|'
            && let Some(rest) = self.further_body(rest)
        {
            return Some(rest);
        }
        if sign == '{' && self.owed.len() < 2 {
            self.owed.extend(closer_of(sign));
        } else if self.owed.last() == Some(&sign) {
            self.owed.pop();
            self.in_closure &= !self.owed.is_empty();
        }
        seen.link = linked;
        Some(rest)
    }

    /// Bison leaves out a head that is the same as on the line above: `| · T`.
    fn further_body(&mut self, body: &str) -> Option<&'static str> {
        let (head, _) = self.listing()?.items.last()?.text.split_once('→')?;
        let items = items::read(&format!("{head} → {body}"), self.line, self.lexicon, self.k).ok()?;
        (items.len() == 1 && items::has_dot(body, self.lexicon)).then(|| self.add_items(items)).map(|()| "")
    }

    fn items<'t>(&mut self, text: &'t str, dotted: bool, seen: &mut Seen) -> Result<&'t str, Doubt> {
        let starts_set = !seen.anything
            && !self.equated
            && self.owed.is_empty()
            && (self.after_blank || text.starts_with('{'));
        if starts_set
            && self
                .listing()
                .is_some_and(|it| it.labels.is_empty() && it.ways_in.is_empty() && !it.items.is_empty())
        {
            self.resume(None);
        }
        let (items, rest) = self.run_of_items(text).inspect_err(|_| seen.false_starts += 1)?;
        let has_dots = dotted && items.iter().any(|item| items::has_dot(&item.text, self.lexicon));
        let in_state = self.listing().is_some_and(|it| {
            let is_headed = !it.in_prose && it.labels.iter().any(|label| is_firm(label));
            if it.items.is_empty() { is_headed } else { !self.after_blank && !seen.number }
        });
        if has_dots || in_state {
            self.add_items(items);
            (seen.items, seen.fruit) = (true, true);
        } else if dotted {
            return Err(Doubt::new(self.line, "a rule without a dot stands among the items; add its dot"));
        } else if self.source.is_some_and(|source| !self.listings[source].items.is_empty()) {
            // Rules before the first state restate the grammar; later ones may be items without a dot.
            self.skip(text);
        }
        Ok(rest)
    }

    fn closure<'t>(&mut self, text: &'t str, seen: &mut Seen) -> Option<&'t str> {
        let rest = self.after_closure(text)?;
        if let Some((name, after)) = label(rest).filter(|(name, _)| is_firm(name)) {
            if !self.equated {
                self.open_labelled(&name[1..name.len() - 1]);
            }
            return Some(after);
        }
        if !self.equated
            && self.listing().is_some_and(|it| !it.items.is_empty() || !it.working.is_empty())
            && !seen.items
        {
            self.open();
        }
        self.listing_mut();
        self.owed.clear();
        self.owed.extend(rest.chars().next().and_then(closer_of));
        self.in_closure = true;
        Some(&rest[1..])
    }
}
