//! What follows an item's arrow: a body with a dot, then perhaps lookaheads or further bodies.
//!
//! A comma, a bar or a full stop may be a terminal, so the reading that gives an item of the grammar wins.

use smallvec::SmallVec;

use super::{all_known, closer_of};
use crate::analysis::item::Item;
use crate::analysis::lookahead::LookaheadSet;
use crate::grammar::Symbol;
use crate::notation::answers::{ItemCore, StatedItem};
use crate::notation::lexicon::{Lexicon, excerpt};
use crate::notation::members::{self, Separators};

/// The most places at which one body is tried, as its end or as its dot.
const MOST_TRIES: usize = 24;
/// Typed for want of a better dot.
const MAKESHIFT_DOTS: [&str; 4] = ["*", "@", "^", "_"];

/// An item whose head is known.
pub(super) struct Written<'a> {
    pub head: &'a str,
    pub line: usize,
    pub lexicon: &'a Lexicon,
    pub k: usize,
}

/// Whether a rule in `text` has a dot in it.
pub(crate) fn has_dot(text: &str, lexicon: &Lexicon) -> bool {
    !dots(text, lexicon).is_empty()
}

/// The text on either side of each sign that may be the dot.
fn dots<'t>(text: &'t str, lexicon: &Lexicon) -> SmallVec<[(&'t str, &'t str); 2]> {
    let (mut sure, mut possible, mut makeshift) = (SmallVec::new(), SmallVec::new(), SmallVec::new());
    for (at, piece) in lexicon.pieces(text) {
        let dot = lexicon.vocabulary().dot.strip(&text[at..]);
        let (list, after): (&mut SmallVec<_>, _) = match dot {
            Some(after) if lexicon.is_terminal(piece) => (&mut possible, after),
            Some(after) => (&mut sure, after),
            None if MAKESHIFT_DOTS.contains(&piece) && !lexicon.is_terminal(piece) => {
                (&mut makeshift, &text[at + 1..])
            }
            None => continue,
        };
        if list.len() < MOST_TRIES {
            list.push((&text[..at], after));
        }
    }
    [sure, possible].into_iter().find(|list| !list.is_empty()).unwrap_or(makeshift)
}

/// Lookaheads joined in any usual way, with or without brackets. None are given where it is blank.
pub(crate) fn lookaheads(text: &str, lexicon: &Lexicon, k: usize) -> Result<Option<LookaheadSet>, String> {
    let mut text = text.trim();
    // In `$;` the semicolon ends the item.
    text = text
        .strip_suffix(';')
        .filter(|rest| k <= 1 && rest.ends_with(|c| !"/|, ".contains(c)))
        .unwrap_or(text);
    let inside = text.chars().next().and_then(|opener| {
        let inside = text.strip_prefix(opener)?.strip_suffix(closer_of(opener)?)?.trim();
        let signs_are_free = !lexicon.is_terminal(&text[..opener.len_utf8()]);
        let holds_members = !inside.is_empty() && !inside.starts_with(['/', '|']);
        let is_list = match opener {
            '{' => signs_are_free || holds_members,
            '[' => signs_are_free || holds_members && k <= 1,
            '(' => signs_are_free && k <= 1,
            _ => false,
        };
        is_list.then_some(inside)
    });
    if text.is_empty() || matches!(text, "?" | "_" | "-") && !lexicon.is_terminal(text) {
        return Ok(None);
    }
    let members = members::read(inside.unwrap_or(text), lexicon, k.max(1), Separators::Any)?;
    match members.impossible.first() {
        Some(member) => Err(format!("`{member}` is no lookahead; only terminals can stand there")),
        None => Ok(Some(members.set)),
    }
}

