//! The student's own numbered list of the rules.

use std::collections::BTreeSet;

use super::answers::{Doubt, Numbering, Read, RuleRef};
use super::glyphs::without_remark;
use super::lexicon::{Lexicon, excerpt};
use super::passage::{Block, Passage, Row};
use super::vocabulary::strip_ignoring_case;
use crate::grammar::RuleId;

/// A longer line is prose.
const LONGEST_LINE: usize = 1000;
const NUMBER_WORDS: [&str; 8] = ["production", "rule", "prod", "regel", "regla", "r", "p", "#"];

/// Empty where the passage has no list, or one that gives a number to two rules.
pub(crate) fn read(passage: &Passage, lexicon: &Lexicon) -> Numbering {
    read_with_doubts(passage, lexicon).answer
}

/// What looks like an entry of the list and could not be used is `skipped`.
pub(crate) fn read_with_doubts(passage: &Passage, lexicon: &Lexicon) -> Read<Numbering> {
    let mut list = List { lexicon, read: Read::default(), seen: BTreeSet::new() };
    for block in &passage.blocks {
        match block {
            Block::Line(line) | Block::Heading(line) => list.line(&line.text, line.number),
            Block::Grid(grid) => grid.rows.iter().for_each(|row| list.row(row)),
        }
    }
    let List { mut read, seen, .. } = list;
    let numbers: Vec<_> = seen.iter().map(|&(number, _)| number).collect();
    if let Some(twice) = numbers.windows(2).find(|pair| pair[0] == pair[1]) {
        let message = format!("two rules have the number {}; number each rule once", twice[0]);
        read.skipped.push(Doubt::new(0, message));
        read.answer.clear();
    }
    read
}

/// A rule's number and nothing else: `3`, `(3)`, `3.`, `r3`, `rule 3`, `③`.
pub(crate) fn number(text: &str) -> Option<i64> {
    leading_number(text).filter(|(_, rest)| rest.is_empty()).map(|(number, _)| number)
}

/// The number at the start of `text`, and what follows it and its punctuation.
pub(crate) fn leading_number(text: &str) -> Option<(i64, &str)> {
    let text = text.trim_start();
    let inside = text.strip_prefix(['(', '[']);
    let start = inside.unwrap_or(text).trim_start();
    let after_word = NUMBER_WORDS.iter().find_map(|word| strip_ignoring_case(start, word));
    let start = after_word.map_or(start, |rest| rest.trim_start_matches([' ', '_', '#']));
    let (number, rest) = match start.chars().next()? {
        c @ '①'..='⑳' => (i64::from(c as u32 - '①' as u32) + 1, &start[c.len_utf8()..]),
        _ => {
            let rest = start.trim_start_matches(|c: char| c.is_ascii_digit());
            (start[..start.len() - rest.len()].parse().ok()?, rest)
        }
    };
    let rest = if inside.is_some() { rest.trim_start().strip_prefix([')', ']'])? } else { rest };
    Some((number, rest.strip_prefix(['.', ':', ')']).unwrap_or(rest).trim()))
}

/// The text before a number in brackets at its end, and that number.
pub(crate) fn trailing_number(text: &str) -> Option<(&str, i64)> {
    let text = text.trim_end();
    let open = if text.ends_with([')', ']']) {
        text.rfind(['(', '['])?
    } else {
        text.rfind(['①', '②', '③', '④', '⑤', '⑥', '⑦', '⑧', '⑨'])?
    };
    Some((text[..open].trim_end_matches([' ', '\t', '…']), number(&text[open..])?))
}

struct List<'a> {
    lexicon: &'a Lexicon,
    read: Read<Numbering>,
    seen: BTreeSet<(i64, RuleId)>,
}

