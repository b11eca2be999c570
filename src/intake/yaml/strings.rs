//! Lists that stand for strings of symbols, as scripts write them: `[a, S, b]`, and `[]` for ε.
//!
//! Elsewhere a list of lists is a table, so the kind of question and the keys above a list decide.

use super::{Node, Value};
use crate::notation::ll_table::EMPTY_OR_BLANK;
use crate::notation::markup::Hints;

/// Keys in a grammar that head no rule.
const SECTIONS: [&str; 6] = ["answer", "grammar", "rules", "productions", "terminals", "nonterminals"];

/// Rewrites each such list as the text of its string.
pub(super) fn spell(node: &mut Node, kind: &str, hints: &Hints) {
    let speller = Speller { hints };
    match kind {
        "rewrite" | "design" => speller.rules(node),
        "sets" => speller.sets(node, false),
        "table" | "classify" => speller.table(node),
        "trace" => speller.steps(node),
        _ => {}
    }
}

struct Speller<'a> {
    hints: &'a Hints<'a>,
}

fn text<'n>(node: &'n Node) -> Option<&'n str> {
    match &node.value {
        Value::Scalar(text) => Some(text.trim()),
        _ => None,
    }
}

/// Signs that would end or divide the string are quoted.
fn joined(words: &[&str]) -> String {
    let word = |word: &&str| match *word {
        "|" | ";" | "," | "[" | "]" | "{" | "}" => format!("'{word}'"),
        _ => (*word).to_owned(),
    };
    let string = words.iter().filter(|word| !word.is_empty()).map(word).collect::<Vec<_>>().join(" ");
    if string.is_empty() { "ε".to_owned() } else { string }
}

fn list<'t>(line: usize, strings: Vec<String>) -> Value<'t> {
    Value::List(strings.into_iter().map(|string| Node { line, value: Value::Scalar(string) }).collect())
}

