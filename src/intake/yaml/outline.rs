//! A YAML value as the text that a student would have written, so that one reader serves both.

use std::borrow::Cow;

use super::{Node, Value};
use crate::notation::markup::{self, Hints, Page, SourceLine};
use crate::notation::passage::Row;

pub(super) fn write(node: &Node, hints: &Hints, page: &mut Page) {
    if let Value::Text(lines) = &node.value {
        return markup::write_markdown(lines, hints, page);
    }
    let mut writer = Writer { hints, page, lines: Vec::new() };
    writer.node(None, node, 0);
    writer.flush();
}

struct Writer<'a> {
    hints: &'a Hints<'a>,
    page: &'a mut Page,
    lines: Vec<(usize, String)>,
}

fn scalar<'n>(node: &'n Node) -> Option<&'n str> {
    match &node.value {
        Value::Scalar(text) => Some(text),
        _ => None,
    }
}

fn scalars<'n>(node: &'n Node) -> Option<Vec<&'n str>> {
    match &node.value {
        Value::List(members) => members.iter().map(scalar).collect(),
        _ => None,
    }
}

/// A member of a bracketed list, in which a comma or bracket needs quotes.
fn member(text: &str) -> Cow<'_, str> {
    let is_punctuation = |word: &str| matches!(word, "," | "[" | "]" | "{" | "}");
    if text.is_empty() {
        return Cow::Borrowed("ε");
    }
    if !text.split(' ').any(is_punctuation) {
        return Cow::Borrowed(text);
    }
    let word = |word| if is_punctuation(word) { format!("'{word}'") } else { word.to_owned() };
    Cow::Owned(text.split(' ').map(word).collect::<Vec<_>>().join(" "))
}

fn bracketed(members: &[&str]) -> String {
    format!("[{}]", members.iter().map(|text| member(text)).collect::<Vec<_>>().join(", "))
}

impl Writer<'_> {
    fn line(&mut self, line: usize, depth: usize, text: &str) {
        self.lines.push((line, "  ".repeat(depth) + text));
    }

    fn flush(&mut self) {
        let lines: Vec<SourceLine> = self.lines.iter().map(|(line, text)| (*line, text.as_str())).collect();
        markup::write_markdown(&lines, self.hints, self.page);
        self.lines.clear();
    }

    fn node(&mut self, key: Option<&str>, node: &Node, mut depth: usize) {
        if let Some(text) = self.on_one_line(key.is_some(), node) {
            let text = key.map_or_else(|| text.to_string(), |key| format!("{key}: {text}"));
            return self.line(node.line, depth, &text);
        }
        if let Some(key) = key {
            self.line(node.line, depth, &format!("{key}:"));
            depth += 1;
        }
        match &node.value {
            Value::Scalar(text) => text.lines().for_each(|text| self.line(node.line, depth, text)),
            Value::Text(lines) => lines.iter().for_each(|&(line, text)| self.line(line, depth, text)),
            Value::Map(entries) => entries.iter().for_each(|(key, node)| self.node(Some(key), node, depth)),
            Value::List(sets) if self.are_item_sets(node) => {
                for set in sets {
                    self.node(None, set, depth);
                    self.line(set.line, 0, "");
                }
            }
            Value::List(members) => self.list(members, depth),
            Value::Refused(cause) => self.page.doubt(node.line, cause),
        }
    }

    /// Rules, items and rows keep a line each wherever commas between them would confuse.
    fn on_one_line<'n>(&self, has_key: bool, node: &'n Node) -> Option<Cow<'n, str>> {
        if let Some(text) = scalar(node) {
            return (!text.trim_end().contains('\n')).then_some(Cow::Borrowed(text.trim_end()));
        }
        let members = scalars(node).filter(|_| !self.are_item_sets(node))?;
        let is_statement =
            |text: &&str| self.hints.has_arrow(text) || (text.len() > 5 && text.contains(['=', '|']));
        let has_commas =
            |text: &&str| text.contains('\n') || (is_statement(text) && text.contains([',', '[', '|']));
        let needs_lines = members.iter().any(has_commas) || (!has_key && members.iter().any(is_statement));
        (!needs_lines).then(|| Cow::Owned(bracketed(&members)))
    }

    /// Whether each member is a list of items, and not one item with its lookahead.
    fn are_item_sets(&self, node: &Node) -> bool {
        let Value::List(sets) = &node.value else { return false };
        let is_item = |text: &str| self.hints.has_arrow(text) && text.contains(['.', '·', '•', '∙', '●']);
        let opens_item = |node: &Node| match &node.value {
            Value::List(parts) => parts.first().and_then(scalar).is_some_and(is_item),
            _ => scalar(node).is_some_and(is_item),
        };
        let size = |set: &Node| match &set.value {
            Value::List(items) => items.iter().all(opens_item).then_some(items.len()),
            _ => Some(scalar(set)?.strip_prefix('[')?.split(',').filter(|part| is_item(part)).count()),
        };
        sets.iter().all(|set| size(set).is_some()) && sets.iter().any(|set| size(set) > Some(1))
    }

    fn list(&mut self, members: &[Node], depth: usize) {
        if let Some(rows) = self.rows_of_lists(members).or_else(|| self.rows_of_maps(members)) {
            self.flush();
            return self.page.grid(rows);
        }
        for node in members {
            match scalars(node) {
                Some(parts) => self.line(node.line, depth, &bracketed(&parts)),
                None => self.node(None, node, depth),
            }
        }
    }

    fn cell(&self, node: &Node) -> Option<String> {
        let text = scalar(node).map(Cow::Borrowed).or_else(|| Some(Cow::Owned(scalars(node)?.join("\n"))))?;
        Some(markup::cell_text(&text, self.hints))
    }

    /// A list of lists is a table, unless its members are items such as `[A -> a ., $]`.
    fn rows_of_lists(&mut self, members: &[Node]) -> Option<Vec<Row>> {
        let row = |node: &Node| {
            let cells = match &node.value {
                Value::List(cells) => cells.iter().map(|cell| self.cell(cell)).collect::<Option<_>>()?,
                Value::Scalar(text) => {
                    let inside = text.strip_prefix('[')?.strip_suffix(']')?;
                    inside.split(',').map(|cell| markup::cell_text(cell, self.hints)).collect()
                }
                _ => return None,
            };
            Some(Row { line: node.line, cells })
        };
        let rows: Vec<Row> = members.iter().map(row).collect::<Option<_>>()?;
        (!self.hints.has_arrow(rows.first()?.cell(0))).then_some(rows)
    }

    /// A list of flat maps, such as the steps of a trace, is a table under their keys.
    fn rows_of_maps(&mut self, members: &[Node]) -> Option<Vec<Row>> {
        let mut header = Row { line: members.first()?.line, cells: Vec::new() };
        let mut rows = Vec::new();
        for node in members {
            let Value::Map(entries) = &node.value else { return None };
            let mut cells = Vec::new();
            for (key, value) in entries {
                let column = header.cells.iter().position(|known| known == key).unwrap_or(header.cells.len());
                header.cells.extend((column == header.cells.len()).then(|| key.clone()));
                cells.resize(cells.len().max(column + 1), String::new());
                let is_fresh = cells[column].is_empty() && entries.len() > 1;
                cells[column] = markup::cell_text(scalar(value).filter(|_| is_fresh)?, self.hints);
                if !self.page.has_room(node.line, rows.len(), header.cells.len()) {
                    return Some(Vec::new());
                }
            }
            rows.push(Row { line: node.line, cells });
        }
        rows.insert(0, header);
        (rows.len() > 2).then_some(rows)
    }
}
