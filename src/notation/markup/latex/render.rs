//! Sets expanded LaTeX tokens as plain text.

use std::collections::BTreeMap;
use std::ops::Range;

use super::environments::List;
use super::tokens::{self, Kind, Token};
use crate::notation::markup::{self, Cell, Hints, Page, limits};
use crate::notation::passage::Block;

#[derive(Clone, Copy)]
pub(super) struct Mode {
    /// A line of source is a line of text. TeX would run them together, but their author thinks in lines.
    keeps_lines: bool,
}

impl Mode {
    pub const LINES: Self = Self { keeps_lines: true };
    pub const RUNNING: Self = Self { keeps_lines: false };
}

/// The indices of the tokens still to be set.
pub(super) type Span = Range<usize>;

pub(super) struct Renderer<'a> {
    pub tokens: &'a [Token],
    partners: Vec<Option<u32>>,
    pub hints: &'a Hints<'a>,
    pub page: &'a mut Page,
    pub lists: Vec<List>,
    pub counters: BTreeMap<String, usize>,
    /// For each open `\left`, whether it is a brace.
    pub fences: Vec<bool>,
    depth: usize,
}

impl<'a> Renderer<'a> {
    pub fn new(tokens: &'a [Token], hints: &'a Hints<'a>, page: &'a mut Page) -> Self {
        let partners = tokens::partners(tokens);
        Self {
            tokens,
            partners,
            hints,
            page,
            lists: Vec::new(),
            counters: BTreeMap::new(),
            fences: Vec::new(),
            depth: 0,
        }
    }

    pub fn document(&mut self) {
        let position = |kind: Kind| self.tokens.iter().position(|token| token.kind == kind);
        let start = position(Kind::Begin("document".into())).map_or(0, |at| at + 1);
        let end = position(Kind::End("document".into())).unwrap_or(self.tokens.len());
        self.span(start..end, Mode::LINES);
    }

    pub fn line(&self, at: usize) -> usize {
        self.tokens.get(at).or(self.tokens.last()).map_or(0, |token| token.line as usize)
    }

    /// Where the group or environment that opens at `at` closes, if that is inside `span`.
    pub fn partner(&self, at: usize, span: &Span) -> Option<usize> {
        self.partners.get(at)?.map(|end| end as usize).filter(|&end| end < span.end)
    }

