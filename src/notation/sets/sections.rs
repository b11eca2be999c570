//! Lines that leave the kind of set to a title above them, or its subject to a topic.

use super::Reader;
use super::calls::{self, Call, Function, LONGEST_SUBJECT};
use super::ledger::Weight;
use super::lines::LEAD_INS;
use super::subjects::{rule_named, without_number};
use crate::grammar::Symbol;
use crate::notation::answers::RuleRef;

impl Reader<'_> {
    /// `A: {a, b}` under a title.
    pub(super) fn entry<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let [title] = self.titles[..] else { return None };
        let (argument, value) = self.split_entry(title.function, text)?;
        let is_field = calls::starts_field(value.trim_start_matches(LEAD_INS), self.lexicon);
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
    pub(super) fn row(&mut self, text: &str) -> bool {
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
    pub(super) fn after_topic<'t>(&mut self, text: &'t str) -> &'t str {
        let is_field = |&at: &usize| calls::starts_field(&text[at..], self.lexicon);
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
}
