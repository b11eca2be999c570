//! Typst: its markup, its tables and its simple `#let` names. A script that builds an answer is a doubt.

mod math;
mod syntax;

use std::collections::BTreeMap;

use super::labels::{self, Style};
use super::{Cell, Hints, Page, Table, limits};
use syntax::Arguments;

const SILENT: &str = "strike hide footnote v line pagebreak colbreak outline label cite ref table.hline table.vline \
                      grid.hline grid.vline hlinex vlinex";
const DRAWINGS: &str =
    "image diagram automaton canvas cetz.canvas raw-render fletcher.diagram finite.automaton";
/// Their first argument says only how the rest is set.
const PLACED: &str = "align place rotate scale columns link";

pub(super) fn write(source: &str, hints: &Hints, page: &mut Page) {
    let line_ends = source.match_indices('\n').map(|(at, _)| at).collect();
    let budget = 8 * source.len() + limits::MACRO_TOKENS;
    let (definitions, lists, styles) = Default::default();
    Writer { source, line_ends, hints, page, definitions, lists, styles, depth: 0, budget }.markup(source);
}

struct Writer<'t, 'a> {
    source: &'t str,
    line_ends: Vec<usize>,
    hints: &'a Hints<'a>,
    page: &'a mut Page,
    definitions: BTreeMap<&'t str, &'t str>,
    /// The indentation and count of each open numbered list.
    lists: Vec<(usize, usize)>,
    /// By depth of list.
    styles: Vec<Style>,
    depth: usize,
    /// Bytes that may still be read, since a name may be used many times.
    budget: usize,
}

