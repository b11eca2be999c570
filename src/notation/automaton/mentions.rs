//! The phrases that mention a state, each of which either joins the current listing or opens another.

use super::edges::{Edge, edge, goto, link, sources};
use super::labels::{is_action, is_firm, label};
use super::listing::Reader;
use super::phrases::Seen;
use crate::grammar::Symbol;
use crate::notation::items;
use crate::notation::label::key;

impl Reader<'_> {
    pub(super) fn goto_phrase<'t>(&mut self, text: &'t str, seen: &mut Seen) -> Option<&'t str> {
        let (from, symbol, rest) = goto(text, self.lexicon)?;
        let value = link(rest, self.lexicon);
        let words = self.lexicon.vocabulary();
        let is_nothing = |value: &str| {
            is_action(value, self.lexicon)
                || value == "{}"
                || value == "{ }"
                || !value.is_empty() && words.error.is(value)
                || words.empty_set.is(value)
        };
        if value.is_some_and(is_nothing) {
            return Some("");
        }
        seen.fruit = true;
        let target =
            value.and_then(label).filter(|(_, after)| words.arrow.strip(after.trim_start()).is_none());
        if let Some((target, after)) = target.filter(|_| seen.anything && !self.equated)
            && link(after, self.lexicon).is_none()
            && self.listing().is_some_and(|it| {
                !it.labels.is_empty() && !it.is_bare() || it.labels.iter().any(|own| key(own) == key(from))
            })
        {
            self.add_transition(from, symbol, target);
            return Some(after);
        }
        let joins = self.listing().is_some_and(|it| {
            let awaits_label = it.labels.is_empty() && it.items.is_empty() && it.working.is_empty();
            let is_heading = it.is_bare()
                && target.is_none()
                && it.labels.iter().all(|own| is_firm(own) == is_firm(from) && key(own) != key(from));
            self.equated || awaits_label || is_heading || seen.anything && value.is_none_or(str::is_empty)
        });
        if !joins {
            self.open();
        }
        self.enter(from, symbol);
        Some(rest)
    }

    /// A note that ends a state's line and says how the state is reached.
    pub(super) fn sources_phrase<'t>(&mut self, text: &'t str, seen: &mut Seen) -> Option<&'t str> {
        let (states, symbol, rest) = sources(text, self.lexicon).filter(|_| seen.anything)?;
        states.into_iter().for_each(|from| self.enter(from, symbol));
        seen.fruit = true;
        Some(rest)
    }

    fn enter(&mut self, from: &str, symbol: Symbol) {
        let way = self.way(from, symbol);
        self.listing_mut().ways_in.push(way);
    }

    pub(super) fn edge_phrase<'t>(&mut self, text: &'t str, seen: &mut Seen) -> Option<&'t str> {
        let (Edge { from, symbol, target }, rest) = edge(text, self.lexicon)?;
        match (from, symbol) {
            (None, _) if self.is_rather_a_rule(text, target) => return None,
            // Items may follow, as they do after `GOTO(I0, a) = I3`.
            (Some(from), Some(symbol)) if !seen.anything => {
                self.open();
                self.enter(from, symbol);
                self.listing_mut().labels.push(target.to_owned());
            }
            (Some(from), Some(symbol)) => self.add_transition(from, symbol, target),
            (_, None) if self.listing().is_none_or(|it| it.labels.is_empty() || it.items.is_empty()) => {
                return None;
            }
            _ if self.add_way_out(symbol, target) => {}
            _ => self.skip(text),
        }
        seen.fruit = true;
        Some(rest)
    }

    /// `E → T` is a transition only in a state whose own label is of the same kind as `T`.
    fn is_rather_a_rule(&self, text: &str, target: &str) -> bool {
        let is_alike = |own: &String| own.contains(char::is_numeric) == target.contains(char::is_numeric);
        let among_alike = self.source.is_some_and(|source| {
            self.listings[source].labels.iter().any(is_alike)
                && (!self.listings[source].items.is_empty() || is_firm(target) || self.named_states)
        });
        let has_head = |(head, _)| self.lexicon.nonterminal(head).is_some();
        !among_alike
            && self.lexicon.try_symbols(target).is_some()
            && self.lexicon.vocabulary().arrow.split_once(text).is_some_and(has_head)
    }

    pub(super) fn label_phrase<'t>(
        &mut self,
        text: &'t str,
        linked: bool,
        is_item: bool,
        seen: &mut Seen,
    ) -> Option<&'t str> {
        let (name, rest) = label(text).filter(|_| !is_action(text, self.lexicon))?;
        let rest =
            rest.strip_prefix(['.', ')']).filter(|_| name.starts_with(char::is_numeric)).unwrap_or(rest);
        let next = rest.trim_start();
        let has_link = link(next, self.lexicon).is_some();
        let is_head = is_item && self.lexicon.nonterminal(name).is_some() && !next.starts_with([':', '=']);
        let is_number = !name.contains(char::is_alphabetic);
        let opens_rule =
            || items::starts_with_rule(next.trim_start_matches(':'), self.lexicon) || next.starts_with('|');
        let stands_apart = has_link || next.is_empty() || rest.starts_with('\t') || next.starts_with('{');
        let is_set_off = stands_apart || self.equated || linked;
        let leads_on = is_number && (opens_rule() || label(next).is_some());
        if is_head || !(is_firm(name) || is_set_off || leads_on) {
            return None;
        }
        let is_unnamed = self.listing().is_some_and(|it| it.labels.is_empty());
        if self.current.is_some() && (self.equated || is_unnamed && (linked || seen.anything && !has_link)) {
            let (line, listing) = (self.line, self.listing_mut());
            // An equation that names its state is not about the one in the sentence above it.
            if listing.in_prose && listing.line < line {
                listing.labels.clear();
                (listing.in_prose, listing.line) = (false, line);
            }
            listing.labels.push(name.to_owned());
        } else if is_number && self.has_named_states() && !next.is_empty() && opens_rule() {
            seen.number = true;
        } else if seen.items && next.is_empty() {
            if !self.add_way_out(None, name) {
                self.skip(name);
            }
        } else {
            self.open_labelled(name);
            // After a link, it is the end of something that was not read.
            seen.labels += 1 + usize::from(linked && next.is_empty());
        }
        Some(rest)
    }
}