    pub fn peek(&self, span: &Span) -> Option<&'a Token> {
        self.tokens.get(span.start).filter(|_| !span.is_empty())
    }

    pub fn take(&self, span: &mut Span, kind: &Kind) -> bool {
        let found = self.peek(span).is_some_and(|token| token.kind == *kind);
        span.start += usize::from(found);
        found
    }

    pub fn skip_blanks(&self, span: &mut Span) {
        while self.peek(span).is_some_and(Token::is_blank) {
            span.start += 1;
        }
    }

    pub fn argument(&self, span: &mut Span) -> Span {
        self.skip_blanks(span);
        let Some(at) = span.next() else { return 0..0 };
        match self.partner(at, span).filter(|_| self.tokens[at].kind == Kind::Open) {
            Some(end) => {
                span.start = end + 1;
                at + 1..end
            }
            None => at..at + 1,
        }
    }

    pub fn optional(&self, span: &mut Span) -> Option<Span> {
        self.delimited(span, '[', ']')
    }

    pub fn delimited(&self, span: &mut Span, open: char, close: char) -> Option<Span> {
        self.peek(span).filter(|token| token.kind == Kind::Char(open))?;
        let end = span.clone().take(200).find(|&at| self.tokens[at].kind == Kind::Char(close))?;
        let inside = span.start + 1..end;
        span.start = end + 1;
        Some(inside)
    }

    /// Skips the `[2pt]` after `\\`, but not an item in brackets.
    pub fn skip_length(&self, span: &mut Span) {
        let mut ahead = span.clone();
        let is_length = |text: String| {
            ["pt", "em", "ex", "mm", "cm", "in"].iter().any(|unit| {
                text.strip_suffix(unit).is_some_and(|number| number.trim().parse::<f32>().is_ok())
            })
        };
        if self.optional(&mut ahead).is_some_and(|inside| is_length(self.source(inside))) {
            *span = ahead;
        }
    }

    /// The characters and command names in a short span, as in an option.
    pub fn source(&self, span: Span) -> String {
        let mut text = String::new();
        for token in span.take(200).map(|at| &self.tokens[at]) {
            match &token.kind {
                Kind::Char(c) => text.push(*c),
                Kind::Command(name) => text.extend(["\\", name]),
                _ => {}
            }
        }
        text
    }

    pub fn blocks(&mut self, span: Span) -> Vec<Block> {
        let outer = self.page.suspend();
        self.span(span, Mode::RUNNING);
        self.page.resume(outer)
    }

    pub fn text(&mut self, span: Span) -> String {
        Cell::of(self.blocks(span)).text().replace('\n', " ")
    }

    pub fn span(&mut self, mut span: Span, mode: Mode) {
        if self.depth >= limits::NESTING {
            return self.page.refuse_nesting(self.line(span.start));
        }
        self.depth += 1;
        while let Some(at) = span.next() {
            let line = self.line(at);
            match &self.tokens[at].kind {
                Kind::Char('$') => self.dollar(line, &mut span, mode),
                Kind::Char(sign @ ('_' | '^')) => self.script(*sign, line, &mut span),
                Kind::Char('~' | '&') | Kind::Space => self.space(),
                Kind::Char('`') => self.quote(line, &mut span),
                Kind::Char(c) => self.page.write(line, c.encode_utf8(&mut [0; 4])),
                Kind::Newline if mode.keeps_lines => self.page.end_line(),
                Kind::Newline => self.space(),
                Kind::Paragraph => self.page.end_paragraph(line + 1),
                Kind::Open | Kind::Close => {}
                Kind::Verb(text) => self.page.write(line, text),
                Kind::Listing(text) => {
                    self.page.end_line();
                    markup::write_markdown(
                        &(line..).zip(text.lines()).collect::<Vec<_>>(),
                        self.hints,
                        self.page,
                    );
                }
                Kind::Begin(name) => self.environment(name, at, &mut span),
                Kind::End(_) => self.page.end_line(),
                Kind::Command(name) => self.command(name, line, &mut span),
            }
        }
        self.depth -= 1;
    }

    /// TeX's double quotes are two backticks and two apostrophes, and the latter alone would mean ε.
    fn quote(&mut self, line: usize, span: &mut Span) {
        let is = |at: usize, c| at < span.end && self.tokens[at].kind == Kind::Char(c);
        let closes = |&at: &usize| is(at, '\'') && is(at + 1, '\'');
        let Some(end) = span.clone().take(60).find(closes).filter(|_| is(span.start, '`')) else {
            return self.page.write(line, "'");
        };
        let text = self.text(span.start + 1..end);
        self.page.write(line, &format!("\"{text}\""));
        span.start = end + 2;
    }

    fn space(&mut self) {
        if !self.page.open_text().ends_with('⟨') {
            self.page.space();
        }
    }

    /// A `$` that nothing closes is an end marker that its author forgot to escape.
    fn dollar(&mut self, line: usize, span: &mut Span, mode: Mode) {
        let is_dollar = |at: usize| at < span.end && self.tokens[at].kind == Kind::Char('$');
        let width = if is_dollar(span.start) { 2 } else { 1 };
        let start = span.start + width - 1;
        let closes_set = |at: usize| {
            self.tokens.get(at).is_some_and(|token| token.command() == Some("}") || token.kind == Kind::Close)
        };
        let next = (start..span.end).find(|&at| !self.tokens[at].is_blank()).unwrap_or(start);
        let is_member = closes_set(next) && !is_dollar(next + 1);
        let mut at = start;
        for _ in 0..if is_member { 0 } else { limits::SPAN } {
            if at >= span.end || self.tokens[at].kind == Kind::Paragraph {
                break;
            }
            if is_dollar(at) && (width == 1 || is_dollar(at + 1)) {
                span.start = at + width;
                return if width == 2 {
                    self.display(start..at, mode)
                } else {
                    self.span(start..at, Mode::RUNNING)
                };
            }
            at = self.partner(at, span).unwrap_or(at) + 1;
        }
        span.start = start;
        if width == 1 || !mode.keeps_lines {
            self.page.write(line, &"$$"[..width]);
        }
    }

    fn display(&mut self, content: Span, mode: Mode) {
        let has_breaks = content.clone().any(|at| self.tokens[at].command() == Some("\\"));
        self.page.end_line();
        self.span(content, if has_breaks { Mode::RUNNING } else { mode });
        self.page.end_line();
    }

    fn script(&mut self, sign: char, line: usize, span: &mut Span) {
        let is_group =
            self.peek(span).is_some_and(|token| token.kind == Kind::Open || token.command().is_some());
        let is_sign = self.peek(span).is_some_and(|token| matches!(token.kind, Kind::Char('\'' | '*' | '+')));
        if !(is_group || (sign == '^' && is_sign)) {
            return self.page.write(line, if sign == '_' { "_" } else { "^" });
        }
        let argument = self.argument(span);
        self.raised_or_lowered(sign, line, argument);
    }

    /// A raised prime, star or plus is just that sign.
    pub fn raised_or_lowered(&mut self, sign: char, line: usize, argument: Span) {
        let text = self.text(argument).replace(' ', "");
        if sign == '_' {
            self.page.unspace();
            self.page.write(line, "_");
        } else if text.is_empty() || !text.chars().all(|c| "'*+∧".contains(c)) {
            self.page.write(line, "^");
        }
        self.page.write(line, if text == "∧" { "^" } else { &text });
    }
}
