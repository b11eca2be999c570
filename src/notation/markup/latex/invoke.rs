//! Sets one LaTeX command. An unknown one stays in the text, for a reader to query.

use super::commands::{self, Meaning};
use super::render::{Renderer, Span};
use super::tokens::Kind;

impl Renderer<'_> {
    pub(super) fn command(&mut self, name: &str, line: usize, span: &mut Span) {
        if let Some(text) = commands::course_meaning(name, self.hints) {
            return self.page.write(line, &text);
        }
        match name {
            "{" | "}" | "$" | "#" | "%" | "&" | "_" | "|" | "*" => self.page.write(line, name),
            // These are accents only over a letter.
            "^" | "~" | "'" | "\"" if !self.has_letter_next(span) => {
                self.page.write(line, name);
            }
            "\"" | "'" | "`" | "^" | "~" | "(" | ")" => {}
            " " | "\t" => self.page.write(line, " "),
            "[" | "]" => self.page.end_line(),
            "tag" => {
                let number = self.source(self.argument(span));
                self.page.write(line, &format!("  ({number})"));
            }
            _ if self.counter_command(name, line, span) => {}
            "left" | "right" => self.fence(name == "left", line, span),
            "textsubscript" | "textsuperscript" => {
                let argument = self.argument(span);
                self.raised_or_lowered(if name == "textsubscript" { '_' } else { '^' }, line, argument);
            }
            "xrightarrow" | "overset" | "stackrel" => self.labelled_arrow(name, line, span),
            "item" | "question" | "part" | "subpart" if self.item(name, line, span) => {}
            "hspace" | "cmidrule" | "diagbox" | "backslashbox" | "caption" | "multicolumn" => {
                self.layout(name, span)
            }
            _ => self.standard(name, line, span),
        }
    }

    fn has_letter_next(&self, span: &Span) -> bool {
        let next = span.clone().take(2).map(|at| &self.tokens[at].kind).find(|kind| **kind != Kind::Open);
        matches!(next, Some(Kind::Char(c)) if c.is_alphabetic())
    }

    fn layout(&mut self, name: &str, span: &mut Span) {
        self.take(span, &Kind::Char('*'));
        self.optional(span);
        self.delimited(span, '(', ')');
        self.argument(span);
        if matches!(name, "diagbox" | "backslashbox" | "multicolumn") {
            self.argument(span);
        }
        self.page.space();
    }

    fn standard(&mut self, name: &str, line: usize, span: &mut Span) {
        match commands::meaning(name) {
            Some(Meaning::Text(text)) => {
                if matches!(text, "⟩" | "'") {
                    self.page.unspace();
                }
                // Exercises are typed in ASCII more often than with the sign that the handout prints.
                let typed = [("⋆", "*"), ("×", "*"), ("∧", "^"), ("∘", "·")];
                let typed = typed.iter().find(|(sign, key)| {
                    *sign == text && !self.hints.is_symbol(sign) && (*key == "·" || self.hints.is_symbol(key))
                });
                let text = if self.hints.is_symbol(name) { name } else { typed.map_or(text, |(_, key)| key) };
                self.page.write(line, text);
            }
            Some(Meaning::Drops(count)) => self.drop_arguments(name, count, span),
            Some(Meaning::Style) if matches!(name, "makecell" | "thead" | "shortstack") => {
                self.optional(span);
            }
            Some(Meaning::Style) => {}
            Some(Meaning::Space) => self.page.space(),
            Some(Meaning::Break) => {
                self.skip_length(span);
                self.page.end_line();
            }
            Some(Meaning::Heading) => self.heading(name, line, span),
            Some(Meaning::Picture(what)) => {
                self.drop_arguments(name, 1, span);
                self.page.picture(line, what);
            }
            None => self.unknown(name, line, span),
        }
    }

    fn drop_arguments(&mut self, name: &str, count: usize, span: &mut Span) {
        if count > 0 {
            self.take(span, &Kind::Char('*'));
        }
        if matches!(name, "makebox" | "framebox" | "addlinespace" | "toprule" | "midrule" | "bottomrule") {
            while self.optional(span).is_some() {}
        }
        for _ in 0..count {
            while self.optional(span).is_some() {}
            self.argument(span);
        }
    }

    /// A macro from a package that we lack often bears its meaning as its name: `\FIRST`, `\id`, `\eps`.
    fn unknown(&mut self, name: &str, line: usize, span: &mut Span) {
        let words = self.hints.vocabulary;
        let is_function =
            [&words.first, &words.follow, &words.predict, &words.nullable, &words.goto, &words.closure]
                .iter()
                .any(|term| name.len() > 3 && term.is(name));
        let is_title = ["problem", "question", "exercise", "task"].contains(&name.to_lowercase().as_str());
        let is_word = self.hints.is_symbol(name) || words.epsilon.is(name) || words.end.is(name);
        if is_title {
            self.page.end_line();
        } else if !is_function && !is_word {
            self.page.write(line, "\\");
        }
        self.page.write(line, name);
        while self.peek(span).is_some_and(|next| next.kind == Kind::Open) {
            let argument = self.argument(span);
            let text = self.text(argument);
            let (open, close) = if is_function {
                ("(", ")")
            } else if is_title {
                (" ", "")
            } else {
                ("{", "}")
            };
            if !text.is_empty() {
                self.page.write(line, &format!("{open}{text}{close}"));
            }
        }
    }

    /// `\left\{ … \right.` sets one brace, but means both.
    fn fence(&mut self, opens: bool, line: usize, span: &mut Span) {
        self.skip_blanks(span);
        let is_brace = self.peek(span).is_some_and(|token| matches!(token.command(), Some("{" | "lbrace")));
        let is_invisible = self.take(span, &Kind::Char('.'));
        if opens {
            self.fences.push(is_brace);
        } else if self.fences.pop() == Some(true) && is_invisible {
            self.page.write(line, "}");
        }
    }

    fn labelled_arrow(&mut self, name: &str, line: usize, span: &mut Span) {
        self.optional(span);
        let label = self.argument(span);
        let label = self.text(label);
        let base = if name == "xrightarrow" {
            "→".to_owned()
        } else {
            let base = self.argument(span);
            self.text(base)
        };
        let text = match base.as_str() {
            "→" => format!(" --{label}--> "),
            "=" | "⇒" => base,
            _ => format!("\\{name}{{{label}}}{{{base}}}"),
        };
        self.page.write(line, &text);
    }
}