impl Written<'_> {
    pub fn read(&self, tail: &str) -> Result<Vec<StatedItem>, String> {
        let bars = self.lexicon.pieces(tail).filter(|&(_, piece)| piece == "|");
        let bars: Vec<_> = if tail.contains('|') { bars.map(|(at, _)| at).collect() } else { Vec::new() };
        let whole = self.one(tail).map(|item| vec![item]);
        if bars.is_empty() || whole.as_ref().is_ok_and(|items| all_known(items)) {
            return whole;
        }
        match self.alternatives(tail, &bars) {
            Ok(items) if all_known(&items) || !self.lexicon.is_terminal("|") => Ok(items),
            _ => whole,
        }
    }

    /// `· a | · b, $`. Lookaheads that are given once, at the end, belong to every body.
    fn alternatives(&self, tail: &str, bars: &[usize]) -> Result<Vec<StatedItem>, String> {
        let ends = bars.iter().copied().skip(1).chain([tail.len()]);
        let parts = bars
            .iter()
            .zip(ends)
            .filter(|&(&bar, end)| self.k == 0 || has_dot(&tail[bar..end], self.lexicon));
        let mut items = Vec::new();
        let mut start = 0;
        for end in parts.map(|(&bar, _)| bar).chain([tail.len()]) {
            items.push(self.one(&tail[start..end])?);
            start = end + 1;
        }
        if let Some((last, others)) = items.split_last_mut() {
            for item in others.iter_mut().filter(|item| item.lookaheads.is_none()) {
                item.lookaheads.clone_from(&last.lookaheads);
            }
        }
        Ok(items)
    }

    fn one(&self, tail: &str) -> Result<StatedItem, String> {
        let tail = tail.trim();
        let mut best = None;
        let mut failure = None;
        for (body, after) in self.cuts(tail) {
            let reading =
                self.core(body).and_then(|core| Ok((core, lookaheads(after, self.lexicon, self.k)?)));
            match reading {
                Ok((core, lookaheads)) => {
                    let by_comma = tail[body.len()..].starts_with(',');
                    let rank = (core != ItemCore::Impossible, lookaheads.is_some() == (self.k > 0), by_comma);
                    if best.as_ref().is_none_or(|(known, _, _)| rank >= *known) {
                        best = Some((rank, core, lookaheads));
                    }
                }
                Err(why) => _ = failure.get_or_insert(why),
            }
        }
        let (_, core, lookaheads) = best.ok_or_else(|| failure.unwrap_or_default())?;
        Ok(StatedItem { core, lookaheads, text: format!("{} → {tail}", self.head), line: self.line })
    }

    /// The ways to part a body from its lookaheads, shortest body first.
    fn cuts<'t>(&self, tail: &'t str) -> SmallVec<[(&'t str, &'t str); 4]> {
        let (mut cuts, last_comma) = (SmallVec::new(), tail.rfind(','));
        for (at, piece) in self.lexicon.pieces(tail) {
            let (body, rest) = tail.split_at(at);
            let is_sign = matches!(piece, "," | ";" | ":" | "|" | "/" | "[" | "{" | "(");
            let is_free = is_sign && !self.lexicon.is_terminal(piece);
            let gap = &body[body.trim_end().len()..];
            let in_own_column = self.k > 0 && (gap.contains('\t') || gap.len() > 1 && last_comma < Some(at));
            match piece {
                "," if is_free || self.k > 0 => cuts.push((body, &rest[1..])),
                ";" | ":" | "|" | "/" if is_free && self.k > 0 => cuts.push((body, &rest[1..])),
                "[" | "{" if is_free || self.k > 0 && !gap.is_empty() => cuts.push((body, rest)),
                "(" if is_free && self.k > 0 => cuts.push((body, rest)),
                _ if in_own_column => cuts.push((body, rest)),
                _ => {}
            }
            // No body runs on past a sign that is not a terminal.
            if is_free && !cuts.is_empty() || cuts.len() == MOST_TRIES {
                return cuts;
            }
        }
        cuts.push((tail, ""));
        cuts
    }

    fn core(&self, body: &str) -> Result<ItemCore, String> {
        let dots = dots(body, self.lexicon);
        let mut known = dots.iter().filter_map(|(before, after)| self.known(before, after));
        if let Some(core) = known.next() {
            return match known.find(|&other| other != core) {
                None => Ok(core),
                Some(_) => {
                    Err(format!("either stop in `{}` may be the dot; quote the terminal", excerpt(body)))
                }
            };
        }
        self.lexicon.head(self.head).map(|_| ()).or_else(|unknown| {
            let start = self.lexicon.grammar().name(self.lexicon.grammar().start());
            if self.head.trim_end_matches('\'') == start { Ok(()) } else { Err(unknown.to_string()) }
        })?;
        let mut start = 0;
        for (before, after) in dots.iter().copied().chain([(body, "")]) {
            let between = body.get(start..before.len()).unwrap_or("");
            self.lexicon.symbols(between).map_err(|unknown| unknown.to_string())?;
            start = body.len() - after.len();
        }
        // An empty rule has one item only, so its dot can go without saying.
        let empty = (dots.is_empty() && self.lexicon.is_epsilon(body)).then(|| self.known("", ""));
        Ok(empty.flatten().unwrap_or(ItemCore::Impossible))
    }

    fn known(&self, before: &str, after: &str) -> Option<ItemCore> {
        let (lexicon, grammar) = (self.lexicon, self.lexicon.grammar());
        let head = lexicon.nonterminal(self.head);
        let likeliest = || {
            let mut body = lexicon.try_symbols(before)?;
            let dot = body.len();
            body.extend(lexicon.try_symbols(after)?);
            if let Some(rule) = head.and_then(|head| grammar.find_rule(head, &body)) {
                return Some(ItemCore::Known(Item::new(rule, dot)));
            }
            let own = body.strip_suffix(&[Symbol::END]).unwrap_or(&body);
            let is_start = own == grammar.rule(grammar.start_rule()).body && lexicon.may_name_goal(self.head);
            let item = (dot <= own.len()).then(|| Item::new(grammar.start_rule(), dot));
            is_start.then(|| item.map_or(ItemCore::PastEnd, ItemCore::Known))
        };
        let by_another_split = || {
            grammar.rules_of(head?).iter().find_map(|&rule| {
                let body = &grammar.rule(rule).body;
                let fits = |&dot: &usize| {
                    lexicon.spells(before, &body[..dot]) && lexicon.spells(after, &body[dot..])
                };
                (0..=body.len()).find(fits).map(|dot| ItemCore::Known(Item::new(rule, dot)))
            })
        };
        likeliest().or_else(by_another_split)
    }
}
