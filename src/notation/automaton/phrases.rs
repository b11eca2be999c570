//! Reads one line or cell as a row of phrases: labels, links, gotos, items and transitions.

use super::edges::{Edge, edge, goto, link};
use super::labels::{after_word, is_action, is_firm, label};
use super::listing::Reader;
use super::runs::after_sameness;
use crate::grammar::Symbol;
use crate::notation::answers::Doubt;
use crate::notation::items::{self, closer_of};
use crate::notation::label::key;

/// The most bytes in one line, which bounds the work of looking ahead in it.
const LONGEST_LINE: usize = 20_000;
/// Words that head a part of a state, or lead to its label.
const CAPTIONS: &str = "items item kernel non-kernel nonkernel closure core basis transitions transition gotos goto \
    edges moves next shifts actions states from of for in and the initial start new state adds added \
    núcleo nucleo clausura cierre fecho chiusura kern hülle noyau fermeture itens ítems elementos \
    transiciones transições transizioni Übergänge 核心 闭包 项目集 项目 转移";

/// What the line has held so far.
#[derive(Default)]
struct Seen {
    /// Anything that could open a listing, in this cell or one to its left.
    anything: bool,
    items: bool,
    /// Something was stored.
    fruit: bool,
    labels: usize,
    /// The last phrase was a link, and no equals sign.
    link: bool,
    /// The items of this line were numbered.
    number: bool,
}

impl Reader<'_> {
    /// `leads` is false for a cell that has another to its left in the same state's row.
    pub(super) fn phrases(&mut self, text: &str, leads: bool) {
        if text.len() > LONGEST_LINE {
            self.unread
                .push(Doubt::new(self.line, "the line is too long to read; start a line for each state"));
            return;
        }
        let mut seen = Seen { anything: !leads, ..Seen::default() };
        let mut rest = text.trim();
        while !rest.is_empty() {
            match self.phrase(rest, &mut seen) {
                Some(after) => rest = after.trim_start(),
                None => return self.leftover(text, rest, &seen),
            }
        }
        // A row of labels alone may belong to a table of transitions.
        let has_labels =
            seen.labels > usize::from(leads) && self.listing().is_none_or(|it| it.labels.len() < 2);
        if !seen.fruit && (has_labels || self.is_headless_item(text)) {
            self.skip(text);
        }
    }

    fn is_headless_item(&self, text: &str) -> bool {
        text.contains(['.', '·'])
            && self
                .lexicon
                .try_symbols(&text.replace(['.', '·'], " "))
                .is_some_and(|body| body.iter().any(|symbol| symbol.terminal().is_none()))
    }

    fn phrase<'t>(&mut self, text: &'t str, seen: &mut Seen) -> Option<&'t str> {
        let linked = std::mem::take(&mut seen.link);
        let mut failure = None;
        let is_rule = items::starts_with_rule(text, self.lexicon);
        let is_item = is_rule && items::has_dot(text, self.lexicon);
        let rest = (is_item
            .then(|| self.items(text, true, seen).map_err(|doubt| failure = Some(doubt)).ok())
            .flatten())
        .or_else(|| self.goto_phrase(text, seen))
        .or_else(|| self.edge_phrase(text, seen))
        .or_else(|| self.closure(text, seen))
        .or_else(|| (is_rule && !is_item).then(|| self.items(text, false, seen).ok()).flatten())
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
        let (items, rest) = self.run_of_items(text)?;
        let has_dots = dotted && items.iter().any(|item| items::has_dot(&item.text, self.lexicon));
        let in_state = self.listing().is_some_and(|it| match it.items.is_empty() {
            true => !it.in_prose && it.labels.iter().any(|label| is_firm(label)),
            false => !self.after_blank && !seen.number,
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

    fn goto_phrase<'t>(&mut self, text: &'t str, seen: &mut Seen) -> Option<&'t str> {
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

    fn enter(&mut self, from: &str, symbol: Symbol) {
        let way = self.way(from, symbol);
        self.listing_mut().ways_in.push(way);
    }

    fn edge_phrase<'t>(&mut self, text: &'t str, seen: &mut Seen) -> Option<&'t str> {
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

    fn label_phrase<'t>(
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
        if is_head
            || !(is_firm(name)
                || stands_apart
                || self.equated
                || linked
                || is_number && (opens_rule() || label(next).is_some()))
        {
            return None;
        }
        let is_unnamed = self.listing().is_some_and(|it| it.labels.is_empty());
        if self.current.is_some() && (self.equated || is_unnamed && (linked || seen.anything && !has_link)) {
            self.listing_mut().labels.push(name.to_owned());
        } else if is_number && self.has_named_states() && !next.is_empty() && opens_rule() {
            seen.number = true;
        } else if seen.items && next.is_empty() {
            if !self.add_way_out(None, name) {
                self.skip(name);
            }
        } else {
            self.open_labelled(name); // After a link, it is the end of something that was not read.
            seen.labels += 1 + usize::from(linked && next.is_empty());
        }
        Some(rest)
    }

    /// Prose ends a state's listing, since the items that it goes on to quote may be any state's.
    fn leftover(&mut self, text: &str, rest: &str, seen: &Seen) {
        let words = || {
            rest.split([' ', '\t', '(', ')', '[', ']', ',', ':', '>', '→', '='])
                .filter(|word| !word.is_empty())
        };
        let is_note = words().any(|word| is_action(word, self.lexicon));
        let has_arrow = self.lexicon.vocabulary().arrow.split_once(rest).is_some();
        let names_state = words().any(|word| {
            label(word).is_some_and(|(name, after)| {
                after.len() < 2
                    && !is_action(word, self.lexicon)
                    && (is_firm(name) || !name.contains(char::is_alphabetic) && !rest.contains("LR("))
            })
        });
        let has_item = items::has_dot(rest.trim_end_matches('.'), self.lexicon) && has_arrow
            || self.is_headless_item(text);
        let moves = words().any(|word| after_word(word, "goto go shift").is_some());
        let is_listed = words().all(|word| self.lexicon.try_symbols(word).is_some());
        if names_state && (moves || !is_note)
            || (has_item || has_arrow && self.current.is_some() || is_listed && self.current.is_some())
                && !is_note
        {
            self.skip(text);
        }
        if seen.labels > 0 && !seen.fruit {
            self.listing_mut().in_prose = true;
        } else if !seen.anything && !is_note && !is_listed && self.listing().is_some_and(|it| !it.is_bare()) {
            self.resume(None);
            self.source = None;
            self.lanes.clear();
        }
    }
}