impl<'t> Writer<'t, '_> {
    /// `place` is a slice of the source.
    fn line(&self, place: &str) -> usize {
        let offset = place.as_ptr().addr().saturating_sub(self.source.as_ptr().addr());
        1 + self.line_ends.partition_point(|&end| end < offset)
    }

    fn write(&mut self, place: &str, text: &str) {
        self.page.write(self.line(place), text);
    }

    fn then(&mut self, rest: &'t str, action: fn(&mut Page)) -> &'t str {
        action(self.page);
        rest
    }

    /// Goes one level deeper, if the limits allow.
    fn enter(&mut self, text: &str) -> bool {
        self.budget = self.budget.saturating_sub(text.len() + 1);
        if self.budget == 0 {
            let limit = limits::MACRO_TOKENS;
            self.page
                .doubt(0, format!("the document expands past the limit of {limit} tokens; write it out"));
        } else if self.depth >= limits::NESTING {
            self.page.refuse_nesting(self.line(text));
        } else {
            self.depth += 1;
            return true;
        }
        false
    }

    fn unclosed(&mut self, text: &'t str) -> &'t str {
        self.page.doubt(self.line(text), "a bracket or `$` here is never closed; close it, or write `\\$`");
        self.page.doubt(0, "the rest of the document cannot be read until it compiles");
        &text[text.len()..]
    }

    fn markup(&mut self, mut text: &'t str) {
        if !self.enter(text) {
            return;
        }
        let mut is_heading = false;
        if self.depth == 1 {
            text = self.line_start(text, &mut is_heading);
        }
        while let Some(c) = text.chars().next() {
            let rest = &text[c.len_utf8()..];
            let in_word = self.page.open_text().ends_with(char::is_alphanumeric)
                && rest.starts_with(char::is_alphanumeric);
            text = match c {
                '\n' => {
                    if std::mem::take(&mut is_heading) {
                        self.page.end_heading()
                    } else {
                        self.page.end_line()
                    }
                    self.line_start(rest, &mut is_heading)
                }
                '/' if rest.starts_with('/') => rest.trim_start_matches(|c| c != '\n'),
                '/' if rest.starts_with('*') => rest.find("*/").map_or(rest, |end| &rest[end + 2..]),
                '\\' => self.escape(rest),
                '#' => self.code(rest),
                '`' => self.raw(text),
                '$' => match syntax::enclosed(text) {
                    Some((inside, rest)) => {
                        self.math(inside, false);
                        rest
                    }
                    None => self.unclosed(text),
                },
                '*' | '_' if !in_word && self.is_emphasis(c, rest) => rest,
                ' ' | '\t' | '~' => self.then(rest, Page::space),
                _ => {
                    self.write(text, &text[..c.len_utf8()]);
                    rest
                }
            };
        }
        if is_heading {
            self.page.end_heading();
        }
        self.depth -= 1;
    }

    /// Typst always takes `*` for bold, but a draft that was never compiled may mean the terminal.
    fn is_emphasis(&self, sign: char, rest: &str) -> bool {
        let is_apart = |c: Option<char>| c.is_none_or(|c| c.is_whitespace() || ",{}".contains(c));
        let stands_alone =
            is_apart(self.page.open_text().chars().next_back()) && is_apart(rest.chars().next());
        !(stands_alone && self.hints.is_symbol(sign.encode_utf8(&mut [0; 4])))
    }

    /// Reads the sign of a heading or list entry.
    fn line_start(&mut self, text: &'t str, is_heading: &mut bool) -> &'t str {
        let content = text.trim_start_matches([' ', '\t']);
        let indent = text.len() - content.len();
        if let Some(title) =
            content.trim_start_matches('=').strip_prefix(' ').filter(|_| content.starts_with('='))
        {
            *is_heading = true;
            self.lists.clear();
            return title;
        }
        let Some(entry) = content.strip_prefix("+ ") else {
            return content.strip_prefix("- ").unwrap_or(content);
        };
        self.lists.retain(|&(own, _)| own <= indent);
        let count = self.lists.pop_if(|(own, _)| *own == indent).map_or(1, |(_, count)| count + 1);
        let style =
            self.styles.get(self.lists.len()).or(self.styles.last()).copied().unwrap_or(Style::Number);
        let label = labels::label(style, count);
        self.write(entry, &if self.lists.is_empty() { format!("{label}. ") } else { format!("({label}) ") });
        self.lists.push((indent, count));
        entry
    }

    fn escape(&mut self, text: &'t str) -> &'t str {
        let Some(c) = text.chars().next().filter(|c| !c.is_whitespace()) else {
            return self.then(text, Page::end_line);
        };
        self.write(text, &text[..c.len_utf8()]);
        &text[c.len_utf8()..]
    }

    fn raw(&mut self, text: &'t str) -> &'t str {
        let fence = if text.starts_with("```") { "```" } else { "`" };
        let Some((inside, rest)) = text[fence.len()..].split_once(fence) else { return self.unclosed(text) };
        if fence == "```" && inside.contains('\n') {
            self.page.end_line();
            let lines: Vec<_> = (self.line(text)..).zip(inside.lines()).skip(1).collect();
            super::write_markdown(&lines, self.hints, self.page);
        } else {
            self.write(text, inside);
        }
        rest
    }

    /// Reads the expression after a `#`.
    fn code(&mut self, text: &'t str) -> &'t str {
        let (name, rest) = syntax::name(text);
        if matches!(name, "set" | "show" | "import" | "let" | "for" | "while" | "if" | "include") {
            let (statement, rest) = syntax::until(rest, '\n');
            self.statement(name, statement.trim());
            // The line end is left for the markup.
            let end = text.len() - rest.len();
            return if text[..end].ends_with('\n') { &text[end - 1..] } else { rest };
        }
        if name.is_empty() && !rest.starts_with(['[', '(']) {
            self.write(text, "#");
            return text;
        }
        let Some((arguments, after)) = Arguments::parse(rest) else { return self.unclosed(text) };
        self.call(name, &arguments, after.len() < rest.len());
        after.strip_prefix(';').unwrap_or(after)
    }

    fn statement(&mut self, keyword: &str, text: &'t str) {
        let (name, rest) = syntax::name(text);
        match keyword {
            "let" if let Some(value) = rest.trim_start().strip_prefix('=') => {
                self.definitions.insert(name, value.trim());
            }
            "let" => {
                self.definitions.insert(name, &rest[..0]);
            }
            "set" if name == "enum" => {
                let pattern = Arguments::parse(rest)
                    .and_then(|(arguments, _)| arguments.get("numbering"))
                    .unwrap_or("");
                self.styles = pattern.matches(char::is_alphanumeric).map(Style::shown_by).collect();
            }
            "include" => self.page.picture(self.line(text), "an included file"),
            "for" | "while" | "if" => self.scripted(text),
            _ => {}
        }
    }

    fn scripted(&mut self, place: &str) {
        self.page.doubt(self.line(place), "this is built by a script, which is not run; write it out");
    }

    fn call(&mut self, name: &'t str, arguments: &Arguments<'t>, has_brackets: bool) {
        let is_in = |names: &str| names.split(' ').any(|known| known == name);
        let own = self.definitions.get(name).copied();
        match name {
            _ if let Some(value) = own.filter(|_| !has_brackets) => self.value(value),
            _ if is_in(SILENT) => {}
            _ if is_in(DRAWINGS) => self.page.picture(self.line(name), "a drawing"),
            "table" | "grid" | "tablex" => self.table(name, arguments),
            "linebreak" | "parbreak" => self.page.end_line(),
            "h" => self.page.space(),
            _ if !has_brackets => {
                self.write(name, name.strip_prefix("sym.").and_then(math::symbol).unwrap_or(name))
            }
            _ => {
                // A function of the document's own may set anything, so its name stays for a reader to query.
                let label = if name == "sub" {
                    "_".to_owned()
                } else if own.is_some() {
                    format!("{name} ")
                } else {
                    String::new()
                };
                self.write(name, &label);
                for value in arguments
                    .positional
                    .iter()
                    .skip(usize::from(is_in(PLACED) && arguments.positional.len() > 1))
                {
                    if own.is_some()
                        || value.starts_with(['[', '"', '$', '`'])
                        || value.ends_with([')', ']']) && !value.contains("rgb")
                        || self.definitions.contains_key(value)
                    {
                        self.value(value);
                    }
                }
                if name == "heading" {
                    self.page.end_heading();
                }
            }
        }
    }

    fn value(&mut self, text: &'t str) {
        if text.is_empty() || !self.enter(&text[..0]) {
            return;
        }
        let rest = match (text.as_bytes()[0], syntax::enclosed(text)) {
            (b'[', Some((inside, rest))) => {
                self.markup(inside);
                rest
            }
            (b'$', Some((inside, rest))) => {
                self.math(inside, false);
                rest
            }
            (b'"' | b'`', Some((inside, rest))) => {
                self.budget = self.budget.saturating_sub(inside.len());
                self.write(text, &inside.replace("\\\"", "\""));
                rest
            }
            _ if text.starts_with("..") => text,
            _ if text == "none" => "",
            _ => self.code(text),
        };
        if !rest.trim().is_empty() {
            self.scripted(text);
        }
        self.depth -= 1;
    }

    fn table(&mut self, place: &str, arguments: &Arguments<'t>) {
        let Some(width) = arguments.get("columns").map_or(Some(1), syntax::column_count) else {
            return self.scripted(place);
        };
        let mut table = Table::default();
        for value in &arguments.positional {
            let (name, rest) = syntax::name(value);
            let group =
                Arguments::parse(rest).filter(|_| name.ends_with(".header") || name.ends_with(".footer"));
            for value in group.map_or_else(|| vec![*value], |(group, _)| group.positional) {
                self.cell(value, width, &mut table);
            }
        }
        table.write(self.page);
    }

    fn cell(&mut self, value: &'t str, width: usize, table: &mut Table) {
        let (name, rest) = syntax::name(value);
        if ["hline", "vline", "linex"].iter().any(|rule| name.ends_with(rule)) {
            return;
        }
        let options = Arguments::parse(rest)
            .filter(|_| name.ends_with(".cell"))
            .map(|(options, _)| options)
            .unwrap_or_default();
        if options.get("x").or(options.get("y")).is_some() {
            self.scripted(value);
        }
        if table.filled().is_none_or(|filled| filled >= width) {
            table.start_row(self.line(value));
        }
        let outer = self.page.suspend();
        self.value(value);
        let span = |key| options.get(key).and_then(|count| count.parse().ok()).unwrap_or(1);
        table.add(Cell { blocks: self.page.resume(outer), columns: span("colspan"), rows: span("rowspan") });
    }
}
