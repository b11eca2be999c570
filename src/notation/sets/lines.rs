//! Finds the statements in a line, and the titles that say what the lines below are about.

use super::Reader;
use super::calls::{self, Call, Function, Title};
use super::joining::{self, without_bullet};
use super::ledger::Weight;
use crate::analysis::Budget;
use crate::grammar::Symbol;
use crate::notation::answers::Doubt;
use crate::notation::passage::Line;

/// Each title and operand may look through its line, so this many passes over a line bound the work.
const MOST_PASSES: usize = 512;
/// Words that open a further pass of working, or its result.
const ROUND_WORDS: &str =
    "iteration iter pass round step final finally result results summary answer therefore initially so";
pub(super) const LEAD_INS: [char; 9] = [' ', '\t', ',', ';', '.', ':', '|', '{', '}'];

pub(super) fn opens_round(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    words.any(|word| ROUND_WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(word)))
}

impl Reader<'_> {
    pub(super) fn lines<'t>(&mut self, lines: impl Iterator<Item = &'t Line>) {
        for (number, text) in joining::statements(lines, self.lexicon) {
            self.line = number;
            self.within_budget(&text, |reader| reader.statements(without_bullet(&text)));
        }
    }

    pub(super) fn within_budget(&mut self, text: &str, read: impl FnOnce(&mut Self)) {
        self.budget = Budget::new(text.len().saturating_mul(MOST_PASSES), 0);
        read(self);
        if self.budget.spend(0).is_err() {
            self.ledger
                .misfit(Doubt::new(self.line, "the line holds too much; write one set to a line"), true);
        }
    }

    fn statements(&mut self, text: &str) {
        if self.listed_nullables(text) || self.row(text) {
            return;
        }
        let mut rest = Some(self.after_topic(text));
        while let Some(text) = rest.filter(|text| !text.is_empty() && self.budget.spend(text.len()).is_ok()) {
            rest = self.entry(text.trim_start_matches(LEAD_INS)).or_else(|| self.next_statement(text));
        }
    }

    /// Reads through prose and titles to the end of the next statement.
    fn next_statement<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let mut titles = Vec::new();
        for at in calls::word_starts(text) {
            let (before, here) = text.split_at(at);
            let Some((title, after)) = calls::title(here, self.lexicon) else { continue };
            self.budget.spend(text.len()).ok()?;
            let call = calls::call(here, self.lexicon);
            let value = self.value_after(call.map_or(after, |(_, after)| after));
            if value.is_some() && opens_round(before) {
                self.ledger.next_round();
            }
            if title.function == Function::Nullable
                && let Some(rest) = self.nullables(before, call, after)
            {
                return Some(rest);
            }
            if let Some(((call, _), value)) = call.zip(value).filter(|(_, value)| !self.opens_entry(value)) {
                self.pass_over(before);
                // In `FOLLOW(A) += FOLLOW(B) = {…}` the value need not be that of the nearest call.
                let in_working = before.trim_end().ends_with(['=', '∪', '⊆', '⊇', '⊂', '⊃']);
                let rest = self.chain(call, if in_working { Weight::Implied } else { Weight::Stated }, value);
                // A value that is given with its reason may be only what that reason adds.
                if before.trim_end().ends_with(['→', '⇒']) || before.trim_end().ends_with("=>") {
                    self.ledger.next_round();
                }
                return Some(rest);
            }
            let is_field = |value: &&str| !value.trim().is_empty() && !self.opens_entry(value);
            if let Some((topic, value)) = self.topic.clone().zip(value.filter(is_field)) {
                return Some(self.chain(Call { title, argument: &topic }, Weight::Stated, value));
            }
            let word = &here[..here.len() - after.len()];
            if self.is_title(before, word, call) {
                titles.push((title, word));
                self.set_titles(&titles);
                let after = call.map_or(after, |(_, after)| after);
                if let Some(rest) =
                    self.entry(after.trim_start_matches(LEAD_INS).trim_start_matches(['=', ' ', '{']))
                {
                    return Some(rest);
                }
            }
        }
        if opens_round(text) {
            self.ledger.next_round();
        }
        self.pass_over(text);
        None
    }

    /// Before a brace or a further column, the link may be left out.
    pub(super) fn value_after<'t>(&self, text: &'t str) -> Option<&'t str> {
        let unlinked = text.trim_start().starts_with('{') || text.starts_with('\t') || text.starts_with("  ");
        let is_title = || calls::title(text.trim_start(), self.lexicon).is_some();
        let value = calls::link(text, self.lexicon).or((unlinked && !is_title()).then_some(text))?;
        // After a word, only a set in brackets is a value: "FIRST(A) is needed below".
        let after_word = text.trim_start().starts_with(char::is_alphabetic) && value.len() < text.len();
        (!after_word || value.trim_start().starts_with(['{', '[', '∅'])).then_some(value)
    }

    /// Whether `text` starts with `A: …`, and so is no value itself.
    fn opens_entry(&self, text: &str) -> bool {
        let text = text.trim_start_matches(LEAD_INS);
        let Some((Some(Symbol::Nonterminal(_)), rest)) = self.lexicon.prefixes(text).last() else {
            return false;
        };
        rest.trim_start().starts_with([':', '='])
    }

    /// Tells `FOLLOW sets` and the column head `FIRST(X)` from "as follows" and from a mention of `FIRST(A)`.
    fn is_title(&self, before: &str, word: &str, call: Option<(Call, &str)>) -> bool {
        let leads = !before.contains(char::is_alphabetic);
        let is_everyday =
            word.len() <= 2 || ["follows", "null", "select", "guide", "lookahead"].contains(&word);
        let is_placeholder =
            |argument: &str| argument.chars().count() == 1 || self.lexicon.try_symbols(argument).is_none();
        self.lexicon.symbol(word).is_none()
            && (leads || !is_everyday)
            && call.is_none_or(|(call, after)| is_placeholder(call.argument) && !after.contains(['{', '=']))
    }

    /// In "First, the FOLLOW sets", the capitals tell which word is the title.
    fn set_titles(&mut self, found: &[(Title, &str)]) {
        let found = &found[found.len().saturating_sub(Function::ALL.len())..];
        let capitals = |word: &str| word.chars().take(2).all(|c| !c.is_lowercase());
        let any_capitals = found.iter().any(|(_, word)| capitals(word));
        let counts = |(title, word): &&(Title, &str)| {
            !any_capitals || capitals(word) || title.function == Function::Nullable
        };
        self.titles = found.iter().filter(counts).map(|&(title, _)| title).collect();
        self.titles.dedup();
        self.topic = None;
    }

    /// Reports unused text that could have been meant as a set.
    fn pass_over(&mut self, text: &str) {
        let text = text.trim_matches([' ', '\t', ',', ';', '.']);
        let has_brackets = text.contains(['{', '[']) && text.contains(['}', ']']);
        let is_set = has_brackets && self.lexicon.rule(text).is_none_or(|rule| rule.is_err());
        if is_set
            || self.is_equation(text)
            || self.is_row(text)
            || self.ends_in_list(text)
            || self.speaks_of_a_set(text)
        {
            self.ledger.skip(text, self.line);
        }
    }

    /// `NAME(A) = …` under a name that is not known.
    fn is_equation(&self, text: &str) -> bool {
        let Some((argument, rest)) = text.split_once('(').and_then(|(_, rest)| rest.split_once(')')) else {
            return false;
        };
        self.lexicon.nonterminal(argument).is_some() && rest.trim_start().starts_with(['=', ':'])
    }

    /// Whether some word is followed by a terminal, as a subject is by its members.
    fn is_row(&self, text: &str) -> bool {
        let mut words = text.split([':', '=', ',', ' ', '\t']).filter(|word| !word.is_empty());
        let is_rule = self.lexicon.vocabulary().arrow.split_once(text).is_some();
        !is_rule && words.nth(1).is_some_and(|word| self.lexicon.terminals(word).is_ok())
    }

    fn ends_in_list(&self, text: &str) -> bool {
        let last_column = text.rsplit('\t').next().unwrap_or(text);
        let is_stroke = last_column.chars().all(|c| "-=*_|+}] ".contains(c));
        !is_stroke && last_column.split([',', ' ']).all(|word| self.lexicon.terminals(word).is_ok())
    }

    /// `FOLLOW(A) ⊇ …`, but not a row of column heads.
    fn speaks_of_a_set(&self, text: &str) -> bool {
        let mut found = calls::word_starts(text).filter_map(|at| calls::call(&text[at..], self.lexicon));
        found.any(|(call, after)| {
            let says_more = !after.is_empty() && calls::title(after.trim_start(), self.lexicon).is_none();
            says_more
                && self.asked.includes(call.title.function)
                && self.lexicon.try_symbols(call.argument).is_some()
        })
    }
}
