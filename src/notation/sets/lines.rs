//! Finds the statements in a line, and the titles that say what the lines below are about.

use super::Reader;
use super::calls::{self, Call, Function, LONGEST_SUBJECT, Title};
use super::joining::{self, without_bullet};
use super::ledger::{Weight, rule_named, rule_number, without_number};
use crate::grammar::Symbol;
use crate::notation::answers::{Doubt, RuleRef};
use crate::notation::passage::Line;

/// The most bytes in one statement, which bounds the work of looking ahead in it.
const LONGEST_LINE: usize = 20_000;
/// Words that open a further pass of working, or its result.
const ROUND_WORDS: [&str; 14] = [
    "iteration",
    "iter",
    "pass",
    "round",
    "step",
    "final",
    "finally",
    "result",
    "results",
    "summary",
    "answer",
    "therefore",
    "initially",
    "so",
];
const LEAD_INS: [char; 9] = [' ', '\t', ',', ';', '.', ':', '|', '{', '}'];

pub(super) fn opens_round(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    words.any(|word| ROUND_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word)))
}

impl Reader<'_> {
    pub(super) fn lines<'t>(&mut self, lines: impl Iterator<Item = &'t Line>) {
        for (number, text) in joining::statements(lines, self.lexicon) {
            self.line = number;
            if text.len() > LONGEST_LINE {
                self.ledger.misfit(
                    Doubt::new(number, "the line is too long to read; write one set to a line"),
                    true,
                );
            } else {
                self.statements(without_bullet(&text));
            }
        }
    }

    fn statements(&mut self, text: &str) {
        self.note_numbered_rules(text);
        if self.listed_nullables(text) || self.row(text) {
            return;
        }
        let mut rest = Some(self.after_topic(text));
        while let Some(text) = rest.filter(|text| !text.is_empty()) {
            rest = self.entry(text.trim_start_matches(LEAD_INS)).or_else(|| self.next_statement(text));
        }
    }

    /// Reads through prose and titles to the end of the next statement.
    fn next_statement<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let mut titles = Vec::new();
        for at in calls::word_starts(text) {
            let (before, here) = text.split_at(at);
            let Some((title, after)) = calls::title(here, self.lexicon) else { continue };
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
                return Some(self.chain(call, Weight::Stated, value));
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
    fn value_after<'t>(&self, text: &'t str) -> Option<&'t str> {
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

    /// `A: {a, b}` under a title.
    fn entry<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let [title] = self.titles[..] else { return None };
        let (argument, value) = self.split_entry(title.function, text)?;
        let is_field = calls::title(value.trim_start_matches(LEAD_INS), self.lexicon)
            .is_some_and(|(_, rest)| rest.trim_start().starts_with([':', '=']));
        (!is_field).then(|| self.chain(Call { title, argument }, Weight::Stated, value))
    }

    fn split_entry<'t>(&self, function: Function, text: &'t str) -> Option<(&'t str, &'t str)> {
        let window = &text[..text.floor_char_boundary(LONGEST_SUBJECT)];
        let ends = self.lexicon.pieces(window).map(|(at, piece)| at + piece.len());
        let mut splits = ends.filter_map(|end| Some((&text[..end], self.value_after(&text[end..])?)));
        if function == Function::Predict {
            let named = |subject: &str| rule_named(subject, self.lexicon).ok();
            let is_rule = |text: &str| matches!(named(text), Some(RuleRef::Written(_)));
            if is_rule(window) {
                return None;
            }
            let splits: Vec<_> = splits.filter(|(subject, _)| named(subject).is_some()).collect();
            let numbered = || splits.first().filter(|(_, value)| self.lexicon.rule(value).is_none());
            return splits.iter().rfind(|(subject, _)| is_rule(subject)).or_else(numbered).copied();
        }
        let is_subject = |name: &str| {
            function == Function::First && self.lexicon.try_symbols(name).is_some()
                || name.split(',').all(|name| self.lexicon.nonterminal(name).is_some())
        };
        let (subject, value) = splits.find(|&(subject, value)| {
            is_subject(without_number(subject)) && !self.restates_rule(text, subject, value)
        })?;
        Some((without_number(subject), value))
    }

    /// After an arrow, only a set in brackets is surely not the body of a rule.
    fn restates_rule(&self, text: &str, subject: &str, value: &str) -> bool {
        let by_arrow = self.lexicon.vocabulary().arrow.strip(text[subject.len()..].trim_start()).is_some();
        let body = value.split('|').next().unwrap_or(value);
        let is_rule =
            || matches!(self.lexicon.rule(&format!("{subject} → {body}")), Some(Ok(RuleRef::Written(_))));
        by_arrow && (is_rule() || value.contains('|') && self.literal(value.trim_start()).is_none())
    }

    /// `A  {a}  {$}` under several titles.
    fn row(&mut self, text: &str) -> bool {
        let Some((Some(Symbol::Nonterminal(_)), rest)) = self.lexicon.prefixes(text).last() else {
            return false;
        };
        if self.titles.len() < 2 || !rest.starts_with([' ', '\t', ':']) {
            return false;
        }
        let argument = &text[..text.len() - rest.len()];
        let mut rest = rest.trim_start_matches([' ', '\t', ':', '|']);
        let mut cells = Vec::new();
        for title in self.titles.clone() {
            let gap = rest.find('\t').into_iter().chain(rest.find("  ")).min();
            let end =
                gap.or(rest.find(' ').filter(|_| title.function == Function::Nullable)).unwrap_or(rest.len());
            let (list, after) = self.literal(rest).unwrap_or(rest.split_at(end));
            match self.value(title.function, list) {
                Ok(value) if !rest.is_empty() => cells.push((title, value)),
                _ => return false,
            }
            rest = after.trim_start_matches([' ', '\t']);
            rest = rest
                .strip_prefix([',', ';', '|'])
                .filter(|next| next.trim_start().starts_with('{'))
                .map_or(rest, str::trim_start);
        }
        if rest.is_empty() {
            cells.iter().for_each(|&(title, ref value)| {
                self.ledger.state(Call { title, argument }, Weight::Stated, value, self.line)
            });
        }
        rest.is_empty()
    }

    /// Notes a nonterminal or a rule that leads the line, if only fields such as `first: …` follow it.
    fn after_topic<'t>(&mut self, text: &'t str) -> &'t str {
        let is_field = |&at: &usize| {
            calls::title(&text[at..], self.lexicon).is_some_and(|(_, rest)| self.value_after(rest).is_some())
        };
        let end = calls::word_starts(text)
            .take_while(|&at| at < LONGEST_SUBJECT)
            .find(is_field)
            .unwrap_or(text.len());
        let lead = text[..end].trim_end_matches([' ', '\t', ':', '{']);
        let name =
            ["For ", "for ", "Nonterminal "].iter().find_map(|word| lead.strip_prefix(word)).unwrap_or(lead);
        let is_rule =
            || self.asked.predict && matches!(rule_named(name, self.lexicon), Ok(RuleRef::Written(_)));
        if name.len() > LONGEST_SUBJECT || self.lexicon.nonterminal(name).is_none() && !is_rule() {
            return text;
        }
        self.topic = Some(name.to_owned());
        &text[end..]
    }

    /// The student's own list, `1. A → α`, with one rule or several to a line.
    pub(super) fn note_numbered_rules(&mut self, text: &str) {
        if !self.asked.predict {
            return;
        }
        for entry in text.split('\t').flat_map(|part| part.split("   ")).chain([text]) {
            if let Some((number, rest)) = rule_number(entry)
                && let Some(Ok(RuleRef::Written(rule))) = self.lexicon.rule(rest)
            {
                self.ledger.number(number, rule);
            }
        }
    }

    /// Reports unused text that could have been meant as a set.
    fn pass_over(&mut self, text: &str) {
        let text = text.trim_matches([' ', '\t', ',', ';', '.']);
        let listed = |rest: &str| {
            let rest = rest.trim_start_matches([':', '=', ' ', '\t']);
            let word = rest.split([',', ' ', '\t']).next().unwrap_or(rest);
            !word.is_empty() && self.lexicon.terminals(word).is_ok()
        };
        let is_row = text.split_once([':', '=', ' ', '\t']).is_some_and(|(_, rest)| listed(rest))
            && !self.lexicon.vocabulary().arrow.occurs_in(text);
        let names_a_set = |at| {
            calls::call(&text[at..], self.lexicon).is_some_and(|(call, after)| {
                self.asked.includes(call.title.function)
                    && calls::title(after.trim_start(), self.lexicon).is_none()
                    && !after.is_empty()
                    && self.lexicon.try_symbols(call.argument).is_some()
            })
        };
        let has_braces = text.contains(['{', '['])
            && text.contains(['}', ']'])
            && self.lexicon.rule(text).is_none_or(|rule| rule.is_err());
        let last_column = text.rsplit('\t').next().unwrap_or(text);
        let is_list = last_column.split([',', ' ']).all(|word| self.lexicon.terminals(word).is_ok())
            && last_column.contains(|c| !"-=*_|+}] ".contains(c));
        if has_braces || is_row || is_list || calls::word_starts(text).any(names_a_set) {
            self.ledger.skip(text, self.line);
        }
    }
}
