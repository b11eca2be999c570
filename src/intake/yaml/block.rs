//! YAML's block style: keys and dashes, nested by indentation.

use std::collections::BTreeMap;

use super::{Node, Value, flow, scalar};
use crate::intake::limits::ALIASED_VALUES;
use crate::notation::markup::{SourceLine, limits};

/// A key or dash, the rest of its line, and the lines under it.
pub(super) struct RawEntry<'t, 'l> {
    pub key: String,
    pub first: SourceLine<'t>,
    pub body: &'l [SourceLine<'t>],
}

/// Blank, or a comment.
pub(super) fn is_void(text: &str) -> bool {
    let text = text.trim();
    text.is_empty() || text.starts_with('#')
}

fn indent(text: &str) -> usize {
    let width = |c| if c == '\t' { 4 } else { 1 };
    text.chars().take_while(|c| c.is_whitespace()).map(width).sum()
}

pub(super) fn is_block_header(text: &str) -> bool {
    let Some(rest) = text.strip_prefix(['|', '>']) else { return false };
    is_void(rest.trim_start_matches(|c: char| matches!(c, '+' | '-' | '1'..='9'))) && !rest.contains('|')
}

/// Without the indentation that all the lines share.
pub(super) fn dedented<'t>(lines: &[SourceLine<'t>]) -> impl Iterator<Item = SourceLine<'t>> {
    let margins = lines.iter().filter(|(_, text)| !text.trim().is_empty());
    let margin = margins
        .map(|(_, text)| &text[..text.len() - text.trim_start().len()])
        .min_by_key(|margin| margin.len());
    lines.iter().map(move |&(line, text)| (line, text.strip_prefix(margin.unwrap_or("")).unwrap_or(text)))
}

/// The key and the rest of a line such as `prefix: a b`.
fn key_and_rest(text: &str) -> Option<(String, &str)> {
    let text = text.trim();
    if let Some((key, rest)) = scalar::quoted(text)
        && let Some(rest) = rest.trim_start().strip_prefix([':', '：'])
    {
        return Some((key, rest.trim()));
    }
    let ends_key = |&(at, colon): &(usize, &str)| {
        let after = &text[at + colon.len()..];
        colon != ":" || after.is_empty() || after.starts_with(char::is_whitespace) || is_block_header(after)
    };
    let (at, colon) = text.match_indices([':', '：']).take(4).find(ends_key)?;
    let key = text[..at].trim_end();
    let is_text = key.is_empty()
        || (key.len() > 1 && (key.starts_with(['|', '[', '{']) || key.starts_with("- ")))
        || key.contains("//");
    (!is_text).then(|| (key.to_owned(), text[at + colon.len()..].trim()))
}

fn after_dash(text: &str) -> Option<&str> {
    text.trim()
        .strip_prefix('-')
        .filter(|rest| rest.is_empty() || rest.starts_with([' ', '\t']))
        .map(str::trim)
}

/// The lines before the first top-level key, and the entries. A key that `is_own` always starts an entry.
pub(super) fn top_entries<'t, 'l>(
    lines: &'l [SourceLine<'t>],
    is_own: impl Fn(&str) -> bool,
    is_inner: impl Fn(&str) -> bool,
) -> (&'l [SourceLine<'t>], Vec<RawEntry<'t, 'l>>) {
    let margin = lines.iter().find(|(_, text)| !is_void(text)).map_or(0, |(_, text)| indent(text));
    let mut starts: Vec<(usize, String, &str)> = Vec::new();
    // Whether the text of the current entry stands at the margin, if it has begun.
    let mut is_flush = Some(false);
    for (index, &(_, text)) in lines.iter().enumerate() {
        let depth = indent(text);
        if (depth > margin + 1 && is_flush.is_some()) || is_void(text) {
            continue;
        }
        let starts_entry = |(key, rest): &(String, &str)| {
            if depth > margin {
                // One stray space before a key.
                return is_block_header(rest) && !is_inner(key) && is_own(key);
            }
            is_own(key)
                || (is_flush == Some(false) && (starts.is_empty() || !is_inner(key)))
                || (is_block_header(rest) && !is_inner(key))
        };
        let tight = || {
            text.split_once(':')
                .map(|(key, rest)| (key.trim().to_owned(), rest.trim()))
                .filter(|(key, _)| key.len() < 40 && is_own(key))
        };
        match (depth <= margin + 1).then(|| key_and_rest(text).or_else(tight).filter(starts_entry)).flatten()
        {
            Some((key, rest)) => {
                is_flush = (!is_block_header(rest)).then_some(false);
                starts.push((index, key, rest));
            }
            None => is_flush = is_flush.or(Some(depth <= margin)),
        }
    }
    (&lines[..starts.first().map_or(lines.len(), |start| start.0)], entries_at(lines, starts))
}

