//! YAML's flow style, `{E: [id, "("]}`, of which JSON is a part.

use super::block::Parser;
use super::{Node, Value, scalar};
use crate::notation::markup::{SourceLine, limits};

/// The error is the line at which the text stops being one flow value.
pub(super) fn parse<'t>(lines: &[SourceLine], anchors: &mut Parser<'t>) -> Result<Node<'t>, usize> {
    let mut text = String::new();
    let mut starts = Vec::with_capacity(lines.len());
    for &(line, own) in lines {
        starts.push((text.len(), line));
        text.extend([own, "\n"]);
    }
    let mut flow = Flow { rest: &text, length: text.len(), starts, anchors };
    let node = flow.node(0, false);
    flow.skip_space();
    node.filter(|_| flow.rest.is_empty()).ok_or_else(|| flow.line())
}

struct Flow<'a, 't> {
    rest: &'a str,
    length: usize,
    /// The offset and number of each line.
    starts: Vec<(usize, usize)>,
    anchors: &'a mut Parser<'t>,
}

impl<'t> Flow<'_, 't> {
    fn line(&self) -> usize {
        let after = self.starts.partition_point(|&(start, _)| start <= self.length - self.rest.len());
        self.starts.get(after.saturating_sub(1)).map_or(0, |&(_, line)| line)
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with("# ") && self.rest[2..].starts_with(char::is_alphabetic) {
            self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest).trim_start();
        }
    }

    fn take(&mut self, sign: char) -> bool {
        self.skip_space();
        let rest = self.rest.strip_prefix(sign);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn node(&mut self, depth: usize, is_key: bool) -> Option<Node<'t>> {
        self.skip_space();
        let line = self.line();
        if depth > limits::NESTING {
            return None;
        }
        let value = if self.take('[') {
            Value::List(self.members(']', |flow| flow.node(depth + 1, false))?)
        } else if self.take('{') {
            self.braced(depth)?
        } else if let Some((string, rest)) = scalar::quoted(self.rest) {
            self.rest = rest;
            Value::Scalar(string)
        } else {
            let text = self.plain(is_key)?;
            self.anchors.alias(&text).unwrap_or(Value::Scalar(if text == "null" && !is_key {
                String::new()
            } else {
                text
            }))
        };
        Some(Node { line, value })
    }

    /// A map, or without colons a set.
    fn braced(&mut self, depth: usize) -> Option<Value<'t>> {
        let pairs = self.members('}', |flow| {
            let key = flow.node(depth + 1, true)?;
            Some((key, if flow.take(':') { Some(flow.node(depth + 1, false)?) } else { None }))
        })?;
        if pairs.iter().all(|(_, value)| value.is_none()) {
            return Some(Value::List(pairs.into_iter().map(|(member, _)| member).collect()));
        }
        let entry = |(key, value): (Node, Option<Node<'t>>)| match key.value {
            Value::Scalar(key) => Some((key, value?)),
            _ => None,
        };
        pairs.into_iter().map(entry).collect::<Option<_>>().map(Value::Map)
    }

    fn members<T>(&mut self, close: char, mut member: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut members = Vec::new();
        while !self.take(close) {
            members.push(member(self)?);
            if !self.take(',') {
                return self.take(close).then_some(members);
            }
        }
        Some(members)
    }

    fn plain(&mut self, is_key: bool) -> Option<String> {
        let bytes = self.rest.as_bytes();
        let ends = |at: usize| match bytes[at] {
            // The comma of `L ',' S` is a terminal.
            b',' | b']' | b'}' => {
                !(at > 1 && bytes[at - 2..at] == *b" '" && bytes.get(at + 1) == Some(&b'\''))
            }
            b':' => is_key && at > 0 && bytes.get(at + 1).is_some_and(|next| b" \n[{\"".contains(next)),
            byte => byte == b'\n',
        };
        let (text, rest) = self.rest.split_at((0..bytes.len()).find(|&at| ends(at))?);
        self.rest = rest;
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    }
}