impl Speller<'_> {
    /// A lone capital may be a nonterminal of the student's own grammar.
    fn is_symbol(&self, word: &str) -> bool {
        let stem = word.trim_end_matches(['\'', '′']).as_bytes();
        self.hints.is_symbol(word) || matches!(word, "$" | "#") || matches!(stem, [b'A'..=b'Z'])
    }

    /// How many symbols a key such as `S`, `FIRST(S)` or `M[S, a]` names.
    fn named(&self, key: &str) -> usize {
        let words = key.split(['(', ')', '[', ']', ',', ' ']).filter(|word| self.is_symbol(word));
        words.count().max(usize::from(self.is_symbol(key)))
    }

    /// The members of a flat list of single words. On one line of YAML, such a list has been left as text.
    fn words<'n>(&self, node: &'n Node) -> Option<Vec<&'n str>> {
        let words: Vec<_> = match &node.value {
            Value::List(members) => members.iter().map(text).collect::<Option<_>>()?,
            _ if self.hints.is_symbol("[") => return None,
            _ => text(node)?
                .strip_prefix('[')?
                .strip_suffix(']')?
                .split_terminator(',')
                .map(str::trim)
                .collect(),
        };
        let is_word = |word: &&str| {
            self.hints.is_symbol(word) || !word.contains(char::is_whitespace) && !self.hints.has_arrow(word)
        };
        words.iter().all(is_word).then_some(words)
    }

    /// The strings in a list of lists, among which one may already be text.
    fn strings(&self, node: &Node) -> Option<Vec<String>> {
        let Value::List(members) = &node.value else { return None };
        members.iter().find(|member| self.words(member).is_some())?;
        let string =
            |member: &Node| self.words(member).or_else(|| Some(vec![text(member)?])).map(|own| joined(&own));
        members.iter().map(string).collect()
    }

    fn rules(&self, node: &mut Node) {
        let Value::Map(entries) = &mut node.value else { return };
        let is_head =
            |key: &str| self.hints.is_symbol(key) || !SECTIONS.contains(&key.to_lowercase().as_str());
        let is_nested = entries.iter().any(|(key, node)| is_head(key) && self.strings(node).is_some());
        for (key, node) in entries {
            if !is_nested || !is_head(key) {
                self.rules(node);
            } else if let Some(bodies) = self.strings(node) {
                node.value = Value::Scalar(bodies.join(" | "));
            } else if self.words(node).is_some_and(|words| words.len() != 1) {
                let cause = "this list may be one right side or a list of them; give each its own brackets";
                node.value = Value::Refused(cause.to_owned());
            }
        }
    }

    fn sets(&self, node: &mut Node, is_under_symbol: bool) {
        if let Value::Map(entries) = &mut node.value {
            entries
                .iter_mut()
                .for_each(|(key, node)| self.sets(node, is_under_symbol || self.named(key) > 0));
        } else if is_under_symbol && let Some(strings) = self.strings(node) {
            node.value = list(node.line, strings);
        }
    }

    /// Gathers what stands under a row's key and a column's, and the lists in the body of a grid.
    fn cells<'n, 't>(&self, node: &'n mut Node<'t>, is_row: bool, cells: &mut Vec<&'n mut Node<'t>>) {
        match &mut node.value {
            Value::Map(entries) => {
                for (key, node) in entries {
                    if !matches!(node.value, Value::Map(_)) && (is_row || self.named(key) > 1) {
                        cells.push(node);
                    } else {
                        self.cells(node, is_row || self.named(key) > 0, cells);
                    }
                }
            }
            Value::List(rows) => {
                for row in rows.iter_mut().skip(1) {
                    let Value::List(row) = &mut row.value else { continue };
                    cells.extend(row.iter_mut().skip(1).filter(|cell| matches!(cell.value, Value::List(_))));
                }
            }
            _ => {}
        }
    }

    /// Among bare right sides, `""` and `[]` may be ε as well as a blank, unless ε is spelt another way.
    fn table(&self, node: &mut Node) {
        let mut cells = Vec::new();
        self.cells(node, false, &mut cells);
        let is_body = |words: &[&str]| {
            words.iter().all(|word| self.is_symbol(word))
                && words.iter().any(|word| word.parse::<u32>().is_err())
        };
        let is_epsilon = |text: &str| self.hints.vocabulary.epsilon.is(text);
        let (mut has_texts, mut has_lists, mut has_epsilon) = (false, false, false);
        for cell in &mut cells {
            if let Some(strings) = self.strings(cell) {
                has_epsilon |= strings.iter().any(|string| is_epsilon(string));
                cell.value = list(cell.line, strings);
            } else if let Some(words) = self.words(cell) {
                has_epsilon |= words.iter().any(|word| word.is_empty() || is_epsilon(word));
                has_lists |= words.len() > 1 && is_body(&words);
            } else if let Some(text) = text(cell).filter(|text| !text.is_empty()) {
                has_epsilon |= is_epsilon(text);
                has_texts |= is_body(&text.split_whitespace().collect::<Vec<_>>());
            }
        }
        for cell in cells.into_iter().filter(|_| !has_epsilon) {
            if has_texts && text(cell) == Some("")
                || has_lists && self.words(cell).is_some_and(|words| words.is_empty())
            {
                cell.value = Value::Scalar(EMPTY_OR_BLANK.to_owned());
            }
        }
    }

    /// A list of stacks, each a text or a list of its entries, is a step to a line.
    fn steps(&self, node: &mut Node) {
        let Value::List(members) = &mut node.value else { return };
        let stack = |member: &Node| {
            let words = self.words(member).or_else(|| Some(text(member)?.split_whitespace().collect()))?;
            let is_entry = |word: &&str| self.is_symbol(word) || word.parse::<u32>().is_ok();
            words.iter().all(is_entry).then(|| (words.len(), joined(&words)))
        };
        let Some(stacks) = members.iter().map(stack).collect::<Option<Vec<_>>>() else { return };
        // A table has rows of one width, and no stack starts with more than an entry and a marker.
        if stacks.first().is_some_and(|&(first, _)| first <= 2 && stacks.iter().any(|stack| stack.0 != first))
        {
            node.value = Value::Scalar(stacks.into_iter().map(|(_, text)| text + "\n").collect());
        }
    }
}