fn entries_at<'t, 'l>(
    lines: &'l [SourceLine<'t>],
    starts: Vec<(usize, String, &'t str)>,
) -> Vec<RawEntry<'t, 'l>> {
    let ends: Vec<usize> = starts.iter().skip(1).map(|start| start.0).chain([lines.len()]).collect();
    let entry = |((index, key, rest), end): ((usize, String, &'t str), usize)| RawEntry {
        key,
        first: (lines[index].0, rest),
        body: &lines[index + 1..end],
    };
    starts.into_iter().zip(ends).map(entry).collect()
}

/// Holds the anchors of one file, each with its size.
#[derive(Default)]
pub(super) struct Parser<'t> {
    anchors: BTreeMap<String, (Value<'t>, usize)>,
    aliased: usize,
}

fn size(value: &Value) -> usize {
    1 + match value {
        Value::Scalar(text) | Value::Refused(text) => text.len() / 16,
        Value::Text(lines) => lines.iter().map(|(_, text)| 1 + text.len() / 16).sum(),
        Value::List(nodes) => nodes.iter().map(|node| size(&node.value)).sum(),
        Value::Map(entries) => entries.iter().map(|(key, node)| key.len() / 16 + size(&node.value)).sum(),
    }
}

fn height(value: &Value) -> usize {
    1 + match value {
        Value::List(nodes) => nodes.iter().map(|node| height(&node.value)).max().unwrap_or(0),
        Value::Map(entries) => entries.iter().map(|(_, node)| height(&node.value)).max().unwrap_or(0),
        _ => 0,
    }
}

fn too_deep<'t>() -> Value<'t> {
    Value::Refused(format!("this is nested past the limit of {} levels; flatten it", limits::NESTING))
}

impl<'t> Parser<'t> {
    /// What `*name` stands for. Without such an anchor, `*` is a terminal.
    pub fn alias(&mut self, text: &str) -> Option<Value<'t>> {
        let (value, size) = self.anchors.get(text.strip_prefix('*')?)?;
        self.aliased = self.aliased.saturating_add(*size);
        if self.aliased > ALIASED_VALUES {
            return Some(Value::Refused(format!(
                "aliases expand past the limit of {ALIASED_VALUES} values; write the answer out"
            )));
        }
        Some(value.clone())
    }

    /// The value that starts with `first`, the text after its key or dash.
    pub fn value(
        &mut self,
        first: SourceLine<'t>,
        body: &[SourceLine<'t>],
        symbols: &[String],
        depth: usize,
    ) -> Node<'t> {
        let (line, text) = first;
        let anchored = text
            .strip_prefix('&')
            .filter(|rest| rest.starts_with(char::is_alphabetic) && !symbols.iter().any(|s| s == "&"));
        let value = if depth > limits::NESTING {
            too_deep()
        } else if let Some(rest) = anchored {
            let (name, rest) = rest.split_once(' ').unwrap_or((rest, ""));
            let value = self.value((line, rest.trim()), body, symbols, depth + 1).value;
            let value = if height(&value) > limits::NESTING { too_deep() } else { value };
            // Storing an anchor copies it, just as an alias does.
            self.aliased = self.aliased.saturating_add(size(&value));
            let stored = if self.aliased > ALIASED_VALUES { Value::List(Vec::new()) } else { value.clone() };
            self.anchors.insert(name.to_owned(), (stored, size(&value)));
            value
        } else if is_block_header(text)
            && (!is_void_all(body) || depth == 0 || !symbols.iter().any(|s| s == text))
        {
            Value::Text(block_text(body))
        } else {
            self.unmarked(first, body, symbols, depth)
        };
        Node { line, value }
    }

    fn unmarked(
        &mut self,
        (line, text): SourceLine<'t>,
        body: &[SourceLine<'t>],
        symbols: &[String],
        depth: usize,
    ) -> Value<'t> {
        let mut lines: Vec<SourceLine<'t>> = Vec::with_capacity(body.len() + 1);
        let is_quoted = text.starts_with('"');
        let bare = if is_quoted { text } else { scalar::without_comment(text, symbols) };
        lines.extend(Some((line, bare)).filter(|_| !bare.is_empty()));
        let margin =
            body.iter().find(|(_, text)| !is_void(text)).map_or(usize::MAX, |(_, text)| indent(text));
        let is_comment = |text: &str| {
            text.trim_start().starts_with('#')
                && (indent(text) < margin || scalar::without_comment(text.trim(), symbols).is_empty())
        };
        lines.extend(body.iter().filter(|(_, text)| !is_comment(text)));
        while lines.pop_if(|(_, text)| text.trim().is_empty()).is_some() {}
        let Some(start) = lines.iter().position(|(_, text)| !text.trim().is_empty()) else {
            return Value::Scalar(String::new());
        };
        let lines = &lines[start..];
        let structure = self
            .quoted_or_flow(lines, symbols)
            .or_else(|| if bare.is_empty() { self.nested(lines, symbols, depth) } else { None });
        structure.unwrap_or_else(|| match lines {
            [(_, only)] if !bare.is_empty() => self.alias(only).unwrap_or_else(|| {
                let is_null = matches!(*only, "null" | "~") && !symbols.iter().any(|symbol| symbol == only);
                Value::Scalar(if is_null { String::new() } else { (*only).to_owned() })
            }),
            _ => {
                let (own, below) = lines.split_at(usize::from(!bare.is_empty()));
                let uncommented = |(line, text): SourceLine<'t>| {
                    (line, if text.contains('#') { scalar::without_comment(text, symbols) } else { text })
                };
                Value::Text(own.iter().copied().chain(dedented(below)).map(uncommented).collect())
            }
        })
    }

    fn quoted_or_flow(&mut self, lines: &[SourceLine<'t>], symbols: &[String]) -> Option<Value<'t>> {
        let start = lines[0].1.trim_start();
        if start.starts_with(['"', '\'', '“']) {
            let text = lines.iter().map(|(_, text)| text.trim()).collect::<Vec<_>>().join("\n");
            let (string, rest) = scalar::quoted(&text)?;
            // A writer that escapes its line ends has only wrapped the others.
            let string = if lines.len() > 1 && text.contains("\\n") {
                scalar::quoted(&unwrapped(&text))?.0
            } else {
                string
            };
            return is_void(rest).then_some(Value::Scalar(string));
        }
        if !start.starts_with(['[', '{']) {
            return None;
        }
        let uncommented: Vec<SourceLine> =
            lines.iter().map(|&(line, text)| (line, scalar::without_comment(text, symbols))).collect();
        let value = flow::parse(&uncommented, self).ok()?.value;
        // Blackboard sets and items need no rewriting, and their commas may be terminals.
        let is_plain = |node: &Node| matches!(&node.value, Value::Scalar(_));
        let has_arrow = |node: &Node| matches!(&node.value, Value::Scalar(text) if text.contains("->") || text.contains('→'));
        let is_blackboard = matches!(&value, Value::List(members) if lines.len() == 1 && members.iter().all(is_plain) && !start.contains('"') && !start[1..].trim_start().starts_with('\'') && (!start.contains('\'') || members.iter().any(has_arrow)));
        (!is_blackboard).then_some(value)
    }

    /// A map or a list, if every line at the margin has a key or a dash.
    fn nested(&mut self, lines: &[SourceLine<'t>], symbols: &[String], depth: usize) -> Option<Value<'t>> {
        let margin = indent(lines[0].1);
        let is_list = after_dash(lines[0].1).is_some();
        let mut starts = Vec::new();
        for (index, &(_, text)) in lines
            .iter()
            .enumerate()
            .filter(|(_, (_, text))| !text.trim().is_empty() && indent(text) <= margin)
        {
            match after_dash(text) {
                Some(rest) if is_list => starts.push((index, String::new(), rest)),
                // A list may stand as far left as its key.
                Some(_) => {}
                None if is_list => return None,
                None => starts.push(key_and_rest(text).map(|(key, rest)| (index, key, rest))?),
            }
        }
        let entries = entries_at(lines, starts).into_iter();
        Some(if is_list {
            Value::List(entries.map(|entry| self.member(&entry, symbols, depth + 1)).collect())
        } else {
            Value::Map(
                entries
                    .map(|entry| (entry.key, self.value(entry.first, entry.body, symbols, depth + 1)))
                    .collect(),
            )
        })
    }

    /// A map or list may start on the line of its dash.
    fn member(&mut self, entry: &RawEntry<'t, '_>, symbols: &[String], depth: usize) -> Node<'t> {
        let (line, text) = entry.first;
        let inner = after_dash(text).filter(|rest| !rest.is_empty()).map(|rest| (String::new(), rest));
        let Some((key, rest)) = inner.or_else(|| key_and_rest(text)).filter(|_| depth <= limits::NESTING)
        else {
            return self.value(entry.first, entry.body, symbols, depth);
        };
        let margin = entry.body.iter().filter(|(_, text)| !is_void(text)).map(|(_, text)| indent(text)).min();
        let is_sibling = |text: &str| {
            Some(indent(text)) == margin
                && if key.is_empty() { after_dash(text).is_some() } else { key_and_rest(text).is_some() }
        };
        let (own, siblings) = entry
            .body
            .split_at(entry.body.iter().position(|(_, text)| is_sibling(text)).unwrap_or(entry.body.len()));
        let first = self.value((line, rest), own, symbols, depth + 1);
        let value = match (self.value((line, ""), siblings, symbols, depth + 1).value, key.is_empty()) {
            (Value::List(more), true) => Value::List([first].into_iter().chain(more).collect()),
            (Value::Map(more), false) => Value::Map([(key, first)].into_iter().chain(more).collect()),
            (_, true) if siblings.is_empty() => Value::List(vec![first]),
            (_, false) if siblings.is_empty() => Value::Map(vec![(key, first)]),
            _ => Value::Text([entry.first].into_iter().chain(entry.body.iter().copied()).collect()),
        };
        Node { line, value }
    }
}

fn is_void_all(lines: &[SourceLine]) -> bool {
    lines.iter().all(|(_, text)| is_void(text))
}

fn unwrapped(text: &str) -> String {
    text.replace("\\\n", "").replace('\n', " ")
}

/// A comment ends a block scalar only if it stands further left than the text.
fn block_text<'t>(body: &[SourceLine<'t>]) -> Vec<SourceLine<'t>> {
    let margin = body.iter().find(|(_, text)| !is_void(text)).map(|(_, text)| indent(text));
    let is_comment = |text: &str| match margin {
        Some(0) => text.starts_with("# ") && !text[1..].contains('#'),
        Some(margin) => text.trim_start().starts_with('#') && indent(text) < margin.min(2),
        None => !text.trim_start().starts_with('#') || !text.trim_start()[1..].contains('#'),
    };
    let mut lines: Vec<SourceLine> = body.iter().copied().filter(|(_, text)| !is_comment(text)).collect();
    while lines.pop_if(|(_, text)| text.trim().is_empty()).is_some() {}
    dedented(&lines).collect()
}