impl List<'_> {
    fn line(&mut self, text: &str, line: usize) {
        let arrow = &self.lexicon.vocabulary().arrow;
        if text.len() > LONGEST_LINE || arrow.split_once(text).is_none() {
            return;
        }
        let body = without_remark(text);
        let remark = text[body.len()..].trim().trim_start_matches('/');
        let body = body.trim();
        let body = body.strip_prefix("- ").unwrap_or(body);
        let found = self.numbered(body).or_else(|| self.numbered_after(body, remark));
        if let Some(found) = found {
            return found.into_iter().for_each(|entry| self.add(entry));
        }
        let rule = leading_number(body).and_then(|(_, rest)| arrow.split_once(rest));
        let is_item =
            |body: &str| self.lexicon.vocabulary().dot.split_once(body.trim_end_matches('.')).is_some();
        if rule.is_some_and(|(head, body)| self.lexicon.nonterminal(head).is_some() && !is_item(body)) {
            let message = format!(
                "`{}` is not one numbered rule of the grammar; write it as `1. A → b`",
                excerpt(body)
            );
            self.read.skipped.push(Doubt::new(line, message));
        }
    }

    /// A number with a rule beside it. A row of a parsing table or a trace has other company.
    fn row(&mut self, row: &Row) {
        let mut filled = row.cells.iter().filter(|cell| !cell.is_empty());
        let (Some(first), second) = (filled.next(), filled.next()) else { return };
        let Some(second) = second else { return self.line(first, row.line) };
        let arrow = &self.lexicon.vocabulary().arrow;
        let found = match (number(first), filled.next()) {
            (Some(_), _) if second.len() < 3 && self.lexicon.nonterminal(second).is_none() => None,
            (Some(_), Some(third)) if arrow.is(third) || number(third).is_some() => {
                self.numbered(&row.cells.join(" "))
            }
            (Some(number), third) if row.cell(1) == second && third.is_none_or(|third| third != second) => {
                self.rule(second, None).map(|rule| vec![(number, rule)])
            }
            (None, None) => number(second).zip(self.rule(first, None)).map(|entry| vec![entry]),
            _ => None,
        };
        found.into_iter().flatten().for_each(|entry| self.add(entry));
    }

    fn add(&mut self, entry: (i64, RuleId)) {
        if self.seen.insert(entry) {
            self.read.answer.push(entry);
        }
    }

    /// A rule, or only its right side where it goes on from a rule for `head`.
    fn rule(&self, text: &str, head: Option<&str>) -> Option<RuleId> {
        let written = |text: &str| {
            let read = match head {
                Some(head) => {
                    self.lexicon.rule(text).or_else(|| self.lexicon.rule(&format!("{head} → {text}")))
                }
                None => self.lexicon.rule(text),
            };
            match read? {
                Ok(RuleRef::Written(rule)) => Some(rule),
                _ => None,
            }
        };
        written(text).or_else(|| written(text.trim_end().strip_suffix([',', ';', '.', '|'])?))
    }

    fn head_of(&self, found: &[(i64, RuleId)]) -> Option<&str> {
        let grammar = self.lexicon.grammar();
        found.last().map(|&(_, rule)| grammar.name(grammar.rule(rule).head))
    }

    /// `1. A → a`, and more of the same on one line.
    fn numbered(&self, mut text: &str) -> Option<Numbering> {
        let mut found = Vec::new();
        while !text.is_empty() && text.len() <= LONGEST_LINE {
            let (number, rest) = leading_number(text)?;
            let rest = rest.trim_start_matches(['-', '=', ':', ' ']);
            let spaces = rest.match_indices([' ', '\t']).map(|(at, _)| at);
            let ends =
                spaces.filter(|&at| leading_number(&rest[at..]).is_some_and(|(_, more)| !more.is_empty()));
            let mut ends = [rest.len()].into_iter().chain(ends.take(8));
            let (rule, end) =
                ends.find_map(|end| Some((self.rule(&rest[..end], self.head_of(&found))?, end)))?;
            found.push((number, rule));
            text = rest[end..].trim_start();
        }
        text.is_empty().then_some(found)
    }

    /// `A → a (1) | b (2)`, `A → a   1` or `A → a // 1`.
    fn numbered_after(&self, text: &str, remark: &str) -> Option<Numbering> {
        let apart = || text.rsplit_once("  ").and_then(|(rule, after)| Some((rule, number(after)?)));
        if let Some((rule, number)) = number(remark).map(|number| (text, number)).or_else(apart)
            && let Some(rule) = self.rule(rule, None)
        {
            return Some(vec![(number, rule)]);
        }
        let mut found = Vec::new();
        for alternative in text.split('|') {
            let (rule, number) = trailing_number(alternative)?;
            found.push((number, self.rule(rule, self.head_of(&found))?));
        }
        Some(found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::tables::tests::{lexicon, passage};

    fn listed(text: &str) -> Vec<String> {
        let lexicon = lexicon("S -> a S | A\nA -> b | ε");
        let show = |(number, rule)| format!("{number} {}", lexicon.grammar().show_rule(rule));
        read(&passage(text), &lexicon).into_iter().map(show).collect()
    }

    #[test]
    fn lists_are_read_in_each_usual_form() {
        for text in [
            "Rules:\n7. A -> b\n8) A -> ε",
            "(7) A→b  (8) A→ε",
            "r7: A -> b, r8: A -> eps",
            "A -> b (7) | ε (8)",
            "(7) A -> b | (8) ε",
            "A -> b    7\nA -> ε // 8",
            "| no | rule |\n| 7 | A -> b |\n| 8 | A -> ε |",
            "| 7 | A | -> | b |\n| 8 | A | -> | ε |",
            "| A -> b | 7 |\n| A -> ε | 8 |",
        ] {
            assert_eq!(listed(text), ["7 A → b", "8 A → ε"], "{text}");
        }
    }

    #[test]
    fn items_and_rows_of_a_table_are_no_list() {
        assert!(listed("1. S -> a . S\n| 3 | A -> b | A -> b |\n| 4 | | A -> b |").is_empty());
    }

    #[test]
    fn a_list_that_cannot_be_trusted_is_a_doubt() {
        let lexicon = lexicon("S -> a S | b");
        for text in ["1. S -> a S\n1. S -> b", "1. S -> a S | b", "1. S -> c"] {
            let read = read_with_doubts(&passage(text), &lexicon);
            assert_eq!((read.answer.len(), read.skipped.len()), (0, 1), "{text}");
        }
    }
}
