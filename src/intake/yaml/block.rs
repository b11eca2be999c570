//! YAML's block style: keys and dashes, nested by indentation.

use std::collections::BTreeMap;

use super::entries::{
    RawEntry, after_dash, dedented, entries_at, indent, is_block_header, is_void, key_and_rest,
};
use super::{Node, Value, flow, scalar};
use crate::intake::limits::ALIASED_VALUES;
use crate::notation::markup::{SourceLine, limits};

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
