//! YAML and JSON answer files.
//!
//! A YAML library rejects a whole file for one bad entry, and mangles `[!, a]` and `{a, #}` without a word. So
//! the file is cut at its top-level keys, and each value is taken for structure only as far as it is one.

mod block;
mod entries;
mod flow;
mod outline;
mod scalar;
mod strings;

use std::borrow::Cow;

use super::Outline;
use super::document::Scope;
use super::ids::{self, Ids};
use super::limits::KEYS;
use super::piece::{Contents, Piece};
use crate::notation::markup::{self, Hints, Page, SourceLine};
use block::Parser;
use entries::{RawEntry, TopLevel};

/// A value, with the line on which it starts.
#[derive(Clone, Debug)]
struct Node<'t> {
    line: usize,
    value: Value<'t>,
}

#[derive(Clone, Debug)]
enum Value<'t> {
    /// Without YAML's own quotes.
    Scalar(String),
    /// Blackboard text, from a block scalar or from lines that are no structure.
    Text(Vec<SourceLine<'t>>),
    List(Vec<Node<'t>>),
    Map(Vec<(String, Node<'t>)>),
    /// Past a limit, which the text names.
    Refused(String),
}

/// Whether a file under another extension has an entry such as `1a: |`.
pub(super) fn has_block_entry(text: &str, outline: &Outline) -> bool {
    let mut keys = text.lines().filter_map(|line| line.trim_end().strip_suffix(": |")).take(20);
    keys.any(|key| !key.starts_with(' ') && ids::question(key.trim_matches(['"', '\'']), outline).is_some())
}

/// `None` if the text has no keys, and may be a document with headings.
pub(super) fn read(text: &str, scope: &Scope, outline: &Outline) -> Option<Contents> {
    let mut lines = markup::source_lines(text);
    if lines.len() > markup::limits::LINES {
        return None;
    }
    lines.retain(|(_, text)| !matches!(text.trim_end(), "---" | "...") && !text.starts_with("%YAML"));
    let mut reader = Reader { outline, parser: Parser::default(), contents: Contents::default() };
    let is_flow = lines.iter().find(|(_, text)| !entries::is_void(text))?.1.trim_start().starts_with('{');
    if let Scope::Question(question) = *scope {
        reader.one_answer(question, &lines);
    } else if is_flow {
        reader.json(&lines, scope);
    } else if !reader.entries(&lines, "") {
        let question = scope.question()?;
        reader.contents.pieces.clear();
        reader.one_answer(question, &lines);
    }
    Some(reader.contents)
}

struct Reader<'t, 'a> {
    outline: &'a Outline,
    parser: Parser<'t>,
    contents: Contents,
}

impl<'t> Reader<'t, '_> {
    fn hints(&self, question: Option<usize>) -> Hints<'_> {
        let symbols = question.map_or(&[][..], |question| &self.outline.questions[question].symbols);
        Hints { symbols, vocabulary: &self.outline.vocabulary }
    }

    fn parse(&mut self, entry: &RawEntry<'t, '_>, question: Option<usize>) -> Node<'t> {
        let symbols = question.map_or(&[][..], |question| &self.outline.questions[question].symbols);
        self.parser.value(entry.first, entry.body, symbols, 0)
    }

    fn one_answer(&mut self, question: usize, lines: &[SourceLine<'t>]) {
        let entry = RawEntry { key: String::new(), first: (1, ""), body: lines };
        let mut node = self.parse(&entry, Some(question));
        if let Value::Map(entries) = &mut node.value
            && let [(key, _)] = entries.as_slice()
            && ids::question(key, self.outline) == Some(question)
            && let Some((_, inner)) = entries.pop()
        {
            node = inner;
        }
        self.add(Some(question), "", &node, source(&entry));
    }

    /// False if no key is a question's or a reserved one. `prefix` is the key that they stand under.
    fn entries(&mut self, lines: &[SourceLine<'t>], prefix: &str) -> bool {
        let question_of = |key: &str| match prefix {
            "" if is_reserved(key) && self.outline.questions.iter().all(|own| own.id != key) => None,
            "" => ids::question(key, self.outline),
            _ => ids::question(&format!("{prefix} {key}"), self.outline)
                .or_else(|| ids::question(key, self.outline)),
        };
        let is_own = |key: &str| is_reserved(key) || question_of(key).is_some() || self.is_group(key);
        let TopLevel { stray, entries, absorbed } = entries::top_level(lines, is_own);
        if self.refuses(entries.len()) {
            return true;
        }
        let questions: Vec<_> = entries.iter().map(|entry| question_of(&entry.key)).collect();
        let mut recognised = false;
        if let Some(&(line, _)) = stray.iter().find(|(_, text)| !entries::is_void(text)) {
            let text = Node { line, value: Value::Text(stray.to_vec()) };
            self.add(
                None,
                "",
                &text,
                source(&RawEntry { key: String::new(), first: (line, ""), body: stray }),
            );
        }
        for (entry, question) in entries.iter().zip(questions) {
            if question.is_none()
                && prefix.is_empty()
                && self.is_group(&entry.key)
                && entry.first.1.is_empty()
            {
                recognised |= self.entries(entry.body, &entry.key);
                continue;
            }
            let node = self.parse(entry, question);
            recognised |= question.is_some() || is_reserved(&entry.key) || entry.first.1.starts_with('|');
            self.add(question, &entry.key, &node, source(entry));
        }
        if let Some(line) = absorbed.filter(|_| {
            self.contents.pieces.iter().filter(|piece| piece.question.is_some()).count()
                < self.outline.questions.len()
        }) {
            let cause = "this line is not indented, but names no question; indent it, or correct the id";
            self.contents.pieces.push(Piece::unreadable(None, line, cause));
        }
        recognised
    }

    /// Whether so many more keys are past the limit. If so, the contents say it.
    fn refuses(&mut self, keys: usize) -> bool {
        let is_past = self.contents.pieces.len() + keys > KEYS;
        if is_past {
            let cause = format!("this file is past the limit of {KEYS} keys; keep one for each question");
            self.contents.pieces.push(Piece::unreadable(None, 0, cause));
        }
        is_past
    }

    /// As `1` is over `a` and `b`, where the ids are `1a` and `1b`.
    fn is_group(&self, key: &str) -> bool {
        matches!(key, "answers" | "questions")
            || (!is_reserved(key) && Ids::new(self.outline).has_parts(&ids::path(key)))
    }

    fn json(&mut self, lines: &[SourceLine<'t>], scope: &Scope) {
        let start = lines.iter().position(|(_, text)| !entries::is_void(text)).unwrap_or(0);
        let node = match flow::parse(&lines[start..], &mut self.parser) {
            Ok(node) => node,
            Err(line) => {
                let cause = "this is not valid JSON; look for a missing quote, comma or bracket";
                let mut piece = Piece::unreadable(scope.question(), line, cause);
                piece.source = source(&RawEntry { key: String::new(), first: (1, ""), body: lines });
                return self.contents.pieces.push(piece);
            }
        };
        let is_known = |(key, _): &(String, Node)| {
            ids::question(key, self.outline).is_some() || self.is_group(key) || is_reserved(key)
        };
        match (&node.value, scope.question()) {
            (Value::Map(entries), only) if only.is_none() || entries.iter().any(is_known) => {
                self.members(entries, "")
            }
            (_, only) => self.add(only, "", &node, String::new()),
        }
    }

    fn members(&mut self, entries: &[(String, Node<'t>)], prefix: &str) {
        if self.refuses(entries.len()) {
            return;
        }
        for (key, node) in entries {
            let question = ids::question(format!("{prefix} {key}").trim(), self.outline)
                .or_else(|| ids::question(key, self.outline));
            match &node.value {
                Value::Map(parts) if question.is_none() && prefix.is_empty() && self.is_group(key) => {
                    self.members(parts, key)
                }
                _ => self.add(question, key, node, String::new()),
            }
        }
    }

    fn add(&mut self, question: Option<usize>, key: &str, node: &Node, mut source: String) {
        if question.is_none() && is_reserved(key) {
            if let (true, Value::Scalar(name)) = (key.eq_ignore_ascii_case("name"), &node.value) {
                self.contents.name =
                    Some(name.trim().chars().take(200).collect()).filter(|name: &String| !name.is_empty());
            }
            // A name that runs on has swallowed an answer whose key is mistyped.
            if !matches!(&node.value, Value::Text(lines) if lines.len() > 1) {
                return;
            }
        }
        let mut page = Page::default();
        let (hints, mut spelt) = (self.hints(question), Cow::Borrowed(node));
        if let (Some(question), Value::List(_) | Value::Map(_)) = (question, &node.value) {
            strings::spell(spelt.to_mut(), self.outline.questions[question].kind, &hints);
        }
        outline::write(&spelt, &hints, &mut page);
        let content = page.finish();
        if source.is_empty() {
            source = content.passage.flattened().into_iter().map(|line| line.text + "\n").collect();
        }
        let mut piece = Piece { question, source, content };
        if question.is_none() {
            let ids: Vec<&str> = self.outline.questions.iter().map(|question| question.id.as_str()).collect();
            let key: String = key.chars().take(40).collect();
            let cause = if key.is_empty() {
                "this stands under no key".to_owned()
            } else {
                format!("`{key}` is no question's id")
            };
            piece.unplace(node.line, format!("{cause}; the ids are {}", ids.join(", ")));
        }
        self.contents.pieces.push(piece);
    }
}

fn is_reserved(key: &str) -> bool {
    key.eq_ignore_ascii_case("name") || key.eq_ignore_ascii_case("format")
}

/// The value as it was written, without the comments that introduce the next one.
fn source(entry: &RawEntry) -> String {
    let end = entry.body.iter().rposition(|(_, text)| !text.starts_with('#') && !text.trim().is_empty());
    let first = Some(entry.first.1).filter(|text| !text.is_empty() && !entries::is_block_header(text));
    let mut source = first.map_or_else(String::new, |text| format!("{text}\n"));
    for (_, text) in entries::dedented(&entry.body[..end.map_or(0, |end| end + 1)]) {
        source.push_str(text);
        source.push('\n');
    }
    source.pop();
    source
}
